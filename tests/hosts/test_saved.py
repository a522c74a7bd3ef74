"""Results go into the user's own file, and nothing else in it changes."""

import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from suikei_addin import models
from suikei_addin.hosts.saved import SavedFile
from suikei_addin.report.canvas import Canvas
from suikei_addin.tables.folder import Data
from suikei_addin.workbook.create import draft
from suikei_addin.workbook.kind import Request
from suikei_addin.workbook.template import write_workbook
from support.books import editing, ok, refused, run_totals, set_setting, sheets
from support.validity import assert_valid, parts, through_libreoffice

pytestmark = pytest.mark.filterwarnings("ignore:.* extension is not supported")
OURS_TO_EDIT = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def rewrite(path, name, change):
    content = parts(path)
    content[name] = change(content.get(name, b""))
    with zipfile.ZipFile(path, "w") as archive:
        for part, data in content.items():
            archive.writestr(part, data)


@pytest.fixture
def own_work(tmp_path, monkeypatch):
    """The sample with a planner's own sheets."""
    finish = Canvas.finish

    def with_own_sheets(canvas):
        sheet = canvas.book.add_worksheet("メモ")
        sheet.write_column("A1", [1, 2, 3], canvas.book.add_format({"num_format": '0.0"件"', "bg_color": "#FF00FF"}))
        sheet.write_formula("B1", "=SUM(A1:A3)", None, 6)
        sheet.write_formula("B2", "='結果_人口推移'!C35", None, 123)
        sheet.write_comment("A1", "確認")
        sheet.insert_textbox("D2", "図形")
        sheet.data_validation("C1", {"validate": "list", "source": ["a", "b"]})
        sheet.conditional_format("A1:A3", {"type": "data_bar", "data_bar_2010": True})
        sheet.add_sparkline("C2", {"range": "A1:A3"})
        sheet.print_area("A1:H20")
        chart = canvas.book.add_chart({"type": "line"})
        chart.add_series({"values": "=メモ!$A$1:$A$3"})
        sheet.insert_chart("D10", chart)
        canvas.book.add_worksheet("結果_自分用").write("A1", "残す")
        return finish(canvas)

    kind, path = models.load_kind("vision"), tmp_path / "自分の ブック.xlsx"
    with monkeypatch.context() as patch:
        patch.setattr(Canvas, "finish", with_own_sheets)
        path.write_bytes(write_workbook(kind, draft(kind, Request(Data())), "ja"))
    return path


def test_two_runs_keep_every_part_of_the_users_and_add_nothing_twice(own_work):
    original = parts(own_work)
    ok("run", own_work)
    first = parts(own_work)
    ok("run", own_work)
    second = parts(own_work)
    assert {name for name in original if second.get(name) != original[name]} <= OURS_TO_EDIT
    assert first.keys() == second.keys()
    assert {b"dispBlanksAs" in second[name] for name in second.keys() - original.keys() if "/charts/" in name} == {True}
    assert first["xl/styles.xml"] == second["xl/styles.xml"]
    book = openpyxl.load_workbook(own_work)
    assert (book["メモ"]["A1"].number_format, book["メモ"]["A1"].fill.fgColor.rgb) == ('0.0"件"', "FFFF00FF")
    assert book["メモ"].print_area == "'メモ'!$A$1:$H$20"
    assert book["結果_概要"].print_area.startswith("'結果_概要'!$A$2")
    assert sum(bool(sheet.sheet_view.tabSelected) for sheet in book) == 1
    assert_valid(own_work)


def test_a_formula_that_points_at_a_result_still_works(own_work, tmp_path):
    ok("run", own_work)
    ok("run", own_work)
    with editing(own_work):
        pass  # drops the cached values, so that LibreOffice has to calculate
    found = sheets(through_libreoffice(own_work, tmp_path / "office"))
    assert found["メモ"][1][1] == pytest.approx(found["結果_人口推移"][34][2])
    assert found["メモ"][1][1] > 1000


def test_outdated_results_go_unless_something_refers_to_them(own_work):
    ok("run", own_work)
    ok("run", own_work, "--lang", "en")
    found = sheets(own_work)
    assert [name for name in found if name.startswith("結果_")] == ["結果_自分用", "結果_人口推移"]
    assert "did not make this sheet" in found["結果_人口推移"][2][0]
    assert openpyxl.load_workbook(own_work)["Result_Trend"].print_area.startswith("'Result_Trend'!")
    assert_valid(own_work)


def test_a_renamed_result_is_the_users(sample):
    ok("run", sample)
    with editing(sample) as book:
        book["結果_概要"].title = "結果_概要（6月議会）"
    ok("run", sample)
    assert {"結果_概要", "結果_概要（6月議会）"} <= sheets(sample).keys()


