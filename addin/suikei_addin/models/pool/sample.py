"""The sample's prefectures: the paper's totals of people and moves, with made-up ages."""

import numpy as np

from suikei import flows
from suikei.arrays import Array
from suikei_addin import published
from suikei_addin.models.pool.declarations import AGES, IN_MIGRANTS, OUT_MIGRANTS
from suikei_addin.models.pool.draft import context_blocks, examples
from suikei_addin.published import schedules
from suikei_addin.tables import items
from suikei_addin.tables.areas import PREFECTURES
from suikei_addin.tables.block import Block
from suikei_addin.tables.labels import MADE_UP
from suikei_addin.workbook import settings
from suikei_addin.workbook.create import last_year
from suikei_addin.workbook.kind import Draft, Request


def _published(column: str) -> Array:
    return np.array([float(row[column]) for row in published.rows("pool_prefecture_results")[1:]])


def sample(request: Request) -> Draft:
    """A life table's ages with two baby booms and fewer children since; the faster a prefecture shrinks, the older."""
    base = request.base_year or settings.USUAL_BASE_YEAR
    years = range(base, last_year(request, base, 1) + 1)
    size, age = 1000 * _published("population_2010_thousands"), np.arange(len(AGES))
    decline = 0.7 - 1000 * _published("population_2060_thousands") / size
    booms = 1 + 0.3 * np.exp(-(((age - 71) / 4) ** 2)) + 0.3 * np.exp(-(((age - 47) / 5) ** 2))
    tilt = np.exp(0.012 * np.minimum(age - 45, 0) - 0.008 * np.maximum(age - 70, 0) + 0.03 * decline[:, None] * age)
    shape = schedules.stationary_population(AGES) * booms * tilt[:, None]
    people = flows.scaled_to(shape, size[:, None] * [0.487, 0.513]).round()
    # Four years on, more are drawn to the prefectures that shrink least.
    drawn = _published("in_2011") * (1 - 0.3 * decline)
    arrivals = np.array([_published("in_2011"), drawn * _published("in_2011").sum() / drawn.sum()])
    moves = {OUT_MIGRANTS: np.array([_published("out_2011")] * 2), IN_MIGRANTS: arrivals}
    tfr = np.array([np.interp(base, *schedules.tfr_path(area)) for area in PREFECTURES]).round(2)
    made = [
        Block.from_grid(items.POPULATION, people, years=[base], areas=PREFECTURES, ages=AGES, source=MADE_UP),
        *(
            Block.from_grid(
                item,
                (movers[..., None] * [0.56, 0.44]).round(),
                years=[base, base + 4],
                areas=PREFECTURES,
                source=MADE_UP,
            )
            for item, movers in moves.items()
        ),
        Block.from_grid(items.TFR, tfr, years=[base], areas=PREFECTURES, source=MADE_UP),
    ]
    blank = [block for block in context_blocks(request.data, years) if block.item is not items.TFR]
    return Draft([*made, *blank], {settings.BASE_YEAR: base, settings.TO_YEAR: years[-1]}, examples(years, base + 4))
