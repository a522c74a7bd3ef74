"""An area's TFR and its age pattern over time, from the nearest area that has figures."""

from collections.abc import Sequence

import numpy as np

from suikei import trends
from suikei.arrays import Array, known_or
from suikei_addin.published import schedules
from suikei_addin.published.schedules import MOTHER_AGES
from suikei_addin.tables import areas as geography
from suikei_addin.tables.table import Table

STEP = 5
_ANY_OTHER = "other"
"""Stands for an area that no row names, and so has only the figures that are given for every area."""


class Series:
    """The TFRs that the two fertility sheets give, and the trend that they imply for any area."""

    def __init__(self, tfr: Table, by_age: Table, years: Sequence[int]) -> None:
        self._frame_years = np.array(years)
        dated = {*tfr.years, *by_age.years}
        listed = sorted(dated | set(years) if tfr.leaves_out("year") or by_age.leaves_out("year") else dated)
        self.named = {area: k for k, area in enumerate(dict.fromkeys([_ANY_OTHER, *tfr.areas, *by_age.areas]))}
        self._years = np.array(listed, dtype=float)
        self._by_age = by_age.grid(list(self.named), listed, MOTHER_AGES)  # [year, named area, age]
        entered = tfr.grid(list(self.named), listed)
        self._tfr = known_or(entered, STEP * self._by_age.sum(axis=-1))
        self._patterns: dict[tuple[str, ...], Array] = {}
        self._trends: dict[tuple[tuple[str, ...], str, bool], Array] = {}

    def given(self, area: str) -> tuple[Array, Array]:
        """The years in which the area has a TFR of its own, and the values."""
        tfr = self._tfr[:, self.named.get(area, 0)]
        return self._years[~np.isnan(tfr)], tfr[~np.isnan(tfr)]

    def _lineage(self, area: str) -> tuple[str, ...]:
        """The area and those around it, as far as the sheets tell them apart: most towns of a prefecture share one."""
        return tuple(dict.fromkeys(a if a in self.named else _ANY_OTHER for a in (area, *geography.ancestors(area))))

    def trend(self, area: str, *, over_step: bool) -> Array:
        """The TFR of the nearest area with figures up to the base year: in each year, or over the step ending in it."""
        lineage, prefecture = self._lineage(area), geography.prefecture(area)
        key = (lineage, prefecture, over_step)
        if key not in self._trends:
            source = next((a for a in lineage if (self.given(a)[0] <= self._frame_years[0]).any()), None)
            guide = schedules.tfr_path(prefecture)
            years, values = self.given(source) if source else (np.empty(0), np.empty(0))
            wanted = self._frame_years[:, None] - np.arange(STEP if over_step else 1.0)
            path = trends.extend(wanted, years, values, *guide)
            if len(years):
                # One year's TFR is a poor level to hold for fifty.
                path += (wanted > years[-1]) * (values[years > years[-1] - STEP].mean() - values[-1])
            self._trends[key] = np.maximum(path.mean(axis=1), 0)
        return self._trends[key]

    def pattern(self, area: str) -> Array:
        """The area's own age pattern in the nearest year, else a parent's latest, else the built-in one."""
        lineage = self._lineage(area)
        if lineage not in self._patterns:
            self._patterns[lineage] = self._pattern(lineage)
        return self._patterns[lineage]

    def _pattern(self, lineage: Sequence[str]) -> Array:
        for source in lineage:
            years, by_age = self._years, self._by_age[:, self.named[source]]
            known = by_age.sum(axis=1) > 0
            if known.any():
                shares = by_age[known] / (STEP * by_age[known].sum(axis=1, keepdims=True))
                return trends.interpolate(self._frame_years, years[known], shares)
        return np.tile(schedules.fertility_shares().reshape(-1, STEP).mean(axis=1), (len(self._frame_years), 1))
