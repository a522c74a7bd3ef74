"""Fertility, held as a TFR, an age pattern and a conversion to the child-woman ratio, so that the three agree."""

from collections.abc import Callable, Sequence

import numpy as np

from suikei import trends
from suikei.ages import Age, band_total, within
from suikei.arrays import FEMALE, Array, Mask, known_or, ratio
from suikei.births import births_in_step
from suikei.frozen import frozen
from suikei_addin.models.vision.declarations import BIRTHS, STEP
from suikei_addin.models.vision.frame import Frame
from suikei_addin.problems import Problems
from suikei_addin.published import schedules
from suikei_addin.tables import areas as geography
from suikei_addin.tables import items
from suikei_addin.tables.table import Table
from suikei_addin.text import Text
from suikei_addin.workbook.alike import alike
from suikei_addin.workbook.fertility import Series
from suikei_addin.workbook.filled import Assumed, Origin, filled, warn_of_strangers
from suikei_addin.workbook.kind import Inputs

WOMEN = (Age(20, 44), Age(15, 49))
MOTHERS = Age(15, 49)
HOW = Text(
    "基準年の0～4歳人口と女性人口から求め（子どもが少ない地域は都道府県の水準に近づけます）、都道府県の合計特殊出生率の動きに合わせて延ばしました。"
    "その動きは、「合計特殊出生率」シートの直近5年の平均（入力があれば）と、社人研2018年推計の変化によります。",
    "From the base year's children and women (pulled toward the prefecture where they are few), then moving with the "
    "prefecture's TFR: the mean of its last five years in the sheet, if any, and the changes in IPSS's 2018 round.",
)
CONVERSION = Text(
    "合計特殊出生率と子ども女性比は、全国の両者の比で換算します（その地域の両方の値が入力されていれば、その比を使います）。"
    "換算した出生率は、その年までの5年間の平均に当たります。",
    "The TFR and the child-woman ratio are converted by Japan's ratio of the two, or by the area's own where both are given. "
    "A converted TFR is the mean of the five years up to that year.",
)


@frozen
class Births:
    tfr: Assumed  # [year, area]
    conversion: Array  # [year, area]: the TFR over the child-woman ratio
    pattern: Array  # [year, area, mother's age]: yearly rates per unit of TFR
    from_ratio: Mask  # [year, area]: the TFR is converted from an entered child-woman ratio
    women: Age  # those behind the child-woman ratio
    newborn_gain: Array  # [area]: under fertility, the children counted over those expected from an entered TFR, less 1
    likely_ratio: Array  # [area]: the next child-woman ratio, if it moves like the parent area's whatever is entered


def births(inputs: Inputs, frame: Frame, newborn_survival: Array, problems: Problems) -> Births:
    by_ratio = inputs.settings[BIRTHS] == "ratio"
    table, series = inputs[items.CHILD_WOMAN_RATIO], Series(inputs[items.TFR], inputs[items.FERTILITY], frame.years)
    _check_rows(inputs, frame, problems)
    women = _women(table, problems)
    national = schedules.tfr_per_child_woman_ratio(women, frame.years)
    distinct, group = alike(frame.areas, series.named)

    def by_area(figures: Callable[[str], Array]) -> Array:
        return np.stack([figures(area) for area in distinct], axis=1)[:, group]

    pattern, period = by_area(series.pattern), by_area(lambda area: series.trend(area, over_step=True))
    trend = period if by_ratio else by_area(lambda area: series.trend(area, over_step=False))

    mothers = band_total(frame.base[:, FEMALE], frame.ages, women)
    per_tfr = mothers / national[0]
    if not by_ratio:
        per_tfr = _births_per_tfr(frame, pattern[0]) * newborn_survival
    peers = _peer_level(inputs, frame, distinct, series, women, national[0])[group]
    level = trends.shrunk_ratio(
        frame.base[..., 0].sum(axis=1), per_tfr * period[0], peers, schedules.smoothing().peer_children
    )

    around = by_area(lambda area: series.trend(geography.parent(area) or area, over_step=True))
    likely = ratio(level * per_tfr * period[0], mothers) * ratio(around[1] * national[0], around[0] * national[1], 1)

    tfr, origin = trend * level, np.full(trend.shape, Origin.DERIVED)
    conversion, gain = np.tile(national[:, None], len(frame.areas)), np.zeros(len(frame.areas))
    ratios = filled(table, frame.areas, frame.years, (women,), problems)
    entered, years = ratios.values[..., 0].copy(), np.array(frame.years)
    given = [series.given(area) for area in distinct]
    for k in np.flatnonzero(np.array([len(known) for known, _ in given])[group]).tolist():
        known, values = given[group[k]]
        if ((known <= years[0]) & (known > years[0] - 2 * STEP)).any():
            # The area's own TFR stands; the children whom it does not explain have moved.
            tfr[:, k], gain[k] = trend[:, k], 0 if by_ratio else level[k] - 1
            conversion[:, k] /= level[k]
        if (future := known > years[0]).any():
            tfr[:, k] = np.interp(years, [years[0], *known[future]], [tfr[0, k], *values[future]])
            origin[1:, k] = np.where(years[1:] > known[-1], Origin.HELD, np.isin(years[1:], known))
            if (both := np.isin(years, known) & (entered[:, k] > 0) & (tfr[:, k] > 0)).any():
                conversion[:, k] = national * np.interp(
                    years, years[both], tfr[both, k] / entered[both, k] / national[both]
                )
            # An entered ratio wins under its own method, but a held one gives way to a later TFR.
            later = (ratios.origin[:, k, 0] == Origin.HELD) & (
                known[-1] > years[ratios.origin[:, k, 0] == Origin.ENTERED].max(initial=0)
            )
            entered[later | (not by_ratio), k] = np.nan
    blank = np.isnan(entered)
    assumed = Assumed(np.where(blank, tfr, entered * conversion), np.where(blank, origin, ratios.origin[..., 0]))
    return Births(assumed, conversion, pattern, ~blank, women, gain, likely)


