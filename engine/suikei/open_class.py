"""Survival into the open age class. A life table's ratio assumes a stationary population, which Japan's oldest are not."""

import numpy as np

from suikei.ages import age_cohorts
from suikei.arrays import Array, known_or, ratio


def stationary(finer: Array) -> Array:
    """A life table's survival ratios with one class fewer."""
    entering, staying = finer[..., -2:-1], finer[..., -1:]
    return np.concatenate([finer[..., :-2], entering / (1 - staying + entering)], axis=-1)


def as_counted(finer: Array, people: Array) -> Array:
    """The same, but the last ratio is the mean survival of the people in the two classes that merge, if there are any.

    ``people`` ``[time, ..., age]`` are the counts at the start of the first steps; the last is aged on for the others.
    """
    counted, openings = known_or(people, 0), np.empty_like(finer[..., 1:])
    for step in range(len(finer)):
        openings[step] = (
            counted[step] if step < len(counted) else age_cohorts(openings[step - 1] * finer[step - 1, ..., 1:])
        )
    ratios, merging = stationary(finer), openings[..., -2:]
    ratios[..., -1] = ratio(np.vecdot(merging, finer[..., -2:]), merging[..., 0] + merging[..., 1], ratios[..., -1])
    return ratios
