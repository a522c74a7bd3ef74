"""Each method from each earlier census, against what happened."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cache, cached_property

import numpy as np

from suikei import cohort
from suikei.ages import age_cohorts, within
from suikei.arrays import FEMALE, Array, ratio
from suikei.frozen import frozen
from suikei_addin.models.vision.baseline import read_baseline
from suikei_addin.models.vision.declarations import MIGRATION, MIGRATION_METHODS, PERIODS, STEP
from suikei_addin.models.vision.fertility import MOTHERS
from suikei_addin.models.vision.frame import Frame
from suikei_addin.models.vision.migration import read_migration
from suikei_addin.problems import Problems
from suikei_addin.published import schedules
from suikei_addin.results.projections import Projections
from suikei_addin.tables import items
from suikei_addin.tables.block import Block
from suikei_addin.tables.item import Item
from suikei_addin.tables.key_numbers import YEAR
from suikei_addin.tables.table import Table
from suikei_addin.text import Text
from suikei_addin.two_cores import on_two_cores
from suikei_addin.workbook.kind import Inputs

YEARS_LATER = 2
"""A projection is made about this long after its census, as IPSS's are, and knows the yearly counts up to then."""
_MANY_AREAS = 300  # from here on the time goes inside numpy, where a second thread can help
_YEARLY = (items.REGISTER_POPULATION, items.IN_MIGRANTS, items.OUT_MIGRANTS)
_OBSERVED = (items.POPULATION, items.TFR, items.FERTILITY, items.LIFE_EXPECTANCY, items.DEATH_RATE)
_NEEDS = {"split": items.NATIONAL_PROJECTION, "moves": items.IN_MIGRANTS}

WITH_REGISTER = Text("純移動率\n（住基あり）", "net rates,\nwith register")
UNSMOOTHED = Text("直近5年の\n単純延長", "last period\nrepeated")
OFFICIAL = Text("当時の\n公表推計", "official, of\nthe time")
BY_SETTING = MIGRATION_METHODS | {
    "split": Text("場合分け\n純移動率", "split\nnet rates"),
    "ratio": Text("コーホート\n変化率", "cohort-change\nratios"),
    "moves": Text("転入・\n転出率", "in- and\nout-rates"),
}
METHODS = (WITH_REGISTER, *BY_SETTING.values(), UNSMOOTHED, OFFICIAL)


@frozen
class Trial:
    """Totals of the area in focus."""

    base: int
    actual: Mapping[int, float]  # by year, from the base year
    projected: Mapping[Text, Mapping[int, float]]  # by method, then by year

    @cached_property
    def errors(self) -> dict[Text, dict[int, float]]:
        """Each method's projection over the census, less 1, by year. A method that did not run has none."""
        later = {year: count for year, count in self.actual.items() if year > self.base and count > 0}
        return {
            method: {year: own[year] / count - 1 for year, count in later.items() if year in own}
            for method in METHODS
            for own in [self.projected.get(method, {})]
        }


def back_tests(inputs: Inputs, found: Projections) -> AbstractContextManager[Iterable[Trial]]:
    """From each census that has one five years before it, and a later one to compare with.

    For many areas they begin at once, on a second thread.
    """
    table, areas = inputs[items.POPULATION], found.focus_areas
    actual = {year: float(people.sum()) for year, people in found.observed.items()}
    if not actual:
        return nullcontext([])
    lead = STEP * inputs.settings[PERIODS]
    censuses = [year for year in range(min(actual) - lead, max(actual) + 1) if (year - found.years[0]) % STEP == 0]
    history = table.grid(areas, censuses, found.ages, shape=schedules.stationary_population(found.ages))
    known_in = _as_known(inputs)

    def trial(k: int) -> Trial:
        base, past = censuses[k], slice(k - inputs.settings[PERIODS], k + 1)
        later = {year: actual[year] for year in censuses[k:] if year in actual}
        frame = Frame(areas, list(range(base, max(later) + 1, STEP)), found.ages, censuses[past], history[past])
        projected = {
            method: dict(zip(frame.years, people.sum(axis=(1, 2, 3)).tolist(), strict=True))
            for method, people in _projections(known_in(base), frame)
        }
        return Trial(base, later, projected | _official(found, base, actual))

    last = max((year for year in censuses if year in actual), default=0)
    starts = [k for k, base in enumerate(censuses) if base - STEP in actual and base in actual and base < last]
    return on_two_cores(trial, starts, lambda _: len(areas) >= _MANY_AREAS)


