"""The paper's variables that few planners have, derived from those that they do. A real figure always wins."""

import dataclasses
from collections.abc import Callable, Sequence

import numpy as np

from suikei.ages import Age, Ages, five_year_ages, fold, within
from suikei.arrays import Array, known_or, ratio
from suikei.economy import estimates, people
from suikei.economy.estimates import Mode
from suikei.economy.people import AGES, STEP
from suikei.economy.production import WORKING_AGES
from suikei_addin.models.economy import declarations as declared
from suikei_addin.models.economy import networks, prefectures
from suikei_addin.models.economy.demography import model_survival
from suikei_addin.tables import economic_items as statistics
from suikei_addin.tables import items
from suikei_addin.tables.areas import NATION, PREFECTURES
from suikei_addin.tables.block import Block, Key
from suikei_addin.tables.item import Item
from suikei_addin.tables.table import Table
from suikei_addin.text import Text, join
from suikei_addin.workbook.paths import Points, points

Tables = Callable[[Item], Table]

PRIVATE_SHARE, STEADY_GROWTH = 0.64, 0.01
COMMUTING_DECAY, _SMALLEST_SHARE = 3, 1e-4
ROAD_PER_STRAIGHT_KM, SHORTEST_FLIGHT_KM, MINUTES_PER_UNIT = 1.3, 400, 60
MODES = (Mode(150, 650, -1.5), Mode(30, 150, 0), Mode(10, 70, 1))
CENSUS_AGES = five_year_ages(85, start=15)
_MIGRANT_AGES = Age(5, 64)
_NEEDED = Text("（元の統計：{sources}）", " From: {sources}.")


