"""The made-up region of the sample workbook, and the made-up Japan around it."""

from typing import Any

import numpy as np

from suikei import income
from suikei_addin.models.income.declarations import AGES, GAP, POPULATION, STEP
from suikei_addin.models.income.draft import examples, other_blocks
from suikei_addin.tables.areas import NATION
from suikei_addin.tables.block import Block
from suikei_addin.tables.fields import Field
from suikei_addin.tables.gazetteer import Gazetteer
from suikei_addin.tables.labels import MADE_UP
from suikei_addin.text import Text, say
from suikei_addin.workbook import settings
from suikei_addin.workbook.create import last_year
from suikei_addin.workbook.kind import Draft, Request
from suikei_addin.workbook.made_up import censuses, wobble

_AREAS = ("91000", "92000", "93000")


def sample(request: Request) -> Draft:
    """Three prefectures whose young leave faster in the periods when income lags further behind."""
    base = request.base_year or settings.USUAL_BASE_YEAR
    past = list(range(base - 30, base + 1, STEP))
    gaps = (np.array([0.92, 0.82, 0.76]) + 0.03 * wobble(len(past), len(_AREAS), 1)).round(GAP.decimals)
    gains = np.column_stack([0.1 * (income.period_gaps(gaps) - 0.93), np.zeros(len(past) - 1)])
    people = censuses(past, np.array([3e6, 1.5e6, 1e6, 1.2e8]), gains)
    blocks = [
        Block.from_grid(
            POPULATION,
            people,
            years=past,
            areas=[*_AREAS, NATION],
            ages=AGES,
            unknown=np.zeros(people.shape[:-1]),
            source=MADE_UP,
        ),
        Block.from_grid(GAP, gaps, years=past, areas=_AREAS, source=MADE_UP),
        *other_blocks(request.data, _AREAS, base),
    ]
    name = Text("架空県{letter}（見本）", "Sample Prefecture {letter}")
    names = {area: say(name.format(letter=letter), request.lang) for area, letter in zip(_AREAS, "ABC", strict=True)}
    chosen: dict[Field[Any], Any] = {settings.BASE_YEAR: base, settings.TO_YEAR: last_year(request, base, STEP)}
    return Draft(blocks, chosen, examples(base), gazetteer=Gazetteer(names))
