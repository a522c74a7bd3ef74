"""The cells that we write read back as those that XlsxWriter writes."""

import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from suikei_addin.hosts.package import Package
from suikei_addin.hosts.replacing import as_workbook
from suikei_addin.report.model import SIGNED, SIGNED_PERCENT, Column, Listing, Report, Sheet, Styled
from suikei_addin.text import Text

TEXTS = ["a<b>&amp;", " led", "trailed\u3000", "two\nlines", "bell\x07\r", "_x0041_", "=1+1", '" s="1"/>', "𠮷田"]
NUMBERS = [0.0, -0.25, 1 / 3, 1e-30, 1.5e20, 123456789012345.0, 7]


def rendered(values):
    listing = Listing("title", [Column("head", "General")], [[value] for value in values])
    return as_workbook(Report([Sheet(Text("表", "Table"), "title", [listing])]), "ja")


def first_column(content):
    return [row[0] for row in CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()]


@pytest.mark.parametrize(("values", "method"), [(TEXTS, "write_string"), (NUMBERS, "write_number")])
def test_cells_read_back_as_xlsxwriters_do(values, method):
    with xlsxwriter.Workbook(theirs := io.BytesIO(), {"in_memory": True}) as book:
        write = getattr(book.add_worksheet(), method)
        for row, value in enumerate(values):
            write(row, 0, value)
    assert first_column(rendered(values))[-len(values) :] == first_column(theirs.getvalue())


def test_unchanged_parts_are_copied_without_being_compressed_again():
    with zipfile.ZipFile(io.BytesIO(rendered(NUMBERS))) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.extra = b"\x20\xa2\x04\x00\x28\xa0\x00\x00"  # Excel pads its headers with this field
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED, compresslevel=9)
    package = Package(out.getvalue(), "book")
    package.parts["docProps/app.xml"] = b"<changed/>"
    with zipfile.ZipFile(out) as before, zipfile.ZipFile(io.BytesIO(package.to_bytes())) as after:
        assert {name: after.read(name) for name in after.namelist()} == package.parts
        resized = [e.filename for e in after.infolist() if e.compress_size != before.getinfo(e.filename).compress_size]
    assert resized == ["docProps/app.xml"]


@pytest.mark.parametrize(
    ("form", "value", "signed"),
    [
        (SIGNED, -0.49, False),
        (SIGNED, -0.51, True),
        (SIGNED_PERCENT, -0.00049, False),
        (SIGNED_PERCENT, -0.00051, True),
    ],
)
def test_a_value_that_rounds_to_zero_has_no_sign(form, value, signed):
    listing = Listing("title", [Column("head", form)], [[value], [Styled(value, bold=True)]])
    content = as_workbook(Report([Sheet(Text("表", "Table"), "title", [listing])]), "ja")
    cells = [cell for cell in openpyxl.load_workbook(io.BytesIO(content)).active["A"] if cell.value == value]
    assert ["△" in cell.number_format for cell in cells] == [signed, signed]
