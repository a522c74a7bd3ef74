"""Made-up censuses of several areas, for the samples."""

from collections.abc import Sequence

import numpy as np

from suikei import cohort
from suikei.ages import Age, five_year_ages, within
from suikei.arrays import Array
from suikei_addin.published import schedules

AGES = five_year_ages(90)
# The share of an area's overall net migration that each class takes, over its share of the people.
_MOBILITY = np.array([0, 0.3, 0.2, 4, 9, 2, 0.5, 0.3, 0.2, 0.2, 0.1, 0.1, 0.1, 0, 0, 0, 0, 0, 0])


def wobble(years: int, areas: int, seed: int) -> Array:
    """``[year, area]`` between -1 and 1: slow waves, the same on every machine."""
    phase = np.sqrt(2 + seed) * np.arange(1, areas + 1) ** 2
    waves: Array = np.sin(phase + (0.5 + 0.3 * np.cos(phase * seed)) * np.arange(years)[:, None])
    return waves


def national_survival(years: Sequence[int]) -> Array:
    """``[step, 1, sex, age]`` between these censuses, on Japan's published life expectancy."""
    expectancy = schedules.national_life_expectancy(np.array(years[1:]) - 2.5)
    return schedules.survival(expectancy, AGES[-1].low)[:, None]


def censuses(years: Sequence[int], sizes: Array, gains: Array) -> Array:
    """``[census, area, sex, age]``: a population with two baby booms, run forward on the model schedules.

    ``gains`` ``[area]`` or ``[step, area]`` are overall net rates; the young are most of those who move.
    """
    # Ages forty years before the last census, when the booms were young.
    steps, middles = len(years) - 1, np.array([age.low + 2.5 for age in AGES]) + (years[-1] - years[0]) - 40
    booms = 1 + 0.45 * np.exp(-(((middles - 31) / 4) ** 2)) + 0.4 * np.exp(-(((middles - 7) / 5) ** 2))
    start = schedules.stationary_population(AGES) * booms * np.exp(-0.02 * np.abs(middles - middles.clip(0, 40)))
    gains = gains + 0.002 * wobble(steps, len(sizes), 9)
    assumptions = cohort.Assumptions(
        survival=national_survival(years),
        net_rate=gains[..., None, None] * _MOBILITY * np.array([[1.05], [0.95]]),
        children=cohort.ChildWomanRatio(
            np.geomspace(0.21, 0.19, steps)[:, None] * (1 - 3 * gains + 0.02 * wobble(steps, len(sizes), 10)),
            within(AGES, Age(15, 49)),
        ),
        sex_ratio=np.full(gains.shape, schedules.SEX_RATIO),
    )
    return cohort.project(sizes[:, None, None] * start / start.sum(), assumptions).population.round()
