"""The net rates that the pool implies, what holding them would do, and the assumptions used."""

import numpy as np

from suikei import life_table, pool
from suikei.arrays import Array, Integers, Mask, ratio
from suikei_addin.models.pool.declarations import AGES, SINGLE_MOTHERS, TOKYO
from suikei_addin.models.pool.flow_sheets import regions
from suikei_addin.models.pool.migration import Migration
from suikei_addin.report.model import SIGNED, Block, Chart, Column, Listing, Paragraph, Series, Sheet, Styled, Value
from suikei_addin.report.style import DERIVED_FILL
from suikei_addin.results.assumed import LEGEND, Line, assumed_listing
from suikei_addin.results.net_rates import RATE, cohort_listing
from suikei_addin.results.projections import Projections
from suikei_addin.results.totals import YEAR_COLUMN
from suikei_addin.tables import items, labels
from suikei_addin.text import SENTENCE_GAP, Text, Words
from suikei_addin.workbook.filled import Assumed, Origin

_DEFINITION = Text(
    "コーホートの5年間の転入超過数÷期首の人口。転出率と配分率が一定でも、純移動率は変わっていきます。",
    "A cohort's net arrivals over five years, per person at the start. They drift even though out-rates and shares stay.",
)
_CHOOSE = Text(
    "ほかの都道府県は、「設定」の「グラフにする地域」で選びます。",
    "Choose another prefecture as 'Area to chart' in 'Settings'.",
)


def net_rates_sheet(found: Projections, net: Array, cohorts: Array) -> Sheet:
    title = Text("5年間の純移動率（基準推計）", "Five-year net migration rates in the baseline")
    ends = found.years[5::5]
    if not ends:
        short = Text("推計期間が5年に満たないため、求められません。", "The projection is shorter than five years.")
        return Sheet(Text("純移動率", "Net rates"), title, [Paragraph(short, "note")])
    groups: list[tuple[Words, Mask]] = (
        [*regions(found).items()] if found.in_focus.all() else [(found.name, found.in_focus)]
    )
    blocks: list[Block] = [Paragraph(_DEFINITION + SENTENCE_GAP + _CHOOSE, "note")]
    for name, inside in groups:
        rates = ratio(net[:, inside].sum(axis=1), cohorts[:, inside].sum(axis=1), np.nan)
        for sex, label in enumerate(labels.SEXES):
            heading = Text("{name}：{sex}", "{name}: {sex}").format(name=name, sex=label)
            blocks.append(cohort_listing(heading, ends, found.classes[1:], rates[:, sex]))
    return Sheet(Text("純移動率", "Net rates"), title, blocks)


def invented_sheet(found: Projections, plain: pool.Projection) -> Sheet:
    """The baseline beside the same run on net rates, whose gains and losses stop cancelling."""
    pooled, held = (people[found.shown].sum(axis=(2, 3)) for people in (found.baseline.population, plain.population))
    yearly = (plain.arrivals - plain.leavers).sum(axis=1)
    invented = np.concatenate([[0], yearly.cumsum()]).round(3)
    models = [Column(Text("プールモデル", "Pool model")), Column(Text("純移動率モデル", "Net rates"))]
    difference = Column(Text("差", "Difference"), SIGNED)
    nation = Listing(
        Text("全国の総人口", "Japan's population"),
        [
            YEAR_COLUMN,
            *models,
            difference,
            Column(Text("転入超過の\n全国計（累計）", "Net arrivals in\nall Japan, to date"), SIGNED),
        ],
        [
            [found.years[k], in_pool, on_rates, round(on_rates - in_pool, 3), invented[k]]
            for k, in_pool, on_rates in zip(found.shown, pooled.sum(axis=1), held.sum(axis=1), strict=True)
        ],
        items.PEOPLE,
        Text(
            "「差」には、生み出された人の出生と死亡も含まれます。",
            "The difference also holds those people's births and deaths.",
        ),
    )
    by_area = Listing(
        Text("{year}年の都道府県別の総人口", "Prefectures in {year}").format(year=found.years[-1]),
        [Column(Text("都道府県", "Prefecture")), *models, difference],
        list(zip(map(found.gazetteer.name, found.areas), pooled[-1], held[-1], held[-1] - pooled[-1], strict=True)),
        items.PEOPLE,
    )
    lead = Text(
        "国内の転入超過は、全国で足せば0になるはずです。プールモデルでは毎年0ですが、1年目の純移動率を固定して同じ推計をすると、"
        "{year}年までに{n:,.0f}人が{what}。",
        "Net arrivals from within Japan must sum to zero, as they do every year in the pool model. "
        "Holding the first year's net rates instead {what} {n:,.0f} people by {year}.",
    ).format(
        year=found.years[-1],
        n=abs(invented[-1]),
        what=Text("計算の上で生み出されます", "invents") if invented[-1] >= 0 else Text("計算の上で消えます", "loses"),
    )
    title = Text("純移動率モデルが生み出す人口（累計）", "People invented by net rates, to date")
    chart = Chart(title, nation, [Series(4, "column")], items.PEOPLE, height=260)
    return Sheet(
        Text("純移動率モデル", "Net-rate run"),
        Text("純移動率モデルとの比較（基準推計）", "The baseline under plain net rates"),
        [Paragraph(lead, "lead"), chart, nation, by_area],
    )


