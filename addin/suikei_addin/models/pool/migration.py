"""Out-migration rates and allocation shares: as entered, else from one year's leavers and arrivals."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from suikei import flows
from suikei.ages import five_year_ages, fold, nests, split
from suikei.arrays import Array, ratio
from suikei.frozen import frozen
from suikei.pool import rescaled
from suikei_addin.models.pool.declarations import (
    AGES,
    IN_MIGRANTS,
    MIGRATION_YEAR,
    OUT_MIGRANTS,
    OUT_RATE_SHEET,
    SHARE_SHEET,
    TOP,
)
from suikei_addin.models.pool.frame import Frame
from suikei_addin.problems import Place, Problems
from suikei_addin.published import schedules
from suikei_addin.tables import items
from suikei_addin.tables.block import Key
from suikei_addin.tables.table import Table
from suikei_addin.text import Text
from suikei_addin.workbook import counts, pooling
from suikei_addin.workbook.filled import Assumed, Origin
from suikei_addin.workbook.mortality import derived_survival

_CLASSES = five_year_ages(TOP)
_MOST_IMBALANCE = 0.02
_ByYear = dict[int, Callable[[], Array | None]]
"""For each year that has migrants, as ``Lever.observed``."""
_FROM_TOTALS = Text(
    "年齢別の移動者数がないため、{year}年の男女別の総数に合うよう、標準的な年齢別移動率（Kakihara ほか 2020）{census}から推計しました（Suikei 独自の方法）。",
    "Migrants by age are not given, so they were estimated from {year}'s totals by sex and the usual rates by age "
    "(Kakihara et al. 2020){census}. The method is Suikei's own.",
)
_FROM_AGES = Text(
    "{year}年の年齢別の転出者数・転入者数から求めました（年齢階級の中は、標準的な形で各歳に分けた推計値）。",
    "From {year}'s leavers and arrivals by age; any wider class is split by a model profile.",
)


@frozen
class Migration:
    year: int
    out_rate: Assumed
    share: Assumed
    out_rates_of: _ByYear
    shares_of: _ByYear
    how: Text

    def place(self, frame: Frame, year: int, area: int, sex: int, age: int) -> Place:
        """The input behind an out-rate that exceeds survival."""
        if self.out_rate.origin[year, area, sex, age] != Origin.DERIVED:
            return frame.place(OUT_RATE_SHEET, year, area, sex, age)
        return frame.inputs[OUT_MIGRANTS].place(Key(frame.areas[area], None, self.year, sex), AGES[age])


@cache
def usual_rates() -> Array:
    """The published yearly out-migration rates of cities, joined by straight lines between the classes' middles."""
    middles = [band.low + 2 for band in _CLASSES]
    rates = schedules.migration_profile("out", "50k_and_over", _CLASSES)
    return np.array([np.interp(range(TOP + 1), middles, by_age) for by_age in rates])


def read_migration(frame: Frame, problems: Problems) -> Migration:
    inputs = frame.inputs
    tables = inputs[OUT_MIGRANTS], inputs[IN_MIGRANTS]
    year = inputs.settings[MIGRATION_YEAR] or frame.years[0]
    leavers, arrivals = _by_age(frame, *tables, year)
    _check_balance(tables[1], year, leavers, arrivals, problems)
    even = rescaled(frame.base, 1 / len(frame.areas))
    out_rates = _by_year(frame, tables[0], year, leavers, lambda people: ratio(people, frame.base))
    shares = _by_year(frame, tables[1], year, arrivals, lambda people: rescaled(people, even))
    out_rate = frame.entered_or(OUT_RATE_SHEET, 0.0 if (own := out_rates[year]()) is None else own, problems)
    share = frame.entered_or(SHARE_SHEET, even if (own := shares[year]()) is None else own, problems)
    for table, assumed in zip(tables, (out_rate, share), strict=True):
        if assumed.origin[1:].min() == Origin.DERIVED:
            _require(frame, table, year, problems)
    census = Text("と、国勢調査2回分から分かる純移動", ", and the net flows that two censuses imply")
    how = _FROM_AGES if all(table.blocks[0].ages for table in tables) else _FROM_TOTALS
    return Migration(
        year,
        out_rate,
        Assumed(pooling.entered_shares(frame, SHARE_SHEET, share, problems), share.origin),
        out_rates,
        shares,
        how.format(year=year, census="" if frame.earlier is None else census),
    )


