"""Out-migration rates and the starting values of the allocation shares (IPSS 2018, section 6)."""

import dataclasses

import numpy as np

from suikei import flows, gaps, starting_values, trends
from suikei.ages import Age, five_year_ages, fold, nests
from suikei.arrays import Array, Mask, known_or, ratio
from suikei.frozen import frozen
from suikei.pool import rescaled
from suikei_addin.models.regional.classes import Classes
from suikei_addin.models.regional.declarations import AGES, OUT_MIGRANTS, STEP, TOP
from suikei_addin.models.regional.frame import Frame
from suikei_addin.models.regional.overrides import FACTOR
from suikei_addin.models.regional.register import Register
from suikei_addin.problems import Place, Problems
from suikei_addin.published import schedules
from suikei_addin.published.sizes import PUBLISHED_SIZES, size_class
from suikei_addin.tables.block import Key
from suikei_addin.tables.table import Table
from suikei_addin.text import Text
from suikei_addin.workbook import pooling
from suikei_addin.workbook.axes import check_classes
from suikei_addin.workbook.filled import Assumed, Origin, filled, warn_of_strangers
from suikei_addin.workbook.kind import Inputs
from suikei_addin.workbook.pooling import OUT_RATE, SHARE

_MOST_WHO_LEAVE = 0.95  # of survivors, in a derived rate
_PRIOR_MOVERS = 5  # the model's rate counts as this many leavers, about the shape of the published priors
OUT_RATE_HOW = Text(
    "分類に応じた期間の転出率。「転出率」シートに実績がなければ、人口規模別の標準的な年齢別転出率（Kakihara ほか 2020。「転出者数」があればそれに合わせます）"
    "を5年間の率に直し、転出超過の年齢では国勢調査の減り方に合わせて高めました（Suikei 独自の方法）。",
    "The rate of the class's periods. Where 'Out-migration rate' has none observed, it is the usual yearly rate for the "
    "area's size (Kakihara et al. 2020), fitted to any 'Out-migrants', turned into a five-year rate, and raised where "
    "the censuses show a loss. That derivation is Suikei's own.",
)
SHARE_HOW = Text(
    "国勢調査と転出率から逆算した転入数が、全国に占める割合。転入元と自地域の人口の動きに連動させた後の値です"
    "（自地域は全国に占める割合が下がったときだけ反映し、逆算には市区町村の生残率があればそれを使います：Suikei の解釈）。",
    "The area's part of all arrivals, which are inferred from the censuses and the out-rate. These are the values after "
    "following the origins' population, and the area's own where its part of Japan has fallen. That, and "
    "inferring arrivals with a municipality's own survival where it is given, are Suikei's readings.",
)


@frozen
class Migration:
    out_rate: Assumed  # the base year holds the basic values
    share: Assumed
    is_observed: Mask  # [area]: some past out-rate was entered


def with_top_classes(inputs: Inputs) -> Inputs:
    """The census's out-rates end at 80+→85+, which serves both top classes (note 9)."""
    block = inputs[OUT_RATE].blocks[0]
    if not block.ages or block.ages[-1] != Age(TOP - STEP):
        return inputs
    wider = dataclasses.replace(
        block,
        ages=(*block.ages[:-1], *AGES[-2:]),
        values=np.column_stack([block.values, block.values[:, -1]]),
        origin=block.origin
        and dataclasses.replace(block.origin, columns=[*block.origin.columns, block.origin.columns[-1]]),
    )
    return dataclasses.replace(inputs, tables={**inputs.tables, OUT_RATE: Table(OUT_RATE, [wider], inputs.gazetteer)})


