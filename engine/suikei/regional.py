"""IPSS's 2018 regional projection: a pool model in five-year steps, under the national projection."""

import numpy as np

from suikei.ages import age_cohorts
from suikei.arrays import AREA, FEMALE, Array, Integers, Mask, ratio
from suikei.births import split_by_sex
from suikei.frozen import frozen
from suikei.pool import pool_step, rescaled

FIRST_ELDERLY_CLASS = 65 // 5


@frozen
class Origins:
    """Where arrivals came from, as pairs in order of destination: never a table of every area by every other."""

    destination: Integers  # [pair]
    source: Integers  # [pair]: an area, or past the last area, a row of ``wholes``
    movers: Array  # [pair]
    wholes: Array  # [whole, area]: 1 for the areas that make up a source such as a prefecture

    def weight(self, national_shares: Array) -> Array:
        """For each area, ``Σ h_k m_ik`` over its sources ``k``; zero if it has none."""
        sources = np.concatenate([national_shares, np.tensordot(self.wholes, national_shares, axes=1)])
        destinations, first = np.unique(self.destination, return_index=True)
        weight = np.zeros_like(national_shares)
        weight[destinations] = np.add.reduceat(sources[self.source] * self.movers[:, None, None], first)
        return weight


@frozen
class Assumptions:
    """What happens in each step. A rate's age is the one at the step's end; with out-rates and shares of 0, nobody moves."""

    survival: Array  # [step, area, sex, age]
    out_rate: Array  # [step, area, sex, age]
    share: Array  # [step, area, sex, age]: the starting values, summing to 1 over the areas
    child_woman_ratio: Array  # [step, area]
    women: Mask  # [age]: the classes that the ratio is based on
    sex_ratio: Array  # [step]
    earlier: Array  # [area, sex, age]: the census at the start of the latest observed period
    origins: Origins | None = None


@frozen
class Adjustments:
    """What made the baseline sum to the national projection. A scenario reuses it, so that its own change shows."""

    international: Array  # [step, sex, age]: the pool less the leavers, at ages 5-64
    factor: Array  # [step, sex, age]: the scaling of everyone


@frozen
class Projection:
    """In every step, sex and cohort: closing = cohort * survival - leavers + arrivals."""

    population: Array  # [step + 1, area, sex, age]
    cohorts: Array  # [step, area, sex, age] at each step's start; the first class holds the births
    survival: Array  # consistent with the result
    leavers: Array
    arrivals: Array
    share: Array
    pool: Array  # [step, sex, age]
    adjustments: Adjustments


def moved_shares(start: Array, cohorts: Array, at_first: Array, origins: Origins | None) -> Array:
    """Shares follow the origins' part of the nation, and the area's own part where that has fallen (section 6-2).

    ``at_first`` is each area's part of the nation at the start of the latest observed period.
    """
    now = rescaled(cohorts)
    origin = 1.0 if origins is None else ratio(origins.weight(now), origins.weight(at_first), 1)
    own = ratio(now, at_first, 1)
    return rescaled(start * origin * np.minimum(own, 1), start)


def project(base: Array, assumptions: Assumptions, control: Array | Adjustments) -> Projection:
    """Project ``base`` under the national projection ``[step, sex, age]``, or with a baseline's adjustments (section 9)."""
    steps, ages = len(assumptions.survival), np.arange(base.shape[-1])
    elderly = ages >= FIRST_ELDERLY_CLASS
    population = np.empty((steps + 1, *base.shape))
    population[0] = base
    cohorts, survival, leavers, arrivals, shares = np.empty((5, steps, *base.shape))
    international, factor, pool = np.zeros((3, steps, *base.shape[1:]))
    at_first = rescaled(age_cohorts(assumptions.earlier))

    def scale(step: int, classes: slice) -> None:
        people = population[step + 1, ..., classes]
        if isinstance(control, Adjustments):
            factor[step, :, classes] = control.factor[step, :, classes]
        else:
            factor[step, :, classes] = ratio(control[step, :, classes], people.sum(axis=AREA), 1)
        people *= factor[step, :, classes]

    for step in range(steps):
        alive, closing = assumptions.survival[step], population[step + 1]
        cohorts[step] = age_cohorts(population[step])
        shares[step] = moved_shares(assumptions.share[step], cohorts[step], at_first, assumptions.origins)
        if isinstance(control, Adjustments):
            international[step] = control.international[step]
        else:
            # Below 65, the pool is the national projection less the stayers.
            pooled = (ages > 0) & ~elderly & shares[step].any(axis=AREA)
            international[step] = np.where(pooled, control[step] - (cohorts[step] * alive).sum(axis=AREA), 0)
        flows = pool_step(cohorts[step], alive, assumptions.out_rate[step], shares[step], international[step])
        pool[step] = flows.leavers.sum(axis=AREA) + international[step]
        closing[:] = flows.stayers + flows.arrivals
        scale(step, slice(1, None))

        children = assumptions.child_woman_ratio[step] * closing[:, FEMALE, assumptions.women].sum(axis=-1)
        closing[..., 0] = split_by_sex(children, assumptions.sex_ratio[step])
        scale(step, slice(0, 1))
        cohorts[step, ..., 0] = ratio(closing[..., 0], alive[..., 0])

        # Our reading: scaling the elderly corrects their survival. Any other scaling is migration from abroad.
        correction = np.where(elderly, factor[step], 1)
        survival[step] = np.minimum(alive * correction, 1)
        left, arrived = flows.leavers * correction, flows.arrivals * correction
        unexplained = np.where(ages > 0, closing - (cohorts[step] * survival[step] - left + arrived), 0)
        leavers[step], arrivals[step] = left + np.maximum(-unexplained, 0), arrived + np.maximum(unexplained, 0)
    return Projection(
        population, cohorts, survival, leavers, arrivals, shares, pool, Adjustments(international, factor)
    )
