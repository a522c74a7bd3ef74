"""The keys of many rows as numbers, which numpy searches and sorts far faster than Python does the keys."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from suikei.arrays import Integers

AREA, TO_AREA, YEAR, SEX = PARTS = range(4)
ABSENT = -1


class KeyNumbers:
    def __init__(self, keys: Sequence[tuple[Any, ...]], rows: Integers) -> None:
        """Of the ``keys``, only those in ``rows`` are taken."""
        self.rows = rows
        self.values: list[dict[Any, int]] = [{} for _ in PARTS]  # each part's, numbered in the order of the rows
        self.numbers = np.zeros((len(PARTS), len(rows)), np.intp)
        taken = keys if len(rows) == len(keys) else map(keys.__getitem__, rows.tolist())
        for part, column in enumerate(zip(*taken, strict=True)):
            self.values[part] = known = {value: number for number, value in enumerate(dict.fromkeys(column))}
            if len(known) > 1:
                self.numbers[part] = np.fromiter(map(known.__getitem__, column), np.intp, len(rows))

    def of(self, part: int, values: Iterable[Any]) -> Integers:
        """Any value that no row has gets the number after the last."""
        known = self.values[part]
        return np.array([known.get(value, len(known)) for value in values], np.intp)

    def find(self, numbers: Sequence[Integers]) -> Integers:
        """The row of each key that the parts' numbers make, the last if it has several, or ``ABSENT``."""
        (listed, rows), wanted = self._sorted, self._whole(numbers)
        at = listed.searchsorted(wanted, "right") - 1
        return np.where(listed[at] == wanted, rows[at], ABSENT)

    def find_grid(self, axes: Sequence[Iterable[Any]]) -> Integers:
        """As ``find``, for every combination of the parts' values."""
        area, to_area, year, sex = (self.of(part, axis) for part, axis in enumerate(axes))
        return self.find([area[:, None, None, None], to_area[:, None, None], year[:, None], sex])

    @property
    def has_repeats(self) -> bool:
        listed = self._sorted[0]
        return bool((listed[1:] == listed[:-1]).any())

    def _whole(self, numbers: Sequence[Integers]) -> Integers:
        whole = numbers[AREA]
        for part in (TO_AREA, YEAR, SEX):
            whole = whole * (len(self.values[part]) + 1) + numbers[part]
        return whole

    @cached_property
    def _sorted(self) -> tuple[Integers, Integers]:
        whole = self._whole(list(self.numbers))
        order = whole.argsort(kind="stable")
        return np.concatenate([[ABSENT], whole[order]]), np.concatenate([[ABSENT], self.rows[order]])
