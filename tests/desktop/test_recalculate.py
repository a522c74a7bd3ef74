"""再計算, 入力チェック and CSV出力 in the stand-in Excel."""

import itertools
import shutil
import threading

import openpyxl
import pytest

from rigs import excel_files, members
from rigs.excel import Application
from suikei_addin.desktop import recalculating
from suikei_addin.hosts.live import open_book
from suikei_addin.hosts.replacing import as_workbook
from suikei_addin.report.model import Chart, Column, Listing, Report, Series, Sheet
from suikei_addin.text import Text
from support.books import editing, ok, run_totals, totals

TREND = "結果_人口推移"


def comparable(sheets):
    """Without the time of the run."""
    if record := sheets.get("結果_実行記録"):
        [row] = [address[1:] for address, value in record["values"].items() if value == "実行日時"]
        del record["values"][f"B{row}"]
    return list(sheets.items())


def by_file(path):
    ok("run", path)
    return comparable({sheet.pop("name"): sheet for sheet in excel_files.read(path)})


def setting(book, label):
    [row] = [address[1:] for address, value in book["設定"].values.items() if value == label]
    return book["設定"].Range(f"B{row}")


def test_unsaved_edits_give_the_sheets_and_charts_of_the_saved_path(press, book, sample):
    saved = sample.read_bytes()
    book["人口"].Range("E22").Formula = 4321
    for _ in range(2):
        pressed = press("recalculate", book)
        assert (pressed.status, pressed.message, book.ActiveSheet.Name) == (0, "", "結果_概要")
    assert sample.read_bytes() == saved
    assert len(pressed.steps) > 5
    with editing(sample) as file:
        file["人口"]["E22"] = 4321
    assert comparable(book.contents()) == by_file(sample)
    assert book[TREND].charts


@pytest.mark.parametrize("name", ["Book1", "人口 a=b & 100%.xlsm", "2025.4 推計"])
def test_only_the_named_workbook_changes_whatever_its_name(press, application, book, sample, name):
    other = application.Workbooks.Open(shutil.copy(sample, sample.with_stem("other")))
    book.Name, before = name, other.contents()
    assert press("recalculate", book).status == 0
    assert (other.contents(), application.active) == (before, book)
    assert TREND in book.contents()


@pytest.mark.parametrize("where", ["same workbook", "another workbook"])
def test_a_formula_that_points_at_a_result_follows_it(press, application, book, sample, where):
    press("recalculate", book)
    home, formula = book, f"='{TREND}'!C35"
    if where == "another workbook":
        home, formula = (
            application.Workbooks.Open(shutil.copy(sample, sample.with_stem("report"))),
            formula.replace("='", "='[town.xlsx]"),
        )
    cell = home.sheets[0].Range("H1")
    cell.Formula, book[TREND].values["C35"], book[TREND].values["Z99"] = formula, 1.0, "stale"
    application.Calculate()
    vars(book[TREND].setup).update(PrintArea="$A$1", FitToPagesTall=9)
    book[TREND].breaks, book[TREND].filtered_out = [3], {35, 99}
    assert press("recalculate", book).status == 0
    assert (cell.Formula, cell.Value) == (formula, book[TREND].values["C35"])
    assert cell.Value > 1000
    assert comparable(book.contents())[1:] == by_file(sample)[1:]


def test_manual_calculation_does_not_leave_an_input_stale(press, book):
    book["はじめに"].Range("H1").Formula = 2040
    setting(book, "推計の最終年").Formula = "='はじめに'!H1"
    book["はじめに"].Range("H1").Formula = 2041
    assert press("recalculate", book).status == 2
    assert any("2041" in str(value) for value in book["結果_入力チェック"].values.values())


