"""Net migration rates from an area's own past.

Their *level*, net migrants of all ages per person, is a weighted mean of the census periods, the register, and the usual
level of places of that size and age. Their *pattern* is that of peers, plus the area's own difference from it, shrunk.
"""

import numpy as np

from suikei import register, trends
from suikei.ages import age_cohorts
from suikei.arrays import AGE, FEMALE, SEX, Array, Mask, known_or, ratio
from suikei.frozen import frozen
from suikei.register import STEP, Register
from suikei.trends import Smoothing

_YOUTHS = (3, 4, 5)  # the classes 15-19 to 25-29
_FIRST_OLD = 13  # the class 65-69


@frozen
class Evidence:
    history: Array  # [census, area, sex, age] in five-year classes, ending with the base year; NaN where not counted
    usable: Mask  # [period, area]
    survival: Array  # [period + 1, area, sex, age]: in those periods, then in the first step
    size: Array  # [area]: the people of the municipality, which choose its peers
    national_ageing: float  # Japan's share aged 65+ in the base year
    has_peers: Mask  # [area]: a prefecture has none, and its usual level is its own
    child_woman_ratio: Array  # [area]: expected at the first step's end
    women: Mask  # [age]: those behind that ratio
    register: Register


@frozen
class Mean:
    """The first step's level as a weighted mean. Rows: each census period, then the last three named here."""

    levels: Array  # [source, area]
    weights: Array

    USUAL = -3  # followed by the register's trend, and its change since the census

    @property
    def value(self) -> Array:
        value: Array = (self.levels * self.weights).sum(axis=0)
        return value

    def blend(self, level: Array, weight: Array) -> "Mean":
        """Add a source that takes ``weight`` from all the others."""
        return Mean(np.array([*self.levels, level]), np.array([*self.weights * (1 - weight), weight]))


@frozen
class Derived:
    rates: Array  # [step + 1, area, sex, age]: those of the past, then of each step
    mean: Mean
    levels: Array  # [step, area], on the base year's cohorts
    news: Array  # [area]: the part of the first step that the register has seen; NaN without a register
    register_span: Array  # [first or last, area]: the times of the counts used
    missed: Array  # [area]: added to the register's levels, for the people whom it does not see


@frozen
class _Seen:
    """What the register says of each area's level."""

    trend: Array
    years: Array  # how many latest years the trend is worth
    since: Array  # the level in the part of the first step that has already happened
    part: Array  # that part
    mean: Array
    extent: Array


def derive(evidence: Evidence, steps: int, peers: Array, smoothing: Smoothing) -> Derived:
    """``peers`` ``[sex, age, 3]`` turns an area's traits into its peers' rates."""
    history = known_or(evidence.history, 0)
    people, opening = history[-1].sum(axis=(SEX, AGE)), age_cohorts(history[-1])
    cohorts, migrants = trends.net_migrants(history, evidence.survival[:-1])
    observed = ratio(migrants.sum(axis=(SEX, AGE)), cohorts.sum(axis=(SEX, AGE)))
    weights = trends.period_weights(evidence.usable, smoothing.recency)
    past = ratio((weights * observed).sum(axis=0), weights.sum(axis=0))

    at_no_level = peers[..., 0] + trends.log_size(evidence.size)[:, None, None] * peers[..., 2]
    by_level = peers[..., 1].copy()

    def peer_rates(level: Array) -> Array:
        return at_no_level + level[..., None, None] * by_level

    seen = _seen_by_register(evidence, peer_rates(past), observed[-1], smoothing)
    missed = smoothing.unregistered * evidence.register.missed
    trust = people / (people + smoothing.register_people)
    say = trust * seen.years / (seen.years + smoothing.census_years)
    outlook = _census_mean(evidence, observed, people, say, smoothing).blend(seen.trend + missed, say)
    first = outlook.blend(seen.since + missed, trust * seen.part)
    usual = first.levels[Mean.USUAL]
    left = smoothing.lasting + (1 - smoothing.lasting) * smoothing.fade ** np.arange(1, steps)
    levels = np.vstack([first.value, usual + left[:, None] * (outlook.value - usual)])

    unusual = migrants - cohorts * peer_rates(observed)
    own = _own_pattern(evidence, cohorts, unusual, evidence.survival[-2] + peer_rates(seen.mean), smoothing)
    # The pattern must not add migrants of its own to the level.
    excess = (opening * (peer_rates(levels[0]) + own)).sum(axis=(SEX, AGE)) - levels[0] * people
    shift = ratio(excess, (opening * by_level).sum(axis=(SEX, AGE)))
    rates = peer_rates(np.vstack([past, levels]) - shift) + own
    rates[..., 0] = 0
    return Derived(rates, first, levels, np.where(seen.years > 0, trust * seen.part, np.nan), seen.extent, missed)


