"""``demo``, ``new``, ``run`` and ``check``."""

from argparse import Namespace
from pathlib import Path

from suikei_addin import api, models
from suikei_addin.commands import Commands, progress_line, tell, tell_problems
from suikei_addin.text import Lang, Text

_BOOK = Text("ブックのファイル", "the workbook")


def register(commands: Commands) -> None:
    demo = commands.add(
        "demo", Text("すべての種類の見本を作って再計算します", "make and recalculate every kind's sample"), _demo
    )
    demo.option(
        "folder", nargs="?", type=Path, default=Path("suikei-demo"), metavar="DIR", help=Text("保存先", "where to")
    )

    new = commands.add("new", Text("ブックを新規作成します", "make a new workbook"), _new)
    new.option("kind", metavar="KIND", help=lambda: ", ".join(models.kind_names()))
    made = Text("作るブック（.xlsm ならボタン付き）", "the workbook to make; .xlsm has buttons")
    new.option("-o", "--output", required=True, type=Path, metavar="BOOK", help=made)
    folders = Text("統計のフォルダ（複数可）", "a folder of statistics; may be repeated")
    new.option("--data", action="append", default=[], type=Path, metavar="DIR", help=folders)
    areas = Text("地域のコード、名称、または all（複数可）", "an area's code or name, or all; may be repeated")
    new.option("--area", action="append", default=[], metavar="AREA", help=areas)
    new.option(
        "--base-year",
        type=int,
        metavar="Y",
        help=Text("基準年（省略時は最新の国勢調査）", "by default the latest census"),
    )
    new.option(
        "--to-year", type=int, metavar="Y", help=Text("推計の最終年（省略時は50年後）", "by default 50 years ahead")
    )
    new.option(
        "--data-through",
        type=int,
        metavar="Y",
        help=Text("この年より後の実績を使わない", "leave out later observations"),
    )

    run = commands.add("run", Text("ブックを再計算します", "recalculate a workbook"), _run)
    run.option("book", type=Path, metavar="BOOK", help=_BOOK)
    run.option(
        "-o", "--output", type=Path, metavar="OUT", help=Text("別のファイルに保存する", "save here, not in place")
    )
    run.option(
        "--csv", type=Path, metavar="DIR", help=Text("結果を CSV でも書き出す", "also write the results as CSV files")
    )

    check = commands.add("check", Text("入力の問題だけを調べます", "only report problems in the inputs"), _check)
    check.option("book", type=Path, metavar="BOOK", help=_BOOK)


def _demo(options: Namespace) -> None:
    lang: Lang = options.lang or "ja"
    for kind in models.kind_names():
        path = options.folder / f"{kind}.xlsx"
        _tell_kept(api.new(kind, path, lang=lang), lang)
        with progress_line(lang) as progress:
            saved = api.run(path, progress=progress)
        _tell_saved(saved, path)
    tell(Text("見本のデータはすべて架空のものです。", "All the samples' data are made up."), lang)


def _new(options: Namespace) -> None:
    lang: Lang = options.lang or "ja"
    with progress_line(lang) as progress:
        kept = api.new(
            options.kind,
            options.output,
            data=options.data,
            areas=options.area,
            base_year=options.base_year,
            to_year=options.to_year,
            data_through=options.data_through,
            lang=lang,
            progress=progress,
        )
    _tell_kept(kept, lang)
    tell(Text("ブックを作成しました：{path}", "Made the workbook {path}").format(path=options.output), lang)


def _run(options: Namespace) -> None:
    with progress_line(options.lang) as progress:
        saved = api.run(options.book, out=options.output, csv=options.csv, lang=options.lang, progress=progress)
    _tell_saved(saved, options.output or options.book)
    if options.csv:
        tell(api.WROTE_CSV.format(path=options.csv), saved.lang)


def _check(options: Namespace) -> None:
    with progress_line(options.lang) as progress:
        warnings, lang = api.check(options.book, lang=options.lang, progress=progress)
    tell_problems(warnings, lang)
    tell(Text("エラーはありません（注意 {n}件）。", "No errors. Warnings: {n}.").format(n=len(warnings)), lang)


def _tell_kept(kept: Path | None, lang: Lang) -> None:
    if kept is not None:
        tell(api.KEPT.format(path=kept), lang)


def _tell_saved(saved: api.Saved, asked: Path) -> None:
    tell_problems(saved.warnings, saved.lang)
    words = Text("再計算しました：{path}", "Recalculated {path}")
    if saved.path != asked:
        words = Text(
            "{asked} は使用中か読み取り専用のため、結果はコピー {path} に保存しました。",
            "{asked} is locked or read-only, so the results are in a copy: {path}",
        )
    tell(words.format(asked=asked, path=saved.path), saved.lang)
