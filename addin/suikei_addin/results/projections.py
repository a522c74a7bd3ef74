"""Population projections in the one form that the shared result sheets read, whatever model made them."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from suikei.ages import Age, Ages, band_total, five_year_ages, fold
from suikei.arrays import AGE, SEX, Array, Mask
from suikei.frozen import frozen
from suikei_addin.problems import Problems
from suikei_addin.scenarios.sheet import unknown_area
from suikei_addin.tables import areas as geography
from suikei_addin.tables.gazetteer import Gazetteer
from suikei_addin.tables.records import Record
from suikei_addin.tables.table import Table
from suikei_addin.text import Text, Words
from suikei_addin.workbook.settings import FOCUS, PYRAMID_YEAR

if TYPE_CHECKING:
    from suikei.cohort import Projection

CHILDREN, WORKING, ELDERLY, OLDEST, YOUNG_WOMEN = Age(0, 14), Age(15, 64), Age(65), Age(75), Age(20, 39)
BANDS = (CHILDREN, WORKING, ELDERLY)
ROUNDING = Text(
    "四捨五入のため、内訳の合計が総数と一致しないことがあります。", "Rounded figures may not add up exactly."
)


@frozen
class Outlook:
    """One scenario. Flows are those of the step that ends in each year after the first."""

    name: str
    label: Words
    population: Array  # [year, area, sex, age]
    births: Array  # [step, area]
    deaths: Array
    net_migration: Array
    in_migrants: Array | None = None
    out_migrants: Array | None = None

    @classmethod
    def of_cohorts(cls, name: str, label: Words, result: "Projection") -> "Outlook":
        deaths, moved = (flow.sum(axis=(SEX, AGE)) for flow in (result.deaths, result.net_migration))
        return cls(name, label, result.population, result.births.sum(axis=-1), deaths, moved)


@frozen
class Projections:
    years: Sequence[int]  # five-yearly or yearly, from the base year
    areas: Sequence[str]
    ages: Ages  # five-year classes or finer
    outlooks: Sequence[Outlook]  # the baseline first
    gazetteer: Gazetteer
    focus: str  # an area, one that contains some, or TOTAL
    history: Table | None = None  # censuses
    reference: Table | None = None  # an official projection
    births_estimated: bool = False  # worked back from a child-woman ratio

    @property
    def baseline(self) -> Outlook:
        return self.outlooks[0]

    @cached_property
    def shown(self) -> list[int]:
        """The positions of the years that tables show: every fifth, and the last."""
        return [k for k, year in enumerate(self.years) if (year - self.years[0]) % 5 == 0 or year == self.years[-1]]

    @cached_property
    def shown_years(self) -> list[int]:
        return [self.years[k] for k in self.shown]

    @cached_property
    def classes(self) -> Ages:
        return five_year_ages(self.ages[-1].low // 5 * 5)

    @cached_property
    def in_focus(self) -> Mask:
        return np.array([geography.contains(self.focus, area) for area in self.areas])

    @cached_property
    def focus_areas(self) -> list[str]:
        return [area for area, inside in zip(self.areas, self.in_focus, strict=True) if inside]

    @cached_property
    def name(self) -> Words:
        """What the sheets call the area in focus. A part of a prefecture is never called by the prefecture's name."""
        count = len(self.focus_areas)
        whole = self.focus if self.focus != geography.TOTAL else geography.NATION
        if self.focus in self.areas:
            return self.gazetteer.name(self.focus)
        if len(towns := {area[:5] for area in self.focus_areas}) == 1:
            words = Text("{name}（{n:,}地区の合計）", "{name} (sum of {n:,} districts)")
            return words.format(name=self.gazetteer.name(towns.pop()), n=count)
        if geography.cover(whole, self.focus_areas):
            name = Text("全国", "Japan") if whole == geography.NATION else self.gazetteer.name(whole)
            return Text("{name}（{n:,}地域の合計）", "{name} (sum of {n:,} areas)").format(name=name, n=count)
        return Text("{n:,}地域の合計", "the {n:,} areas together").format(n=count)

    def titled(self, title: Text) -> Text:
        return Text("{title}：{name}", "{title}: {name}").format(title=title, name=self.name)

    def people(self, outlook: Outlook) -> Array:
        """The area in focus in the years shown, as ``[year, sex, five-year class]``."""
        return self._people[outlook.name]

    @cached_property
    def _people(self) -> dict[str, Array]:
        return {each.name: fold(self.by_area(each).sum(axis=1), self.ages, self.classes) for each in self.outlooks}

    def by_area(self, outlook: Outlook) -> Array:
        """The areas in focus in the years shown, as ``[year, area, sex, age]``."""
        if not self.in_focus.all():
            return outlook.population[np.array(self.shown)[:, None], self.in_focus]
        steps = set(np.diff(self.shown).tolist())
        return outlook.population[:: steps.pop()] if len(steps) == 1 else outlook.population[self.shown]

    def flow(self, counts: Array) -> Array:
        """A flow ``[step, area]`` of the area in focus, summed between the years shown."""
        return np.add.reduceat(counts[:, self.in_focus].sum(axis=1), self.shown[:-1])

    def band(self, people: Array, band: Age) -> Array:
        """Both sexes of an age band, from what ``people`` gives."""
        return band_total(people.sum(axis=-2), self.classes, band)

    @cached_property
    def observed(self) -> dict[int, Array]:
        """Each census that covers the whole area in focus, as ``[sex, five-year class]``."""
        if not self.history:
            return {}
        counts = self.history.grid(self.focus_areas, self.history.years, self.classes).sum(axis=1)
        return {
            year: count for year, count in zip(self.history.years, counts, strict=True) if not np.isnan(count).any()
        }

    @cached_property
    def official(self) -> dict[int, float]:
        """The official projection's totals for the area in focus, where it has them all."""
        if not self.reference:
            return {}
        years = [year for year in self.reference.years if self.years[0] <= year <= self.years[-1]]
        totals = self.reference.totals(self.focus_areas, years).sum(axis=1)
        whole = self.focus if self.focus != geography.TOTAL else geography.NATION
        if geography.cover(whole, self.focus_areas):
            totals = np.where(np.isnan(totals), self.reference.totals([whole], years)[:, 0], totals)
        return {year: float(total) for year, total in zip(years, totals, strict=True) if not np.isnan(total)}


def chosen_focus(settings: Record, areas: Sequence[str], problems: Problems) -> str:
    """The area that 設定 asks to chart: by default the only one, or the total."""
    focus = settings[FOCUS] or geography.TOTAL
    inside = [area for area in areas if geography.contains(focus, area)]
    if not inside:
        remedy = Text(
            "推計する地域のどれかを指定するか、空欄にしてください。", "Name one of its areas, or leave it blank."
        )
        problems.error(settings.place(FOCUS), unknown_area(focus)[0], remedy)
    return inside[0] if len(inside) == 1 else focus


def chosen_pyramid_year(settings: Record, years: Sequence[int], problems: Problems) -> int:
    year = settings[PYRAMID_YEAR] or years[-1]
    if year not in years:
        problems.error(settings.place(PYRAMID_YEAR), *not_projected(year, years))
    return year


def not_projected(year: int, years: Sequence[int]) -> tuple[Text, Text]:
    remedy = Text(
        "{first}年から{last}年までの、{step}年おきの年にしてください。",
        "Choose a year from {first} to {last}, in steps of {step}.",
    )
    return (
        Text("{year}年は推計していません。", "{year} is not projected.").format(year=year),
        remedy.format(first=years[1], last=years[-1], step=years[1] - years[0]),
    )
