"""What every kind of workbook must do."""

import csv
import re
import subprocess
import sys
from pathlib import Path

import pytest

from suikei_addin import models, published
from suikei_addin.cli import main
from suikei_addin.pipeline import calculate
from support import needs
from support.books import ok, read_csv, refused, sheets, text_of
from support.cells import Edited, read_sheets
from support.validity import assert_valid, parts, through_libreoffice

KINDS = models.kind_names()
JAPANESE = re.compile("[ぁ-んァ-ヶ]")


@pytest.fixture(scope="module", params=KINDS)
def both(request, tmp_path_factory):
    """The kind's name, and its recalculated sample in each language."""
    folder = tmp_path_factory.mktemp(request.param)
    for lang in ("ja", "en"):
        ok("new", request.param, "--lang", lang, "-o", folder / f"{lang}.xlsx")
        assert not re.search(r"\[(注意|Warning)\]", ok("run", folder / f"{lang}.xlsx", "--csv", folder / lang))
    return request.param, folder


def test_both_languages_give_the_same_numbers(both):
    _, folder = both

    def numbers(path):
        return [[value for name, value in row.items() if name not in ("scenario", "name")] for row in read_csv(path)]

    files = sorted((folder / "ja").iterdir())
    assert files
    for path in files:
        assert numbers(path) == numbers(folder / "en" / path.name)


def test_every_result_sheet_and_chart_of_a_sample_says_so(both):
    path = both[1] / "ja.xlsx"
    assert all("架空" in rows[2][0] for name, rows in sheets(path).items() if name.startswith("結果_"))
    charts = [xml for name, xml in parts(path).items() if name.startswith("xl/charts/")]
    assert charts
    assert all("見本".encode() in xml for xml in charts)


def test_a_sample_that_is_called_real_is_warned_of(both):
    book = Edited(read_sheets(both[1] / "ja.xlsx"))
    book.setting("データの区分", "実データ")
    assert [warning for warning in calculate(book.book).warnings if "架空の数値のまま" in warning.line("ja")]


def test_the_english_workbook_has_no_japanese_sentence(both):
    for name, rows in sheets(both[1] / "en.xlsx").items():
        assert not [line for line in text_of(rows).splitlines() if "。" in line or len(JAPANESE.findall(line)) > 8], (
            name
        )


def test_it_is_valid_and_opens_in_libreoffice(both):
    path = both[1] / "ja.xlsx"
    assert_valid(path)
    assert_valid(both[1] / "en.xlsx")
    assert list(sheets(through_libreoffice(path, both[1] / "office"))) == list(sheets(path))


@pytest.mark.parametrize(("lang", "folder"), [("ja", "templates"), ("en", "templates/en")])
def test_the_committed_template_is_what_the_product_makes(both, lang, folder):
    kind, made = both
    inputs = {
        name: rows for name, rows in sheets(made / f"{lang}.xlsx").items() if not name.startswith(("結果_", "Result_"))
    }
    assert sheets(needs.ROOT / folder / f"{kind}.xlsx") == inputs, "run: python tools/generate.py"


def test_the_reference_pages_are_current():
    subprocess.run([sys.executable, needs.ROOT / "tools/generate.py", "--check"], check=True)


def test_demo_makes_every_kind(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "suikei_addin", "demo"], cwd=tmp_path, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stderr
    assert sorted(path.stem for path in (tmp_path / "suikei-demo").iterdir()) == sorted(KINDS)


def test_a_run_does_not_import_xlsxwriter(sample):
    command = [sys.executable, "-X", "importtime", "-m", "suikei_addin", "run", sample]
    imported = subprocess.run(command, capture_output=True, check=True).stderr.split()
    assert b"numpy" in imported
    assert b"xlsxwriter" not in imported


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run"], "BOOK を指定してください"),
        (["run", "my", "book.xlsx"], "「book.xlsx」は使えません"),
        (["new", "vision", "-o"], "--output：値を続けて"),
        (["new", "vision", "--base-year", "R2"], "--base-year：「R2」は使えません"),
        (["recalculate"], "「recalculate」は使えません"),
        (["run", "--lang", "en"], "required: BOOK"),
    ],
)
def test_a_mistyped_command_is_answered_in_its_language(capsys, arguments, message):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2
    assert message in capsys.readouterr().err


def test_new_keeps_a_file_that_is_in_its_way(sample):
    sample.write_bytes(b"a year of work")
    assert "town_old.xlsx" in ok("new", "vision", "-o", sample)
    assert sample.with_name("town_old.xlsx").read_bytes() == b"a year of work"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["new", "nothing"], "vision"),
        (["new", "vision", "--data", "no such folder"], "データフォルダが見つかりません"),
        (["new", "vision", "--area", "all"], "--data"),
        (["new", "vision", "--area", "秋田県", "--area", "秋田市"], "二重"),
        (["new", "vision", "--to-year", "2500"], "2120年まで"),
        (["run", "missing.xlsx"], "ファイルが見つかりません"),
    ],
)
def test_a_wrong_command_gets_a_message(tmp_path, arguments, message):
    assert message in refused(*arguments, "-o", tmp_path / "a.xlsx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("path", sorted(Path(published.__file__).parent.glob("*.csv")), ids=lambda path: path.stem)
def test_a_published_table_reads_as_the_csv_module_has_it(path):
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    assert list(published.rows(path.stem)) == list(csv.DictReader(lines))


def test_only_the_name_of_a_kind_is_taken_for_one():
    others = ["", "__init__", "__pycache__", "vision.model", "../vision", "visio", "人口"]
    assert list(filter(models.is_kind, [*KINDS, *others])) == KINDS