def test_a_workbook_saved_again_by_libreoffice_gives_the_same_results(sample, tmp_path):
    before = run_totals(sample)
    saved = through_libreoffice(sample, tmp_path / "office")
    names = list(sheets(saved))
    assert run_totals(saved) == before
    assert list(sheets(saved)) == names
    assert sheets(saved)["結果_実行記録"][8] == sheets(sample)["結果_実行記録"][8]
    assert re.fullmatch("[0-9a-f]{32}", sheets(saved)["結果_実行記録"][8][1])


@pytest.mark.parametrize("hold", ["read-only", "open in Excel", "refused"])
def test_a_held_file_is_left_alone_and_a_copy_is_saved(sample, hold, monkeypatch):
    before, replace = sample.read_bytes(), Path.replace
    if hold == "read-only":
        sample.chmod(0o444)
    elif hold == "open in Excel":
        sample.with_name("~$" + sample.name).touch()
    else:

        def locked(source, target):
            if target == sample:
                raise PermissionError
            return replace(source, target)

        monkeypatch.setattr(Path, "replace", locked)
    assert "town_結果.xlsx" in ok("run", sample)
    assert sample.read_bytes() == before
    assert "結果_概要" in sheets(sample.with_name("town_結果.xlsx"))
    assert not list(sample.parent.glob("*.tmp"))


def test_a_file_saved_by_its_owner_during_the_run_is_not_overwritten(sample):
    file = SavedFile(sample)
    sample.write_bytes(b"newer")
    assert file.save(b"results", "en").name == "town_results.xlsx"
    assert sample.read_bytes() == b"newer"


def test_an_error_leaves_the_previous_results(sample):
    ok("run", sample)
    with editing(sample) as book:
        set_setting(book, "基準年", "未定")
    before = sample.read_bytes()
    refused("run", sample)
    assert sample.read_bytes() == before


def test_a_formula_with_a_value_is_an_ordinary_input(sample):
    expected = run_totals(sample)
    rewrite(
        sample,
        "xl/worksheets/sheet4.xml",
        lambda xml: re.sub(rb'(<c r="E22"[^>]*>)<v>(\d+)', rb"\1<f>\2+0</f><v>\2", xml),
    )
    assert b"+0</f>" in parts(sample)["xl/worksheets/sheet4.xml"]
    assert run_totals(sample) == expected


def other_workbook():
    out = io.BytesIO()
    xlsxwriter.Workbook(out).close()
    return out.getvalue()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda content: content[: len(content) // 2], "壊れています"),
        (lambda _: b"area,year\n", "ブックではない"),
        (lambda _: b"\xd0\xcf\x11\xe0" + bytes(600), "パスワード"),
        (lambda _: other_workbook(), "「設定」シートがありません"),
    ],
)
def test_a_file_that_is_not_ours_gets_a_plain_message(sample, spoil, message):
    sample.write_bytes(spoil(sample.read_bytes()))
    assert message in refused("run", sample)


@pytest.mark.parametrize("last_row", [b'<row r="190000"><c r="Z190000">', b'<row r="900"><c>'])
def test_a_sparse_sheet_of_the_users_is_not_read_ahead(sample, last_row):
    """Its rectangle may take seconds to fill, or more memory than there is."""
    with editing(sample) as book:
        book.create_sheet("メモ", 0)["A1"] = 1
    far = last_row + b"<v>1</v></c></row></sheetData>"
    rewrite(sample, "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"</sheetData>", far))
    book = SavedFile(sample).book
    for name in ("人口", "メモ"):
        book.read_if_small(name)
    assert set(book._read) == {"人口"}


def spoil_checksum(path, part):
    content = bytearray(path.read_bytes())
    content[content.rindex(part.encode()) - 30] ^= 1  # in the central directory
    path.write_bytes(content)


def test_a_damaged_sheet_of_the_users_is_refused_though_no_run_reads_it(sample):
    with editing(sample) as book:
        book.create_sheet("メモ")["A1"] = 1
    spoil_checksum(sample, SavedFile(sample).package.sheets()["メモ"])
    before = sample.read_bytes()
    assert "壊れています" in refused("run", sample)
    assert sample.read_bytes() == before


def test_damaged_earlier_results_are_replaced(sample):
    ok("run", sample)
    spoil_checksum(sample, SavedFile(sample).package.sheets()["結果_概要"])
    ok("run", sample)
    with zipfile.ZipFile(sample) as saved:
        assert saved.testzip() is None