def _require(frame: Frame, table: Table, year: int, problems: Problems) -> None:
    if any(key.year in (year, None) for block in table.blocks for key in block.keys):
        totals = table.grid(frame.areas, [year])[..., None]
        counts.require(table, frame.areas, [year], AGES, totals, problems)
        return
    problems.error(
        table.place(),
        Text("{year}年の行がありません。", "There are no rows for {year}.").format(year=year),
        Text(
            "47都道府県の男女別の人数を入力するか、「設定」の「{setting}」を入力のある年にしてください。",
            "Enter the 47 prefectures by sex, or set '{setting}' to a year that is there.",
        ).format(setting=MIGRATION_YEAR.label),
    )


def _check_balance(table: Table, year: int, leavers: Array, arrivals: Array, problems: Problems) -> None:
    if abs(arrivals.sum() - leavers.sum()) > _MOST_IMBALANCE * leavers.sum():
        problems.warn(
            table.place(),
            Text(
                "{year}年の転入者の合計（{arrived:,.0f}人）が、転出者の合計（{left:,.0f}人）と合いません。転出者の合計に合わせました。",
                "The arrivals of {year} ({arrived:,.0f}) differ from its leavers ({left:,.0f}), and were scaled to them.",
            ).format(year=year, arrived=arrivals.sum(), left=leavers.sum()),
            Text(
                "どちらも都道府県間の移動だけの人数か、確かめてください。",
                "Check that both count only moves between prefectures.",
            ),
        )


def _by_age(frame: Frame, leaving: Table, arriving: Table, year: int) -> tuple[Array, Array]:
    """The year's leavers and arrivals ``[area, sex, age]``: as counted where the sheet has ages, else fitted."""
    gross = frame.base * usual_rates()
    totals = [table.grid(frame.areas, [year])[0] for table in (leaving, arriving)]
    fitted = (gross, gross)
    if not np.isnan(totals).any():
        fitted = flows.fitted_flows(gross, frame.base * _census_net_rates(frame), *totals)
    leavers, arrivals = (
        _counted(frame, table, year, guess) for table, guess in zip((leaving, arriving), fitted, strict=True)
    )
    return leavers, arrivals


def _counted(frame: Frame, table: Table, year: int, guess: Array) -> Array:
    """A year's migrants by single age, with whatever the sheet lumps together split like ``guess``."""
    given = table.blocks[0].ages
    bands = given if given and nests(AGES, given) else AGES if given else ()
    if not bands:
        return flows.scaled_to(guess, table.grid(frame.areas, [year])[0])
    counted = table.grid(frame.areas, [year], bands, shape=guess.sum(axis=0) if bands == AGES else None)[0]
    return counted if bands == AGES else split(counted, bands, AGES, guess)


def _by_year(frame: Frame, table: Table, year: int, usual: Array, rates: Callable[[Array], Array]) -> _ByYear:
    """``usual`` are the migrants of ``year``. A year without ages keeps each prefecture's age pattern of those."""

    @cache
    def of(each: int) -> Array | None:
        people = usual if each == year else _counted(frame, table, each, usual)
        return None if np.isnan(people).any() else rates(people)

    return {each: partial(of, each) for each in (year, *table.years)}


def _census_net_rates(frame: Frame) -> Array:
    if frame.earlier is None:
        return np.zeros_like(frame.base)
    inputs = frame.inputs
    survival = derived_survival(
        inputs[items.LIFE_EXPECTANCY], inputs[items.DEATH_RATE], frame.areas, frame.years[:1], TOP
    )
    earlier, later = (fold(people, AGES, _CLASSES) for people in (frame.earlier, frame.base))
    return flows.yearly_net_rates(flows.internal_net_rates(earlier, later, survival[0]), usual_rates())