def assumptions_sheet(
    found: Projections, migration: Migration, survival: Assumed, survival_how: Text, tfr: Assumed, pattern: Assumed
) -> Sheet:
    area = found.areas.index(found.focus if found.focus in found.areas else TOKYO)
    name, shown = found.gazetteer.name(found.areas[area]), [1, *found.shown[2::2]]
    expectancy = life_table.life_expectancy(survival.values[shown, area], 1)
    derived = np.full(len(shown), Origin.DERIVED)
    lines: list[Line] = [
        (items.TFR.title, tfr.values[shown, area], tfr.origin[shown, area], "0.00"),
        *(
            (
                items.LIFE_EXPECTANCY.title + Text("・{sex}（年）", ", {sex} (years)").format(sex=label),
                expectancy[:, sex],
                derived,
                "0.00",
            )
            for sex, label in enumerate(labels.SEXES)
        ),
    ]
    levels = assumed_listing(
        Text("{name}：出生率と平均寿命", "{name}: fertility and life expectancy").format(name=name),
        [labels.year(found.years[k]) for k in shown],
        lines,
        Text(
            "「主な由来」は合計特殊出生率のものです。平均寿命は、生残率から求めた値です。",
            "The main origin is the TFR's. Life expectancy is computed from survival.",
        ),
        main=tfr.origin[shown, area],
    )
    rates = {
        Text("転出率", "Out-rate"): migration.out_rate,
        Text("配分率", "Share"): migration.share,
        Text("生残率", "Survival"): survival,
    }
    columns = [Column(Text("年齢", "Age"))]
    columns += [Column(rate + "\n" + sex, RATE) for rate in rates for sex in labels.SEXES]
    cells = [_cells(each.values[1, area, sex], each.origin[1, area, sex]) for each in rates.values() for sex in (0, 1)]
    fertility = _cells(tfr.values[1, area] * pattern.values[1, area], pattern.origin[1, area])
    mothers = dict(zip(SINGLE_MOTHERS, fertility, strict=True))
    rows: list[list[Value]] = [
        [labels.age(age, 1), *own, mothers.get(age)] for age, *own in zip(AGES, *cells, strict=True)
    ]
    by_age = Listing(
        Text("{name}：各歳の仮定値（{period}）", "{name}: rates by age, {period}").format(
            name=name, period=labels.year(found.years[1], 1)
        ),
        [*columns, Column(Text("出生率", "Fertility"), RATE)],
        rows,
        note=Text(
            "出生率は、矢印の右側の年齢の女性1人あたりの出生数です。",
            "Fertility is births per woman of the age after the arrow.",
        ),
    )
    notes = [
        LEGEND + SENTENCE_GAP + _CHOOSE,
        Text("転出率・配分率の推計値：", "Estimated out-rates and shares: ") + migration.how,
        Text("生残率の推計値：", "Estimated survival: ") + survival_how,
        Text(
            "出生率の推計値：全国の年齢別の形を、都道府県の合計特殊出生率（空欄なら社人研2018年推計の値）に合わせました。"
            "出生数には合わせていないため、届出の数とは少しずれます（Suikei 独自の方法。論文は都道府県の各歳別出生数を使います）。",
            "Estimated fertility: Japan's age pattern, scaled to the prefecture's TFR, or if that is blank to IPSS's of 2018. "
            "It is not fitted to registered births, and so differs a little from them. The method is Suikei's own: the "
            "paper has each prefecture's births by single age.",
        ),
    ]
    return Sheet(
        Text("仮定値", "Assumptions"),
        Text("使った仮定値とその由来（基準推計）", "The baseline's assumptions and their origin"),
        [*(Paragraph(note, "note") for note in notes), levels, by_age],
    )


def _cells(values: Array, origin: Integers) -> list[Styled]:
    derived = np.broadcast_to(origin == Origin.DERIVED, values.shape)
    return [Styled(value, fill=DERIVED_FILL if each else None) for value, each in zip(values, derived, strict=True)]