def read_migration(
    frame: Frame, past_survival: Array, survival: Array, register: Register, classes: Classes, problems: Problems
) -> Migration:
    inputs = frame.inputs
    for item in (OUT_RATE, SHARE):
        check_classes(inputs[item], AGES, problems)
    past_rows, future_rows = frame.past_and_future(OUT_RATE, frame.areas, problems)
    cohorts, net = trends.net_migrants(frame.history, past_survival)
    entered = past_rows.grid(frame.areas, frame.censuses[1:], AGES) if past_rows else np.full_like(net, np.nan)
    usual = flows.five_year_rate(_yearly_rates(frame, problems))
    fitted = np.fmax(usual, ratio(flows.leavers_given_net(net, cohorts * usual), cohorts))
    derived = np.minimum(fitted, _MOST_WHO_LEAVE * survival.min(axis=0))
    # A period that was not surveyed takes the mean of the area's others.
    others = gaps.known_mean(entered)
    out_rate = known_or(entered, known_or(others, derived))

    observed = starting_values.Observed(cohorts, net, out_rate, frame.ordinary)
    out_rates, arrivals = starting_values.starting_values(observed, cohorts[-1] * register.change_ratio - frame.base)
    leaving, arriving = (
        np.concatenate([values[:1], np.take_along_axis(values, taken, axis=0) * factor])
        for values, taken, factor in zip((out_rates, arrivals), classes.taken, classes.factor, strict=True)
    )
    share = filled(inputs[SHARE], frame.areas, frame.years, AGES, problems)
    share = share.otherwise(rescaled(arriving, rescaled(cohorts[-1], 1 / len(frame.areas))))
    assumed = filled(future_rows, frame.areas, frame.years, AGES, problems).otherwise(leaving)
    assumed.values[..., 0] = 0
    shares = Assumed(pooling.entered_shares(frame, SHARE, share, problems), share.origin)
    migration = Migration(assumed, shares, np.count_nonzero(~np.isnan(others), axis=(1, 2)) > 0)

    def place(year: int, area: int, sex: int, age: int) -> Place | None:
        """The future row, else the override's factor, else the highest observed rate."""
        if assumed.origin[year, area, sex, age] != Origin.DERIVED:
            return frame.place(OUT_RATE, year, area, sex, age)
        if classes.factor[0, year - 1, area, sex, age] > 1:
            rows = [each for each in classes.overrides if each.area == area and each.cells[0, year - 1, sex, age]]
            return rows[-1].record.place(FACTOR)
        period = int(np.nan_to_num(entered[:, area, sex, age]).argmax())
        return past_rows.place(Key(frame.areas[area], None, frame.censuses[1 + period], sex), AGES[age])

    pooling.check_out_rates(frame, assumed.values, survival, place, problems)
    return migration


def _yearly_rates(frame: Frame, problems: Problems) -> Array:
    """``[area, sex, age at the move]``: the published rates for the area's size, fitted to its own leavers if given."""
    by_size = np.array([schedules.migration_profile("out", size, AGES) for size in PUBLISHED_SIZES])
    sizes = np.nan_to_num(frame.base).sum(axis=(1, 2))
    rates: Array = by_size[size_class(sizes)]
    table = frame.inputs[OUT_MIGRANTS]
    warn_of_strangers(table, frame.members, problems)
    own = np.flatnonzero(np.isin(frame.areas, table.areas)).tolist()
    if not own:
        return rates
    given = table.blocks[0].ages
    bands = five_year_ages(min(given[-1].low // STEP * STEP, TOP)) if given else ()
    bands = bands if nests(given, bands) else ()
    leavers = table.grid([frame.areas[k] for k in own], table.years or [0], bands)
    if not bands:
        bands, leavers = (Age(0),), leavers[..., None]
    years = np.count_nonzero(~np.isnan(leavers), axis=0)
    for k, sex in np.argwhere(years.min(axis=-1) == 0).tolist():
        problems.warn(
            table.place(Key(frame.areas[own[k]], None, table.years[-1] if table.years else None, sex)),
            Text(
                "この性別の人数がないか、空欄の年齢があります。そこは標準的な率を使いました。",
                "This sex has no count, or some ages are blank. The usual rates were used there.",
            ),
            Text("男女別に、空欄なく入力してください。", "Enter each sex, with no blanks."),
        )
    moved, expected = np.nansum(leavers, axis=0), years * fold(rates[own] * frame.base[own], AGES, bands)
    level = trends.shrunk_ratio(moved.sum(axis=-1), expected.sum(axis=-1), 1.0, _PRIOR_MOVERS)
    by_band = trends.shrunk_ratio(moved, expected, level[..., None], _PRIOR_MOVERS)
    rates[own] *= by_band[..., np.minimum(np.arange(len(AGES)), len(bands) - 1)]
    return rates
