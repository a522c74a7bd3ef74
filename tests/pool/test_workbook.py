"""The pool workbook as a planner fills it in, rightly and wrongly."""

import shutil

import numpy as np
import pytest

from suikei_addin.tables.areas import PREFECTURES
from support.books import editing, ok, read_csv, refused, run_totals, set_rows, set_setting, sheets, text_of
from support.pooled_books import FIRST_ROW, model_of, put_rows

TOKYO = 12


@pytest.fixture(scope="module")
def short(tmp_path_factory):
    """The sample over ten years, without its scenarios."""
    path = tmp_path_factory.mktemp("pool") / "pool.xlsx"
    ok("new", "pool", "--to-year", 2030, "-o", path)
    with editing(path) as book:
        set_rows(book["シナリオ"])
    return path


@pytest.fixture
def path(short, tmp_path):
    return shutil.copyfile(short, tmp_path / "pool.xlsx")


def rate_rows(area, year, value):
    return [[area, None, year, sex, *[value] * 91] for sex in ("男", "女")]


def scenario(item, method, value, **more):
    return {"シナリオ名": "案", "項目": item, "方法": method, "値": value, **more}


def test_one_prefectures_change_reaches_the_others(path):
    with editing(path) as book:
        set_rows(book["シナリオ"], scenario("転出率", "倍率を掛ける", 0.7, 地域="東京都"))
    totals = run_totals(path)
    gaps = np.array([totals["案", area, 2030] - totals["baseline", area, 2030] for area in PREFECTURES])
    assert gaps[TOKYO] > 0
    assert (np.delete(gaps, TOKYO) < 0).all()
    words = text_of(sheets(path)["結果_波及"])
    assert f"東京都で{gaps[TOKYO]:,.0f}人多く、ほかの都道府県の合計で{gaps[TOKYO] - gaps.sum():,.0f}人少なく" in words


def test_migrants_from_abroad_are_net_migration_outside_the_pool(path):
    with editing(path) as book:
        set_rows(book["シナリオ"], scenario("国外からの転入超過（人／年）", "加える", 100_000, 地域="全国"))
    totals = run_totals(path)
    rows = [r for r in read_csv(path.parent / "csv/components.csv") if (r["scenario"], r["year"]) == ("案", "2025")]
    sums = {name: sum(float(row[name]) for row in rows) for name in list(rows[0])[3:]}
    assert sums["net_migration"] == pytest.approx(100_000)
    assert sums["in_migrants"] == pytest.approx(sums["out_migrants"])
    change = sum(totals["案", area, 2025] - totals["案", area, 2024] for area in PREFECTURES)
    assert change == pytest.approx(sums["births"] - sums["deaths"] + 100_000)


def test_a_past_years_rates_can_be_held_only_if_its_rows_are_complete(path):
    with editing(path) as book:
        rows = [[area, None, 2012, sex, 100] for area in PREFECTURES for sex in ("男", "女")]
        for row in (*rows, ["13000", None, 2011, "男", 100]):
            book["転出者数"].append(row)
        set_rows(book["シナリオ"], scenario("転出率", "指定年の値にする", 2011))
    assert "2011年の転出率はありません。次の年から選んでください：2012、" in refused("check", path)
    model = model_of(path)[0]
    leavers = model.migration.out_rates_of[2012]() * model.frame.base
    np.testing.assert_allclose(leavers.sum(axis=-1), 100)


def test_migrants_by_single_age_are_used_as_the_paper_does(path):
    with editing(path) as book:
        for title in ("転出者数", "転入者数"):
            sheet = book[title]
            sheet.delete_rows(FIRST_ROW, sheet.max_row)
            for age in range(91):
                sheet.cell(FIRST_ROW - 1, 5 + age, f"{age}歳" if age < 90 else "90歳以上")
            put_rows(sheet, *(row for k, area in enumerate(PREFECTURES) for row in rate_rows(area, 2020, k + 1)))
    model, _, warnings = model_of(path)
    np.testing.assert_allclose(model.baseline["out_rate"][3, TOKYO], 13 / model.frame.base[TOKYO])
    np.testing.assert_allclose(model.baseline["allocation_share"][3, TOKYO], 13 / (47 * 48 / 2))
    assert not warnings


