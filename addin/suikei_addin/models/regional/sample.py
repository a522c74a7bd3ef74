"""The sample's made-up prefecture, in a made-up Japan of 120 towns."""

import dataclasses

import numpy as np

from suikei import cohort
from suikei.ages import within
from suikei.arrays import Array
from suikei_addin.models.regional import yardsticks
from suikei_addin.models.regional.children import WOMEN, child_woman_ratio
from suikei_addin.models.regional.declarations import AGES, REGISTER_YEARS_AFTER, STEP
from suikei_addin.models.regional.draft import YEARS_AHEAD, blocks, examples, national_scale
from suikei_addin.published import schedules
from suikei_addin.tables import items
from suikei_addin.tables.areas import NATION
from suikei_addin.tables.block import Block
from suikei_addin.tables.gazetteer import Gazetteer
from suikei_addin.tables.item import Item
from suikei_addin.tables.labels import MADE_UP
from suikei_addin.tables.table import Table
from suikei_addin.text import Text, say
from suikei_addin.workbook import made_up, settings
from suikei_addin.workbook.create import last_year
from suikei_addin.workbook.kind import Draft, Request
from suikei_addin.workbook.made_up import national_survival

PREFECTURE = "98000"
_PAST_STEPS = 8
# Each town's name, its size 40 years before the base year, its net migration per step, and what is added to that in
# the last four periods and, by the register, since.
_TOWNS = {
    "98201": (Text("中央市", "Central City"), 260_000, 0.005, (0, 0, 0, 0, 0)),
    "98202": (Text("港市", "Harbour City"), 90_000, -0.01, (0, 0, 0, 0, 0)),
    "98203": (Text("川辺市", "River City"), 55_000, -0.015, (0, 0, 0, 0, 0.03)),
    "98401": (Text("丘町", "Hill Town"), 24_000, -0.005, (0, 0, 0.025, -0.025, 0)),
    "98402": (Text("湖町", "Lake Town"), 16_000, -0.015, (-0.02, 0, 0.035, 0, 0)),
    "98403": (Text("新田町", "Newfield"), 12_000, -0.01, (-0.02, 0.01, 0, 0.035, 0.04)),
    "98404": (Text("浜町", "Shore Town"), 9_000, -0.025, (0, 0, 0, 0, 0)),
    "98501": (Text("山村", "Mountain Village"), 2_600, -0.035, (0, 0, 0, 0, 0)),
}
_OTHERS = 112


def _towns(censuses: range) -> Array:
    """``[census, town, sex, age]``; the last census lies beyond the base year, for the register."""
    sizes = np.array([*(town[1] for town in _TOWNS.values()), *np.geomspace(20_000, 4_500_000, _OTHERS)])
    gains = np.tile(
        [*(town[2] for town in _TOWNS.values()), *np.linspace(-0.04, 0.005, _OTHERS)], (len(censuses) - 1, 1)
    )
    gains[-5:, : len(_TOWNS)] += np.array([town[3] for town in _TOWNS.values()]).T
    gains[:, len(_TOWNS) :] += 0.01 * made_up.wobble(len(gains), _OTHERS, 1)
    return made_up.censuses(censuses, sizes, gains)


def _national_projection(base: Array, years: range) -> Array:
    """A closed population that keeps its child-woman ratio."""
    steps = len(years) - 1
    assumptions = cohort.Assumptions(
        survival=national_survival(years),
        net_rate=np.zeros((steps, 1, 1, 1)),
        children=cohort.ChildWomanRatio(np.full((steps, 1), child_woman_ratio(base, WOMEN[0])), within(AGES, WOMEN[0])),
        sex_ratio=np.full((steps, 1), schedules.SEX_RATIO),
    )
    return cohort.project(base, assumptions).population.round()


def sample(request: Request) -> Draft:
    base = request.base_year or settings.USUAL_BASE_YEAR
    last = last_year(dataclasses.replace(request, to_year=request.to_year or base + YEARS_AHEAD), base, STEP)
    years, censuses = range(base, last + 1, STEP), range(base - STEP * _PAST_STEPS, base + 2 * STEP, STEP)
    own = list(_TOWNS)
    every = [*own, *(f"97{201 + k}" for k in range(_OTHERS))]
    people = _towns(censuses)
    counted = np.concatenate([people, people.sum(axis=1, keepdims=True)], axis=1)[:-1]
    national = _national_projection(counted[-1, -1:], years)
    expectancy = schedules.national_life_expectancy(np.array([base]))[0] - 0.5
    # The register lies on the straight line between the censuses.
    dates = [base - 2 * STEP, base - STEP, base + REGISTER_YEARS_AFTER - STEP, base, base + REGISTER_YEARS_AFTER]
    registered = np.apply_along_axis(lambda series: np.interp(dates, censuses, series), 0, people).round()
    made = [
        Block.from_grid(
            items.POPULATION, counted, years=censuses[:-1], areas=[*every, NATION], ages=AGES, source=MADE_UP
        ),
        Block.from_grid(items.NATIONAL_PROJECTION, national, years=years, areas=[NATION], ages=AGES, source=MADE_UP),
        Block.from_grid(items.REGISTER_POPULATION, registered, years=dates, areas=every, ages=AGES, source=MADE_UP),
        Block.from_grid(items.LIFE_EXPECTANCY, expectancy.round(2), years=[base], areas=[PREFECTURE], source=MADE_UP),
    ]

    def tables(item: Item) -> Table:
        return Table(item, [block for block in made if block.item is item])

    names = {PREFECTURE: Text("架空県", "Sample Prefecture")} | {code: town[0] for code, town in _TOWNS.items()}
    return Draft(
        blocks(tables, own, own, years),
        {settings.BASE_YEAR: base, settings.TO_YEAR: last},
        examples(years, own),
        {yardsticks.FORM: national_scale(tables, every, years)},
        Gazetteer({code: say(name, request.lang) for code, name in names.items()}),
    )
