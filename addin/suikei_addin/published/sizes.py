"""Classes of municipalities by population."""

from collections.abc import Sequence

import numpy as np

from suikei.arrays import Array, Integers

PUBLISHED_LIMITS = (10_000.0, 50_000.0)
PUBLISHED_SIZES = ("under_10k", "10k_to_50k", "50k_and_over")
"""As ``bayes_priors.csv`` names them."""


def size_class(size: Array, limits: Sequence[float] = PUBLISHED_LIMITS) -> Integers:
    return np.searchsorted(limits, size, side="right")