def test_entered_survival_improves_with_the_national_life_table(path):
    with editing(path) as book:
        nation = [row for year, s in ((2020, 0.9), (2021, 0.95), (2022, 0.98)) for row in rate_rows("00000", year, s)]
        put_rows(book["生残率"], *rate_rows("13000", 2020, 0.8), *nation)
    assert model_of(path)[0].baseline["survival"][:4, TOKYO, 0, 50] == pytest.approx([0.8, 0.9, 0.96, 0.96])


def test_a_later_tfr_is_reached_in_a_straight_line(path):
    with editing(path) as book:
        put_rows(book["合計特殊出生率"], ["01000", None, 2020, 1.0], ["01000", None, 2024, 1.4])
    assert model_of(path)[0].baseline["tfr"][[1, 4, 10], 0] == pytest.approx([1.1, 1.4, 1.4])


def test_shares_that_miss_one_are_rescaled_with_a_warning(path):
    with editing(path) as book:
        put_rows(book["配分率"], *(row for area in PREFECTURES for row in rate_rows(area, 2021, 0.02)))
    model, _, warnings = model_of(path)
    assert "「配分率」シート E6" in warnings
    assert "合計が 0.9400" in warnings
    np.testing.assert_allclose(model.baseline["allocation_share"][1:], 1 / 47)


def test_a_scenarios_shares_are_rescaled_with_a_warning(path):
    with editing(path) as book:
        set_rows(book["シナリオ"], scenario("配分率", "倍率を掛ける", 0.5, 地域="東京都"))
    assert "「シナリオ」シート L4" in ok("check", path)


def test_an_out_rate_scenario_without_an_area_is_warned_of(path):
    with editing(path) as book:
        set_rows(book["シナリオ"], scenario("転出率", "倍率を掛ける", 0.7))
    assert "打ち消されます" in ok("check", path)


def test_every_mistake_names_its_cell(path):
    with editing(path) as book:
        put_rows(book["転出率"], *rate_rows("05000", 2021, 0.01))
        book["転出率"]["CQ6"] = 0.95
        put_rows(book["全国推計人口"], *(row for year in range(2020, 2026) for row in rate_rows("00000", year, 1000)))
        set_setting(book, "生残率の上昇の求め方", "全国推計人口")
        book["転入者数"]["E6"] = None
    message = refused("check", path)
    assert "「転出率」シート CQ6（秋田県・2020→2021年・男・89歳以上→90歳以上）：転出率 0.9500 が生残率" in message
    assert "「全国推計人口」シート E16" in message
    assert "2025年で終わっていて" in message
    assert "「転入者数」シート E6" in message


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (scenario("転出率", "この値にする", 0.95, 地域="秋田県"), "上回ります"),
        (scenario("配分率", "この値にする", 0), "どの地域も0"),
        (scenario("国外からの転入超過（人／年）", "加える", -900_000, 地域="鳥取県"), "負になります"),
    ],
)
def test_an_impossible_scenario_names_its_row(path, row, message):
    with editing(path) as book:
        set_rows(book["シナリオ"], row)
    printed = refused("check", path)
    assert "「シナリオ」シート L4" in printed
    assert message in printed


def test_an_empty_workbook_asks_for_its_counts(tmp_path):
    ok("new", "pool", "--area", "秋田県", "-o", tmp_path / "empty.xlsx")
    assert "「人口」シート E6" in refused("check", tmp_path / "empty.xlsx")


def test_a_count_with_a_digit_too_many_is_warned_of(path):
    with editing(path) as book:
        book["人口"]["N6"] = book["人口"]["N6"].value * 10
    assert "「人口」シート N6" in ok("check", path)


def test_municipalities_beside_their_prefectures_own_row_get_one_warning_and_are_not_counted(path):
    before = run_totals(path)
    with editing(path) as book:
        first = book["人口"].max_row + 1
        for area in ("05201", "05202"):
            for row in rate_rows(area, 2020, 1000):
                book["人口"].append(row)
    said = ok("check", path)
    assert said.count("市区町村の行は使いません") == 1
    assert f"「人口」シート E{first}" in said
    assert run_totals(path) == before
