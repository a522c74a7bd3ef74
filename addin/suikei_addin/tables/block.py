"""The rows of one sheet or one file, understood."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from suikei.ages import Ages
from suikei.arrays import Array, Integers
from suikei.frozen import Unique, frozen
from suikei_addin.problems import Place
from suikei_addin.tables.item import Item
from suikei_addin.tables.key_numbers import KeyNumbers
from suikei_addin.text import Words


class Key(NamedTuple):
    """None is a key left out: the same for all, except that a count with no sex is that of both together."""

    area: str | None = None
    to_area: str | None = None
    year: int | None = None
    sex: int | None = None


@frozen
class Origin:
    """Where a block was read: its header's place, and each row's and column's number."""

    header: Place
    rows: Sequence[int]
    columns: Sequence[int]


@frozen
class Block(Unique):
    item: Item
    keys: Sequence[Key]
    values: Array  # [row, column], NaN where blank
    ages: Ages = ()  # one for each column; none if the only column is ``value``
    unknown: Array | None = None  # [row]: people of unknown age
    names: Mapping[str, str] = field(default_factory=dict)
    source: Words = ""
    estimated: bool = False  # the values were derived, not observed
    origin: Origin | None = None

    @cached_property
    def index(self) -> dict[Key, int]:
        """The row of each key that has any value."""
        rows = self.filled.tolist()
        return dict(zip(map(self.keys.__getitem__, rows), rows, strict=True))

    @cached_property
    def filled(self) -> Integers:
        return filled_rows(self.values)

    @cached_property
    def numbered(self) -> KeyNumbers:
        """The keys of ``index``."""
        return KeyNumbers(self.keys, self.filled)

    def only(self, rows: Sequence[int]) -> "Block":
        """These rows, with no place in a sheet."""
        unknown = None if self.unknown is None else self.unknown[rows]
        keys = list(map(self.keys.__getitem__, rows))
        return replace(self, keys=keys, values=self.values[rows], unknown=unknown, origin=None)

    @classmethod
    def from_grid(
        cls,
        item: Item,
        grid: Array,
        *,
        years: Sequence[int] | None = None,
        areas: Sequence[str] | None = None,
        to_areas: Sequence[str] | None = None,
        by_sex: bool | None = None,
        ages: Ages = (),
        unknown: Array | None = None,
        source: Words = "",
        estimated: bool = False,
        keep_blank: bool = False,
    ) -> "Block":
        """Rows for a sheet from ``[year, area, to_area, sex, age]``, less the axes not given; area by area.

        Rows with no value are left out unless ``keep_blank``.
        """
        sexes = (0, 1) if ("sex" in item.keys if by_sex is None else by_sex) else None
        axes = [[None] if axis is None else list(axis) for axis in (areas, to_areas, years, sexes)]
        shape = (len(axes[2]), len(axes[0]), len(axes[1]), len(axes[3]))

        def as_rows(values: Array, width: int) -> Array:
            return values.reshape(*shape, width).transpose(1, 2, 0, 3, 4).reshape(-1, width)

        values = as_rows(grid, len(ages) or 1)
        keep = list(range(len(values))) if keep_blank else filled_rows(values).tolist()
        every = list(itertools.product(*axes))
        keys = [Key._make(every[row]) for row in keep]
        extra = None if unknown is None else as_rows(unknown, 1)[keep, 0]
        return cls(item, keys, values[keep], ages, extra, source=source, estimated=estimated)

    @classmethod
    def empty(cls, item: Item, ages: Ages = ()) -> "Block":
        return cls(item, [], np.empty((0, len(ages) or 1)), ages)


def filled_rows(values: Array) -> Integers:
    """The rows that have any value."""
    blank = np.isnan(values)
    return np.flatnonzero(~blank.all(axis=1)) if blank.any() else np.arange(len(values))
