"""The made-up town of the sample workbook."""

import numpy as np

from suikei import cohort, trends
from suikei.ages import within
from suikei.arrays import Array
from suikei_addin.models.vision.declarations import SAMPLE_TOWN, STEP
from suikei_addin.models.vision.draft import assumption_blocks, context_blocks, examples, yearly_blocks
from suikei_addin.models.vision.fertility import WOMEN
from suikei_addin.published import schedules
from suikei_addin.tables import items
from suikei_addin.tables.block import Block
from suikei_addin.tables.gazetteer import Gazetteer
from suikei_addin.tables.labels import MADE_UP
from suikei_addin.text import Text, say
from suikei_addin.workbook import settings
from suikei_addin.workbook.create import last_year
from suikei_addin.workbook.kind import Draft, Request
from suikei_addin.workbook.made_up import AGES, national_survival


def censuses(years: list[int]) -> Array:
    """A young town of 36,000 with two baby booms, run forward on the model schedules, losing people and fertility."""
    middles = np.array([age.low + 2.5 for age in AGES])
    booms = 1 + 0.45 * np.exp(-(((middles - 31) / 4) ** 2)) + 0.3 * np.exp(-(((middles - 7) / 5) ** 2))
    start = schedules.stationary_population(AGES) * booms * np.exp(-0.02 * np.maximum(middles - 50, 0))
    steps = len(years) - 1
    traits = trends.peer_traits(np.linspace(0.01, -0.015, steps), np.full(steps, 40_000))
    assumptions = cohort.Assumptions(
        survival=national_survival(years),
        net_rate=np.einsum("sat,pt->psa", schedules.peer_net_rates(AGES), traits)[:, None],
        children=cohort.ChildWomanRatio(np.geomspace(0.38, 0.28, steps)[:, None], within(AGES, WOMEN[0])),
        sex_ratio=np.full((steps, 1), schedules.SEX_RATIO),
    )
    return cohort.project(36_000 * start[None] / start.sum(), assumptions).population.round()


def sample(request: Request) -> Draft:
    base = request.base_year or settings.USUAL_BASE_YEAR
    years, past = range(base, last_year(request, base, STEP) + 1, STEP), list(range(base - 40, base + 1, STEP))
    counts = censuses(past)
    population = Block.from_grid(
        items.POPULATION,
        counts,
        years=past,
        areas=[SAMPLE_TOWN],
        ages=AGES,
        unknown=np.zeros(counts.shape[:-1]),
        source=MADE_UP,
    )
    return Draft(
        [
            population,
            *assumption_blocks(request.data, [SAMPLE_TOWN], years),
            *context_blocks(request.data, [SAMPLE_TOWN], years),
            *yearly_blocks(request.data, [SAMPLE_TOWN], base),
        ],
        {settings.BASE_YEAR: base, settings.TO_YEAR: years[-1]},
        examples([SAMPLE_TOWN], years),
        gazetteer=Gazetteer({SAMPLE_TOWN: say(Text("架空市（見本）", "Sample City (made up)"), request.lang)}),
    )
