"""The censuses, and the demographic assumptions that follow from them where their sheets are blank."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from suikei.ages import Age, Ages, five_year_ages, within
from suikei.arrays import Array, Mask, known_or
from suikei.economy import people
from suikei.economy.people import AGES, MOTHERS, STEP, YOUNG
from suikei.frozen import frozen
from suikei_addin.models.economy.declarations import (
    CHILD_WOMAN_RATIO,
    INTERNATIONAL,
    MIGRATION_ADJUSTMENT,
    NET_MIGRATION,
    POPULATION,
    SEX_RATIO,
    SURVIVAL,
)
from suikei_addin.problems import Problems
from suikei_addin.published import schedules
from suikei_addin.tables import items, labels
from suikei_addin.tables.areas import PREFECTURES
from suikei_addin.tables.block import Key
from suikei_addin.tables.item import Item
from suikei_addin.tables.table import Table
from suikei_addin.text import Text, join
from suikei_addin.workbook.censuses import Frame, read_censuses
from suikei_addin.workbook.fertility import Series
from suikei_addin.workbook.filled import Assumed
from suikei_addin.workbook.kind import Inputs
from suikei_addin.workbook.mortality import derived_survival
from suikei_addin.workbook.paths import Points, points, warn_of_gaps

FIVE_YEAR = five_year_ages(AGES[-1].low)
IS_YOUNG = within(AGES, YOUNG)
MOVERS = within(AGES, Age(STEP))
IS_GIVEN = MOVERS & ~IS_YOUNG
"""The classes whose net rates are exogenous."""
_CLASS_OF = [age.low // STEP for age in AGES]
_IPSS_2023_WOMEN = Age(20, 44)


def read_frame(inputs: Inputs, problems: Problems) -> Frame:
    frame = read_censuses(inputs, PREFECTURES, AGES, problems)
    counted = frame.censuses.values
    for year, area, sex in np.argwhere((counted == 0).any(axis=-1))[:10].tolist():
        key = Key(PREFECTURES[area], None, frame.censuses.years[year], sex)
        problems.error(
            inputs[POPULATION].place(key, AGES[int(counted[year, area, sex].argmin())]),
            Text("都道府県の人口が 0 人です。", "A prefecture has nobody of this age."),
            Text("国勢調査の人数を入力してください。", "Enter the census's count."),
        )
    return frame


@frozen
class Demography:
    assumed: dict[Item, Assumed]  # by year from the base year, in all 47 classes
    observed: people.Observed  # for each period between the censuses
    tfr_per_ratio: Array  # [year, area]


def model_survival(expectancy: Table, death_rate: Table, years: Sequence[int]) -> Array:
    """``[year, area, sex, age]``, where each single age takes its five-year class's."""
    return derived_survival(expectancy, death_rate, PREFECTURES, years, AGES[-1].low)[..., _CLASS_OF]


