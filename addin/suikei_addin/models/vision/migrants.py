"""Net migration from yearly counts of those who move in and out."""

import numpy as np

from suikei import bayes
from suikei.arrays import Array, Mask
from suikei_addin.models.vision.frame import Frame
from suikei_addin.problems import Problems
from suikei_addin.tables.block import Key
from suikei_addin.text import Text
from suikei_addin.workbook import moves
from suikei_addin.workbook.filled import warn_of_strangers
from suikei_addin.workbook.kind import Inputs


def from_migrants(
    inputs: Inputs, frame: Frame, alive: Array, needed: Mask, problems: Problems
) -> tuple[moves.Moves, Array]:
    """The counts, and net rates shaped like ``alive``. The priors are the published ones, so no area depends on another."""
    tables, projected = [inputs[item] for item in moves.FLOWS.values()], set(frame.areas)
    for table in tables:
        warn_of_strangers(table, projected, problems)
    counted = moves.read_moves(inputs, frame.areas, sorted({y for table in tables for y in table.years}), problems)
    for k in np.flatnonzero(needed & ~counted.has_year.any(axis=0)).tolist():
        problems.error(
            tables[0].place(Key(frame.areas[k])),
            Text(
                "この地域の男女・年齢別の転入者数と転出者数がありません。", "This area has no migrants by sex and age."
            ),
            Text(
                "1年分以上を入力するか、「設定」シートで「移動の扱い」を変えてください。",
                "Enter at least one year, or change the migration method in 'Settings'.",
            ),
        )
    prior = bayes.Gamma.matching(moves.published_moments(counted.size))
    arriving, leaving = prior.given(counted.movers, counted.exposure).mean
    yearly = (arriving - leaving)[..., np.minimum(np.arange(len(frame.ages)), arriving.shape[-1] - 1)]
    return counted, bayes.five_year_net_rates(yearly, alive)