def _seen_by_register(evidence: Evidence, net_rate: Array, last_level: Array, smoothing: Smoothing) -> _Seen:
    if evidence.register.is_empty:
        nil = np.zeros_like(last_level)
        return _Seen(nil, nil, nil, nil, nil, np.array([nil, nil]))
    spans = register.spans(evidence.register, *_natural_change(evidence, net_rate, last_level))
    mean = ratio(spans.level.sum(axis=0), spans.usable.sum(axis=0))
    return _Seen(*_register_trend(spans, smoothing), *_since_the_census(spans), mean, spans.extent)


def _natural_change(evidence: Evidence, net_rate: Array, last_level: Array) -> tuple[Array, Array]:
    """Children less deaths, per person ``[area]``: in the last period, and as expected in the first step."""
    before, base = evidence.history[-2:].sum(axis=(SEX, AGE))
    cohorts, survival = age_cohorts(evidence.history[-1]), evidence.survival[-1]
    women = (cohorts * (survival + net_rate))[:, FEMALE] @ evidence.women.astype(np.float64)
    after = ratio(evidence.child_woman_ratio * women - (cohorts * (1 - survival)).sum(axis=(SEX, AGE)), base)
    return np.where(evidence.usable[-1], ratio(base, before) - 1 - last_level, after), after


def _register_trend(spans: register.Spans, smoothing: Smoothing) -> tuple[Array, Array]:
    """The weighted mean level of the register's years, and how many latest years they are worth."""
    length = np.where(spans.usable, spans.end - spans.start, 0)
    now = np.where(spans.usable, spans.end, 0).max(axis=0, initial=0)
    years_ago = np.where(spans.usable, now - (spans.start + spans.end + 1) / 2, 0)
    weights = length * smoothing.register_recency**years_ago
    levels = trends.damp_shocks(spans.level, spans.usable, smoothing.shock)
    return ratio((weights * levels).sum(axis=0), weights.sum(axis=0)), weights.sum(axis=0)


def _since_the_census(spans: register.Spans) -> tuple[Array, Array]:
    """The level in the part of the first step that has already happened, and that part. No shock is damped here."""
    parts = spans.usable * (np.clip(spans.end, 0, STEP) - np.clip(spans.start, 0, STEP)) / STEP
    return ratio((parts * spans.level).sum(axis=0), parts.sum(axis=0)), parts.sum(axis=0)


def _census_mean(evidence: Evidence, observed: Array, people: Array, say: Array, smoothing: Smoothing) -> Mean:
    """The level that the censuses foretell.

    The register overlaps the latest period, so the more ``say`` it has, the less and the more evenly the periods weigh.
    """
    weights = trends.period_weights(evidence.usable, smoothing.recency + (1 - smoothing.recency) * say)
    levels, total = trends.damp_shocks(observed, evidence.usable, smoothing.shock), weights.sum(axis=0)
    usual = np.where(
        evidence.has_peers,
        _usual_level(evidence, people, smoothing),
        ratio(levels.sum(axis=0), evidence.usable.sum(axis=0)),
    )
    own = (1 - say) * smoothing.persistence * total * people / (total * people + smoothing.level_people)
    return Mean(levels, ratio(weights, total)).blend(usual, 1 - own)


def _usual_level(evidence: Evidence, people: Array, smoothing: Smoothing) -> Array:
    """Small places lose people, and so do those that are older than Japan, having lost them for long."""
    old = known_or(evidence.history[-1, ..., _FIRST_OLD:], 0).sum(axis=(SEX, AGE))
    ageing = np.log(np.clip(ratio(old, people * evidence.national_ageing, 1), 1 / 3, 3))
    log_size = trends.log_size(evidence.size)
    level: Array = smoothing.usual_level + smoothing.usual_slope * log_size + smoothing.usual_ageing * ageing
    return level


def _own_pattern(evidence: Evidence, cohorts: Array, unusual: Array, peer_change: Array, smoothing: Smoothing) -> Array:
    """The area's rates less its peers', shrunk toward zero.

    ``unusual`` are each period's migrants beyond the peers', and ``peer_change`` the peers' cohort-change ratios in the
    register's five years.
    """
    weights = trends.period_weights(evidence.usable, smoothing.pattern_recency)
    exposed, moved = (np.einsum("pi,pisa->isa", weights, counts) for counts in (cohorts, unusual))
    is_youth = np.array([k in _YOUTHS for k in range(cohorts.shape[AGE])])
    if not evidence.register.is_empty:
        before, after = register.cohort_changes(evidence.register)
        closed = slice(1, before.shape[AGE])
        weight = np.where(is_youth, smoothing.register_youth_weight, smoothing.register_weight)[closed]
        exposed[..., closed] += weight * before[..., closed]
        moved[..., closed] += weight * (after[..., closed] - before[..., closed] * peer_change[..., closed])
    own: Array = moved / (exposed + np.where(is_youth, smoothing.peer_youths, smoothing.peer_people))
    return own