def read_demography(inputs: Inputs, frame: Frame, problems: Problems) -> Demography:
    years, censuses = frame.years, frame.censuses
    periods = len(censuses.years) - 1
    survival = model_survival(inputs[items.LIFE_EXPECTANCY], inputs[items.DEATH_RATE], censuses.years[1:] + years[1:])
    entered = _in_model_ages(inputs[SURVIVAL], years, np.full(len(AGES), True), problems)
    past = entered.exactly(censuses.years[1:])
    past = known_or(past, survival[:periods])
    observed = people.observed_migration(censuses.values[:-1], censuses.values[1:], past)
    rate = observed.rate[-1] - people.by_age(observed.band_rate[-1])

    series = Series(inputs[items.TFR], Table(items.FERTILITY, []), years)
    tfr = np.stack([series.trend(area, over_step=True) for area in PREFECTURES], axis=1)
    in_step = tfr / schedules.tfr_per_child_woman_ratio(MOTHERS, years)[:, None]
    with np.errstate(invalid="ignore", divide="ignore"):
        counted = people.child_woman_ratios(frame.base)
        children = counted * in_step / in_step[0]
        tfr_per_ratio = tfr / children
    ratios = _child_woman_ratios(inputs[CHILD_WOMAN_RATIO], years, problems).path(years, children)
    ratios.values[0] = counted

    abroad = points(inputs[INTERNATIONAL], (), years[0], AGES)
    abroad = dataclasses.replace(abroad, values=np.where(MOVERS, abroad.values, np.nan))
    assumed = {
        SURVIVAL: entered.path(years, survival[periods - 1 :]),
        NET_MIGRATION: _in_model_ages(inputs[NET_MIGRATION], years, IS_GIVEN, problems).path(years, rate * IS_GIVEN),
        MIGRATION_ADJUSTMENT: _in_model_ages(inputs[MIGRATION_ADJUSTMENT], years, IS_YOUNG, problems).path(
            years, rate * IS_YOUNG
        ),
        INTERNATIONAL: abroad.path(years, 0.0),
        CHILD_WOMAN_RATIO: ratios,
        SEX_RATIO: points(inputs[SEX_RATIO], PREFECTURES, years[0]).path(years, schedules.SEX_RATIO),
    }
    return Demography(assumed, observed, tfr_per_ratio)


def _in_model_ages(table: Table, years: Sequence[int], used: Mask, problems: Problems) -> Points:
    """Rates over a step in the model's classes: a five-year column serves each of its single ages."""
    own: Ages = table.blocks[0].ages or AGES
    given = points(table, PREFECTURES, years[0], own)
    warn_of_gaps(table, PREFECTURES, years, given, problems)
    column = [
        next((k for k, band in enumerate(own) if use and band.holds(age) and band.is_open == age.is_open), -1)
        for age, use in zip(AGES, used, strict=True)
    ]
    has_values = np.isfinite(given.values).sum(axis=(0, 1, 2)) > 0
    if idle := [age for k, age in enumerate(own) if has_values[k] and k not in column]:
        problems.warn(
            table.header_place(idle[0]),
            Text("次の年齢の列は使いません：{ages}。", "These ages are not used: {ages}.").format(
                ages=join(map(labels.age, idle), most=6)
            ),
            Text(
                "シートの説明にある年齢を、各歳か5歳階級（最後は90歳以上）で入力してください。",
                "Keep to the ages that the sheet describes, single or in five-year classes up to 90+.",
            ),
        )
    padded = np.concatenate([given.values, np.full_like(given.values[..., :1], np.nan)], axis=-1)
    return dataclasses.replace(given, values=padded[..., column])


def _child_woman_ratios(table: Table, years: Sequence[int], problems: Problems) -> Points:
    women = table.blocks[0].ages or (MOTHERS,)
    given = points(table, PREFECTURES, years[0], women[:1])
    warn_of_gaps(table, PREFECTURES, years, given, problems)
    values = given.values[..., 0]
    if table and women == (_IPSS_2023_WOMEN,):
        per_ratio = [schedules.tfr_per_child_woman_ratio(ages, given.years) for ages in (_IPSS_2023_WOMEN, MOTHERS)]
        values = values * (per_ratio[0] / per_ratio[1])[:, None]
        problems.warn(
            table.header_place(),
            Text(
                "20～44歳の女性に対する比を、全国の関係で15～49歳に対する比に換算しました（推計値）。",
                "Ratios to women aged 20-44 were converted to ages 15-49 by Japan's relation of the two (an estimate).",
            ),
            Text(
                "15～49歳に対する比があれば、そちらを入力してください。", "Enter ratios to ages 15-49 if you have them."
            ),
        )
    elif table and women != (MOTHERS,):
        problems.error(
            table.header_place(),
            Text(
                "このモデルの子ども女性比は、15～49歳の女性に対する比です。",
                "This model's ratio counts women aged 15-49.",
            ),
            Text("値の列を1つにし、見出しを「15～49歳」にしてください。", "Keep one value column, headed 15-49."),
        )
    return dataclasses.replace(given, values=values)
