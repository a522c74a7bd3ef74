"""Life tables: from death rates by single age to survival ratios and life expectancy."""

import numpy as np

from suikei.arrays import Array, ratio

_LOG_FACTORS = np.linspace(3, -3, 1201)
_STRIDE = 40


def person_years(death_rate: Array) -> Array:
    """Years lived at each single age per birth, under a constant force within each age; the last age is open."""
    rate = np.maximum(death_rate, 1e-12)
    alive = np.exp(rate - np.cumsum(rate, axis=-1))
    dying = -np.expm1(-rate)
    dying[..., -1] = 1
    lived: Array = alive * dying / rate
    return lived


def survival_ratios(death_rate: Array, top: int, width: int = 5) -> Array:
    """Survival over a step of ``width`` years, by class at its end: birth to the first class, up to ``top`` and over.

    The death rates must reach the age ``top``.
    """
    lived = np.add.reduceat(person_years(death_rate), np.arange(0, top + 1, width), axis=-1)
    before = np.concatenate([np.full_like(lived[..., :1], width), lived[..., :-1]], axis=-1)
    before[..., -1] += lived[..., -1]
    return ratio(lived, before)


def life_expectancy(survival: Array, width: int = 5) -> Array:
    """Life expectancy at birth from survival ratios whose first is from birth and whose last is the open class's."""
    lived = np.cumprod(survival[..., :-1], axis=-1)
    tail = lived[..., -1] * ratio(survival[..., -1], 1 - survival[..., -1])
    expectancy: Array = width * (lived.sum(axis=-1) + tail)
    return expectancy


def scale_death_rates(death_rate: Array, expectancy: Array) -> Array:
    """One schedule ``[age]`` times the factor that gives each life expectancy ``[...]``: ``[..., age]``."""
    rate = np.maximum(death_rate, 1e-7)
    log_alive, weights = rate - rate.cumsum(), 1 / rate
    weights[1:] -= 1 / rate[:-1]

    def expectancies(log_factors: Array) -> Array:
        """Under each factor: ``person_years``, summed by parts so that it needs only the survivors."""
        factors = np.exp(log_factors)
        reached: Array = np.exp(factors[:, None] * log_alive) @ weights / factors
        return reached

    coarse = expectancies(_LOG_FACTORS[::_STRIDE])
    # Only the stretch of the fine grid that holds the wanted expectancies is worked out.
    first, last = coarse.searchsorted(
        [np.fmin.reduce(expectancy, None, initial=np.inf), np.fmax.reduce(expectancy, None, initial=0)]
    )
    factors = _LOG_FACTORS[max(min(first, last) - 1, 0) * _STRIDE : last * _STRIDE + 1]
    scaled: Array = np.exp(np.interp(expectancy, expectancies(factors), factors))[..., None] * death_rate
    return scaled


def scale_survival(survival: Array, expectancy: Array, width: int = 5) -> Array:
    """Raise each schedule of survival ratios to the power that gives it the life expectancy."""
    log_survival = np.log(np.clip(survival, 1e-12, 1))
    low, high = np.full(expectancy.shape, -6.0), np.full(expectancy.shape, 6.0)
    for _ in range(40):
        middle = (low + high) / 2
        too_long = life_expectancy(np.exp(log_survival * np.exp(middle)[..., None]), width) > expectancy
        low, high = np.where(too_long, middle, low), np.where(too_long, high, middle)
    scaled: Array = np.exp(log_survival * np.exp(low)[..., None])
    return scaled
