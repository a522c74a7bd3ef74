"""Survival in past and future steps: the nation's, a converging gap for the prefecture, a fixed one for the municipality."""

import numpy as np

from suikei import gaps
from suikei.arrays import Array, known_or, ratio
from suikei.regional import FIRST_ELDERLY_CLASS
from suikei_addin.models.regional.declarations import AGES, SURVIVAL, TOP
from suikei_addin.models.regional.frame import Frame
from suikei_addin.problems import Problems
from suikei_addin.tables import items
from suikei_addin.tables.areas import NATION, REST, ancestors, prefecture
from suikei_addin.text import Text
from suikei_addin.workbook import later_rows
from suikei_addin.workbook.axes import check_classes
from suikei_addin.workbook.filled import Assumed, filled, warn_of_strangers
from suikei_addin.workbook.mortality import derived_survival

HOW = Text(
    "全国の生残率に、都道府県の較差（30年で半分に縮め、その後は一定）と、65歳以上の市区町村の較差（一定）を掛けました。"
    "生命表の入力がないところは、全国の年齢別死亡率の形を平均寿命に合わせています。",
    "Japan's survival, with the prefecture's gap, which halves in 30 years and then stays, and from age 65 the "
    "municipality's fixed gap. Where no life table is entered, a national schedule is scaled to life expectancy.",
)


def read_survival(frame: Frame, problems: Problems) -> tuple[Assumed, Array]:
    """The assumption from the base year on, and survival in the four periods between the censuses."""
    inputs, areas, periods = frame.inputs, frame.areas, frame.censuses[1:]
    parents = [NATION if area == REST else prefecture(area) for area in areas]
    wholes = list(dict.fromkeys([NATION, *parents]))
    parent = [wholes.index(each) for each in parents]
    table, expectancy = inputs[SURVIVAL], inputs[items.LIFE_EXPECTANCY]
    check_classes(table, AGES, problems)
    warn_of_strangers(expectancy, {a for area in areas for a in (area, *ancestors(area))}, problems)
    everyone = list(dict.fromkeys([*wholes, *areas]))
    position = {area: k for k, area in enumerate(everyone)}
    own = [position[area] for area in areas]
    past_rows, future_rows = frame.past_and_future(SURVIVAL, everyone, problems)
    future = filled(future_rows, everyone, frame.years, AGES, problems)

    def derived(codes: list[str], years: list[int]) -> Array:
        return derived_survival(expectancy, inputs[items.DEATH_RATE], codes, years, TOP)

    def entered_or(entered: Array, otherwise: Array) -> Array:
        return known_or(entered, otherwise)

    modelled = derived(wholes, periods)
    of_wholes = entered_or(past_rows.grid(wholes, periods, AGES), modelled)
    observed = past_rows.grid(areas, periods, AGES) if table else np.full((len(periods), *frame.base.shape), np.nan)
    # Without a life table, a municipality differs from its prefecture only if it has a life expectancy of its own.
    by_expectancy = ratio(
        derived([NATION if a == REST else a for a in areas], periods[-1:])[0], modelled[-1, parent], 1
    )
    own_ratio = entered_or(gaps.known_mean(ratio(observed, of_wholes[:, parent], np.nan)), by_expectancy)
    elderly = np.arange(len(AGES)) >= FIRST_ELDERLY_CLASS
    past = entered_or(observed, gaps.municipal_survival(of_wholes[:, parent], own_ratio, elderly))

    later_rows.warn_of_unused_future(expectancy, set(expectancy.areas) - {NATION}, frame.years[0], problems)
    nation = np.concatenate(
        [of_wholes[-1:, 0], entered_or(future.values[1:, 0], derived([NATION], frame.years[1:])[:, 0])]
    )
    ahead = entered_or(future.values[:, : len(wholes)], gaps.converging_survival(of_wholes[-1], nation))
    assumed = Assumed(future.values[:, own], future.origin[:, own])
    return assumed.otherwise(gaps.municipal_survival(ahead[:, parent], own_ratio, elderly)), past
