"""Yearly migrants by sex and age, the person-years behind them, and the published priors of their rates."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from suikei import bayes
from suikei.ages import nests
from suikei.arrays import Array, Mask, ratio
from suikei.frozen import frozen
from suikei_addin.problems import Problems
from suikei_addin.published import schedules
from suikei_addin.published.sizes import PUBLISHED_SIZES, size_class
from suikei_addin.tables import items
from suikei_addin.tables.block import Block, Key
from suikei_addin.tables.table import Table
from suikei_addin.text import Text, join
from suikei_addin.workbook import counts
from suikei_addin.workbook.extract import extract
from suikei_addin.workbook.kind import Inputs
from suikei_addin.workbook.register import AGES, check_rows, whole_counts

if TYPE_CHECKING:
    from suikei_addin.tables.folder import Data

FLOWS = {"in": items.IN_MIGRANTS, "out": items.OUT_MIGRANTS}
_LATER = 0.25  # of two counts equally far, the later is taken
USUAL_YEARS = 3
"""As many as the paper pools."""


@frozen
class Moves:
    """Sums over the years that each area has."""

    years: Sequence[int]
    has_year: Mask  # [year, area]
    movers: Array  # [flow, area, sex, age]
    exposure: Array  # [area, sex, age], in person-years
    size: Array  # [area]: the mean population; NaN for an area with none of the years

    @property
    def raw(self) -> Array:
        return ratio(self.movers, self.exposure, np.nan)

    def of_areas(self, kept: Mask) -> "Moves":
        return Moves(self.years, self.has_year[:, kept], self.movers[:, kept], self.exposure[kept], self.size[kept])


def by_age(table: Table) -> Table:
    """A data folder's rows that have five-year ages."""
    return Table(table.item, [block for block in table.blocks if nests(block.ages, AGES)])


def move_blocks(data: "Data", areas: Sequence[str], blank_years: Sequence[int], last: int | None = None) -> list[Block]:
    """The areas' latest years of migrants by age up to ``last``, and two more; with none, rows for ``blank_years``."""
    tables, wanted = [by_age(data[item]) for item in FLOWS.values()], set(areas)
    listed = sorted({key.year for table in tables for key in table.keys if key.area in wanted and key.year})
    end = sum(year <= (last or year) for year in listed)
    years = listed[max(end - USUAL_YEARS, 0) : end + 2]
    return [extract(table, areas, years or blank_years, AGES, keep_blank=not years) for table in tables]


def count_years(population: Table, years: Sequence[int]) -> list[int]:
    """The years of a population that are nearest to the start and end of these."""
    ends = {end for year in years for end in (year, year + 1)} if population.years else ()
    return sorted({min(population.years, key=lambda year: abs(year - end - _LATER)) for end in ends})


def read_moves(inputs: Inputs, areas: Sequence[str], years: Sequence[int], problems: Problems) -> Moves:
    """An area may lack a year, but not part of one."""
    tables = [inputs[item] for item in FLOWS.values()]
    has = np.logical_or.reduce([table.begun(areas, years) | table.begun([None], years) for table in tables])
    movers = np.stack([np.where(has[..., None, None], table.grid(areas, years, AGES), 0) for table in tables])
    for table, found in zip(tables, movers, strict=True):
        if _has_classes(table, problems):
            check_rows(table, problems)
            counts.require(table, areas, years, AGES, found, problems)
    ends = _populations(inputs, areas, years, has, problems)
    exposure = np.where(has[..., None, None], bayes.person_years(ends), 0).sum(axis=0)
    people = np.where(has, ends.sum(axis=(-2, -1)).mean(axis=0), 0).sum(axis=0)
    size = np.where(has.any(axis=0), people / np.maximum(has.sum(axis=0), 1), np.nan)
    return Moves(years, has, movers.sum(axis=1), exposure, size)


def _has_classes(table: Table, problems: Problems) -> bool:
    if table and not all(nests(block.ages, AGES) for block in table.blocks):
        problems.error(
            table.header_place(),
            Text("この年齢区分では、年齢別の移動率を求められません。", "These age classes give no rates by age."),
            Text(
                "5歳階級（最後は80歳以上か、それより上）で入力してください。",
                "Use five-year classes, the last 80+ or higher.",
            ),
        )
        return False
    return True


def _populations(inputs: Inputs, areas: Sequence[str], years: Sequence[int], has: Mask, problems: Problems) -> Array:
    """``[start or end, year, area, sex, age]``: the register's count, else its nearest year's, else the nearest census."""
    register = inputs[items.REGISTER_POPULATION]
    wanted = np.array([years, [year + 1 for year in years]], dtype=int)
    ends = np.full((*wanted.shape, len(areas), 2, len(AGES)), np.nan)
    lacking = np.flatnonzero(has.any(axis=0))
    for table in (register, inputs[items.POPULATION]):
        if not len(lacking) or not table.years or not _has_classes(table, problems):
            continue
        codes, dates = [areas[k] for k in lacking.tolist()], np.array(table.years)
        check_rows(table, problems)
        people = whole_counts(table, codes, table.years, problems)
        counted = ~np.isnan(people.sum(axis=(2, 3)))
        nearest = np.where(counted, np.abs(dates - wanted[..., None] - _LATER)[..., None], np.inf).argmin(axis=2)
        ends[:, :, lacking] = people[nearest, np.arange(len(codes))]
        other = (dates[nearest] != wanted[..., None]) | (table is not register)
        stand_ins: dict[int, tuple[set[int], set[str]]] = defaultdict(lambda: (set(), set()))
        for end, year, k in np.argwhere(other & has[:, lacking] & counted.any(axis=0)).tolist():
            missing, where = stand_ins[int(dates[nearest[end, year, k]])]
            missing.add(int(wanted[end, year]))
            where.add(codes[k])
        for year, (missing, where) in stand_ins.items():
            _warn_of_stand_in(inputs, table, year, sorted(missing), sorted(where), problems)
        lacking = lacking[~counted.any(axis=0)]
    for k in lacking.tolist():
        problems.error(
            register.place(Key(areas[k])),
            Text("移動率の分母にする人口がありません。", "There is no population to divide its migrants by."),
            Text(
                "この地域の男女・年齢別人口を、1年分以上入力してください。",
                "Enter at least one year's count by sex and age.",
            ),
        )
    return ends


def _warn_of_stand_in(
    inputs: Inputs, table: Table, year: int, missing: Sequence[int], areas: Sequence[str], problems: Problems
) -> None:
    problems.warn(
        inputs[items.REGISTER_POPULATION].place(),
        Text(
            "{areas}の{missing}年1月1日の人口がないため、「{title}」の{year}年の値で代用しました。",
            "There is no count of 1 January {missing} for {areas}, so that of {year} in '{title}' stands in.",
        ).format(
            areas=join(map(inputs.gazetteer.name, areas), most=3),
            missing=join(map(str, missing), Text("・", ", ")),
            title=table.item.title,
            year=year,
        ),
        Text("その年の住民基本台帳人口があれば入力してください。", "Enter the register of that year if you have it."),
    )


def published_moments(size: Array) -> bayes.Moments:
    """The paper's priors ``[flow, area, sex, age]`` for areas of these sizes."""
    mean, spread = (
        np.array(
            [[schedules.migration_profile(flow, name, AGES, column) for name in PUBLISHED_SIZES] for flow in FLOWS]
        )
        for column in ("mean", "sd")
    )
    stratum = size_class(size)
    return bayes.Moments(mean[:, stratum], spread[:, stratum] ** 2)
