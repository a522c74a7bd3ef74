"""The baseline's assumptions, and how any set of assumptions is handed to the engine."""

from collections.abc import Sequence

import numpy as np

from suikei import cohort, income, trends
from suikei.ages import Age, within
from suikei.arrays import Array, Integers, Mask, ratio
from suikei.frozen import frozen
from suikei_addin.models.income import slopes
from suikei_addin.models.income.declarations import (
    AGES,
    CARRY_OVER,
    GAP,
    NET_MIGRATION,
    POPULATION,
    SEX_RATIO,
    SLOPE_SET,
    SLOPES,
    STEP,
    SURVIVAL,
    USUAL_SEX_RATIO,
)
from suikei_addin.problems import Problems
from suikei_addin.published import schedules
from suikei_addin.scenarios.lever import State
from suikei_addin.tables import areas as geography
from suikei_addin.tables import items
from suikei_addin.tables.areas import NATION
from suikei_addin.tables.block import Key
from suikei_addin.tables.table import Table
from suikei_addin.text import SENTENCE_GAP, Text, join
from suikei_addin.workbook import counts, later_rows, paths
from suikei_addin.workbook.censuses import Frame
from suikei_addin.workbook.fertility import Series
from suikei_addin.workbook.filled import Assumed, Origin
from suikei_addin.workbook.kind import Inputs
from suikei_addin.workbook.mortality import derived_survival
from suikei_addin.workbook.paths import Points, points

MOTHERS = within(AGES, Age(15, 49))


@frozen
class Baseline:
    frame: Frame
    gap: Assumed  # [year, area]
    past_gap: Array  # [census, area], NaN where not given
    gap_before: Array  # [area]: what stands for the start of the base period
    pattern: Array  # [year, area, age]: fertility per unit of TFR
    tfr_origin: Integers
    estimate: slopes.Estimate | tuple[Text, Text]
    by_census: bool  # survival is the nation's cohort ratio, not a life table's
    state: State

    def net_rates(self, state: State) -> Array:
        """``[step, area, sex, age]``, with the gap's effect."""
        gaps = income.period_gaps(np.vstack([self.gap_before, state[GAP.name]]))
        return income.responding_rates(state[NET_MIGRATION.name][1:], state[SLOPES.name][1:], gaps)

    def project(self, state: State) -> cohort.Projection:
        assumptions = cohort.Assumptions(
            survival=state[SURVIVAL.name][1:],
            net_rate=self.net_rates(state),
            children=cohort.Fertility(state[items.TFR.name][..., None] * self.pattern),
            sex_ratio=state[SEX_RATIO.name][1:],
        )
        return cohort.project(self.frame.base, assumptions)

    def population(self, state: State) -> Array:
        return self.project(state).population


