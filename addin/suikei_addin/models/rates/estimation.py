"""Priors and posteriors as the workbook's settings ask for them."""

import numpy as np

from suikei import bayes
from suikei.arrays import Integers
from suikei.frozen import frozen
from suikei_addin.models.rates.declarations import FAMILIES, FAMILY, LEAST_AREAS, LIMITS, SOURCE
from suikei_addin.published.sizes import size_class
from suikei_addin.tables.records import Record
from suikei_addin.text import Text
from suikei_addin.workbook.moves import Moves, published_moments


@frozen
class Strata:
    limits: tuple[float, ...]
    of_area: Integers

    def name(self, stratum: int) -> Text:
        if stratum == 0:
            return Text("{high:,.0f}人未満", "under {high:,.0f}").format(high=self.limits[0])
        if stratum == len(self.limits):
            return Text("{low:,.0f}人以上", "{low:,.0f} and over").format(low=self.limits[-1])
        return Text("{low:,.0f}～{high:,.0f}人", "{low:,.0f}-{high:,.0f}").format(
            low=self.limits[stratum - 1], high=self.limits[stratum] - 1
        )

    @property
    def members(self) -> list[tuple[Text, Integers]]:
        """The name and the areas of each stratum that has any."""
        return [(self.name(k), np.flatnonzero(self.of_area == k)) for k in sorted(set(self.of_area.tolist()))]


def strata(moves: Moves, limits: tuple[float, ...]) -> Strata:
    return Strata(limits, size_class(moves.size, limits))


def priors(moves: Moves, settings: Record, family: str = "", limits: tuple[float, ...] | None = None) -> bayes.Priors:
    """Given ``limits``, they are fitted wherever they can be, whatever the settings say."""
    fitted = limits is not None or settings[SOURCE] == "fitted"
    cuts = settings[LIMITS] if limits is None else limits
    return bayes.choose_priors(
        FAMILIES[family or settings[FAMILY]],
        moves.raw,
        size_class(moves.size, cuts),
        settings[LEAST_AREAS] if fitted else len(moves.size) + 1,
        published_moments(moves.size),
    )
