"""Built-in figures behind derived assumptions: the published prefecture paths, and the curves in ``fitted.py``."""

import itertools
from collections.abc import Sequence
from functools import cache

import numpy as np

from suikei import life_table, schedules
from suikei.ages import Age, Ages, fold, single_ages
from suikei.arrays import Array
from suikei.ranges import Errors
from suikei.trends import Smoothing, interpolate
from suikei_addin import published
from suikei_addin.published.fitted import FITTED
from suikei_addin.tables import labels
from suikei_addin.tables.areas import NATION

SEX_RATIO = 105.2
"""Boys per 100 girls aged 0-4, near Japan's for decades."""
MOTHER_AGES: Ages = tuple(Age(low, low + 4) for low in range(15, 50, 5))
SEX_NAMES = ("male", "female")
_Rows = dict[tuple[str, str | None], list[int]]  # of a table, by prefecture and sex


@cache
def death_rates() -> Array:
    """The national model schedule, ``[sex, age 0 to 100+]``."""
    return np.array([schedules.death_rates(np.array(knots)) for knots in FITTED["log_death_rates"]])


def survival(expectancy: Array, top: int, width: int = 5, shape: Array | None = None) -> Array:
    """Survival ratios ``[..., sex, age]`` from a national schedule scaled to life expectancies ``[..., sex]``."""
    by_sex = []
    for sex, rates in enumerate(death_rates() if shape is None else shape):
        # Many are alike, since a path is held after its last year.
        levels, own = np.unique(expectancy[..., sex], return_inverse=True)
        ratios = life_table.survival_ratios(life_table.scale_death_rates(rates, levels), top, width)
        by_sex.append(ratios[own.reshape(expectancy.shape[:-1])])
    return np.stack(by_sex, axis=-2)


def stationary_population(ages: Ages) -> Array:
    """The model life table's age pattern ``[sex, age]``: the last resort for splitting a wide class."""
    return fold(life_table.person_years(death_rates()), single_ages(100), ages)


@cache
def fertility_shares() -> Array:
    """The national model schedule: each single age's share of the TFR, from 15 to 49."""
    return schedules.fertility_shares(np.array(FITTED["fertility_polynomial"]))


def tfr_per_child_woman_ratio(women: Age, years: Sequence[int]) -> Array:
    """Japan's TFR over its child-woman ratio, for women 15-49 or 20-44."""
    table = FITTED["tfr_per_child_woman_ratio"]
    conversion: Array = np.interp(years, table["years"], table[labels.age_code(women)])
    return conversion


def national_ageing(year: int) -> float:
    """Japan's share aged 65+: counted up to 2015, then as in IPSS's 2017 projection."""
    table = FITTED["national_ageing"]
    return float(np.interp(year, table["years"], table["share"]))


@cache
def peer_net_rates(ages: Ages) -> Array:
    """``[sex, age, trait]``. Classes from 90 share the 90+ row, and a lower open class takes that of its first ages."""
    peers: Array = np.array(FITTED["peer_net_rates"])
    return peers[:, [min(age.low, 90) // 5 for age in ages]]


@cache
def smoothing() -> Smoothing:
    return Smoothing(**FITTED["smoothing"])


def past_errors(band: Age) -> Errors:
    return Errors(**FITTED["errors"][labels.age_code(band)])


def years_tested() -> int:
    """The longest horizon behind ``past_errors``."""
    return int(FITTED["errors"]["years_tested"])


def life_expectancy_paths(prefectures: Sequence[str]) -> tuple[Array, Array]:
    """IPSS's 2018 paths: mid-period years, and ``[year, prefecture, sex]``. Before 2010 they run back along Japan's fitted trend."""
    years, values, rows = _paths("ipss2018_life_expectancy", "e0")
    own = np.array([[_rows_of(rows, each, sex) for sex in SEX_NAMES] for each in prefectures]).transpose(2, 0, 1)
    years, values = years[own[:, 0, 0]], values[own]
    back = values[:1] - 40 * np.array(FITTED["yearly_life_expectancy_gain"])
    return np.concatenate([years[:1] - 40, years]), np.concatenate([back, values])


def national_life_expectancy(times: Array) -> Array:
    """``[time, sex]``, along that path."""
    years, values = life_expectancy_paths([NATION])
    return interpolate(times, years, values[:, 0])


@cache
def tfr_path(prefecture: str) -> tuple[Array, Array]:
    """IPSS's 2018 path, as mid-period years and values."""
    years, values, rows = _paths("ipss2018_tfr", "tfr")
    own = _rows_of(rows, prefecture, None)
    return years[own], values[own]


def _rows_of(rows: _Rows, prefecture: str, sex: str | None) -> list[int]:
    """A prefecture that no list knows takes the nation's path."""
    return rows.get((prefecture[:2], sex)) or rows["00", sex]


@cache
def _paths(name: str, column: str) -> tuple[Array, Array, _Rows]:
    table = published.columns(name)
    rows: _Rows = {}
    for row, key in enumerate(zip(table["code"], table.get("sex") or itertools.repeat(None), strict=False)):
        rows.setdefault(key, []).append(row)
    return np.array([int(period[:4]) + 2.5 for period in table["period"]]), np.array(table[column], float), rows


def migration_profile(flow: str, size: str, ages: Ages, column: str = "mean") -> Array:
    """The published ``mean`` or ``sd`` ``[sex, age]`` of yearly ``in`` or ``out`` rates in municipalities of a size."""
    table = published.columns("bayes_priors")
    rows = list(zip(table["flow"], table["size"], table["sex"], table[column], strict=True))
    means = np.array([[float(row[-1]) for row in rows if row[:-1] == (flow, size, sex)] for sex in SEX_NAMES])
    return means[:, [min(age.low, 80) // 5 for age in ages]]
