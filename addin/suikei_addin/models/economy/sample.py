"""The made-up Japan of the sample workbook. Only the prefectures' names, places and coefficients are real."""

import numpy as np

from suikei.ages import band_total, fold
from suikei.arrays import Array
from suikei.economy.people import STEP
from suikei_addin.models.economy import equations, prefectures
from suikei_addin.models.economy.demography import FIVE_YEAR
from suikei_addin.models.economy.derived import CENSUS_AGES
from suikei_addin.models.economy.draft import USUAL_FOCUS, filled_from
from suikei_addin.tables import economic_items as statistics
from suikei_addin.tables import items
from suikei_addin.tables.areas import PREFECTURES
from suikei_addin.tables.block import Block
from suikei_addin.tables.item import Item
from suikei_addin.tables.labels import MADE_UP
from suikei_addin.tables.table import Table
from suikei_addin.workbook import settings
from suikei_addin.workbook.create import last_year
from suikei_addin.workbook.kind import Draft, Request
from suikei_addin.workbook.made_up import censuses, wobble

_AT_WORK = np.array(
    [
        [0.15, 0.65, 0.88, 0.92, 0.93, 0.93, 0.93, 0.92, 0.9, 0.78, 0.54, 0.36, 0.22, 0.12, 0.05],
        [0.15, 0.67, 0.78, 0.72, 0.72, 0.75, 0.77, 0.76, 0.7, 0.55, 0.35, 0.21, 0.11, 0.05, 0.02],
    ]
)


def _tables(base: int) -> dict[Item, Table]:
    """Size, prices, colleges and output per worker all rise with how strongly a prefecture draws students."""
    pull = equations.MIGRATION[0].published_area_effects() - 0.15
    past, yearly = list(range(base - 20, base + 1, STEP)), list(range(base - 15, base + 1))
    people = censuses(past, 1.8e6 * np.exp(4.6 * pull), 0.09 * pull)
    unemployment = 0.04 + equations.LABOUR_MARKET[1].published_area_effects() + 0.003 * wobble(len(past), len(pull), 1)
    employed = fold(people, FIVE_YEAR, CENSUS_AGES) * _AT_WORK
    workers = employed.sum(axis=(2, 3))
    nearness = (1 - np.eye(len(pull))) / (1 + prefectures.straight_distances() / 25) ** 3
    flows = workers[..., None] * 0.35 * nearness * np.exp(3 * (pull - pull[:, None]).clip(max=0.3))

    def drifting(level: Array | float, size: float, seed: int) -> Array:
        return level * (1 + size * wobble(len(yearly), len(pull), seed))

    at_work = workers + flows.sum(axis=1) - flows.sum(axis=2)
    at_work = np.array([np.interp(yearly, past, own) for own in at_work.T]).T
    gdp = drifting(at_work * 8 * (1 + 0.7 * pull) * 1.008 ** (np.array(yearly) - base)[:, None], 0.015, 2)
    students = band_total(people.sum(axis=2), FIVE_YEAR, FIVE_YEAR[2])[:-1] / STEP
    made: list[tuple[Item, list[int], Array]] = [
        (items.POPULATION, past, people),
        (statistics.EMPLOYED, past, employed),
        (statistics.UNEMPLOYMENT_RATE, past, unemployment),
        (statistics.COMMUTERS_OUT, past, flows.sum(axis=2)),
        (statistics.COMMUTERS_IN, past, flows.sum(axis=1)),
        (
            statistics.COLLEGE_ENTRANTS,
            past[1:],
            students * 0.4 * np.exp(3 * pull) * (1 + 0.05 * wobble(len(past) - 1, len(pull), 3)),
        ),
        (statistics.HABITABLE_AREA, [base], 2e5 * (1 + 0.4 * wobble(1, len(pull), 4))),
        (statistics.GDP, yearly, gdp),
        (statistics.TOTAL_INVESTMENT, yearly, drifting(0.24 * gdp, 0.08, 5)),
        (statistics.RESIDENT_LABOUR_SHARE, yearly, drifting(0.52, 0.02, 6)),
        (statistics.PRICE_INDEX, yearly, drifting(99 + 12 * pull, 0.004, 7)),
        (
            statistics.JOB_RATIO,
            yearly,
            drifting(1.1 + 0.6 * equations.LABOUR_MARKET[0].published_area_effects(), 0.06, 8),
        ),
    ]
    ages = {items.POPULATION: FIVE_YEAR, statistics.EMPLOYED: CENSUS_AGES}
    return {
        item: Table(
            item,
            [
                Block.from_grid(
                    item,
                    values.round(item.decimals),
                    years=years,
                    areas=PREFECTURES,
                    ages=ages.get(item, ()),
                    source=MADE_UP,
                )
            ],
        )
        for item, years, values in made
    }


def sample(request: Request) -> Draft:
    base = request.base_year or settings.USUAL_BASE_YEAR
    tables = _tables(base)
    years = range(base, last_year(request, base, STEP) + 1, STEP)
    return filled_from(lambda item: tables.get(item) or Table(item, []), years, USUAL_FOCUS)
