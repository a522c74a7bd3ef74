"""Numbers, years, ages, sexes and codes as people type them and as official tables print them."""

import datetime
import math
import re
import unicodedata
from functools import lru_cache

from suikei.ages import OPEN, Age
from suikei.arrays import FEMALE, MALE
from suikei_addin.tables.cells import Cell, Fault
from suikei_addin.text import Text

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | dict.fromkeys("\u200b\ufeff"))
# A pattern that is not compiled here is seldom needed, and slow to compile.
_NUMBER = r"([+\-△▲]?)((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(e[+-]?\d+)?(%|人|組|世帯|倍)?"
_PLAIN_NUMBER = re.compile(r"-?(?:[0-9]{1,15}|[1-9][0-9]{0,2}(?:,[0-9]{3}){1,4})(?:\.[0-9]+)?")
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "昭和": 1925, "s": 1925, "大正": 1911}
_YEAR = re.compile(
    r"(?:西暦|fy)?(令和|平成|昭和|大正|[rhs])?\.?(\d{1,4}|元)(?:\.0)?(?:年度?)?(?:\(.*\)(?:年度?)?)?"
    r"(?:\d+月(?:\d+日|末日?)?|[./]\d\d?[./]\d\d?)?(?:現在)?"
)
_ISO_DATE = re.compile(r"^(\d{4})-\d\d?-\d\d?(t?\d\d?:.*)?$")
# Excel turns 1-4, 5-9 and 10-14 into dates, which a CSV file then holds as they were shown.
_AGES_AS_DATES = {
    f"{low}-{high}": (
        rf"(\d{{4}}[年/-])?0?{low}[月/-]0?{high}日?(t?0?0:00.*)?|0?{low}/0?{high}/\d{{2,4}}|0?{high}-{month}|{month}-0?{high}"
    )
    for low, high, month in ((1, 4, "jan"), (5, 9, "may"), (10, 14, "oct"))
}
_FOOTNOTE_MARKS = "[¹²³⁰-₉①-⓿]"
_AGE = re.compile(r"(\d{1,3})歳?(?:(\+|以上|andover|-$)|-(\d{1,3})歳?)?")
_AGE_SPELLINGS = str.maketrans("~〜ー才", "---歳")
_PERIOD_MARKS = str.maketrans("-~〜⇒", "→→→→")
_SEXES = {
    **dict.fromkeys(("男", "男性", "男子", "m", "male", "men"), MALE),
    **dict.fromkeys(("女", "女性", "女子", "f", "female", "women"), FEMALE),
}
_ALL = {
    "計",
    "合計",
    "総数",
    "総計",
    "総合計",
    "小計",
    "男女",
    "男女計",
    "男女合計",
    "共通",
    "すべて",
    "全て",
    "all",
    "both",
    "total",
}
_NOT_STATED = {"...", "..", "・・・", "x", "×", "*", "***", "秘匿", "非公表"}


class Unreadable(Exception):
    """A cell cannot be read as what belongs there. Whoever knows the cell's place reports it."""

    def __init__(self, what: Text, remedy: Text) -> None:
        super().__init__(what.en)
        self.what, self.remedy = what, remedy


def text(cell: Cell) -> str:
    """The cell as it would be typed, trimmed."""
    if isinstance(cell, Fault):
        raise _faulty(cell)
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).strip()


@lru_cache(maxsize=4096, typed=True)
def squeezed(cell: Cell) -> str:
    """For comparing: half-width, lower case, one kind of dash and no spaces. A faulty cell matches nothing."""
    if isinstance(cell, Fault):
        return "#"
    return "".join(unicodedata.normalize("NFKC", text(cell)).translate(_DASHES).lower().split())


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip().strip("\u200b\ufeff")


def means_all(cell: Cell) -> bool:
    return squeezed(cell) in _ALL


def number(cell: Cell, dash: float = math.nan) -> float:
    """NaN for a blank or a figure not stated (``…``, ``X``). In official counts a lone dash is zero: see ``dash``."""
    if isinstance(cell, float | int) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(cell)
    if isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell):
        return float(cell.replace(",", ""))
    typed, plain = text(cell), squeezed(cell)
    if not plain or plain in _NOT_STATED:
        return math.nan
    if plain in ("-", "ー"):
        return dash
    match = re.fullmatch(_NUMBER, plain)
    if (
        match
        and isinstance(cell, str)
        and not (re.search(r"^\D?[0０][,，]|\d\s+\d", typed) or re.search(_FOOTNOTE_MARKS, typed))
    ):
        value = float(match[2].replace(",", "") + (match[3] or "")) / (100 if match[4] == "%" else 1)
        if math.isfinite(value):
            return value if match[1] in ("", "+") else -value
    raise Unreadable(
        Text("「{text}」は数値として読めません。", "'{text}' is not a number.").format(text=typed[:40]),
        Text(
            "数値だけを入力してください（小数点は「.」です）。", "Enter a number alone, with '.' as the decimal point."
        ),
    )


