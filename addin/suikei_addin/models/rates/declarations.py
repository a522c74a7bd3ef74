"""The rates workbook's settings and items."""

from suikei import bayes
from suikei_addin.published.sizes import PUBLISHED_LIMITS
from suikei_addin.tables import fields, items
from suikei_addin.text import Text
from suikei_addin.workbook import moves, settings

FAMILIES: dict[str, type[bayes.Distribution]] = {"gamma": bayes.Gamma, "beta": bayes.Beta}
FAMILY_NAMES = {"gamma": Text("ガンマ分布", "gamma"), "beta": Text("ベータ分布", "beta")}
FAMILY = fields.choice(
    "prior",
    Text("事前分布の種類", "Prior distribution"),
    Text(
        "論文の検証では、ガンマ分布がわずかに良い結果でした。ベータ分布は、移動者数が延べ人年を超える年齢層を推定できません。",
        "Gamma did slightly better in the paper. Beta has no estimate where movers outnumber person-years.",
    ),
    FAMILY_NAMES,
    "gamma",
)
SOURCE = fields.choice(
    "prior_source",
    Text("事前分布の求め方", "Source of the priors"),
    Text(
        "ブックから推定：このブックの同じ人口規模の地域から求めます。公表値：論文の全国の値（2014～2016年、日本人）を使います。",
        "Fitted: from this workbook's areas of like size. Published: the paper's, for all Japan (2014-2016, Japanese only).",
    ),
    {"fitted": Text("ブックから推定", "fitted"), "published": Text("公表値", "published")},
    "fitted",
)
FIRST_YEAR = fields.year(
    "first_year",
    Text("推定に使う最初の年", "First year used"),
    Text("空欄は、転入・転出者数のある最初の年です。", "Blank is the first year with migrants."),
    None,
)
LAST_YEAR = fields.year(
    "last_year",
    Text("推定に使う最後の年", "Last year used"),
    Text("空欄は、転入・転出者数のある最後の年です。", "Blank is the last year with migrants."),
    None,
)
HOLD_OUT_YEAR = fields.year(
    "hold_out_year",
    Text("検証に使う年", "Hold-out year"),
    Text(
        "これより前の年だけで推定し直して、この年の実績と比べます。空欄は、転入・転出者数のある最後の年です。",
        "The rates are estimated again from earlier years alone, and compared with this one. Blank is the last with migrants.",
    ),
    None,
)
FOCUS = settings.FOCUS.but(
    help=Text(
        "グラフと詳しい表を作る地域のコードか名称。空欄は最初の地域です。",
        "The area shown in detail. Blank is the first.",
    )
)
LIMITS = fields.rising(
    "size_limits",
    Text("人口規模の区切り", "Size limits"),
    Text(
        "事前分布を分ける総人口の境目を2つ（けた区切りのカンマは付けません）。",
        "The two total populations that part the strata, without thousands separators.",
    ),
    PUBLISHED_LIMITS,
).but(rare=True)
OTHER_LIMITS = fields.rising(
    "other_size_limits",
    Text("比べる人口規模の区切り", "Size limits to compare"),
    Text("ベイズファクターで、上の区切りと比べます。", "Compared with those above by Bayes factors."),
    (5_000, 30_000),
).but(rare=True)
LEAST_AREAS = fields.whole(
    "least_areas",
    Text("階層に必要な地域数", "Areas needed in a stratum"),
    Text(
        "地域がこれより少ない階層には、公表値を使います。論文にはない Suikei の決まりです。",
        "A stratum with fewer takes the published prior. This rule is Suikei's, not the paper's.",
    ),
    10,
    (2, 2000),
).but(rare=True)

SETTINGS = (FAMILY, SOURCE, FIRST_YEAR, LAST_YEAR, HOLD_OUT_YEAR, FOCUS, LIMITS, OTHER_LIMITS, LEAST_AREAS)
REQUIRED = (*moves.FLOWS.values(), items.REGISTER_POPULATION)
ITEMS = (*moves.FLOWS.values(), items.REGISTER_POPULATION, items.POPULATION)
FLOW_NAMES = (Text("転入率", "In-rate"), Text("転出率", "Out-rate"))
RATE = "0.00%"
