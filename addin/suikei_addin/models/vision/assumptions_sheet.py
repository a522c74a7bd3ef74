"""The sheet of the assumptions used."""

from collections.abc import Sequence

import numpy as np

from suikei import life_table
from suikei.ages import band_total
from suikei.arrays import FEMALE, Integers, ratio
from suikei.cohort import Projection
from suikei_addin.models.vision import districts, fertility, migration_notes, survival
from suikei_addin.models.vision.baseline import Baseline
from suikei_addin.models.vision.declarations import COHORT_CHANGE, MIGRATION, STEP
from suikei_addin.published.schedules import MOTHER_AGES
from suikei_addin.report.model import SIGNED, Block, Column, Listing, Paragraph, Sheet, Styled, Value
from suikei_addin.results.assumed import LEGEND, Line, assumed_listing
from suikei_addin.results.net_rates import RATE, period_heads
from suikei_addin.results.projections import Projections
from suikei_addin.tables import items, labels
from suikei_addin.tables.item import Item
from suikei_addin.text import SENTENCE_GAP, Text, Words, join
from suikei_addin.workbook.filled import Assumed, Origin
from suikei_addin.workbook.kind import Inputs, Run

_MOST_AREAS = 12
_SPLIT = Text(
    "正の率は、基準年の人口で「全国のほかの地域の人口に対する率」に直して使います（Suikei の解釈）。",
    "A positive rate is restated over the rest of the nation on the base year's cohorts (Suikei's reading).",
)


def assumptions_sheet(inputs: Inputs, baseline: Baseline, runs: Sequence[Run[Projection]], found: Projections) -> Sheet:
    shown = np.flatnonzero(found.in_focus).tolist()
    intro = LEGEND
    if len(shown) > _MOST_AREAS:
        shown = shown[:1]
        intro += Text(
            "地域が多いため、最初の地域だけを載せています。ほかの地域は「設定」の「グラフにする地域」で選びます。",
            " With so many areas only the first is listed: choose another as 'Area to chart' in 'Settings'.",
        )
    blocks: list[Block] = [Paragraph(intro, "note")]
    for k in shown:
        blocks += _AreaListings(inputs, baseline, k).all()
    blocks.append(_by_scenario(runs, found))
    return Sheet(
        Text("仮定値", "Assumptions"),
        Text("使った仮定値とその由来（基準推計）", "The baseline's assumptions and their origin"),
        blocks,
    )