def is_figure(cell: Cell) -> bool:
    """Whether the cell holds a number, or a mark that stands for one."""
    try:
        number(cell)
    except Unreadable:
        return False
    return not is_blank(cell)


def year(cell: Cell) -> int:
    """A Western or era year. For a period such as ``2020→2025年``, the year at its end."""
    return period(cell)[1]


@lru_cache(maxsize=4096, typed=True)
def period(cell: Cell) -> tuple[int | None, int]:
    """The year at a period's start, if the cell states one, and the year at its end."""
    if isinstance(cell, datetime.date) and cell.year > 1910:
        return None, cell.year
    typed = text(cell)
    parts = _ISO_DATE.sub(r"\1", squeezed(cell)).replace("->", "→").translate(_PERIOD_MARKS).split("→")
    matches = [_YEAR.fullmatch(part) for part in parts]
    years = [_ERAS.get(m[1], 0) + (1 if m[2] == "元" else int(m[2])) if m else 0 for m in matches]
    if len(years) > 2 or not all(1900 <= found <= 2300 for found in years):
        raise Unreadable(
            Text("「{text}」は年として読めません。", "'{text}' is not a year.").format(text=typed[:40]),
            Text("2020 や 令和2年 のように入力してください。", "Enter it like 2020."),
        )
    return (years[0] if len(years) == 2 else None), years[-1]


@lru_cache(maxsize=4096, typed=True)
def age(cell: Cell) -> Age | None:
    """An age class, or None if the cell is not one. For ``0～4歳→5～9歳``, the class at the step's end."""
    if isinstance(cell, datetime.date):
        # Where 14 can be no month, 10-14 may have become October 2014.
        low, high = (10, 14) if (cell.year, cell.month, cell.day) == (2014, 10, 1) else sorted((cell.month, cell.day))
        return Age(low, high) if (low, high) in ((1, 4), (5, 9), (10, 14)) else None
    label = squeezed(cell).replace("->", "→").replace("⇒", "→").split("→")[-1]
    match = _AGE.fullmatch(label.translate(_AGE_SPELLINGS))
    if match is None and any(map(str.isdigit, label)):
        if ("月" in label or "/" in label or "-" in label) and "歳" not in label:
            label = next((typed for typed, shown in _AGES_AS_DATES.items() if re.fullmatch(shown, label)), label)
        match = _AGE.fullmatch(re.sub(r"^(女性|women|ages?|満)|(人口)?(\(人\))?$", "", label).translate(_AGE_SPELLINGS))
    if match is None:
        return None
    low = int(match[1])
    high = OPEN if match[2] else int(match[3] or low)
    return Age(low, high) if low <= high <= OPEN and low < OPEN else None


def sex(cell: Cell) -> int | None:
    """MALE, FEMALE, or None for both."""
    typed, plain = text(cell), squeezed(cell)
    if plain in _SEXES or plain in _ALL:
        return _SEXES.get(plain)
    raise Unreadable(
        Text("「{text}」は性別として読めません。", "'{text}' is not a sex.").format(text=typed[:40]),
        Text("「男」か「女」を入力してください。", "Enter 'male' or 'female'."),
    )


@lru_cache(maxsize=4096, typed=True)
def area_code(cell: Cell) -> str | None:
    """The five-digit code, with its leading zero restored and its check digit dropped; None if this is no code."""
    plain = squeezed(cell)
    if "-" in plain and (district := re.fullmatch(r"(\d{4,6})\s*[-－‐−](.+)", text(cell))):
        return f"{area_code(district[1])}-{district[2].strip()}"
    plain = plain.removesuffix(".0")
    if not (plain.isascii() and plain.isdigit()):
        return None
    if len(plain) <= 2 and int(plain) <= 47:
        return f"{int(plain):02}000"
    if len(plain) == 6 and has_check_digit(plain):
        return plain[:5]
    if len(plain) in (4, 5):
        return plain.zfill(5)
    raise Unreadable(
        Text("「{text}」は地域コードとして読めません。", "'{text}' is not an area code.").format(text=plain[:40]),
        Text("5桁の市区町村コード（例：05201）を入力してください。", "Enter the five-digit code, such as 05201."),
    )


@lru_cache(maxsize=4096)
def has_check_digit(code: str) -> bool:
    """Whether the last of six digits is the check digit of JIS X 0402: weights 6 to 2, modulus 11."""
    weighted = sum(int(digit) * weight for digit, weight in zip(code[:5], (6, 5, 4, 3, 2), strict=True))
    return (11 - weighted % 11) % 10 == int(code[5])


def _faulty(cell: Fault) -> Unreadable:
    if cell.code:
        return Unreadable(
            Text("エラー値 {code} になっています。", "It holds the error {code}.").format(code=cell.code),
            Text("数式の参照先を直すか、値を入力し直してください。", "Mend the formula, or type the value."),
        )
    return Unreadable(
        Text("数式がまだ計算されていません。", "Its formula has never been calculated."),
        Text(
            "ブックを Excel で開いて上書き保存してから、もう一度実行してください。",
            "Open the workbook in Excel, save it and run again.",
        ),
    )
