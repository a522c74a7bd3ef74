"""All that surrounds a result sheet's cells is what XlsxWriter writes."""

import io

import pytest
from lxml import etree

from suikei_addin.hosts.graft import graft
from suikei_addin.hosts.package import MAIN, Package
from suikei_addin.report import style
from suikei_addin.report.canvas import Canvas, write_across
from suikei_addin.report.drawing import Drawing, Placed
from suikei_addin.report.looks import Look, Looks
from suikei_addin.report.render import Rendered
from suikei_addin.report.sheet_data import SheetData
from suikei_addin.report.worksheet import Pages, Worksheet

NAME, ROWS = "結果_a&b 'c'd", 1200
LINKS = {(7, 1): ("設定", "A1"), (2, 0): ("O'Neil <&>", "B3")}


def ours(widths, links, pages, has_chart):
    cells = SheetData(len(widths))
    cells.add_across(21, "title", 0)
    cells.add([21] * (ROWS - 1))
    drawing = Drawing([Placed("<chart/>", "", range(2, 9), 0, 50)], widths) if has_chart else None
    book, looks = Package(Canvas("ja").finish(), "book"), Looks("ja")
    looks.number(Look())
    graft(book, Rendered([Worksheet(NAME, widths, cells, links, pages, drawing)], looks), remove=["Sheet1"])
    return book.to_bytes()


def theirs(widths, links, pages, has_chart):
    canvas = Canvas("ja")
    sheet, last = canvas.add_sheet(NAME, pages.landscape), len(widths) - 1
    sheet.set_tab_color(style.NAVY)
    for column, pixels in enumerate(widths):
        sheet.set_column_pixels(column, column, pixels)
    write_across(sheet, 0, len(widths), "title", canvas.format())
    sheet.write_number(ROWS - 1, 0, 0)
    for (row, column), (name, cell) in links.items():
        sheet.write_url(row, column, "internal:'" + name.replace("'", "''") + "'!" + cell)
    sheet.print_area(1, 0, ROWS - 1, last)
    sheet.fit_to_pages(1, int(pages.is_one))
    sheet.set_h_pagebreaks(list(pages.breaks))
    if pages.repeated_row is not None:
        sheet.repeat_rows(pages.repeated_row)
    if has_chart:
        chart = canvas.book.add_chart({"type": "line"})
        chart.add_series({"values": [NAME, 0, 0, 1, 0]})
        sheet.insert_chart(2, 0, chart)
    return canvas.finish()


def around_the_cells(content):
    """Which tab is selected is left to the user's workbook."""
    book = Package(content, "book")
    part = book.sheets()[NAME]
    sheet = etree.parse(io.BytesIO(book.parts[part]))
    sheet.find(f"{MAIN}sheetData").clear()
    etree.strip_attributes(sheet, "tabSelected")
    types = {each.get("PartName"): each.get("ContentType") for each in book.xml("[Content_Types].xml")}
    return (
        etree.tostring(sheet, method="c14n"),
        [(dict(each.attrib), each.text) for each in book.xml(book.workbook).iter(f"{MAIN}definedName")],
        {name: (types["/" + name], [dict(link.attrib) for link in book.links(name)]) for name in book.reachable(part)},
    )


@pytest.mark.parametrize(
    "sheet",
    [
        ([698], {}, Pages(False, True, [], None), False),
        ([56, 56, 175, 56, 343], LINKS, Pages(True, False, [40, 95], 4), True),
        (list(range(65, 99)), {}, Pages(False, False, range(1, ROWS), 0), False),
    ],
)
def test_a_sheet_is_what_xlsxwriter_writes(sheet):
    assert around_the_cells(ours(*sheet)) == around_the_cells(theirs(*sheet))
