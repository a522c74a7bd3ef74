"""Inputs with a path over time: straight lines between the years given, and the last one held."""

import dataclasses
from collections.abc import Collection, Sequence

import numpy as np

from suikei.ages import Ages
from suikei.arrays import Array, Integers, ratio
from suikei.frozen import frozen
from suikei_addin.problems import Problems
from suikei_addin.tables.block import Key
from suikei_addin.tables.table import Table
from suikei_addin.text import Text
from suikei_addin.workbook.filled import Assumed, Origin, warn_of_stranger

_MOST_MESSAGES = 10


@frozen
class Points:
    """The values that a sheet gives. Its years always include the base year."""

    base: int
    years: list[int]
    values: Array  # [year, ...], NaN where there is none
    estimated: bool = False

    def exactly(self, years: Sequence[int]) -> Array:
        """NaN in a year that is not given."""
        padded = np.concatenate([self.values, np.full_like(self.values[:1], np.nan)])
        return padded[self._positions(years)]

    def joined(self, years: Sequence[int]) -> Array:
        """Each cell on straight lines between its own points, and level before the first and after the last."""
        if len(self.years) == 1:
            return np.repeat(self.values, len(years), axis=0)
        count, known = len(self.years), ~np.isnan(self.values)
        spread = (-1, *[1] * (self.values.ndim - 1))
        by_year = known.reshape(count, -1)
        if is_even := (by_year[by_year.any(axis=1)] == by_year.any(axis=0)).all():
            # Cells that are given at all are given in the same years, so one search serves them all.
            known = np.reshape(by_year.any(axis=1), spread)
        position = np.arange(count).reshape(spread)
        last = np.maximum.accumulate(np.where(known, position, -1))
        following = np.minimum.accumulate(np.where(known, position, count)[::-1])[::-1]
        given, wanted = np.array(self.years), np.clip(years, self.years[0], self.years[-1])
        low, high = last[np.searchsorted(given, wanted, "right") - 1], following[np.searchsorted(given, wanted)]
        low, high = np.where(low < 0, high, low) % count, np.where(high == count, low, high) % count

        def at(side: Integers) -> Array:
            return self.values[side.ravel()] if is_even else np.take_along_axis(self.values, side, axis=0)

        joined, part = at(low), ratio(wanted.reshape(spread) - given[low], given[high] - given[low])
        if part.any():
            joined += (at(high) - joined) * part
        return joined

    def path(self, years: Sequence[int], default: Array | float = np.nan) -> Assumed:
        """A cell with no value takes ``default`` ``[year, ...]``; one with only later values starts from it."""
        usual = np.broadcast_to(default, (len(years), *self.values.shape[1:]))
        base, values = self.years.index(self.base), self.values.copy()
        blank, late = np.isnan(values).all(axis=0), np.isnan(values[: base + 1]).all(axis=0)
        values[base] = np.where(late, usual[list(years).index(self.base)], values[base])
        joined = dataclasses.replace(self, values=values).joined(years)
        np.copyto(joined, usual, where=blank)
        between = np.where(blank | self.estimated, np.int8(Origin.DERIVED), np.int8(Origin.HELD))
        origin = np.where(np.isnan(self.values) | self.estimated, between, np.int8(Origin.ENTERED))
        return Assumed(joined, np.concatenate([origin, between[None]])[self._positions(years)])

    def _positions(self, years: Sequence[int]) -> list[int]:
        return [self.years.index(year) if year in self.years else -1 for year in years]


def points(table: Table, areas: Sequence[str], base: int, ages: Ages = ()) -> Points:
    """``[year, area, to_area, sex, age]``, less the axes that the item lacks. A row with no year is the base year's."""
    keys = table.item.keys
    years = sorted({base, *table.years})
    values, _ = _dated(table, base).grid_and_unknown(
        areas if "area" in keys else None, years, ages, to_areas=areas if "to_area" in keys else None
    )
    return Points(base, years, values, table.estimated)


def _dated(table: Table, base: int) -> Table:
    if not table.leaves_out("year"):
        return table
    blocks = [
        dataclasses.replace(block, keys=[key._replace(year=base) if key.year is None else key for key in block.keys])
        for block in table.blocks
    ]
    return Table(table.item, blocks)


