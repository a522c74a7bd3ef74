"""The back-test sheet."""

from collections.abc import Sequence

import numpy as np

from suikei_addin.models.vision.back_test import METHODS, OFFICIAL, WITH_REGISTER, YEARS_LATER, Trial
from suikei_addin.models.vision.declarations import MIGRATION_METHODS, STEP
from suikei_addin.report.model import (
    PERCENT,
    SIGNED_PERCENT,
    YEAR,
    Block,
    Chart,
    Column,
    Listing,
    Paragraph,
    Series,
    Sheet,
    Value,
)
from suikei_addin.results.projections import Projections
from suikei_addin.results.totals import ACTUAL, YEAR_COLUMN
from suikei_addin.tables import items
from suikei_addin.text import SENTENCE_GAP, Text

_NAME = Text("過去の検証", "Back-test")
_MOST_LINES = 4
_NET = MIGRATION_METHODS["net"]
_TOO_FEW = Text(
    "検証には、5年おきの国勢調査が3回分以上必要です。「人口」シートに古い年の行を足してください。",
    "A back-test needs three censuses, five years apart. Add earlier rows to 'Population'.",
)
_FAIR = Text(
    "各回とも、基準年までの統計（住民基本台帳と転入・転出者数は{later}年後まで）だけで計算し、入力した仮定値とシナリオは使いません。"
    "内蔵の定数は2015年までの全国の統計で決めたため、2015年までの誤差はやや小さめに出ます。",
    "Each run knows only the statistics up to its base year (registers and migrants for {later} more years), and no entered "
    "assumption or scenario. The built-in constants were fitted to all of Japan "
    "up to 2015, which flatters the errors up to then a little.",
).format(later=YEARS_LATER)
_REGISTER = Text("「住基あり」のほかは、住民基本台帳の動きを使いません。", "Only 'with register' follows the register.")
_UNSMOOTHED = Text(
    "誤差＝推計÷実績－1。単純延長は、直近5年のコーホート変化率と子ども女性比をそのまま使ったものです。空欄は、当時の入力がない方法です。",
    "The error is the projection over the census, less 1. 'Last period repeated' holds the raw cohort-change and "
    "child-woman ratios. A blank is a method whose inputs of the time are not in the workbook.",
)


def back_test_sheet(trials: Sequence[Trial], found: Projections) -> Sheet:
    title = found.titled(Text("過去の国勢調査から推計していたら", "Projected from earlier censuses"))
    trials = [trial for trial in trials if trial.errors[_NET]]
    if not trials:
        return Sheet(_NAME, title, [Paragraph(_TOO_FEW)])
    methods = [method for method in METHODS if any(trial.errors[method] for trial in trials)]
    paths = _paths(trials)
    latest = range(len(trials))[-_MOST_LINES:]
    series = [*(Series(2 + k, look=n) for n, k in enumerate(latest)), Series(1, look="actual")]
    blocks: list[Block] = [
        Paragraph(_headline(trials[-1]), "lead"),
        Paragraph(_FAIR + SENTENCE_GAP + _REGISTER if WITH_REGISTER in methods else _FAIR, "note"),
        Chart(
            found.titled(Text("過去の推計と実績", "Past projections and the censuses")),
            paths,
            series,
            items.PEOPLE,
            rows=range(len(paths.rows))[(trials[latest[0]].base - trials[0].base) // STEP :],
            value_range=(_floor(trials[-_MOST_LINES:]), None),
        ),
        _by_horizon(trials, methods),
        _every_error(trials, methods),
        paths,
    ]
    return Sheet(_NAME, title, blocks)


def _standard(trial: Trial) -> Text:
    return WITH_REGISTER if WITH_REGISTER in trial.projected else _NET


def _headline(trial: Trial) -> Text:
    year, error = next(iter(trial.errors[_standard(trial)].items()))
    words = Text(
        "{base}年を基準に標準の方法で推計していたら、{year}年の総人口は{n:,.0f}人で、実績の{actual:,.0f}人との差は{error:+.1%}でした。",
        "From {base}, the standard method would have given {n:,.0f} for {year}, against {actual:,.0f} counted ({error:+.1%}).",
    ).format(
        base=trial.base, year=year, n=trial.projected[_standard(trial)][year], actual=trial.actual[year], error=error
    )
    if year in (official := trial.errors[OFFICIAL]):
        words += Text(
            "当時の公表推計の差は{error:+.1%}です。", " The official projection missed by {error:+.1%}."
        ).format(error=official[year])
    return words


def _floor(trials: Sequence[Trial]) -> float:
    """A round number under every line, which an axis from zero would crowd together."""
    lowest = min(min(*trial.actual.values(), *trial.projected[_standard(trial)].values()) for trial in trials)
    unit = 10.0 ** np.floor(np.log10(max(lowest, 1)))
    return float(0.95 * lowest // unit * unit)


def _paths(trials: Sequence[Trial]) -> Listing:
    actual = {year: count for trial in trials for year, count in trial.actual.items()}
    lines = [actual, *(trial.projected[_standard(trial)] for trial in trials)]
    columns = [Column(Text("{y}年基準", "from {y}").format(y=trial.base)) for trial in trials]
    rows = [[year, *(line.get(year) for line in lines)] for year in range(min(actual), max(actual) + 1, STEP)]
    note = Text(
        "標準の方法は純移動率で、当時の住民基本台帳人口があれば使います。グラフには、新しい基準年を{n}つまで描いています。",
        "Net rates, with the register where there is one. The chart shows up to {n} of the latest base years.",
    ).format(n=_MOST_LINES)
    title = Text("標準の方法による総人口", "Totals by the standard method")
    return Listing(title, [YEAR_COLUMN, Column(ACTUAL), *columns], rows, items.PEOPLE, note)


def _by_horizon(trials: Sequence[Trial], methods: Sequence[Text]) -> Listing:
    """Only methods that ran from every census, since a mean over other periods would not compare."""
    methods = [method for method in methods if all(trial.errors[method] for trial in trials)]
    rows: list[list[Value]] = []
    for ahead in sorted({year - trial.base for trial in trials for year in trial.errors[_NET]}):
        reached = [trial for trial in trials if trial.base + ahead in trial.errors[_NET]]
        means = [
            float(np.mean([abs(trial.errors[method].get(trial.base + ahead, np.nan)) for trial in reached]))
            for method in methods
        ]
        rows.append([Text("{n}年後", "{n} years").format(n=ahead), len(reached), *means])
    columns = [Column(Text("推計期間", "Horizon"), align="center"), Column(Text("回数", "Runs"), align="center")]
    note = Text(
        "すべての基準年で計算できた方法だけを載せています。", "Only the methods that could run from every census."
    )
    title = Text("総人口の誤差の平均（絶対値）", "Mean absolute error of the total")
    return Listing(title, [*columns, *(Column(method, PERCENT) for method in methods)], rows, note=note)


def _every_error(trials: Sequence[Trial], methods: Sequence[Text]) -> Listing:
    rows: list[list[Value]] = [
        [trial.base, year, trial.actual[year], *(trial.errors[method].get(year) for method in methods)]
        for trial in reversed(trials)
        for year in trial.errors[_NET]
    ]
    columns = [
        Column(Text("基準年", "Base"), YEAR, "center"),
        Column(Text("対象年", "Target"), YEAR, "center"),
        Column(Text("実績（人）", "Census")),
        *(Column(method, SIGNED_PERCENT) for method in methods),
    ]
    return Listing(Text("方法別の総人口の誤差", "Error of the total, by method"), columns, rows, note=_UNSMOOTHED)