def _as_known(inputs: Inputs) -> Callable[[int], Inputs]:
    """The workbook as it could have been filled after a census: no later observation, and no entered assumption."""

    @cache
    def of_years(item: Item, years: frozenset[int]) -> Table:
        return Table(item, [_dated(block, years) for block in inputs[item].blocks], inputs.gazetteer)

    def then(item: Item, base: int) -> Table:
        table = inputs[item]
        if not table or (item is items.NATIONAL_PROJECTION and table.years and table.years[0] <= base):
            return table
        last = base + YEARS_LATER if item in _YEARLY else base if item in _OBSERVED else 0
        # The earlier censuses come with the frame.
        first = base - STEP if item is items.POPULATION else 0
        return of_years(item, frozenset(year for year in table.years if first <= year <= last))

    return lambda base: dataclasses.replace(inputs, tables={item: then(item, base) for item in inputs.tables})


def _dated(block: Block, years: frozenset[int]) -> Block:
    keys = block.numbered
    is_kept = np.array([year in years for year in keys.values[YEAR]], bool)
    return block.only(keys.rows[is_kept[keys.numbers[YEAR]]].tolist())


def _projections(inputs: Inputs, frame: Frame) -> Iterator[tuple[Text, Array]]:
    """A method that lacks its inputs is left out."""
    no_register = {**inputs.tables, items.REGISTER_POPULATION: Table(items.REGISTER_POPULATION, [])}

    def under(method: str, tables: Mapping[Item, Table]) -> Inputs:
        settings = dataclasses.replace(inputs.settings, values={**inputs.settings.values, MIGRATION.name: method})
        return dataclasses.replace(inputs, settings=settings, tables=tables)

    closed = read_baseline(under("closed", no_register), frame, Problems())
    variants = {
        label: under(method, inputs.tables if method == "moves" else no_register)
        for method, label in BY_SETTING.items()
        if method != "closed" and (method not in _NEEDS or inputs[_NEEDS[method]])
    }
    if inputs[items.REGISTER_POPULATION]:
        variants[WITH_REGISTER] = under("net", inputs.tables)
    from_censuses, net_rates = None, {BY_SETTING["closed"]: closed.migration.net_rates.values}
    for label, variant in variants.items():
        problems, shared = Problems(), None if label is WITH_REGISTER else from_censuses
        migration = read_migration(variant, frame, closed.survival, closed.births, problems, shared)
        from_censuses = from_censuses or migration.trend
        if problems.has_errors or (label is WITH_REGISTER and np.isnan(migration.news).all()):
            continue
        if migration.nation is None:
            net_rates[label] = migration.net_rates.values
        else:
            yield label, dataclasses.replace(closed, migration=migration).population()
    # These differ in nothing else, so they are projected together.
    together = {**closed.state, items.NET_MIGRATION.name: np.stack(list(net_rates.values()), axis=1)}
    yield from zip(net_rates, closed.population(together).swapaxes(0, 1), strict=True)
    yield UNSMOOTHED, _last_period_repeated(frame)


def _last_period_repeated(frame: Frame) -> Array:
    """The usual spreadsheet: the last period's cohort-change ratios and the base year's child-woman ratio, as they are."""
    steps, women = len(frame.years) - 1, within(frame.ages, MOTHERS)

    def held(values: Array) -> Array:
        return np.broadcast_to(values, (steps, *values.shape))

    children = ratio(frame.base[..., 0].sum(axis=1), frame.base[:, FEMALE] @ women)
    assumptions = cohort.Assumptions(
        held(np.ones_like(frame.base)),
        held(ratio(frame.base, age_cohorts(frame.history[-2]), 1) - 1),
        cohort.ChildWomanRatio(held(children), women),
        held(np.full(len(children), schedules.SEX_RATIO)),
    )
    return cohort.people(frame.base, assumptions)


def _official(found: Projections, base: int, actual: Mapping[int, float]) -> dict[Text, Mapping[int, float]]:
    """The official projection, if it started from this census. Its table may or may not list its base year."""
    years: Sequence[int] = found.reference.years if found.reference else ()
    if not years:
        return {}
    totals = dataclasses.replace(found, years=[years[0], years[-1]]).official
    lists_its_base = abs(totals.get(years[0], np.nan) - actual.get(years[0], np.nan)) < 1
    return {OFFICIAL: totals} if base == years[0] - (0 if lists_its_base else STEP) else {}