def test_the_saved_paths_rules_for_old_results_hold(press, book):
    press("recalculate", book)
    book["結果_概要"].Name = "結果_概要（6月議会）"
    book["はじめに"].Range("H1").Formula = f"='{TREND}'!C35"
    book["結果_実行記録"].Visible = excel_files.HIDDEN
    assert press("recalculate", book).status == 0
    assert book["結果_実行記録"].Visible == excel_files.HIDDEN
    setting(book, "結果の言語").Formula = "English"
    assert press("recalculate", book).status == 0
    assert [name for name in book.contents() if name.startswith("結果_")] == ["結果_概要（6月議会）", TREND]
    assert "did not make this sheet" in book[TREND].values["A3"]
    assert not book[TREND].charts


def test_charts_that_still_name_the_temporary_workbook_are_mended(press, application, book, sample):
    application.links_copied_charts = True
    assert press("recalculate", book).status == 0
    assert comparable(book.contents()) == by_file(sample)


def small_results(names, value):
    listing = Listing("表", [Column("年"), Column("値")], [[2020, value]])
    blocks = [Chart("図", listing, [Series(1)], "人"), listing]
    return as_workbook(Report([Sheet(Text(name, name), name, blocks) for name in names]), "ja")


def test_a_failure_at_any_call_leaves_the_old_results(tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(small_results(["own", "swapped", "refilled", "removed"], 1))
    content, failed = small_results(["swapped", "refilled", "added"], 2), set()
    for position in itertools.count():
        application, gate = Application(), members.Gate()
        book = application.Workbooks.Open(path)
        book["結果_own"].Range("H1").Formula = "='結果_refilled'!A1"
        before, state = list(book.contents().items()), application.state()
        with open_book(members.Dispatch(application, gate), book.Name) as live:
            gate.fail_at = len(gate.used) + position
            try:
                unprintable = live.bring_in(content, lambda *_: None, remove=["結果_removed"])
            except OSError:
                failed.add(member := gate.used[gate.fail_at])
                assert (list(book.contents().items()), book.ActiveSheet.Name) == (before, "結果_own"), member
                assert application.Workbooks.items == [book] or member == "Workbook.Close"
            else:
                assert [name[3:] for name in book.contents()] == ["own", "swapped", "refilled", "added"]
                if gate.fail_at >= len(gate.used):
                    break
                assert unprintable == ["結果_refilled"]
            finally:
                gate.fail_at = None
        assert application.state() == state
    assert failed >= {"Worksheet.Copy", "Worksheet.Name=", "Range.Copy", "Series.Formula=", "Sheets.Delete"}


def test_an_unexpected_error_gives_a_plain_message_and_a_log(press, gate, book, home):
    gate.fail_at = 40
    before, pressed = book.contents(), press("recalculate", book)
    [log] = (home / "logs").iterdir()
    assert (pressed.status, book.contents()) == (1, before)
    assert str(log) in pressed.message
    assert "Traceback" not in pressed.message
    assert "OSError: Excel fails at" in log.read_text(encoding="utf-8")


@pytest.mark.parametrize("step", ["ブックを読んで", "表とグラフ", "入れています（3/"])
def test_escape_leaves_the_old_results(press, book, step):
    press("recalculate", book)
    book["人口"].Range("E22").Formula = 4321
    before, pressed = book.contents(), press("recalculate", book, escape=step)
    assert (pressed.status, book.contents()) == (130, before)
    assert "中止しました" in pressed.message


def test_escape_does_not_wait_for_a_long_calculation(press, book, monkeypatch, tmp_path):
    released = threading.Event()

    def long_calculation(*_):
        next(tmp_path.glob("*/request")).with_name("cancel").touch()
        released.wait(60)
        released.set()

    monkeypatch.setattr(recalculating, "calculate", long_calculation)
    assert press("recalculate", book).status == 130
    assert not released.is_set()
    released.set()


def test_problems_go_on_a_sheet_until_they_are_mended(press, book):
    press("recalculate", book)
    before, cell = book[TREND].content(), book["人口"].Range("E22")
    value, cell.Formula = cell.Value, "不明"
    pressed = press("recalculate", book)
    assert (pressed.status, book.ActiveSheet.Name, book[TREND].content()) == (2, "結果_入力チェック", before)
    assert "エラーが1件" in pressed.message
    assert any("「人口」シート E22" in str(value) for value in book.ActiveSheet.values.values())
    cell.Formula = value
    assert press("check", book).message == "入力に問題はありません。"
    assert "結果_入力チェック" not in book.contents()
    cell.Formula = -1
    assert press("check", book).status == 2
    cell.Formula = value
    assert press("recalculate", book).status == 0
    assert "結果_入力チェック" not in book.contents()


def test_problems_link_to_their_cells_sheet_by_sheet(press, application, book, monkeypatch):
    opened, links = application.Workbooks.Open, []

    def open_and_look(path, *more):
        links.extend(
            cell.hyperlink.location for row in openpyxl.load_workbook(path).active for cell in row if cell.hyperlink
        )
        return opened(path, *more)

    monkeypatch.setattr(application.Workbooks, "Open", open_and_look)
    book["人口"].Range("E22").Formula = "不明"
    setting(book, "移動の扱い").Formula, setting(book, "推計の最終年").Formula = "普通", 2072
    book["シナリオ"].Range("C4").Formula = "出生"
    press("check", book)
    assert links == ["'人口'!E22", "'設定'!B6", "'設定'!B7", "'シナリオ'!C4"]


@pytest.mark.parametrize(("flag", "remedy"), [("ProtectStructure", "ブックの保護"), ("MultiUserEditing", "共有を解除")])
def test_a_workbook_whose_sheets_cannot_change_gets_a_message(press, book, flag, remedy):
    setattr(book, flag, True)
    pressed = press("recalculate", book)
    assert (pressed.status, remedy in pressed.message) == (2, True)
    book["人口"].Range("E22").Formula = "不明"
    assert "「人口」シート E22" in press("check", book).message


def test_a_protected_result_or_a_missing_printer_is_named(press, application, book):
    press("recalculate", book)
    book["はじめに"].Range("H1").Formula = f"='{TREND}'!C35"
    book[TREND].ProtectContents = True
    assert f"「{TREND}」シート：シートが保護" in press("recalculate", book).message
    book[TREND].ProtectContents = application.has_printer = False
    pressed = press("recalculate", book)
    assert (pressed.status, f"印刷の前に確かめてください：{TREND}" in pressed.message) == (0, True)


def test_no_workbook_or_a_foreign_one_is_left_alone(press, application, tmp_path):
    assert "ブックが開かれていません" in press("recalculate").message
    (tmp_path / "予算.xlsx").write_bytes(small_results(["予算"], 1))
    book = application.Workbooks.Open(tmp_path / "予算.xlsx")
    assert "「設定」シートがありません" in press("recalculate", book).message
    assert list(book.contents()) == ["結果_予算"]


def test_csv_files_agree_with_the_command_and_ask_before_overwriting(press, book, sample, tmp_path):
    folder = tmp_path / "出力"
    assert press("csv", book, [folder]).status == 0
    assert totals(folder) == run_totals(sample)
    assert TREND in book.contents()
    (folder / "population.csv").write_text("mine")
    assert press("csv", book, [folder], ["no"]).status == 130
    assert (folder / "population.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("variable", "address"),
    [
        ("OneDriveConsumer", "https://d.docs.live.net/0123456789abcdef"),
        ("OneDriveCommercial", "https://city-akita-my.sharepoint.com/personal/kikaku_example/Documents"),
    ],
)
def test_a_folder_in_onedrive_is_found_on_this_pc(press, book, tmp_path, monkeypatch, variable, address):
    """Excel's dialogs give such a folder's address. It is only read as text."""
    folder = tmp_path / "OneDrive/デスクトップ/推計 結果"
    folder.mkdir(parents=True)
    monkeypatch.delenv(variable, raising=False)
    assert "この PC か共有フォルダ" in press("csv", book, [f"{address}/デスクトップ/推計 結果"]).message
    monkeypatch.setenv(variable, str(tmp_path / "OneDrive"))
    assert "この PC か共有フォルダ" in press("csv", book, [f"{address}/同期していない/推計"]).message
    assert press("csv", book, [f"{address}/デスクトップ/推計 結果"]).status == 0
    assert (folder / "population.csv").is_file()
