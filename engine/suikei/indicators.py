"""The classes by which planners compare projections."""

from enum import IntEnum

import numpy as np

from suikei.arrays import Array, Integers

_ROUNDING = 1e-12  # so that a ratio equal to a cut stays on it


class Sustainability(IntEnum):
    """The classes of the Population Strategy Council (人口戦略会議, 2024)."""

    SELF_SUSTAINING = 0
    OTHER = 1
    BLACK_HOLE = 2
    AT_RISK = 3


def influence_class(influence: Array, cuts: tuple[float, ...]) -> Integers:
    """1 below the first cut, and one more for each cut reached."""
    return np.searchsorted(cuts, influence + _ROUNDING, side="right") + 1


def stage_of_decline(elderly_change: Array, level_band: float) -> Integers:
    """1 while those aged 65+ still rise, 2 if they fall by less than ``level_band``, else 3."""
    return np.select([elderly_change > _ROUNDING, elderly_change > _ROUNDING - level_band], [1, 2], 3)


def sustainability(fall: Array, closed_fall: Array) -> Integers:
    """From the 30-year fall in women aged 20-39, with migration and in the closed population."""
    fall, closed_fall = fall + _ROUNDING, closed_fall + _ROUNDING
    return np.select(
        [fall >= 0.5, closed_fall >= 0.5, (fall < 0.2) & (closed_fall < 0.2)],
        [Sustainability.AT_RISK, Sustainability.BLACK_HOLE, Sustainability.SELF_SUSTAINING],
        Sustainability.OTHER,
    )
