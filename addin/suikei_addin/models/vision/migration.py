"""Net migration under each method."""

import dataclasses
from typing import TYPE_CHECKING

import numpy as np

from suikei.arrays import Array
from suikei.frozen import frozen
from suikei.net_rates import Derived, Evidence, derive
from suikei_addin.models.vision.declarations import BIRTHS, COHORT_CHANGE, FADE, MIGRATION, MIGRATION_METHODS
from suikei_addin.models.vision.evidence import read_evidence
from suikei_addin.models.vision.fertility import Births
from suikei_addin.models.vision.frame import Frame
from suikei_addin.models.vision.survival import Survival
from suikei_addin.problems import Problems
from suikei_addin.published import schedules
from suikei_addin.tables import areas as geography
from suikei_addin.tables import items
from suikei_addin.tables.block import Key
from suikei_addin.tables.table import Table
from suikei_addin.text import Text
from suikei_addin.workbook import counts
from suikei_addin.workbook.filled import Assumed, Origin, filled
from suikei_addin.workbook.kind import Inputs

if TYPE_CHECKING:
    from suikei_addin.workbook.moves import Moves


@frozen
class Migration:
    net_rates: Assumed  # from the base year on
    nation: Array | None = None  # for split rates
    trend: Derived | None = None  # behind the blanks, if censuses and registers are
    counted: "Moves | None" = None  # behind the blanks, if counts of migrants are

    @property
    def news(self) -> Array:
        """``[area]``: the part of the first step that the register has seen; NaN where it has no say."""
        derived = (self.net_rates.origin[1, ..., 1:] == Origin.DERIVED).all(axis=(1, 2))
        return np.where(derived, self.trend.news if self.trend else np.nan, np.nan)


def read_migration(
    inputs: Inputs, frame: Frame, survival: Survival, births: Births, problems: Problems, trend: Derived | None = None
) -> Migration:
    """``trend`` saves deriving it again, where another method has already done so from the same evidence."""
    method, alive = inputs.settings[MIGRATION], survival.assumed.values
    given = entered_rates(inputs, frame, alive, problems)
    if method == "closed":
        return Migration(given)
    needed = (
        np.full(len(frame.areas), True) if given.is_blank else np.isnan(given.values[1:, ..., 1:].sum(axis=(0, 2, 3)))
    )
    if method == "moves":
        from suikei_addin.models.vision.migrants import from_migrants  # few workbooks need it, or what it imports

        counted, rates = from_migrants(inputs, frame, alive, needed, problems)
        return Migration(given.otherwise(rates), counted=counted)

    trend = trend or _trend(inputs, frame, read_evidence(inputs, frame, survival, births, needed, problems))
    derived = trend.rates.copy()
    one_census = np.isnan(frame.history[-2].sum(axis=(1, 2)))
    derived[:, one_census & np.isnan(trend.news), :, 1:] = np.nan
    for k in np.flatnonzero(one_census & ~np.isnan(trend.news)).tolist():
        problems.warn(
            inputs[items.POPULATION].place(Key(frame.areas[k], None, frame.censuses[-2], 0)),
            Text(
                "この年の国勢調査がないため、移動率は主に住民基本台帳人口と、似た市区町村の標準的な率から求めました。",
                "Without this census, the net rates come mainly from the register and the usual rates of similar places.",
            ),
            Text("この年の人口を足すと、年齢別の精度が上がります。", "Add it for better results by age."),
        )
    if inputs.settings[BIRTHS] == "fertility":
        derived[..., 0] = alive[..., 0] * births.newborn_gain[:, None]
    if method == "ratio":
        derived[..., 1:] += (survival.past[-1] - alive)[..., 1:]
    table = inputs[COHORT_CHANGE if method == "ratio" else items.NET_MIGRATION]
    assumed = _without_history(
        inputs, frame, table, given.otherwise(np.maximum(derived, -alive, out=derived)), problems
    )
    return Migration(assumed, _national_cohorts(inputs, frame, problems), trend)


def _trend(inputs: Inputs, frame: Frame, evidence: Evidence) -> Derived:
    steps = len(frame.years) - 1
    trend = derive(evidence, steps, schedules.peer_net_rates(frame.ages), schedules.smoothing())
    if inputs.settings[FADE]:
        return trend
    held = np.minimum(np.arange(steps + 1), 1)
    return dataclasses.replace(trend, rates=trend.rates[held], levels=trend.levels[held[1:] - 1])


