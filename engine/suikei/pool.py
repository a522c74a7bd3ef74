"""The migrant pool, and Koike's projection of the prefectures by single years of age and time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from suikei.ages import age_cohorts
from suikei.arrays import AGE, AREA, FEMALE, MALE, SEX, Array, ratio
from suikei.births import split_by_sex
from suikei.frozen import frozen

_MOTHERS = (slice(None), slice(FEMALE, None), slice(15, 50))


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

    @property
    def rates(self) -> tuple[Array, Array, Array]:
        """As ``pool_step`` takes them."""
        return self.survival, self.out_rate, self.share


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
    return _project(base, assumptions, pool_step, assumptions.rates, out)


def project_on_net_rates(pooled: Projection, assumptions: Assumptions) -> Projection:
    """The same run with its first year's net rates held, so that nothing makes gains and losses cancel."""
    first = pool_step(pooled.cohorts(0), *(each[0] for each in assumptions.rates))
    net_rate, survival = ratio(first.arrivals - first.leavers, pooled.cohorts(0)), assumptions.survival
    held = (np.broadcast_to(np.maximum(each, 0), survival.shape) for each in (-net_rate, net_rate))
    return _project(pooled.population[0], assumptions, _net_step, (survival, *held))


def _net_step(cohorts: Array, survival: Array, losing: Array, gaining: Array) -> Flows:
    leavers = cohorts * losing
    return Flows(cohorts * survival - leavers, leavers, cohorts * gaining)


def _project(
    base: Array, assumptions: Assumptions, move: Callable[..., Flows], rates: Sequence[Array], out: Array | None = None
) -> Projection:
    """``move`` takes a year's cohorts, and that year's part of each of the ``rates``."""
    steps, areas, abroad = len(assumptions.survival), len(base), assumptions.international
    population, births = np.empty((steps + 1, *base.shape)) if out is None else out, np.empty((steps, areas, 2))
    totals, at_birth = np.empty((3, steps, areas)), [each[..., :1].copy() for each in rates]
    population[0] = base
    # The women are those of the year's start and of its end, so each counts for half.
    ones, sexes = np.ones(base[0].size), split_by_sex(np.full(1, 0.5), assumptions.sex_ratio)

    by_step = zip(zip(*rates, strict=True), zip(*at_birth, strict=True), strict=True)
    for step, (of_cohorts, of_newborn) in enumerate(by_step):
        opening, closing = population[step], population[step + 1]
        flows = move(age_cohorts(opening), *of_cohorts)
        np.add(flows.stayers, flows.arrivals, out=closing)
        if abroad is not None:
            closing += abroad[step]
        # Births need the women at the year's end, so the newborn move after the rest.
        women = opening[_MOTHERS] + closing[_MOTHERS]
        born = np.multiply(np.vecdot(women, assumptions.fertility[step, :, None]), sexes, out=births[step])
        newborn = move(born[..., None], *of_newborn)
        closing[..., :1] += newborn.stayers + newborn.arrivals
        for total, people in zip(totals, flows, strict=True):
            np.dot(people.reshape(areas, -1), ones, out=total[step])
    for total, people in zip(totals, move(births[..., None], *at_birth), strict=True):
        total += people[..., MALE, 0] + people[..., FEMALE, 0]
    stayers, leavers, arrivals = totals
    international = np.zeros((steps, areas)) if abroad is None else abroad.sum(axis=(SEX, AGE))
    at_start = np.vstack([base.sum(axis=(SEX, AGE)), (stayers + arrivals + international)[:-1]])
    deaths = at_start + births.sum(axis=-1) - stayers - leavers
    return Projection(population, births, deaths, leavers, arrivals, international)


def five_year_flows(result: Projection, assumptions: Assumptions) -> tuple[Array, Array]:
    """Each five-year cohort's net arrivals over five years, and its opening size (Koike, figure 2).

    Both are ``[period, area, sex, class at the period's end]`` from 5-9 up; their ratio is the five-year net rate.
    """
    periods, ages = len(result.births) // 5, result.population.shape[-1]
    lowest = np.arange(0, ages - 5, 5)  # each cohort's youngest age when the period opens
    opening = np.add.reduceat(result.population[: 5 * periods : 5], lowest, axis=AGE)
    net = np.zeros((periods, *result.population.shape[1:]))  # by the age at the period's end
    for step in range(5 * periods):
        flows = pool_step(result.cohorts(step), *(each[step] for each in assumptions.rates))
        net[step // 5] = age_cohorts(net[step // 5]) + flows.arrivals - flows.leavers
    return np.add.reduceat(net, lowest + 5, axis=AGE), opening
