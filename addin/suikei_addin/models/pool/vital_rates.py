"""Survival and fertility by single age."""

import dataclasses

import numpy as np

from suikei import gaps
from suikei.ages import age_cohorts, nests
from suikei.arrays import Array, Integers, ratio
from suikei_addin.models.pool.declarations import AGES, SINGLE_MOTHERS, SURVIVAL_SHEET, SURVIVAL_TREND, TOP
from suikei_addin.models.pool.frame import Frame
from suikei_addin.problems import Problems
from suikei_addin.published import schedules
from suikei_addin.tables import items
from suikei_addin.tables.areas import NATION
from suikei_addin.tables.block import Key
from suikei_addin.tables.table import Table
from suikei_addin.text import Text
from suikei_addin.workbook import later_rows
from suikei_addin.workbook.filled import Assumed, Origin
from suikei_addin.workbook.mortality import derived_survival
from suikei_addin.workbook.national import national_projection
from suikei_addin.workbook.paths import Points

_FEW_CROSS_BORDERS = 65
SURVIVAL_HOW = {
    "table": Text("「生残率」シートの全国の将来生命表", "Japan's future life table in 'Survival'"),
    "projection": Text(
        "全国推計人口のコーホート（65歳以上）と、社人研2018年推計の平均寿命の伸び（64歳以下）",
        "the national projection's cohorts from age 65, and below it IPSS's 2018 gains in life expectancy",
    ),
    "expectancy": Text(
        "社人研2018年推計の平均寿命の伸び（2045年より後は据え置き）",
        "IPSS's 2018 gains in life expectancy, held after 2045",
    ),
}


def read_survival(frame: Frame, problems: Problems) -> tuple[Assumed, Text]:
    """Each prefecture's last known ratios rise in step with Japan's. Also says where Japan's come from."""
    inputs, areas = frame.inputs, [*frame.areas, NATION]
    table = inputs[SURVIVAL_SHEET]
    given = dataclasses.replace(frame, areas=areas).entered_or(SURVIVAL_SHEET, np.nan, problems)
    expectancy, deaths = inputs[items.LIFE_EXPECTANCY], inputs[items.DEATH_RATE]
    later_rows.warn_of_unused_future(expectancy, frame.areas, frame.years[0], problems)
    nation = derived_survival(expectancy, deaths, [NATION], frame.years, TOP, 1)[:, 0]
    source = "table" if NATION in table.areas else inputs.settings[SURVIVAL_TREND]
    if source == "projection":
        nation[1:, :, _FEW_CROSS_BORDERS:] = _cohort_ratios(frame, problems)[..., _FEW_CROSS_BORDERS:]
    nation = np.where(np.isnan(given.values[:, -1]), nation, given.values[:, -1])

    # Only the years that hold anything: the rest follow Japan's.
    known, origin = given.values[: None if table else 1, :-1].copy(), given.origin[:, :-1]
    if table:
        # A prefecture's last rows are not held: they go on improving.
        known[1:][origin[1:] == Origin.HELD] = np.nan
        origin = np.where(origin == Origin.HELD, Origin.DERIVED, origin)
    start = derived_survival(expectancy, deaths, frame.areas, frame.years[:1], TOP, 1)[0]
    known[0] = np.where(np.isnan(known[0]), start, known[0])
    how = Text(
        "基準年は全国の年齢別死亡率の形を都道府県の平均寿命に合わせ、その先は{trend}に連動させました（死亡率が全国と同じ割合で下がるとするのは Suikei の解釈）。",
        "The base year is a national schedule scaled to the prefecture's life expectancy. It then follows {trend}. "
        "That death rates fall by the same factor as Japan's is Suikei's reading.",
    )
    return Assumed(gaps.in_step_with(nation, known), origin), how.format(trend=SURVIVAL_HOW[source])


def _cohort_ratios(frame: Frame, problems: Problems) -> Array:
    table = frame.inputs[items.NATIONAL_PROJECTION]
    if table and (not nests(table.blocks[0].ages, AGES) or not set(frame.years[:2]) <= set(table.years)):
        problems.error(
            frame.inputs.settings.place(SURVIVAL_TREND),
            Text(
                "「全国推計人口」シートが、基準年からの各年・各歳になっていません。",
                "'National projection' is not by single years of age and time from the base year.",
            ),
            Text(
                "各年・各歳の表を入力するか、この設定を「平均寿命の伸び」にしてください。",
                "Enter such a table, or change this setting to 'life expectancy'.",
            ),
        )
        return np.full((len(frame.years) - 1, 2, len(AGES)), np.nan)
    people = national_projection(table, frame.years, AGES, problems)
    return np.minimum(ratio(people[1:], age_cohorts(people[:-1]), 1), 1)


def read_fertility(frame: Frame, problems: Problems) -> tuple[Assumed, Assumed]:
    """The TFR ``[year, area]``, and each age's part of it ``[year, area, age 15 to 49]``."""
    by_age, tfr = frame.inputs[items.FERTILITY], frame.inputs[items.TFR]
    known = sorted({*by_age.years, *tfr.years}) or frame.years[:1]
    areas = [*frame.areas, NATION]
    rates = by_age.grid(areas, known, SINGLE_MOTHERS)
    _check_whole_rows(by_age, areas, known, rates, problems)
    later_rows.warn_of_unused_future(tfr, [NATION], frame.years[0], problems)
    summed = rates.sum(axis=-1)
    levels = np.where(np.isnan(summed), tfr.grid(areas, known), summed)
    level, origin = _through_time(frame.years, known, levels[..., None])
    pattern, pattern_origin = _through_time(frame.years, known, ratio(rates, summed[..., None], np.nan))
    published = [np.interp(frame.years[0], *schedules.tfr_path(area)) for area in areas]
    # Japan's own row, if there is one, carries the published prefectures with it.
    estimate = np.array(published[:-1]) * np.nan_to_num(level[:, -1] / published[-1], nan=1)
    usual = np.where(np.isnan(pattern[:, -1:]), schedules.fertility_shares(), pattern[:, -1:])
    return (
        Assumed(level[:, :-1, 0], origin[:, :-1]).otherwise(estimate),
        Assumed(pattern[:, :-1], pattern_origin[:, :-1]).otherwise(usual),
    )


def _check_whole_rows(table: Table, areas: list[str], years: list[int], rates: Array, problems: Problems) -> None:
    blank = np.isnan(rates)
    for year, area, age in np.argwhere(blank & ~blank.all(axis=-1, keepdims=True)).tolist():
        problems.error(
            table.place(Key(areas[area], None, years[year]), SINGLE_MOTHERS[age]),
            Text("この行のほかの年齢は入力されていますが、ここは空欄です。", "It is blank in a row that is filled."),
            Text("数値を入力してください（出生がなければ 0）。", "Enter a number; 0 if there are no births."),
        )


def _through_time(years: list[int], known: list[int], values: Array) -> tuple[Array, Integers]:
    """``[known year, area, column]`` joined by straight lines and held at both ends; NaN for an area with none."""
    last = np.where(np.isnan(values[..., 0]), 0, np.array(known)[:, None]).max(axis=0)
    origin = np.select([last == 0, np.array(years)[:, None] <= last], [Origin.DERIVED, Origin.ENTERED], Origin.HELD)
    return Points(years[0], known, values).joined(years), origin
