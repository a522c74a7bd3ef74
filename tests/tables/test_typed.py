import datetime
import math

import pytest

from suikei.ages import Age
from suikei_addin.tables import typed


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1,234", 1234),
        ("１，２３４人", 1234),
        (" 5.2% ", 0.052),
        ("△12", -12),
        ("▲ 0.5", -0.5),
        ("−3", -3),
        ("1E-3", 0.001),
    ],
)
def test_numbers(cell, value):
    assert typed.number(cell) == pytest.approx(value)


@pytest.mark.parametrize(
    "cell", ["1,23", "0,862", "1.234,5", "12 34", "nan", "inf", "1e999", "約100", True, datetime.date(2020, 1, 2)]
)
def test_what_could_be_misread_is_no_number(cell):
    with pytest.raises(typed.Unreadable):
        typed.number(cell)


def test_a_dash_is_zero_only_where_asked():
    assert typed.number("－", dash=0) == 0
    assert all(math.isnan(typed.number(cell)) for cell in ("-", "…", "X", "　"))


@pytest.mark.parametrize(
    "cell", [2020.0, "2020年度", "令和2年", "R2", "Ｒ０２", "2015→2020年", "2015年→2020年", "2020年10月1日"]
)
def test_years(cell):
    assert typed.year(cell) == 2020


@pytest.mark.parametrize(
    ("cell", "age"),
    [
        ("0～4歳", Age(0, 4)), ("0〜4", Age(0, 4)), ("０－４歳", Age(0, 4)), ("90歳以上", Age(90)), ("90+", Age(90)),
        (7.0, Age(7, 7)), (datetime.date(2026, 5, 9), Age(5, 9)), ("85歳以上→90歳以上", Age(90)), ("出生→0～4歳", Age(0, 4)),
        ("総数", None), ("2020", None),
    ],
)  # fmt: skip
def test_ages(cell, age):
    assert typed.age(cell) == age


@pytest.mark.parametrize(
    ("cell", "code"), [(5201.0, "05201"), ("052019", "05201"), ("13", "13000"), (0.0, "00000"), ("秋田市", None)]
)
def test_area_codes(cell, code):
    assert typed.area_code(cell) == code


@pytest.mark.parametrize("label", ["5～9日", "5ー9日", "9〜may"])
def test_a_range_that_only_resembles_a_date_is_no_age_class(label):
    assert typed.age(label) is None