def read_baseline(inputs: Inputs, frame: Frame, problems: Problems) -> Baseline:
    areas, years, censuses = frame.areas, frame.years, frame.censuses
    around = {above for area in areas for above in (area, *geography.ancestors(area))}
    for item in (GAP, SLOPES, items.TFR, items.FERTILITY):
        paths.check_rows(inputs[item], around, years[0], problems)
    paths.check_rows(inputs[SEX_RATIO], areas, years[0], problems)
    gap = _gaps(inputs[GAP], areas, years[0], problems)
    used = slopes.on_sheet(inputs[SLOPES], years, problems)

    past_fertility = _fertility(inputs, areas, years[0], censuses.years)
    cohorts = income.opening_cohorts(censuses.values, past_fertility, USUAL_SEX_RATIO)
    survival, by_census = _survival(inputs, frame, problems)
    rates = income.net_rates(censuses.values, cohorts, survival.joined(censuses.years[1:]))
    problems.stop_if_errors()
    ordinary = trends.ordinary_periods(censuses.values)
    _warn_of_shocks(inputs, frame, ~ordinary[-1], problems)
    observed = ordinary & np.isfinite(survival.exactly(censuses.years[1:]).sum(axis=(2, 3)))
    past_gap = gap.exactly(censuses.years)
    estimate = slopes.estimate(rates, np.where(observed, income.period_gaps(past_gap), np.nan), censuses.years[1:])
    if inputs.settings[SLOPE_SET] == "estimated":
        used = np.broadcast_to(_adopted(inputs, estimate, problems), used.shape)

    fertility, tfr_origin = _future_fertility(inputs, frame)
    tfr, shape = STEP * fertility.sum(axis=-1), (len(years), *frame.base.shape)
    later_rows.warn_of_hindsight(inputs[GAP], inputs[POPULATION], years[0], problems)
    assumed = gap.path(years)
    state = {
        GAP.name: assumed.values,
        SLOPES.name: used,
        NET_MIGRATION.name: np.broadcast_to(rates[-1] * ordinary[-1][:, None, None], shape),
        SURVIVAL.name: np.broadcast_to(survival.joined(years), shape),
        items.TFR.name: tfr,
        SEX_RATIO.name: points(inputs[SEX_RATIO], areas, years[0]).path(years, USUAL_SEX_RATIO).values,
    }
    pattern = ratio(fertility, tfr[..., None], _fertility_pattern())
    before = gap.joined([years[0] - STEP * inputs.settings[CARRY_OVER]])[0]
    return Baseline(frame, assumed, past_gap, before, pattern, tfr_origin, estimate, by_census, state)


def _fertility_pattern() -> Array:
    """The built-in age pattern, for a TFR of zero, which has none of its own."""
    pattern = np.zeros(len(AGES))
    pattern[MOTHERS] = schedules.fertility_shares().reshape(-1, STEP).mean(axis=1)
    return pattern


def _gaps(table: Table, areas: Sequence[str], base: int, problems: Problems) -> Points:
    """Each area's own rows, else its nearest parent's."""
    own = set(table.areas)
    sources = [next((a for a in (area, *geography.ancestors(area)[:-1]) if a in own), area) for area in areas]
    given = points(table, sources, base)
    so_far = given.values[: given.years.index(base) + 1]
    paths.require(table, sources, base, np.where(np.isnan(so_far).all(axis=0), np.nan, 0), problems)
    paths.warn_of_gaps(table, sources, [base - STEP, base], given, problems)
    return given


def _fertility(inputs: Inputs, areas: Sequence[str], base: int, years: Sequence[int]) -> Array:
    return _by_age(Series(inputs[items.TFR], inputs[items.FERTILITY], [base, *years]), areas)[1:]


def _by_age(series: Series, areas: Sequence[str]) -> Array:
    """Yearly births per woman, ``[year, area, age]``, from each area's own figures or its nearest parent's."""
    mothers = np.stack([series.trend(area, over_step=False)[:, None] * series.pattern(area) for area in areas], axis=1)
    rates = np.zeros((*mothers.shape[:2], len(AGES)))
    rates[..., MOTHERS] = mothers
    return rates


def _future_fertility(inputs: Inputs, frame: Frame) -> tuple[Array, Integers]:
    """Each age keeps its base-year ratio to the nation's, unless the area has later rows of its own."""
    years = frame.years
    series = Series(inputs[items.TFR], inputs[items.FERTILITY], years)
    own, nation = _by_age(series, frame.areas), _by_age(series, [NATION])
    rates, origin = own[0] * ratio(nation, nation[0], 1), np.full(own.shape[:2], Origin.DERIVED)
    for k, area in enumerate(frame.areas):
        known, values = series.given(area)
        if (later := known > years[0]).any():
            tfr = np.interp(years, [years[0], *known[later]], [STEP * own[0, k].sum(), *values[later]])
            rates[:, k, MOTHERS] = tfr[:, None] * series.pattern(area)
            origin[:, k] = np.where([year in known for year in years], Origin.ENTERED, Origin.HELD)
    return rates, origin