def check_rows(table: Table, areas: Collection[str], base: int, problems: Problems) -> None:
    """Report rows that nothing would look up, and blanks in a row that is otherwise filled."""
    if strangers := {*table.areas, *table.to_areas}.difference(areas):
        for key in table.keys:
            for area in (key.area, key.to_area):
                if area in strangers:
                    strangers.remove(area)
                    warn_of_stranger(table, key._replace(area=area), problems)
    if table.leaves_out("year"):
        given = set(table.keys)
        for key in (key for key in table.keys if key.year is None and key._replace(year=base) in given):
            problems.error(
                table.place(key),
                Text(
                    "年のない行は基準年の値になりますが、{year}年の行が別にあります。",
                    "A row with no year is the base year's, but {year} has a row of its own.",
                ).format(year=base),
                Text("どちらかの行を削除してください。", "Delete one of them."),
            )
    if table.item.count and "sex" in table.item.keys and table.leaves_out("sex"):
        for key in (key for key in table.keys if key.sex is None):
            problems.error(
                table.place(key),
                Text("男女計の行は使えません。", "A row for both sexes cannot be used."),
                Text("男と女の行に分けてください。", "Give a row for each sex."),
            )
    for block in table.blocks:
        if not (blank := np.isnan(block.values)).any():
            continue
        slips = blank & (blank.mean(axis=1, keepdims=True) < 0.5) & ~blank.all(axis=0)
        for row, column in np.argwhere(slips)[:_MOST_MESSAGES].tolist():
            _warn_of_blank(table, block.keys[row], column, problems)


def require(table: Table, areas: Sequence[str], year: int, values: Array, problems: Problems, ages: Ages = ()) -> None:
    """Report each area and sex that has a NaN in ``values`` ``[area, sex, age]``, less the axes that the item lacks."""
    if not table:
        problems.error(
            table.place(),
            Text("このシートに数値がありません。", "This sheet has no figures."),
            Text(
                "{year}年の値を、すべての地域について入力してください。", "Enter every area's value for {year}."
            ).format(year=year),
        )
        return
    by_sex = "sex" in table.item.keys
    missing = np.isnan(values).reshape(len(areas), 2 if by_sex else 1, -1)
    for area, sex in np.argwhere(missing.any(axis=-1)).tolist():
        key = Key(areas[area], None, year, sex if by_sex else None)
        age = ages[int(missing[area, sex].argmax())] if ages and table.has_row(key) else None
        problems.error(
            table.place(key, age),
            Text("空欄です。", "It is blank.")
            if table.has_row(key)
            else Text("行がありません。", "The row is missing."),
            Text("この地域の値を入力してください。", "Enter this area's value."),
        )


def warn_of_gaps(table: Table, areas: Sequence[str], years: Sequence[int], given: Points, problems: Problems) -> None:
    """An area left out of a year that most others have is more likely a slip than a wish to interpolate."""
    by_sex = "sex" in table.item.keys
    absent = np.isnan(given.exactly(years)).reshape(len(years), len(areas), 2 if by_sex else 1, -1).all(axis=-1)
    elsewhere = ~np.isnan(given.values).reshape(len(given.years), *absent.shape[1:], -1).all(axis=(0, -1))
    slips = absent & elsewhere & (absent.mean(axis=(1, 2), keepdims=True) < 0.5)
    for year, area, sex in np.argwhere(slips)[:_MOST_MESSAGES].tolist():
        _warn_of_blank(table, Key(areas[area], None, years[year], sex if by_sex else None), None, problems)


def _warn_of_blank(table: Table, key: Key, column: int | None, problems: Problems) -> None:
    problems.warn(
        table.place(key, None if column is None else table.blocks[0].ages[column]),
        Text(
            "周りは入力されていますが、ここには値がありません。ほかの年の値か推計値で補いました。",
            "This has no value while its neighbours do, so other years or an estimate stand in.",
        ),
        Text("入力漏れなら、値を入れてください。", "If it was left out by mistake, fill it in."),
    )
