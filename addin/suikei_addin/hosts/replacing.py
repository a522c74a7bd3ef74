"""A report in place of a workbook's earlier results."""

from collections.abc import Sequence

from suikei_addin.hosts.graft import graft, is_referred_to
from suikei_addin.hosts.package import Package
from suikei_addin.hosts.saved import SavedFile
from suikei_addin.report.model import Report
from suikei_addin.report.render import render
from suikei_addin.report.stamp import sheet_name
from suikei_addin.text import Lang


def with_results(file: SavedFile, report: Report, lang: Lang) -> bytes:
    """The whole workbook."""
    retired, outdated = _earlier(file, report, lang)
    graft(file.package, render(report, lang, retired), remove=outdated)
    return file.package.to_bytes()


def result_sheets(file: SavedFile, report: Report, lang: Lang) -> tuple[bytes, list[str]]:
    """The sheets to put into the workbook, as a workbook of their own, and the names of those to remove."""
    retired, outdated = _earlier(file, report, lang)
    return as_workbook(report, lang, retired), outdated


def as_workbook(report: Report, lang: Lang, retired: Sequence[str] = ()) -> bytes:
    """An ``.xlsx`` of the result sheets alone."""
    from suikei_addin.report.canvas import Canvas  # slow to import, and needed only here

    book = Package(Canvas(lang).finish(), "results")
    graft(book, render(report, lang, retired), remove=list(book.sheets()))
    return book.to_bytes()


def _earlier(file: SavedFile, report: Report, lang: Lang) -> tuple[list[str], list[str]]:
    """The result sheets that this report does not make: those that the user's sheets refer to, and the others."""
    names = [sheet_name(sheet, lang) for sheet in report.sheets]
    fresh = {name.lower() for name in names}
    earlier = [name for name in file.book if name.lower() not in fresh and file.is_ours(name)]
    retired = [name for name in earlier if is_referred_to(file.package, name, [*names, *earlier])]
    return retired, [name for name in earlier if name not in retired]