def entered_rates(inputs: Inputs, frame: Frame, alive: Array, problems: Problems) -> Assumed:
    """The net rates that need no deriving, and NaN elsewhere. Cohort-change ratios become rates over the same survival."""
    if inputs.settings[MIGRATION] == "closed":
        return Assumed.blank(alive.shape).otherwise(0.0)
    given = filled(_table_in_use(inputs, problems), frame.areas, frame.years, frame.ages, problems)
    if inputs.settings[MIGRATION] == "ratio" and not given.is_blank:
        given = Assumed(given.values - alive, given.origin)
        given.values[..., 0] = np.where(given.origin[..., 0] == Origin.DERIVED, np.nan, 0)
    return given


def _table_in_use(inputs: Inputs, problems: Problems) -> Table:
    method = inputs.settings[MIGRATION]
    table, unused = inputs[items.NET_MIGRATION], inputs[COHORT_CHANGE]
    if method == "ratio":
        table, unused = unused, table
    if unused:
        problems.warn(
            unused.place(),
            Text(
                "「移動の扱い」が「{method}」のため、このシートは使いません。",
                "This sheet is not used under '{method}'.",
            ).format(method=MIGRATION_METHODS[method]),
            Text(
                "使うときは「設定」シートで方法を変えてください。",
                "To use it, change the migration method in 'Settings'.",
            ),
        )
    return table


def _without_history(inputs: Inputs, frame: Frame, table: Table, assumed: Assumed, problems: Problems) -> Assumed:
    """A rate that cannot be derived takes the nearest period's entry; with none, the earlier census is needed."""
    values = assumed.values
    if not np.isnan(values).any():
        return assumed
    steps = range(1, len(values))
    for year, source in [*((k, k - 1) for k in steps), *((k - 1, k) for k in reversed(steps))]:
        values[year] = np.where(np.isnan(values[year]), values[source], values[year])
    population = inputs[items.POPULATION]
    for k in np.flatnonzero(
        np.isnan(values).any(axis=(0, 2, 3)) & np.isnan(frame.history[-2]).all(axis=(1, 2))
    ).tolist():
        _, sex, column = np.argwhere(np.isnan(values[:, k]))[0].tolist()
        area, begun = frame.areas[k], (assumed.origin[:, k] != Origin.DERIVED).any()
        problems.error(
            table.place(Key(area, None, frame.years[1], sex), frame.ages[column])
            if begun
            else population.place(Key(area, None, frame.censuses[-2], sex)),
            Text(
                "空欄の{title}を求めるための、{year}年の人口がありません。",
                "{title} is blank, and there is no count of {year} to derive it from.",
            ).format(title=table.item.title, year=frame.censuses[-2]),
            Text(
                "基準年の5年前（{year}年）の国勢調査を、同じ地域コードで入力してください。合併があれば、今の区域に合計します。"
                "なければ、直近数年の住民基本台帳人口か{title}でも計算できます。",
                "Enter the census of {year} under the same area code, added up to today's boundaries after a merger. "
                "Failing that, the last few years of the register or '{title}' will do.",
            ).format(title=table.item.title, year=frame.censuses[-2]),
        )
    return assumed


def _national_cohorts(inputs: Inputs, frame: Frame, problems: Problems) -> Array | None:
    """For split rates: Japan at the start of each step, ``[step, sex, age]``."""
    if inputs.settings[MIGRATION] != "split":
        return None
    table, japan, starts = inputs[items.NATIONAL_PROJECTION], [geography.NATION], frame.years[:-1]
    if not table.years or frame.areas == japan:
        problems.error(
            inputs.settings.place(MIGRATION),
            Text(
                "場合分け純移動率には、全国の推計人口と、全国より狭い地域が必要です。",
                "Split net rates need a national projection, and areas smaller than the nation.",
            ),
            Text(
                "「全国推計人口」シートに入力するか、ほかの方法を選んでください。",
                "Fill in 'National projection', or choose another method.",
            ),
        )
        return None
    covered = [year for year in starts if year <= table.years[-1]] or starts[:1]
    nation = table.grid(japan, covered, frame.ages, shape=schedules.stationary_population(frame.ages))
    counts.require(table, japan, covered, frame.ages, nation, problems)
    if len(covered) < len(starts):
        problems.warn(
            table.place(),
            Text(
                "全国推計人口は{year}年までのため、その後は据え置きました。",
                "It ends in {year}, and is held from then on.",
            ).format(year=covered[-1]),
            Text("より長い推計があれば入力してください。", "Enter a longer projection if there is one."),
        )
    return np.take(nation[:, 0], range(len(starts)), axis=0, mode="clip")
