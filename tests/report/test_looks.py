"""Each look comes out of the style sheet as XlsxWriter's does."""

import io
import itertools

import openpyxl
import pytest

from suikei_addin import api
from suikei_addin.hosts.graft import graft
from suikei_addin.hosts.package import Package
from suikei_addin.report.canvas import Canvas
from suikei_addin.report.looks import HEADER, STAMP, TONES, Look, Looks
from suikei_addin.report.render import Rendered
from suikei_addin.report.sheet_data import SheetData
from suikei_addin.report.worksheet import Pages, Worksheet

VARIED = {
    "underlined": (False, True),
    "ink": (None, "#0563C1"),
    "fill": (None, "#E8EEF4"),
    "rule": (None, "#FFFFFF"),
    "form": ("General", "0", "#,##0", '0"<年&>";△0'),
    "across": ("left", "right"),
    "fit": ("wrapText", "shrinkToFit"),
}
LOOKS = [
    *(STAMP, HEADER, *TONES.values()),
    *(Look(indented=True, **dict(zip(VARIED, each, strict=True))) for each in itertools.product(*VARIED.values())),
]


def grafted(content, lang):
    looks, cells, book = Looks(lang), SheetData(1), Package(content, "book")
    for look in LOOKS:
        cells.add_row(21, ["text"], looks.number(look))
    graft(book, Rendered([Worksheet("Sheet1", [70], cells, {}, Pages(False, True, [], None), None)], looks))
    return book.to_bytes()


def theirs(lang):
    canvas = Canvas(lang)
    sheet = canvas.book.add_worksheet()
    for row, look in enumerate(LOOKS):
        same = canvas.format(
            font_size=look.size,
            bold=look.bold,
            underline=int(look.underlined),
            font_color=look.ink,
            bg_color=look.fill,
            border=look.rule and 1,
            border_color=look.rule,
            num_format=look.form,
            align=look.across,
            valign=look.down.replace("center", "vcenter"),
            indent=int(look.indented),
            text_wrap=look.fit == "wrapText",
            shrink=look.fit == "shrinkToFit",
        )
        sheet.write_string(row, 0, "text", same)
    return canvas.finish()


def as_read(content):
    cells = openpyxl.load_workbook(io.BytesIO(content)).active["A"]
    return [repr((cell.font, cell.fill, cell.border, cell.alignment, cell.number_format)) for cell in cells]


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_a_look_reads_back_as_xlsxwriters_does(lang):
    ours = as_read(grafted(Canvas(lang).finish(), lang))
    assert ours == as_read(theirs(lang))
    assert len(set(ours)) == len(LOOKS)


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_a_style_sheet_that_xlsxwriter_filled_gains_nothing(lang):
    before, after = (Package(each, "book").xml("xl/styles.xml") for each in (theirs(lang), grafted(theirs(lang), lang)))
    assert [len(entries) for entries in after] == [len(entries) for entries in before]


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_no_font_is_tied_to_the_theme(tmp_path, lang):
    """Excel would show the theme's font instead, for which no width was measured."""
    api.new("vision", path := tmp_path / "book.xlsx", lang=lang)
    api.run(path)
    assert b"<scheme" not in Package(path.read_bytes(), "book").parts["xl/styles.xml"]
