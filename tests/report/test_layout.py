import io
from itertools import pairwise

import openpyxl
import pytest

from suikei_addin.hosts.replacing import as_workbook
from suikei_addin.report.model import Chart, Column, Listing, Report, Series, Sheet
from suikei_addin.text import Text

PAPER = (11.69 - 0.6 - 0.7) * 72


def listing(rows, label="head"):
    return Listing("title", [Column(label), Column("b")], [[row, 1.5] for row in range(rows)])


def written(*blocks):
    return openpyxl.load_workbook(
        io.BytesIO(as_workbook(Report([Sheet(Text("表", "T"), "title", blocks)]), "ja"))
    ).active


def row_of(sheet, text):
    return next(cell.row for cell in sheet["A"] if cell.value == text)


def test_the_header_of_a_long_last_listing_is_repeated_on_its_later_pages():
    sheet = written(listing(5), listing(100, "long"))
    assert sheet.print_title_rows == "${0}:${0}".format(row_of(sheet, "long"))
    assert written(listing(100, "long"), listing(40)).print_title_rows is None


def pages(sheet):
    """Each page's height on paper, in points."""
    columns = [each for each in sheet.column_dimensions.values() for _ in range(each.min, each.max + 1)]
    scale = (8.27 - 1) * 96 / sum(7 * each.width for each in columns)
    breaks = [1, *(each.id for each in sheet.row_breaks.brk), sheet.max_row]
    return [scale * sum(sheet.row_dimensions[row + 1].height for row in range(*ends)) for ends in pairwise(breaks)]


@pytest.mark.parametrize(("rows", "count", "grown"), [(4, 2, False), (18, 4, True), (25, 4, False)])
def test_pages_are_filled_without_moving_a_cell_or_overfilling_one(rows, count, grown):
    listings = [listing(rows, f"head {k}") for k in range(4)]
    blocks = [block for each in listings for block in (Chart("chart", each, [Series(1)], "y"), each)]
    long, short = written(*blocks), written(*blocks[:2])
    assert row_of(long, "head 0") == row_of(short, "head 0")
    assert len(pages(long)) == count
    assert 0.8 * PAPER < max(pages(long)) <= PAPER
    assert (long.row_dimensions[6].height > short.row_dimensions[6].height) == grown


def test_a_sheet_that_already_prints_small_is_not_shrunk_onto_one_page():
    wide = Listing("title", [Column("head")] * 20, [[1e6] * 20] * 150)
    assert written(wide).page_setup.fitToHeight == 0
    assert written(listing(50)).page_setup.fitToHeight in (1, None)


def test_eleven_columns_of_rates_print_at_seven_points_and_never_as_hashes():
    columns = [Column("head", width=25), *[Column("2020", "0.00000")] * 11]
    sheet = written(Listing("title", columns, [["label", *[0.99806] * 11]] * 48))
    widths = [each.width for each in sheet.column_dimensions.values() for _ in range(each.min, each.max + 1)]
    assert (8.27 - 1) * 96 / (7 * sum(widths)) >= 0.7
    assert sheet.cell(row_of(sheet, "label"), 2).alignment.shrink_to_fit


def test_a_heading_of_two_lines_needs_only_the_width_of_the_longer():
    def width(label):
        sheet = written(Listing("title", [Column(label, "0")] * 20, [[1] * 20]))
        return sheet.column_dimensions["A"].width

    assert width("2020→\n2025") == width("2020→") < width("2020→2025")


@pytest.mark.parametrize(("people", "orientation"), [(1e5, "portrait"), (1e8, "landscape")])
def test_a_sheet_too_wide_to_read_upright_is_turned_on_its_side(people, orientation):
    sheet = written(Listing("title", [Column("head")] * 12, [[people] * 12] * 20))
    assert sheet.page_setup.orientation == orientation