def _survival(inputs: Inputs, frame: Frame, problems: Problems) -> tuple[Points, bool]:
    """``[period, 1, sex, age]`` between the censuses and in the national projection; and whether Japan was counted."""
    base, ends = frame.years[0], frame.censuses.years[1:]
    shape, japan = schedules.stationary_population(AGES), [NATION]

    def cohort_ratios(table: Table, years: Sequence[int]) -> Array:
        people = table.grid(japan, years, AGES, shape=shape)
        begun = np.array([any(table.find(Key(NATION, None, year, sex)) for sex in (0, 1)) for year in years])
        counts.require(table, japan, years, AGES, np.where(begun[:, None, None, None], people, 0), problems)
        return income.census_survival(
            people, income.opening_cohorts(people, _fertility(inputs, japan, base, years), USUAL_SEX_RATIO)
        )

    past = cohort_ratios(inputs[POPULATION], frame.censuses.years)
    if np.isnan(past[-1]).any():
        problems.warn(
            inputs[POPULATION].place(),
            Text(
                "全国（00000）の{first}年と{last}年の人口がないため、生残率はセンサス間生残率ではなく、内蔵の生命表から求めました。",
                "Japan (00000) is not counted in {first} and {last}, so survival comes from the built-in life table, not from the censuses.",
            ).format(first=base - STEP, last=base),
            Text("原典の方法にするには、全国の行を入力してください。", "For the paper's method, enter Japan's rows."),
        )
        years = ends + frame.years[1:]
        blank = Table(items.LIFE_EXPECTANCY, []), Table(items.DEATH_RATE, [])
        return Points(base, years, derived_survival(*blank, japan, years, AGES[-1].low)), False
    projection = inputs[items.NATIONAL_PROJECTION]
    years = list(range(base, max([frame.years[-1], *projection.years]) + 1, STEP))
    ahead = cohort_ratios(projection, years)
    # The projection's children come from its own fertility, which the sheets do not hold.
    ahead[..., 0] = np.nan
    return Points(base, ends + years[1:], np.concatenate([past, ahead])), True


def _warn_of_shocks(inputs: Inputs, frame: Frame, abrupt: Mask, problems: Problems) -> None:
    if areas := [frame.areas[k] for k in np.flatnonzero(abrupt).tolist()]:
        problems.warn(
            inputs[POPULATION].place(Key(areas[0], None, frame.years[0], 0)),
            Text(
                "{areas}は、基準年までの5年間の総人口の変化が極端なため、その間の純移動率を使わず 0 としました。この地域の推計は不確かです。",
                "The total of {areas} changed abruptly in the base period, so its net rates start from 0. That projection is unreliable.",
            ).format(areas=join(map(inputs.gazetteer.name, areas), most=10)),
            Text(
                "人口の入力を確かめ、見込みは「シナリオ」の純移動率に入れてください。",
                "Check the counts, and enter what you expect as net rates in a scenario.",
            ),
        )


def _adopted(inputs: Inputs, estimate: slopes.Estimate | tuple[Text, Text], problems: Problems) -> Array:
    place = inputs.settings.place(SLOPE_SET)
    go_back = Text(
        "「使う移動性向」を「移動性向シート」に戻すこともできます。", "You can also go back to the slope sheet."
    )
    if not isinstance(estimate, slopes.Estimate):
        problems.error(place, estimate[0], estimate[1] + SENTENCE_GAP + go_back)
        return slopes.as_published()
    if not estimate.kept.any():
        problems.warn(
            place,
            Text(
                "再推定では、正で有意な移動性向が1つもありません。所得格差を変えても人口は変わりません。",
                "No re-estimated slope is positive and significant, so the gap moves nobody.",
            ),
            go_back,
        )
    for edit in slopes.edits(inputs[SLOPES])[:1]:
        problems.warn(
            edit.place,
            Text(
                "再推定値を使う設定のため、このシートで書き換えた値は使いません。",
                "Re-estimated slopes are in use, so edits to this sheet are not.",
            ),
            go_back,
        )
    return estimate.kept
