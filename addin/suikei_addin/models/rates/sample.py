"""The made-up sample."""

import numpy as np

from suikei_addin.models.rates.draft import USUAL_LAST_YEAR
from suikei_addin.published import schedules
from suikei_addin.tables import items
from suikei_addin.tables.block import Block
from suikei_addin.tables.gazetteer import Gazetteer
from suikei_addin.tables.labels import MADE_UP
from suikei_addin.text import Text, say
from suikei_addin.workbook import moves
from suikei_addin.workbook.kind import Draft, Request
from suikei_addin.workbook.register import AGES


def sample(request: Request) -> Draft:
    """Ten towns of each size class. Their true rates scatter around the published means, and chance gives their migrants."""
    # Unlike the newer generator's, its draws are the same in every release of numpy.
    random = np.random.RandomState(2020)
    sizes = np.concatenate([np.geomspace(*ends, 10) for ends in ((1500, 9000), (12_000, 45_000), (60_000, 300_000))])
    areas, last = [f"99{201 + k}" for k in range(len(sizes))], request.base_year or USUAL_LAST_YEAR
    years = range(last - moves.USUAL_YEARS + 1, last + 2)
    shape = schedules.stationary_population(AGES) * np.minimum(np.linspace(0.5, 1.3, len(AGES)), 1)
    people = (0.99 ** np.arange(len(years))[:, None, None, None] * sizes[:, None, None] * shape / shape.sum()).round()
    usual = moves.published_moments(sizes).mean
    true = usual * random.gamma(25, 1 / 25, usual.shape) * np.array([0.9, 1.05])[:, None, None, None]
    movers = random.poisson(true[:, None] * (people[:-1] + people[1:]) / 2)
    blocks = [
        Block.from_grid(item, counts.astype(float), years=years[: len(counts)], areas=areas, ages=AGES, source=MADE_UP)
        for item, counts in zip((*moves.FLOWS.values(), items.REGISTER_POPULATION), (*movers, people), strict=True)
    ]
    name = Text("架空の町{n}（見本）", "Town {n} (made up)")
    names = {area: say(name.format(n=k + 1), request.lang) for k, area in enumerate(areas)}
    return Draft([*blocks, Block.empty(items.POPULATION, AGES)], gazetteer=Gazetteer(names))
