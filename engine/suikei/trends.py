"""The pieces of a derived assumption: past periods, their weights, peers, and shrinkage toward them."""

import numpy as np

from suikei.ages import age_cohorts
from suikei.arrays import AGE, SEX, Array, Mask, ratio
from suikei.frozen import frozen

ORDINARY_GROWTH = (0.7, 1.6)
"""A five-year ratio of totals outside this is an evacuation, a return or a boundary change, not a trend."""


@frozen
class Smoothing:
    """The fitted constants. A level is net migrants of all ages per person, over five years."""

    # The level, from the censuses.
    recency: float  # the weight of each period against the one after it
    level_people: float  # the usual level counts as this many people
    shock: float  # a period or a register year counts only this far from the median of them
    usual_level: float  # that of a municipality of 10,000 that is as old as Japan
    usual_slope: float  # its rise with each tenfold size
    usual_ageing: float  # its change with the log of the share aged 65+ over Japan's
    persistence: float  # the part of an area's distance from the usual level that is left in the first step
    lasting: float  # of that, the part that never fades
    fade: float  # of the rest, the part that is left after each further step
    # The level, from the register.
    register_recency: float  # the weight of each year against the one after it
    census_years: float  # the censuses' level counts as this many latest register years
    register_people: float  # the register of an area of this size is half trusted
    unregistered: float  # the part of the last period's growth outside the register that goes on
    # The pattern by sex and age.
    pattern_recency: float
    peer_people: float  # the peers' rate counts as a cohort of this size
    peer_youths: float  # the same at ages 15-29, when places differ most
    register_weight: float  # the register's last five years against the latest census period
    register_youth_weight: float  # the same at ages 15-29, when many move without registering
    # Fertility.
    peer_children: float  # the peers' fertility counts as this many expected children


def ordinary_periods(history: Array) -> Mask:
    """Which periods ``[period, area]`` of the counts ``[census, area, sex, age]`` can inform a trend."""
    totals = history.sum(axis=(SEX, AGE))
    growth = ratio(totals[1:], totals[:-1])
    return (growth > ORDINARY_GROWTH[0]) & (growth < ORDINARY_GROWTH[1])


def period_weights(usable: Mask, recency: Array | float) -> Array:
    """Each area's latest usable period weighs 1, and each usable one before it ``recency`` times the next."""
    later: Array = np.cumsum(usable[::-1], axis=0, dtype=np.float64)[::-1] - usable
    return np.where(usable, recency**later, 0.0)


def net_migrants(history: Array, survival: Array) -> tuple[Array, Array]:
    """Each period's cohorts at its start, and their net migrants: those counted at its end less the survivors."""
    cohorts = age_cohorts(history[:-1])
    migrants = history[1:] - cohorts * survival
    migrants[..., 0] = 0
    return cohorts, migrants


def peer_traits(level: Array, size: Array) -> Array:
    """What makes areas peers, ``[area, 3]``: a constant, the overall net rate, and the log of size over 10,000."""
    return np.stack([np.ones_like(level), level, log_size(size)], axis=-1)


def log_size(size: Array) -> Array:
    logs: Array = np.log10(size.clip(500, 1e6)) - 4
    return logs


def damp_shocks(levels: Array, usable: Mask, reach: float) -> Array:
    """Bring each of an area's levels ``[time, area]`` within ``reach`` of their median, where it has three or more."""
    count = usable.sum(axis=0)
    ordered = np.sort(np.where(usable, levels, np.inf), axis=0)
    area = np.arange(len(count))
    middle = (ordered[np.maximum(count - 1, 0) // 2, area] + ordered[count // 2, area]) / 2
    return np.where(usable, np.where(count >= 3, np.clip(levels, middle - reach, middle + reach), levels), 0)


def shrunk_ratio(observed: Array, expected: Array, peers: Array | float, weight: float) -> Array:
    """``observed / expected``, pulled toward the peers' ratio as if they added ``weight`` to the expected count."""
    return (observed + weight * peers) / (expected + weight)


def interpolate(years: Array, known_years: Array, known: Array) -> Array:
    """As ``np.interp``, for one series ``[year]`` or several ``[year, series]``."""
    if known.ndim == 1:
        return np.interp(years, known_years, known)
    position = np.interp(years, known_years, np.arange(len(known)))
    before = position.astype(np.intp)
    after = np.minimum(before + 1, len(known) - 1)
    between: Array = known[before] + (position - before)[:, None] * (known[after] - known[before])
    return between


def extend(years: Array, known_years: Array, known: Array, guide_years: Array, guide: Array) -> Array:
    """Series at ``years``: straight lines between known points, and past them the changes of the guide."""
    guided = interpolate(years, guide_years, guide)
    if not len(known):
        return guided
    at_edge = interpolate(np.minimum(np.maximum(years, known_years[0]), known_years[-1]), guide_years, guide)
    return interpolate(years, known_years, known) + guided - at_edge
