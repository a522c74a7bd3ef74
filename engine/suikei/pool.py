"""The migrant pool, and Koike's projection of the prefectures by single years of age and time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from suikei.ages import age_cohorts
from suikei.arrays import AGE, AREA, FEMALE, MALE, SEX, Array, ratio
from suikei.births import split_by_sex
from suikei.frozen import frozen

_Cells = tuple[int | slice, ...]
"""A step, then any part of ``[area, sex, age]``."""
_MOTHERS = (slice(None), slice(FEMALE, None), slice(15, 50))
_NEWBORN = (slice(None), slice(None), slice(1))


class Flows(NamedTuple):
    stayers: Array
    leavers: Array
    arrivals: Array


def pool_step(cohorts: Array, survival: Array, out_rate: Array, share: Array, from_abroad: Array | float = 0) -> Flows:
    """Pool everyone who leaves an area, then share the pool out (Koike, section 3; IPSS 2018, section 9)."""
    leavers = cohorts * out_rate
    pool = np.add.reduce(leavers, AREA, keepdims=True) + from_abroad
    return Flows(cohorts * (survival - out_rate), leavers, pool * share)


def rescaled(shares: Array, otherwise: Array | float = 0) -> Array:
    """Shares that sum to 1 over the areas, in each sex and age."""
    return ratio(shares, shares.sum(axis=AREA, keepdims=True), otherwise)


@frozen
class Assumptions:
    """What happens in each year. A rate's age is the one at the year's end, so age 0 is the newborn."""

    survival: Array  # [step, area, sex, age]
    out_rate: Array  # [step, area, sex, age]
    share: Array  # [step, area, sex, age], summing to 1 over the areas
    fertility: Array  # [step, area, age 15 to 49]
    sex_ratio: float
    international: Array | None = None  # [step, area, sex, age]: net migrants from abroad, outside the pool

    def flows(self, cohorts: Array, at: _Cells) -> Flows:
        return pool_step(cohorts, self.survival[at], self.out_rate[at], self.share[at])


@frozen
class Projection:
    """In every year and area: opening + births - deaths - leavers + arrivals + international = closing."""

    population: Array  # [step + 1, area, sex, age]
    births: Array  # [step, area, sex]
    deaths: Array  # [step, area]
    leavers: Array
    arrivals: Array
    international: Array

    def cohorts(self, step: int) -> Array:
        """Those at a year's start by their age at its end, where age 0 holds the year's births."""
        cohorts = age_cohorts(self.population[step])
        cohorts[..., 0] = self.births[step]
        return cohorts


def project(base: Array, assumptions: Assumptions, out: Array | None = None) -> Projection:
    """Project ``base`` ``[area, sex, age]`` with the pool model. ``out`` is to hold the population."""
    return _project(base, assumptions, assumptions.flows, out)


def project_on_net_rates(pooled: Projection, assumptions: Assumptions) -> Projection:
    """The same run with its first year's net rates held, so that nothing makes gains and losses cancel."""
    first = assumptions.flows(pooled.cohorts(0), (0,))
    net_rate = ratio(first.arrivals - first.leavers, pooled.cohorts(0))
    losing, gaining = np.maximum(-net_rate, 0), np.maximum(net_rate, 0)

    def move(cohorts: Array, at: _Cells) -> Flows:
        leavers = cohorts * losing[at[1:]]
        return Flows(cohorts * assumptions.survival[at] - leavers, leavers, cohorts * gaining[at[1:]])

    return _project(pooled.population[0], assumptions, move)


def _project(
    base: Array, assumptions: Assumptions, move: Callable[[Array, _Cells], Flows], out: Array | None = None
) -> Projection:
    steps, areas, abroad = len(assumptions.survival), len(base), assumptions.international
    population, births = np.empty((steps + 1, *base.shape)) if out is None else out, np.empty((steps, areas, 2))
    totals = np.empty((4, steps, areas))
    population[0] = base
    # The women are those of the year's start and of its end, so each counts for half.
    ones, sexes = np.ones(base[0].size), split_by_sex(np.full(1, 0.5), assumptions.sex_ratio)

    for step in range(steps):
        cohorts, closing = age_cohorts(population[step]), population[step + 1]
        flows = move(cohorts, (step,))
        np.add(flows.stayers, flows.arrivals, out=closing)
        if abroad is not None:
            closing += abroad[step]
        # Births need the women at the year's end, so the newborn move after the rest.
        women = population[step][_MOTHERS] + closing[_MOTHERS]
        births[step] = np.vecdot(women, assumptions.fertility[step, :, None]) * sexes
        newborn = move(births[step, ..., None], (step, *_NEWBORN))
        closing[_NEWBORN] += newborn.stayers + newborn.arrivals
        for total, people in zip(totals, (cohorts, *flows), strict=True):
            np.dot(people.reshape(areas, -1), ones, out=total[step])
    born = births[..., None]
    for total, people in zip(totals, (born, *move(born, (slice(None), *_NEWBORN))), strict=True):
        total += people[..., MALE, 0] + people[..., FEMALE, 0]
    opening, stayers, leavers, arrivals = totals
    international = np.zeros((steps, areas)) if abroad is None else abroad.sum(axis=(SEX, AGE))
    return Projection(population, births, opening - stayers - leavers, leavers, arrivals, international)


def five_year_flows(result: Projection, assumptions: Assumptions) -> tuple[Array, Array]:
    """Each five-year cohort's net arrivals over five years, and its opening size (Koike, figure 2).

    Both are ``[period, area, sex, class at the period's end]`` from 5-9 up; their ratio is the five-year net rate.
    """
    periods, ages = len(result.births) // 5, result.population.shape[-1]
    lowest = np.arange(0, ages - 5, 5)  # each cohort's youngest age when the period opens
    opening = np.add.reduceat(result.population[: 5 * periods : 5], lowest, axis=AGE)
    net = np.zeros_like(opening)
    for step in range(5 * periods):
        flows = assumptions.flows(result.cohorts(step), (step,))
        net[step // 5] += np.add.reduceat(flows.arrivals - flows.leavers, lowest + step % 5 + 1, axis=AGE)
    return net, opening
