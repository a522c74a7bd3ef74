"""Which periods an area's migration starts from: the classes of IPSS 2018, section 6-1.

Periods come oldest first. The paper numbers the last four T = -2, -1, 0 and 1.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from suikei.arrays import Array, Integers, Mask, ratio
from suikei.gaps import known_mean

Codes = Integers
PERIODS = (-2, -1, 0, 1)


class Start(IntEnum):
    """A set of starting values. All but the register's are also main classes."""

    BASIC = 0
    A = 1
    B = 2
    C = 3
    D = 4
    E = 5
    REGISTER = 6


# The periods pooled for the out-rate, and for the net rate.
POOLED = {
    Start.BASIC: ((1,), (1,)),
    Start.A: ((-2, 0, 1), (-2, 0, 1)),
    Start.B: ((0,), (-1, 0)),
    Start.C: ((0, 1), (0, 1)),
    Start.D: ((1,), (-1, 1)),
    Start.E: ((0,), (0,)),
}


class Yardstick(NamedTuple):
    """The mean and standard deviation across areas, ``[period, ...]``."""

    mean: Array
    deviation: Array

    def z_scores(self, values: Array) -> Array:
        """Of ``[period, area, ...]``; NaN where the value is unknown or the areas do not differ."""
        spread = np.where(self.deviation > 1e-12, self.deviation, 0)
        return ratio(values - self.mean[:, None], spread[:, None], np.nan)


def yardstick(values: Array, counted: Mask) -> Yardstick:
    """Of ``[period, area, ...]``, over the known values of the areas ``counted`` ``[period, area]``."""
    by_area = np.where(counted.T, values.T, np.nan).T.swapaxes(0, 1)
    mean = known_mean(by_area)
    return Yardstick(mean, np.sqrt(known_mean((by_area - mean) ** 2)))


def is_jump(change: Array, threshold: float) -> Mask:
    jump: Mask = (change >= threshold) | (change < -threshold)
    return jump


def jump_classes(z: Array, threshold: float) -> Codes:
    """C, D or E where the z-score ``[4 periods, ...]`` jumps into the latest period; else basic."""
    previous, latest = z[-2], z[-1]
    highest, lowest = np.fmax.reduce(z), np.fmin.reduce(z)
    opposite = ((previous == highest) & (latest == lowest)) | ((previous == lowest) & (latest == highest))
    extreme = (previous == highest) | (previous == lowest)
    steady = ~is_jump(latest - previous, threshold)
    return np.select([steady, opposite, extreme], [Start.BASIC, Start.C, Start.D], Start.E)


def main_classes(z: Array, small: Mask, in_disaster_area: Mask, threshold: float) -> Codes:
    """The first class that fits, from the z-scores ``[4 periods, area]`` of total growth (figure 2)."""
    struck = in_disaster_area & (z[-1] - z[-2] < -threshold)
    return np.select([small, struck], [Start.A, Start.B], jump_classes(z, threshold))


def sub_classes(main: Codes, z: Array, threshold: float) -> Codes:
    """0 to 3, from the register's z-scores in the previous period, the latest one, and since the census (6-1-3)."""
    trend, change = z[1] - z[0], z[2] - z[1]
    continues = (trend >= 0) == (change >= 0)
    of_jumpers = np.where(np.isnan(trend + change), 0, 2 * continues + is_jump(change, threshold))
    found: Codes = np.select([main == Start.BASIC, main >= Start.C], [np.abs(change) >= threshold, of_jumpers], 0)
    return found


def schedule(main: Codes, sub: Codes, steps: int) -> Codes:
    """The starting values ``[step, ...]`` that a class and sub-class take in each step (table 4)."""
    taken = np.repeat(main[None], max(steps, 2), axis=0)
    taken[0] = np.select([sub % 2 == 1, sub == 2], [Start.REGISTER, Start.BASIC], main)
    taken[1] = np.where(sub == 3, Start.BASIC, main)
    return taken[:steps]


class Observed(NamedTuple):
    """The last four periods, ``[period, area, sex, age]``; NaN where a census is missing."""

    cohorts: Array  # at the period's start
    net_migrants: Array
    out_rate: Array
    ordinary: Mask  # [period, area]: counted at both ends, and neither evacuated nor resettled


def starting_values(observed: Observed, register_gain: Array) -> tuple[Array, Array]:
    """The out-rates and the arrivals ``[start, area, sex, age]`` of every set of starting values (6-1-2).

    ``register_gain`` is the count that the register's cohort-change ratio expects at the census less the
    actual one; NaN keeps the basic value.
    """
    cohorts, out_rates, arrivals = observed.cohorts[-1], [], []
    for out_periods, net_periods in POOLED.values():
        leavers, exposed = _pooled(observed, observed.cohorts * observed.out_rate, out_periods)
        out_rates.append(ratio(leavers, exposed, observed.out_rate[-1]))
        net, exposed = _pooled(observed, observed.net_migrants, net_periods)
        # Where the periods began with nobody there is no rate, only those who came in the latest.
        gain = ratio(cohorts * net, exposed, observed.net_migrants[-1])
        arrivals.append(np.maximum(cohorts * out_rates[-1] + gain, 0))
    out_rates.append(out_rates[Start.BASIC])
    arrivals.append(np.maximum(arrivals[Start.BASIC] + np.nan_to_num(register_gain), 0))
    return np.array(out_rates), np.array(arrivals)


def _pooled(observed: Observed, counts: Array, periods: tuple[int, ...]) -> tuple[Array, Array]:
    """Counts and cohorts summed over the ordinary ones of these periods; failing any, those of the latest period."""
    used = np.isin(PERIODS, periods)[:, None] & observed.ordinary
    used[-1] |= ~used.any(axis=0)
    moved, exposed = (each.sum(axis=0, where=used[..., None, None]) for each in (counts, observed.cohorts))
    return moved, exposed