class _AreaListings:
    def __init__(self, inputs: Inputs, baseline: Baseline, area: int) -> None:
        self.inputs, self.baseline, self.k, self.frame = inputs, baseline, area, baseline.frame
        self.name = inputs.gazetteer.name(self.frame.areas[area])

    def all(self) -> list[Block]:
        baseline, method = self.baseline, self.inputs.settings[MIGRATION]
        blocks: list[Block] = [self._births()]
        moves, alive = baseline.migration, baseline.survival.assumed
        how = districts.HOW if self.frame.is_districts else migration_notes.how(self.frame, moves, self.k)
        is_derived = (moves.net_rates.origin[1:, self.k, :, 1:] == Origin.DERIVED).any()
        if moves.trend and is_derived and migration_notes.has_trend(self.frame, moves, self.k):
            title = self._title(Text("転入超過率の内訳", "The level of migration"))
            blocks.append(migration_notes.level_listing(self.inputs, self.frame, moves.trend, self.k, title))
        first = 0 if baseline.by_fertility else 1
        if method == "ratio":
            ratios = Assumed(moves.net_rates.values + alive.values, moves.net_rates.origin)
            blocks += self._by_age(COHORT_CHANGE, ratios, how, first)
        elif method != "closed":
            blocks += self._by_age(
                items.NET_MIGRATION, moves.net_rates, how, first, _SPLIT if method == "split" else ""
            )
        return blocks + self._by_age(items.SURVIVAL, alive, survival.HOW, 0)

    def _births(self) -> Listing:
        births, k = self.baseline.births, self.k
        tfr, origin = births.tfr.values[1:, k], births.tfr.origin[1:, k]
        converted = np.full_like(origin, Origin.DERIVED)
        has_ratio = births.from_ratio[1:, k]
        lines: list[Line] = [(items.TFR.title, tfr, np.where(has_ratio, converted, origin), "0.00")]
        if self.baseline.by_fertility:
            lines += [
                (labels.age(age), tfr * births.pattern[1:, k, column], converted, RATE)
                for column, age in enumerate(MOTHER_AGES)
            ]
        else:
            title = items.CHILD_WOMAN_RATIO.title + Text("\n（{women}）", "\n({women})").format(
                women=labels.age(births.women)
            )
            lines.append((title, tfr / births.conversion[1:, k], np.where(has_ratio, origin, converted), RATE))
        sex_ratio = self.baseline.sex_ratio
        lines.append((items.SEX_RATIO.title, sex_ratio.values[1:, k], sex_ratio.origin[1:, k], "0.00"))
        used = (items.CHILD_WOMAN_RATIO, items.SEX_RATIO) if has_ratio.any() else (items.TFR,)
        how = districts.HOW if self.frame.is_districts else fertility.HOW
        note = self._note(used, origin, how) + SENTENCE_GAP + fertility.CONVERSION
        heads = [labels.year(year) for year in self.frame.years[1:]]
        return assumed_listing(self._title(Text("出生", "Births")), heads, lines, note, origin)

    def _by_age(self, item: Item, assumed: Assumed, how: Text, first: int, more: Words = "") -> list[Block]:
        blocks: list[Block] = []
        for sex, label in enumerate(labels.SEXES):
            values, origin = assumed.values[1:, self.k, sex], assumed.origin[1:, self.k, sex]
            lines: list[Line] = [
                (labels.age(age, STEP), values[:, column], origin[:, column], RATE)
                for column, age in enumerate(self.frame.ages)
                if column >= first
            ]
            if item is items.SURVIVAL:
                expectancy = life_table.life_expectancy(values - self.baseline.survival.crowding[1:, self.k, sex])
                lines.append((items.LIFE_EXPECTANCY.title, expectancy, np.full(len(values), Origin.DERIVED), "0.00"))
            note = self._note([item], origin[:, first:], how) + more
            title = self._title(item.title + Text("・", ", ") + label)
            blocks.append(assumed_listing(title, period_heads(self.frame.years[1:]), lines, note))
        return blocks

    def _title(self, what: Text) -> Text:
        return Text("{name}：{what}", "{name}: {what}").format(name=self.name, what=what)

    def _note(self, used: Sequence[Item], origin: Integers, how: Text) -> Text:
        sources = join(dict.fromkeys(self.inputs[item].source for item in used if self.inputs[item].source.ja))
        entered = Text("入力値の出典：{source}。", "Entered values: {source}.").format(
            source=sources if sources.ja else Text("記入なし", "no source given")
        )
        parts = [entered] if (origin != Origin.DERIVED).any() else []
        return join(
            [*parts, Text("推計値：", "Estimates: ") + how] if (origin == Origin.DERIVED).any() else parts, SENTENCE_GAP
        )


def _by_scenario(runs: Sequence[Run[Projection]], found: Projections) -> Listing:
    """What each scenario makes of fertility and migration in the area in focus."""
    rows: list[list[Value]] = []
    for run, outlook in zip(runs, found.outlooks, strict=True):
        women = band_total(run.result.population[1:, :, FEMALE], found.ages, fertility.MOTHERS)[:, found.in_focus]
        tfr = ratio((run.state[items.TFR.name][1:, found.in_focus] * women).sum(axis=1), women.sum(axis=1), np.nan)
        moved = found.flow(outlook.net_migration) / STEP
        rows.append(
            [Text("{label}：出生率", "{label}: TFR").format(label=run.label), *(Styled(v, "0.00") for v in tfr)]
        )
        rows.append([Text("　同：社会増減（人／年）", "  net migrants a year"), *moved])
    columns = [Column(" "), *(Column(head, SIGNED) for head in period_heads(found.years[1:]))]
    note = Text(
        "出生率は合計特殊出生率で、子ども女性比で計算するときは5年間の平均、年齢別出生率のときは期末の値（地域が複数のときは15～49歳の女性数による加重平均）。",
        "The TFR is the step's mean under the child-woman ratio, and that at its end under fertility; "
        "over several areas, weighted by women aged 15-49.",
    )
    return Listing(
        found.titled(Text("シナリオ別の出生率と社会増減", "Fertility and migration by scenario")),
        columns,
        rows,
        note=note,
    )
