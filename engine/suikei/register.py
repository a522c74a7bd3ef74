"""What the resident register says about migration. Times are in years from the base census."""

import numpy as np

from suikei.ages import age_cohorts
from suikei.arrays import AGE, SEX, Array, Mask, ratio
from suikei.frozen import frozen

STEP = 5
_LEAST_YEARS = 3
_MOST_MISSED = 0.02


@frozen
class Register:
    """One count for each of some successive years, NaN where an area has none."""

    times: Array  # [count]
    totals: Array  # [count, area]
    by_age: Array  # [count, area, sex, five-year class]; the last class is open
    missed: Array  # [area]: the last period's growth that the register did not see, as ``missed_growth`` gives it

    @classmethod
    def none(cls, areas: int) -> "Register":
        return cls(np.zeros(1), np.full((1, areas), np.nan), np.full((1, areas, 2, 2), np.nan), np.zeros(areas))

    @property
    def is_empty(self) -> bool:
        """One count says nothing about change."""
        return len(self.times) < 2


@frozen
class Spans:
    """The intervals between an area's counts, each under the count that ends it."""

    start: Array  # [count, area]
    end: Array
    level: Array  # net migrants per person, at a five-year pace
    usable: Mask

    @property
    def extent(self) -> Array:
        """``[first or last, area]``: the times of the counts used; 0 without any."""
        ends = (
            np.where(self.usable, self.start, np.inf).min(axis=0),
            np.where(self.usable, self.end, -np.inf).max(axis=0),
        )
        return np.where(self.usable.any(axis=0), ends, 0)


def spans(register: Register, natural_before: Array, natural_after: Array) -> Spans:
    """The register's growth, less natural change ``[area]``, which runs straight through the steps around the census.

    An interval under a year long misses the spring, when most people move, and is not used.
    """
    counted, index = register.totals > 0, np.arange(len(register.times))[:, None]
    latest = np.maximum.accumulate(np.where(counted, index, -1), axis=0)
    previous = np.concatenate([np.full_like(latest[:1], -1), latest[:-1]])
    start, end = register.times[previous], np.broadcast_to(register.times[:, None], previous.shape)
    usable = counted & (previous >= 0) & (end - start >= 1) & (end > -STEP)

    logs = np.log(np.where(counted, register.totals, 1))
    growth = STEP * ratio(logs - np.take_along_axis(logs, previous, axis=0), end - start)
    natural = natural_before + (natural_after - natural_before) * ((start + end) / 2 / STEP + 0.5)
    alive = np.maximum(1 + natural, 0.1)
    return Spans(start, end, np.where(usable, alive * (growth - np.log(alive)), 0), usable)


def missed_growth(times: Array, totals: Array, censuses: Array) -> float:
    """One area's growth between its last two censuses, less its register's: foreigners, if that has only the Japanese.

    As in ``spans``, only intervals of a year or more count. It is zero if they cover too little of the period, and is
    limited against a register whose coverage has changed.
    """
    times, logs = times[totals > 0], np.log(totals[totals > 0])
    years = np.diff(np.clip(times, -STEP, 0)) * (np.diff(times) >= 1)
    if years.sum() < _LEAST_YEARS or not (censuses > 0).all():
        return 0.0
    registered = STEP * np.average(np.diff(logs) / np.diff(times), weights=years)
    return float(np.clip(np.log(censuses[1] / censuses[0]) - registered, -_MOST_MISSED, _MOST_MISSED))


def cohort_changes(register: Register) -> tuple[Array, Array]:
    """The closed classes' cohorts ``[area, sex, age]`` five years before the latest count, and in it; else zeros.

    Where the day of counting has moved, the earlier count is run back along its next year to make five full years.
    """
    counted = ~np.isnan(register.by_age.sum(axis=(SEX, AGE)))
    last = np.where(counted, np.arange(len(counted))[:, None], 0).max(axis=0)
    first, area = np.maximum(last - STEP, 0), np.arange(len(last))
    second = np.minimum(first + 1, last)
    short = (STEP - (register.times[last] - register.times[first]))[:, None, None]
    opening = register.by_age[first, area]
    yearly = ratio(
        register.by_age[second, area] - opening, (register.times[second] - register.times[first])[:, None, None]
    )
    opening = np.maximum(opening - np.where(short > 0, short * yearly, 0), 0)
    known = ((last >= STEP) & ~np.isnan(opening.sum(axis=(SEX, AGE))))[:, None, None]
    return np.where(known, age_cohorts(opening), 0)[..., :-1], np.where(known, register.by_age[last, area], 0)[..., :-1]