class Derived:
    """The sheets of one workbook. ``censuses`` are in the model's classes, five-yearly up to the base year."""

    def __init__(self, tables: Tables, censuses: Points, years: Sequence[int]) -> None:
        self.tables, self.censuses, self.years, self.base = tables, censuses, years, years[0]
        self.blocks: dict[Item, Block] = {}
        given = points(tables(statistics.DISTANCE), PREFECTURES, self.base).values[0]
        given = known_or(given, given.T)
        self.distance = np.where(given > 0, given, ROAD_PER_STRAIGHT_KM * prefectures.straight_distances())
        # Each may build on the sheets before it.
        self._participation()
        self._commuting()
        self._workers_and_labour_share()
        self._capital()
        self._travel()
        self._college_intake()
        self._international()

    def _given(self, item: Item, ages: Ages = ()) -> Points:
        table = Table(item, [self.blocks[item]]) if item in self.blocks else self.tables(item)
        return points(table, PREFECTURES, self.base, ages)

    def _keep(
        self, item: Item, years: Sequence[int], values: Array, how: Text, used: Sequence[Item], ages: Ages = ()
    ) -> None:
        sources = join(dict.fromkeys(self.tables(each).source for each in used if self.tables(each)))
        source = how + (_NEEDED.format(sources=sources) if sources.ja else "")
        derived = _block(item, years, values.round(item.decimals), ages, source, estimated=True)
        self.blocks[item] = _overlaid(derived, copied(self.tables(item), self.base, ages), self.base)

    def _participation(self) -> None:
        years = self.censuses.years
        employed = self._given(statistics.EMPLOYED, CENSUS_AGES).exactly(years)
        working = 1 - self._given(statistics.UNEMPLOYMENT_RATE).joined(years)[..., None, None]
        rates = np.minimum(ratio(employed / working, fold(self.censuses.values, AGES, CENSUS_AGES), np.nan), 1)
        how = Text(
            "就業者数÷（1－完全失業率）÷人口。労働力状態が不詳の人の分だけ低く出ます。",
            "The employed over (1 - unemployment) over the population; too low by those whose status is unknown.",
        )
        self._keep(
            declared.PARTICIPATION, years, rates, how, (statistics.EMPLOYED, statistics.UNEMPLOYMENT_RATE), CENSUS_AGES
        )

    def _residents(self) -> Array:
        """Workers by residence, ``[census, area]``."""
        years = self.censuses.years
        rates = self._given(declared.PARTICIPATION, WORKING_AGES).exactly(years)
        force = (fold(self.censuses.values, AGES, WORKING_AGES) * rates).sum(axis=(-2, -1))
        working: Array = force * (1 - self._given(statistics.UNEMPLOYMENT_RATE).joined(years))
        return working

    def _commuting(self) -> None:
        leaving, arriving = (
            self._given(item).exactly([self.base])[0] for item in (statistics.COMMUTERS_OUT, statistics.COMMUTERS_IN)
        )
        residents, shares = self._residents()[-1], np.full(self.distance.shape, np.nan)
        if (leaving + arriving >= 0).all() and (leaving < residents).all():
            fitted = estimates.commuting_shares(residents, leaving, arriving, self.distance, COMMUTING_DECAY)
            away = np.where(
                (fitted < _SMALLEST_SHARE) | networks.WITHIN, np.nan, fitted.round(declared.COMMUTING.decimals)
            )
            shares = np.where(networks.WITHIN, 1 - np.nansum(away, axis=1, keepdims=True), away)
        how = Text(
            "距離の{decay}乗に反比例する流れを、各都道府県の流入・流出人口（通学者を含む）に合わせました。男女は同じ値です。",
            "Flows that fall with distance to the power {decay}, fitted to each prefecture's commuters in and out, "
            "students included. The same for both sexes.",
        ).format(decay=COMMUTING_DECAY)
        used = (statistics.COMMUTERS_IN, statistics.COMMUTERS_OUT, statistics.DISTANCE)
        self._keep(declared.COMMUTING, [self.base], np.repeat(shares[None, ..., None], 2, axis=-1), how, used)

    def _workers_and_labour_share(self) -> None:
        censuses, residents = self.censuses.years, self._residents()
        leaving, arriving = (
            self._given(item).exactly(censuses) for item in (statistics.COMMUTERS_OUT, statistics.COMMUTERS_IN)
        )
        at_work = residents + np.nan_to_num(
            arriving * ratio(leaving.sum(axis=1), arriving.sum(axis=1))[:, None] - leaving
        )
        counted = [year for year, values in zip(censuses, at_work, strict=True) if not np.isnan(values).any()]
        first = max([*counted[:1], self._given(statistics.GDP).years[0]])
        years = list(range(min(first, self.base), self.base + 1))
        how = Text(
            "国勢調査の常住地の就業者数＋流入人口－流出人口。国勢調査の間の年は直線で結びました。",
            "The census's employed residents plus commuters in less commuters out, on straight lines between censuses.",
        )
        used = (statistics.EMPLOYED, statistics.COMMUTERS_IN, statistics.COMMUTERS_OUT)
        self._keep(statistics.WORKERS, years, Points(self.base, censuses, at_work).joined(years), how, used)

        share = self._given(statistics.RESIDENT_LABOUR_SHARE)
        at_work_per_resident = Points(self.base, censuses, at_work / residents).joined(share.years)
        how = Text(
            "県民雇用者報酬÷県内総生産に、従業地の就業者数÷常住地の就業者数を掛けました。",
            "Residents' pay over GDP, times workers by place of work over workers by residence.",
        )
        values = np.minimum(share.values * at_work_per_resident, 1)
        self._keep(declared.LABOUR_SHARE, share.years, values, how, (statistics.RESIDENT_LABOUR_SHARE, *used))

    def _capital(self) -> None:
        total = self._given(statistics.TOTAL_INVESTMENT)
        given = [year for year, values in zip(total.years, total.values, strict=True) if not np.isnan(values).all()]
        years = list(range(min([*given, self.base]), max([*given, self.base]) + 1))
        investment, past = PRIVATE_SHARE * total.joined(years), years.index(self.base) + 1
        capital = estimates.perpetual_inventory(investment[:past], declared.USUAL_RETIREMENT, STEADY_GROWTH)
        private = Text(
            "総固定資本形成の{share:.0%}を民間設備投資とみなしました（Suikei の仮定）。",
            "Suikei takes {share:.0%} of total investment as private business investment. ",
        ).format(share=PRIVATE_SHARE)
        how = private + Text(
            "年{growth:.0%}で伸びる定常状態から、除却率 {retirement} の恒久棚卸法で積み上げています。",
            "Perpetual inventory with retirement of {retirement}, from a steady state that grows {growth:.0%} a year.",
        ).format(growth=STEADY_GROWTH, retirement=declared.USUAL_RETIREMENT)
        self._keep(declared.CAPITAL, years[:past], capital, how, (statistics.TOTAL_INVESTMENT,))

        yearly = investment / self._given(statistics.GDP).joined([year - 1 for year in years])
        shown = sorted({*(year for year in years if year >= self.base and not (year - self.base) % STEP), years[-1]})
        means = np.array(
            [yearly[max(years.index(year) + 1 - STEP, 0) : years.index(year) + 1].mean(axis=0) for year in shown]
        )
        how = private + Text(
            "それを前年度の県内総生産で割り、5年間で平均しています。",
            "It is divided by the year before's GDP, and averaged over five years.",
        )
        self._keep(declared.INVESTMENT_RATIO, shown, means, how, (statistics.TOTAL_INVESTMENT, statistics.GDP))

    def _travel(self) -> None:
        island = np.array(PREFECTURES) == prefectures.OKINAWA
        by_land = ~(island[:, None] | island)
        available = np.array([(self.distance >= SHORTEST_FLIGHT_KM) | ~by_land, by_land, by_land])
        times, shares = estimates.travel(self.distance, MODES, available, MINUTES_PER_UNIT)
        shares = shares.round(declared.SHARES[0].decimals)
        shares += (np.arange(len(MODES))[:, None, None] == shares.argmax(axis=0)) * (1 - shares.sum(axis=0))
        one_way = np.triu(~networks.WITHIN)
        distance = Text(
            "実際の時刻表や旅客数ではありません。距離は県庁間の道路距離（なければ直線距離の{road}倍）です。",
            " This is no timetable or passenger count. Distance is by road between the capitals, else {road} times the straight line.",
        ).format(road=ROAD_PER_STRAIGHT_KM)
        for mode, time_item, share_item, time, share in zip(
            MODES, declared.TIMES, declared.SHARES, times, shares, strict=True
        ):
            how = Text(
                "{access:g}分＋距離÷時速{speed:g}km。", "{access:g} minutes plus distance at {speed:g} km/h."
            ).format(access=mode.access_minutes, speed=mode.km_per_hour)
            self._keep(
                time_item, [self.base], np.where(one_way, time, np.nan)[None], how + distance, (statistics.DISTANCE,)
            )
            how = Text(
                "距離から求めた所要時間が短い機関ほど選ばれるとしました。", "A logit on the times that distance gives."
            )
            self._keep(
                share_item, [self.base], np.where(one_way, share, np.nan)[None], how + distance, (statistics.DISTANCE,)
            )

    def _college_intake(self) -> None:
        years = self.censuses.years[1:]
        thirteen = self.censuses.values[:-1, ..., AGES.index(Age(13, 13))].sum(axis=-1)
        rates = ratio(self._given(statistics.COLLEGE_ENTRANTS).exactly(years), thirteen, np.nan)
        how = Text(
            "入学者数÷5年前の13歳人口（「人口」シートの値）。",
            "Entrants over those aged 13 five years before in the sheet 'Population'.",
        )
        self._keep(declared.COLLEGE_INTAKE, years, rates, how, (statistics.COLLEGE_ENTRANTS,))

    def _international(self) -> None:
        table = self.tables(items.NATIONAL_PROJECTION)
        ends = [year for year in table.years if year - STEP in table.years and not (year - self.base) % STEP]
        ends = [year for year in ends if self.base < year <= self.years[-1]]
        moving = within(AGES, _MIGRANT_AGES)
        migrants = np.full((len(ends), 2, len(AGES)), np.nan)
        if ends:
            opening, closing = (table.grid([NATION], [year - back for year in ends], AGES)[:, 0] for back in (STEP, 0))
            survival = model_survival(self.tables(items.LIFE_EXPECTANCY), self.tables(items.DEATH_RATE), ends)
            cohorts = people.cohorts_of(self.censuses.values[-1])
            national = (survival * cohorts).sum(axis=1) / np.maximum(cohorts.sum(axis=0), 1)
            migrants = (closing - people.cohorts_of(opening) * national) * moving
            if ends[0] > self.base + STEP:
                ends, migrants = [self.base + STEP, *ends], np.concatenate([migrants[:1], migrants])
        how = Text(
            "全国推計人口のコーホートの増減から、死亡の分を除きました（5～64歳。その上は 0）。",
            "The change in the national projection's cohorts that deaths do not explain, at ages 5-64; 0 above.",
        )
        self._keep(declared.INTERNATIONAL, ends, migrants[..., STEP:], how, (items.NATIONAL_PROJECTION,), AGES[STEP:])