def _women(table: Table, problems: Problems) -> Age:
    ages = table.blocks[0].ages or WOMEN[:1]
    if len(ages) > 1 or ages[0] not in WOMEN:
        problems.error(
            table.header_place(),
            Text(
                "この見出しでは、分母の女性の年齢が分かりません。",
                "This heading does not say which women the ratio counts.",
            ),
            Text(
                "値の列を1つにし、見出しを「20～44歳」か「15～49歳」にしてください。",
                "Keep one value column, headed 20-44 or 15-49.",
            ),
        )
        return WOMEN[0]
    return ages[0]


def _check_rows(inputs: Inputs, frame: Frame, problems: Problems) -> None:
    table = inputs[items.FERTILITY]
    for block in table.blocks:
        for key, row in block.index.items():
            for column in np.flatnonzero(np.isnan(block.values[row]) & within(block.ages, MOTHERS)).tolist():
                remedy = Text(
                    "この行は、15～49歳のすべての列に入力してください。", "Fill in every age from 15 to 49 in this row."
                )
                problems.error(table.place(key, block.ages[column]), Text("空欄です。", "It is blank."), remedy)
    related = set(frame.areas).union(*set(map(geography.ancestors, frame.areas)))
    for item in (items.TFR, items.FERTILITY, items.LIFE_EXPECTANCY):
        warn_of_strangers(inputs[item], related, problems)


def _births_per_tfr(frame: Frame, pattern: Array) -> Array:
    """Births in the last period if the TFR had been 1. Without the earlier census, today's women are aged back."""
    mothers, now = within(frame.ages, MOTHERS), frame.base[:, FEMALE]
    before = np.where(np.isnan(frame.history[-2][:, FEMALE]), np.roll(now, -1, axis=-1), frame.history[-2][:, FEMALE])
    return births_in_step(before[:, mothers], pattern, now[:, mothers], pattern)


def _peer_level(
    inputs: Inputs, frame: Frame, areas: Sequence[str], series: Series, women: Age, conversion: float
) -> Array:
    """The nearest parent's children over those that the area's trend implies; 1 where the sheet counts no parent."""
    table = inputs[items.POPULATION]
    listed = set(table.areas)
    parents = [next((a for a in geography.ancestors(area) if a in listed), None) for area in areas]
    distinct = sorted({parent for parent in parents if parent})
    people = table.grid(distinct, frame.years[:1], frame.ages)[0]
    implied = ratio(people[..., 0].sum(axis=1) * conversion, band_total(people[:, FEMALE], frame.ages, women), np.nan)
    by_parent = dict(zip(distinct, implied.tolist(), strict=True))
    own = np.array([by_parent[parent] if parent else np.nan for parent in parents])
    trend = np.array(
        [series.trend(parent or area, over_step=True)[0] for area, parent in zip(areas, parents, strict=True)]
    )
    return known_or(ratio(own, trend, 1), 1)
