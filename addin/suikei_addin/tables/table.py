"""All the rows of one item, and the rules for looking a value up in them."""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from suikei import ages as classes
from suikei.ages import Age, Ages
from suikei.arrays import Array, Integers, Mask, known_or, ratio
from suikei_addin.problems import Place
from suikei_addin.tables import areas as geography
from suikei_addin.tables import places
from suikei_addin.tables.block import Block, Key
from suikei_addin.tables.gazetteer import Gazetteer
from suikei_addin.tables.item import Item
from suikei_addin.tables.key_numbers import ABSENT, AREA, SEX, TO_AREA, YEAR, KeyNumbers
from suikei_addin.tables.regrouping import regroup
from suikei_addin.text import Text, join

_FEW_KEYS = 100  # quicker to look up one by one than as numbers
_Parts = tuple[str | None, str | None, int | None, int | None]
"""A ``Key`` as the plain tuple that equals it, which is much quicker to make."""


class Table:
    """One block for a sheet; one for each file of a data folder, where a later file's row wins."""

    def __init__(self, item: Item, blocks: Sequence[Block], gazetteer: Gazetteer | None = None) -> None:
        self.item, self.blocks = item, blocks
        self._gazetteer = gazetteer or Gazetteer()
        self._regrouped: dict[tuple[Ages, bytes | None], Array] = {}
        self._has_values = any(len(block.filled) for block in blocks)
        self._known_sizes: dict[tuple[tuple[str, ...], int], Array] = {}

    @cached_property
    def _rows(self) -> dict[Any, int]:
        """The number of each key's row, counted through all the blocks."""
        if len(self.blocks) == 1:
            return self.blocks[0].index
        starts = itertools.accumulate((len(block.keys) for block in self.blocks), initial=0)
        return {
            key: start + row
            for block, start in zip(self.blocks, starts, strict=False)
            for key, row in block.index.items()
        }

    @cached_property
    def _numbered(self) -> KeyNumbers:
        """The same as numbers."""
        if len(self.blocks) == 1:
            return self.blocks[0].numbered
        rows = np.fromiter(self._rows.values(), np.intp)
        return KeyNumbers([key for block in self.blocks for key in block.keys], rows)

    def __bool__(self) -> bool:
        return self._has_values

    @property
    def keys(self) -> list[Key]:
        """The keys of the rows that have any value."""
        return list(self._rows)

    @cached_property
    def areas(self) -> list[str]:
        return [area for area in self._numbered.values[AREA] if area is not None]

    @property
    def to_areas(self) -> list[str]:
        return [area for area in self._numbered.values[TO_AREA] if area is not None]

    @cached_property
    def years(self) -> list[int]:
        return sorted(year for year in self._numbered.values[YEAR] if year is not None)

    def leaves_out(self, part: str) -> bool:
        """Whether any row that has a value lacks this part of the key."""
        return None in self._numbered.values[Key._fields.index(part)]

    def begun(self, areas: Sequence[str | None], years: Sequence[int], *, by_sex: bool = False) -> Mask:
        """``[year, area]``: whether it has a row with any value; ``by_sex``, a row for one sex."""
        keys = self._numbered
        numbers = keys.numbers[:, keys.numbers[SEX] != keys.of(SEX, [None])] if by_sex else keys.numbers
        seen = np.zeros((len(keys.values[YEAR]) + 1, len(keys.values[AREA]) + 1), bool)
        seen[numbers[YEAR], numbers[AREA]] = True
        return seen[keys.of(YEAR, years)][:, keys.of(AREA, areas)]

    @property
    def source(self) -> Text:
        return join(dict.fromkeys(block.source for block in self.blocks if block.source))

    @property
    def estimated(self) -> bool:
        return any(block.estimated for block in self.blocks)

    def bearing_on(self, areas: Sequence[str]) -> "Table":
        """Only the blocks with rows for these areas or their parts, so that no other file is cited."""
        wanted = set(areas)

        def bears(area: str | None) -> bool:
            return area is None or not wanted.isdisjoint((area, *geography.ancestors(area)))

        blocks = [block for block in self.blocks if any(bears(key.area) for key in block.index)]
        return Table(self.item, blocks, self._gazetteer)

    def ages_of(self, areas: Sequence[str], years: Sequence[int]) -> list[Ages]:
        """The sets of age classes in which these areas' own rows come."""
        sexes = (0, 1) if "sex" in self.item.keys else (None,)
        keys = (Key(area, None, year, sex) for area in areas for year in years for sex in sexes)
        return list(dict.fromkeys(found[0].ages for key in keys if (found := self.find(key))))

    def find(self, key: _Parts) -> tuple[Block, int] | None:
        """The row for a key: its own, else the most specific one that leaves keys out."""
        row = self._number(key)
        for block in self.blocks if row != ABSENT else ():
            if row < len(block.keys):
                return block, row
            row -= len(block.keys)
        return None

    def _number(self, key: _Parts) -> int:
        if key in self._rows:
            return self._rows[key]
        area, to_area, year, sex = key
        for no_area, no_to_area, no_year, no_sex in self._patterns:
            if no_sex and sex is not None and self.item.count:
                continue
            wider = (
                None if no_area else area,
                None if no_to_area else to_area,
                None if no_year else year,
                None if no_sex else sex,
            )
            if wider in self._rows:
                return self._rows[wider]
        return ABSENT

    @cached_property
    def _patterns(self) -> list[tuple[bool, ...]]:
        declared = [name in self.item.keys for name in Key._fields]
        if not any(has and self.leaves_out(name) for has, name in zip(declared, Key._fields, strict=True)):
            return []
        used = {(area is None, to is None, year is None, sex is None) for area, to, year, sex in self._rows}
        wide = [p for p in used if any(out and has for out, has in zip(p, declared, strict=True))]
        return sorted(wide, key=lambda pattern: (sum(pattern), pattern))

    def grid(
        self,
        areas: Sequence[str] | None = None,
        years: Sequence[int] | None = None,
        ages: Ages = (),
        *,
        to_areas: Sequence[str] | None = None,
        shape: Array | None = None,
        weights: "Table | None" = None,
    ) -> Array:
        """Values as ``[year, area, to_area, sex, age]``, less the axes not given; NaN where there is none.

        The sex axis is there if the item has that key. A count is its own row, else the sum of its complete parts;
        it is folded or split into ``ages`` (all ages together if none are given), with unknown ages shared out.
        A class is split like a finer table of the area or its parents, else like ``shape`` ``[sex, age]``, else
        evenly. With ``weights`` (a population), a missing rate of a whole is the weighted mean of its parts.
        """
        values, unknown = self.grid_and_unknown(areas, years, ages, to_areas=to_areas, shape=shape, weights=weights)
        if not self.item.count:
            return values
        return classes.share_unknown(values, unknown) if ages else values + unknown

    def grid_and_unknown(
        self,
        areas: Sequence[str] | None = None,
        years: Sequence[int] | None = None,
        ages: Ages = (),
        *,
        to_areas: Sequence[str] | None = None,
        shape: Array | None = None,
        weights: "Table | None" = None,
    ) -> tuple[Array, Array]:
        """As ``grid``, with the people of unknown age kept apart."""
        axes = (areas, to_areas, years, (0, 1) if "sex" in self.item.keys else None)
        rows = self._gather([[None] if axis is None else axis for axis in axes], ages, shape, weights)
        sizes = [len(axis) for axis in (years, areas, to_areas, axes[3]) if axis is not None]
        return rows[..., :-1].reshape([*sizes, len(ages)] if ages else sizes), rows[..., -1].reshape(sizes)

    def totals(self, areas: Sequence[str], years: Sequence[int]) -> Array:
        """A count of both sexes and all ages, as ``[year, area]``."""
        by_sex = self.grid(areas, years)
        if "sex" not in self.item.keys:
            return by_sex
        summed: Array = by_sex.sum(axis=-1)
        if not self.leaves_out("sex") or not np.isnan(summed).any():
            return summed
        together = self._gather([areas, [None], years, [None]], (), None, None)
        return known_or(summed, together.sum(axis=-1).reshape(summed.shape))

    def _gather(self, axes: Sequence[Sequence[Any]], ages: Ages, shape: Array | None, weights: "Table | None") -> Array:
        """For every key that the axes make, its values in ``ages`` and then the people of unknown age; years first."""
        if not self or not all(map(len, axes)):
            return np.full([*(len(axes[k]) for k in (YEAR, AREA, TO_AREA, SEX)), (len(ages) or 1) + 1], np.nan)
        regrouped, numbers = self._regrouped_rows(ages, shape), self._numbers(axes).transpose(2, 0, 1, 3)
        rows: Array = regrouped.take(numbers, axis=0)
        if (self.item.count or weights) and numbers.min(initial=0) == ABSENT:
            areas, to_areas, years, sexes = axes
            is_whole = np.array([area in self._children and area is not None for area in areas], dtype=bool)
            for year, area, to, sex in np.argwhere((numbers == ABSENT) & is_whole[:, None, None]).tolist():
                whole = self._from_parts((areas[area], to_areas[to], years[year], sexes[sex]), regrouped, weights)
                if whole is not None:
                    rows[year, area, to, sex] = whole
        return rows

    def _numbers(self, axes: Sequence[Sequence[Any]]) -> Integers:
        is_few = max(math.prod(map(len, axes)), sum(len(block.keys) for block in self.blocks)) <= _FEW_KEYS
        if not (self._patterns or is_few):
            return self._numbered.find_grid(axes)
        keys: Iterator[Any] = itertools.product(*axes)
        return np.fromiter(map(self._number, keys), np.intp).reshape([len(axis) for axis in axes])

    def _regrouped_rows(self, ages: Ages, shape: Array | None) -> Array:
        """Every block's rows in these classes, and a blank one for ``ABSENT``."""
        asked = ages, None if shape is None else shape.tobytes()
        if asked not in self._regrouped:
            rows = np.empty((sum(len(block.keys) for block in self.blocks) + 1, (len(ages) or 1) + 1))
            rows[-1], start = np.nan, 0
            for block in self.blocks:
                own, start = rows[start : start + len(block.keys)], start + len(block.keys)
                own[:, :-1], own[:, -1] = regroup(block, ages, shape, self.blocks)
            self._regrouped[asked] = rows
        return self._regrouped[asked]

    def _from_parts(self, key: _Parts, regrouped: Array, weights: "Table | None") -> Array | None:
        area, to_area, year, sex = key
        if area is None or area not in self._children or not (self._patterns or year in self._numbered.values[YEAR]):
            return None
        parts = {}
        for child in self._children[area]:
            if (row := self._number((child, to_area, year, sex))) != ABSENT:
                parts[child] = regrouped[row]
            elif (whole := self._from_parts((child, to_area, year, sex), regrouped, weights)) is not None:
                parts[child] = whole
        if not geography.make_up(area, parts):
            return None
        stacked = np.array(list(parts.values()))
        if self.item.count or weights is None:
            total: Array = stacked.sum(axis=0)
            return total
        nearest = min(weights.years, key=lambda counted: abs(counted - (year or weights.years[-1])))
        people = weights._sizes(tuple(parts), nearest)
        return ratio(people @ stacked, people.sum(), np.nan)

    def _sizes(self, areas: tuple[str, ...], year: int) -> Array:
        if (areas, year) not in self._known_sizes:
            self._known_sizes[areas, year] = self.totals(areas, [year])[0]
        return self._known_sizes[areas, year]

    @cached_property
    def _children(self) -> dict[str | None, list[str]]:
        children: dict[str | None, list[str]] = {}
        for area in sorted({inner for own in self.areas for inner in (own, *geography.ancestors(own))}):
            if area != geography.NATION:
                children.setdefault(geography.parent(area), []).append(area)
        return children

    def place(self, key: Key | None = None, age: Age | None = None) -> Place:
        """The cell for a key and age. Without such a row, the sheet; without such a column, the row's first value."""
        about = "" if key is None else places.describe(self.item, key, age, self._gazetteer)
        found = None if key is None else self._filled_or_blank(key)
        block, row = found or (self.blocks[-1] if self.blocks else None, None)
        return places.of_value(self.item, block, row, age, about)

    def header_place(self, age: Age | None = None) -> Place:
        """The heading of an age's column, or of the last column."""
        return places.of_heading(self.blocks[-1], age)

    def has_row(self, key: Key) -> bool:
        """Whether the row is there at all, filled or blank."""
        return bool(self._filled_or_blank(key))

    def _filled_or_blank(self, key: Key) -> tuple[Block, int] | None:
        return self.find(key) or self._every_row.get(key)

    @cached_property
    def _every_row(self) -> dict[Key, tuple[Block, int]]:
        return {key: (block, row) for block in self.blocks for row, key in enumerate(block.keys)}
