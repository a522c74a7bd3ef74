"""Bayes estimates with their intervals: in the engine for all Japan, and one town's workbook."""

from functools import partial
from pathlib import Path

import numpy as np

from suikei import bayes
from suikei_addin.published.sizes import size_class
from suikei_addin.tables import items
from suikei_addin.tables.folder import Data
from suikei_addin.workbook import moves, register
from timing import recalculation, seconds, show


def measure(tables: Path, scratch: Path) -> None:
    """The populations are real. No table has all Japan's migrants by age, so they are drawn from the published priors."""
    table = Data([tables / "japan"])[items.REGISTER_POPULATION]
    people = table.grid(table.areas, [2014, 2015, 2016, 2017], register.AGES)
    size, random = people.sum(axis=(2, 3)).mean(axis=0), np.random.default_rng(0)
    prior = bayes.Gamma.matching(moves.published_moments(size))
    movers = random.poisson(random.gamma(prior.shape, 1 / prior.rate) * bayes.person_years(people)).astype(float)

    def estimate(family: type[bayes.Distribution]) -> bayes.Estimates:
        exposure, stratum = bayes.person_years(people), size_class(size)
        priors = bayes.choose_priors(family, movers / exposure, stratum, 10, moves.published_moments(size))
        return bayes.estimate(priors, movers, exposure)

    for family in (bayes.Gamma, bayes.Beta):
        what = f"rates: {len(size):,} municipalities in the engine, {family.__name__.lower()}"
        show(what, seconds(partial(estimate, family), repeats=3), 1, "s")
    town = ("--data", tables / "japan", "--data", tables / "wakayama", "--area", "田辺市")
    show("rates: one town", recalculation("rates", scratch, *town).seconds, 2, "s")
