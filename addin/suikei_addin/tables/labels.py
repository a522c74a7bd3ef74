"""How keys and age classes are written, in sheets and in CSV files."""

from functools import cache

from suikei.ages import Age
from suikei_addin.text import Text

KEYS = {
    "area": Text("地域コード", "area"),
    "name": Text("地域名", "name"),
    "to_area": Text("相手地域", "to_area"),
    "year": Text("年", "year"),
    "sex": Text("性別", "sex"),
}
PERIOD = Text("期間", "period")
VALUE = Text("値", "value")
UNKNOWN = Text("年齢不詳", "unknown")
SEXES = (Text("男", "male"), Text("女", "female"))
BOTH_SEXES = Text("男女計", "both")
EVERY = Text("共通", "all")
SOURCE = Text("出典：", "Source: ")
ESTIMATED = Text("【推計値】", "[Estimated] ")
MADE_UP = Text("見本のために作った架空の数値", "Made up for the sample")


def age_code(age: Age) -> str:
    """``0``, ``0-4`` or ``90+``."""
    if age.is_open:
        return f"{age.low}+"
    return str(age.low) if age.low == age.high else f"{age.low}-{age.high}"


@cache
def age(band: Age, step: int = 0) -> Text:
    """``0～4歳``; for a rate over a step, the cohort's passage: ``0～4歳→5～9歳``."""
    ja = f"{band.low}歳以上" if band.is_open else age_code(band).replace("-", "～") + "歳"
    label = Text(ja, age_code(band))
    if not step:
        return label
    if band.low < step:
        return Text("出生→", "birth→") + label
    return age(Age(band.low - step) if band.is_open else Age(band.low - step, band.high - step)) + "→" + label


@cache
def year(value: int, step: int = 0) -> Text:
    """``2025年``; for a rate over a step, ``2020→2025年``."""
    label = f"{value - step}→{value}" if step else str(value)
    return Text(label + "年", label)
