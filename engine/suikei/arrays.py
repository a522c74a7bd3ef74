"""The array convention: ``[time, ..., area, sex, age]``, where any middle axes carry scenarios."""

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Array = np.ndarray[tuple[Any, ...], np.dtype[np.float64]]
Mask = np.ndarray[tuple[Any, ...], np.dtype[np.bool_]]
Integers = np.ndarray[tuple[Any, ...], np.dtype[np.intp]]

AREA, SEX, AGE = -3, -2, -1
MALE, FEMALE = 0, 1


def known_or(values: Array, otherwise: Array | float) -> Array:
    """The values, with ``otherwise`` in place of NaN."""
    return np.where(np.isnan(values), otherwise, values)


def ratio(numerator: "ArrayLike", denominator: "ArrayLike", otherwise: "ArrayLike" = 0.0) -> Array:
    """Divide, giving ``otherwise`` where the denominator is zero: an empty cohort is ordinary in a village."""
    denominator = np.asarray(denominator)
    # A masked division takes several times as long.
    if denominator.ndim and np.count_nonzero(denominator) == denominator.size:
        quotient: Array = np.divide(numerator, denominator, dtype=np.float64)
        if isinstance(otherwise, float | int) or np.broadcast(quotient, otherwise).shape == quotient.shape:
            return quotient
    result = np.empty(np.broadcast(numerator, denominator, otherwise).shape)
    result[...] = otherwise
    np.divide(numerator, denominator, out=result, where=denominator != 0)
    return result
