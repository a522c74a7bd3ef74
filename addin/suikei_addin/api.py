"""The work behind the commands, for any caller. Slow imports come late, while the workbook is being read."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from suikei_addin import files, models
from suikei_addin.hosts.saved import SavedFile
from suikei_addin.problems import InputError, Place, Problem, refuse
from suikei_addin.progress import Progress, silent
from suikei_addin.report.model import Report
from suikei_addin.text import Lang, Text, join

if TYPE_CHECKING:
    from suikei_addin.pipeline import Outcome

READING_DATA = Text("統計を読んでいます", "Reading the statistics")
MAKING_SHEETS = Text("シートを作っています", "Making the sheets")
MAKING_RESULTS = Text("表とグラフを作っています", "Making the tables and charts")
KEPT = Text("同じ名前のファイルは {path} に残しました。", "The file of that name is kept as {path}")
WROTE_CSV = Text("CSV を書き出しました：{path}", "Wrote the CSV files to {path}")


@dataclass(frozen=True)
class Saved:
    path: Path  # differs from the one asked for if that file was locked or read-only
    warnings: list[Problem]
    lang: Lang


class Checked(NamedTuple):
    warnings: list[Problem]
    lang: Lang


def new(
    kind: str,
    path: Path | str,
    *,
    data: Sequence[Path | str] = (),
    areas: Sequence[str] = (),
    base_year: int | None = None,
    to_year: int | None = None,
    data_through: int | None = None,
    lang: Lang = "ja",
    progress: Progress = silent,
) -> Path | None:
    """Write a new workbook. If a file was already there, return where it has been kept."""
    from suikei_addin.tables.folder import Data
    from suikei_addin.workbook.create import draft
    from suikei_addin.workbook.kind import Request
    from suikei_addin.workbook.template import write_workbook

    if isinstance(data, str) or isinstance(areas, str):
        raise TypeError("data and areas are lists, even of one")
    path = Path(path)
    if kind not in models.kind_names():
        refuse(
            None,
            Text("「{name}」という種類のブックはありません。", "There is no kind of workbook '{name}'.").format(
                name=kind
            ),
            Text("次から選んでください：{names}", "Choose one of: {names}").format(names=join(models.kind_names())),
        )
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        refuse(
            Place(str(path), is_file=True),
            Text("この拡張子のブックは作れません。", "A workbook cannot have this extension."),
            Text(
                "名前を .xlsx か .xlsm（ボタン付き）で終わらせてください。",
                "End the name with .xlsx, or .xlsm for buttons.",
            ),
        )
    declared = models.load_kind(kind)
    request = Request(Data([Path(folder) for folder in data], data_through), areas, base_year, to_year, lang)
    progress(READING_DATA)
    made = draft(declared, request)
    progress(MAKING_SHEETS)
    content = write_workbook(declared, made, lang, buttons=path.suffix.lower() == ".xlsm")
    return files.write_keeping_old(path, content)


def check(path: Path | str, *, lang: Lang | None = None, progress: Progress = silent) -> Checked:
    """A workbook's warnings and language. Raises ``InputError`` if it has errors. Nothing is written."""
    outcome = _calculated(SavedFile(Path(path)), lang, progress)
    return Checked(outcome.warnings, outcome.lang)


def run(
    path: Path | str,
    *,
    out: Path | str | None = None,
    csv: Path | str | None = None,
    lang: Lang | None = None,
    progress: Progress = silent,
) -> Saved:
    """Recalculate a workbook, in place unless ``out`` is given. Raises ``InputError``, and then writes nothing."""
    from suikei_addin.hosts.replacing import with_results

    file = SavedFile(Path(path))
    outcome = _calculated(file, lang, progress)
    progress(MAKING_RESULTS)
    try:
        content = with_results(file, outcome.report, outcome.lang)
        if csv is not None:
            write_csv(outcome.report, Path(csv))
        return Saved(
            file.save(content, outcome.lang, None if out is None else Path(out)), outcome.warnings, outcome.lang
        )
    except InputError as error:
        raise InputError(error.problems, outcome.lang) from None


def _calculated(file: SavedFile, lang: Lang | None, progress: Progress) -> "Outcome":
    with file.reading_ahead():
        # First, while the stack is shallow. Under several nested imports, numpy's would cross the end of a block of
        # CPython's stack, and the next block would be mapped and unmapped a thousand times.
        import numpy  # noqa: F401

        from suikei_addin.pipeline import calculate

        return calculate(file.book, lang, progress)


def write_csv(report: Report, folder: Path) -> None:
    from suikei_addin.tables.csv_files import csv_bytes

    for name, table in report.csv.items():
        files.write(folder / name, csv_bytes(table.header, table.rows()))