def _block(item: Item, years: Sequence[int], values: Array, ages: Ages, source: Text, *, estimated: bool) -> Block:
    return Block.from_grid(
        item,
        values,
        years=years,
        areas=PREFECTURES if "area" in item.keys else None,
        to_areas=PREFECTURES if "to_area" in item.keys else None,
        ages=ages,
        source=source,
        estimated=estimated,
    )


def copied(table: Table, base: int, ages: Ages = ()) -> Block:
    """A table's rows for the prefectures, and the nation's where the model compares with it."""
    given = points(table, PREFECTURES, base, ages)
    block = _block(table.item, given.years, given.values, ages, table.source, estimated=table.estimated)
    if table.item not in declared.NATIONAL or NATION not in table.areas:
        return block
    nation = Block.from_grid(table.item, points(table, [NATION], base).values, years=given.years, areas=[NATION])
    return dataclasses.replace(block, keys=[*nation.keys, *block.keys], values=np.vstack([nation.values, block.values]))


def _overlaid(derived: Block, real: Block, base: int) -> Block:
    """The real rows alone if they reach every prefecture, since two sources would break a series; else both."""
    is_travel = derived.item in (*declared.TIMES, *declared.SHARES)
    if not derived.keys or not real.keys:
        return derived if derived.keys else real
    reached, wanted = {key.area for key in real.keys if (key.year or 0) <= base}, {key.area for key in derived.keys}
    if "area" not in derived.item.keys or (len(reached) >= len(wanted) and not is_travel):
        return real

    def group(key: Key) -> object:
        return (frozenset(key[:2]), key.year) if is_travel else key._replace(to_area=None)

    taken = set(map(group, real.keys))
    kept = [row for row, key in enumerate(derived.keys) if group(key) not in taken]
    source = (
        real.source if not kept else join((derived.source, Text("一部は実数：", " Partly real: "), real.source), "")
    )
    keys, values = [*real.keys, *(derived.keys[row] for row in kept)], np.vstack([real.values, derived.values[kept]])
    order = sorted(range(len(keys)), key=lambda row: [part or 0 for part in keys[row]])
    return Block(
        derived.item, [keys[row] for row in order], values[order], derived.ages, source=source, estimated=bool(kept)
    )
