"""Empirical-Bayes yearly migration rates (Kakihara, Nemoto and Haramiishi, 2020).

``movers`` and ``exposure`` are the paper's M and N. Arrays are ``[..., area, sex, age]``.
"""

import numpy as np

from suikei.arrays import AREA, Array, Integers, Mask, ratio
from suikei.frozen import frozen

TAILS = (0.025, 0.975)
FACTOR_BANDS = (0.1, 0.3, 0.6, 0.9, 1, 1.1, 1.4, 1.7, 3.2, 10)


def person_years(counts: Array) -> Array:
    """The trapezoid rule over 1 January counts on the first axis. A count of nobody is taken as one."""
    people = np.where(counts == 0, 1, counts)
    years: Array = (people[:-1] + people[1:]).sum(axis=0) / 2
    return years


@frozen
class Moments:
    mean: Array
    variance: Array


def stratum_moments(rates: Array, stratum: Integers, strata: int) -> Moments:
    """The unweighted mean and unbiased variance over each stratum's areas, which take the place of the area axis."""
    member = (stratum == np.arange(strata)[:, None]).astype(np.float64)
    count = member.sum(axis=1)[:, None, None]

    def summed(values: Array) -> Array:
        total: Array = np.einsum("ki,...isa->...ksa", member, values)
        return total

    mean = ratio(summed(rates), count, np.nan)
    return Moments(mean, ratio(summed((rates - mean.take(stratum, AREA)) ** 2), np.maximum(count - 1, 0), np.nan))


@frozen
class Gamma:
    """The rate of a Poisson count. The paper's beta is one over ``rate``."""

    shape: Array
    rate: Array

    @classmethod
    def matching(cls, moments: Moments) -> "Gamma":
        rate = ratio(moments.mean, moments.variance, np.nan)
        return cls(moments.mean * rate, rate)

    @property
    def parameters(self) -> tuple[Array, Array]:
        return self.shape, self.rate

    @property
    def mean(self) -> Array:
        return self.shape / self.rate

    def given(self, movers: Array, exposure: Array) -> "Gamma":
        return Gamma(self.shape + movers, self.rate + exposure)

    def quantile(self, probability: float) -> Array:
        from scipy.special import gammaincinv

        return np.asarray(gammaincinv(self.shape, probability) / self.rate)

    def log_marginal(self, movers: Array, exposure: Array) -> Array:
        """The negative binomial's log probability of the count."""
        from scipy.special import gammaln

        ways = gammaln(self.shape + movers) - gammaln(self.shape) - gammaln(movers + 1)
        return np.asarray(ways - self.shape * np.log1p(exposure / self.rate) - movers * np.log1p(self.rate / exposure))


@frozen
class Beta:
    """The probability of a binomial count. With more movers than person-years it has no answer: NaN."""

    alpha: Array
    beta: Array

    @classmethod
    def matching(cls, moments: Moments) -> "Beta":
        weight = ratio(moments.mean * (1 - moments.mean), moments.variance, np.nan) - 1
        return cls(moments.mean * weight, (1 - moments.mean) * weight)

    @property
    def parameters(self) -> tuple[Array, Array]:
        return self.alpha, self.beta

    @property
    def mean(self) -> Array:
        return self.alpha / (self.alpha + self.beta)

    def given(self, movers: Array, exposure: Array) -> "Beta":
        possible = np.where(movers > exposure, np.nan, movers)
        return Beta(self.alpha + possible, self.beta + exposure - possible)

    def quantile(self, probability: float) -> Array:
        from scipy.special import betaincinv

        return np.asarray(betaincinv(self.alpha, self.beta, probability))

    def log_marginal(self, movers: Array, exposure: Array) -> Array:
        """The beta-binomial's log probability of the count."""
        from scipy.special import betaln, gammaln

        ways = gammaln(exposure + 1) - gammaln(movers + 1) - gammaln(np.maximum(exposure - movers, 0) + 1)
        return np.asarray(ways + betaln(*self.given(movers, exposure).parameters) - betaln(self.alpha, self.beta))


Distribution = Gamma | Beta


@frozen
class Priors:
    """Each area's."""

    moments: Moments
    distribution: Distribution
    is_published: Mask


def choose_priors(
    family: type[Distribution], raw: Array, stratum: Integers, least_areas: int, published: Moments
) -> Priors:
    """The moments of the stratum's raw rates; the published ones where it has too few areas, or none can be matched.

    No distribution matches rates without variance, nor does a beta match too much of it.
    """
    areas = np.bincount(stratum)
    pooled = stratum_moments(raw, stratum, len(areas))
    first, second = family.matching(pooled).parameters
    matches = (pooled.variance > 1e-12 * pooled.mean**2) & (first > 0) & (second > 0)
    fitted = (matches & (areas >= least_areas)[:, None, None]).take(stratum, AREA)
    moments = Moments(
        np.where(fitted, pooled.mean.take(stratum, AREA), published.mean),
        np.where(fitted, pooled.variance.take(stratum, AREA), published.variance),
    )
    return Priors(moments, family.matching(moments), ~fitted)


@frozen
class Estimates:
    priors: Priors
    mean: Array
    lower: Array
    upper: Array


def estimate(priors: Priors, movers: Array, exposure: Array) -> Estimates:
    posterior = priors.distribution.given(movers, exposure)
    return Estimates(priors, posterior.mean, *(posterior.quantile(tail) for tail in TAILS))


def count_factors(log_factors: Array) -> Integers:
    """``[age, band]``: how many Bayes factors fall in each of the paper's bands, which include their upper ends."""
    band = np.where(np.isnan(log_factors), -1, np.searchsorted(np.log(FACTOR_BANDS), log_factors))
    counts: Integers = (band.reshape(-1, band.shape[-1], 1) == np.arange(len(FACTOR_BANDS) + 1)).sum(axis=0)
    return counts


def five_year_net_rates(yearly_net: Array, survival: Array) -> Array:
    """Yearly net rates by age at the move, as net migrants per member of a cohort, by its class at the step's end.

    A cohort spends half the step in each of two classes, and the newborn live half of it, all in the first.
    """
    before = np.concatenate([np.zeros_like(yearly_net[..., :1]), yearly_net[..., :-1]], axis=-1)
    rates: Array = survival * np.expm1(5 * (before + yearly_net) / 2)
    return rates
