"""Applying scenario rows to a model's baseline."""

from collections.abc import Hashable, Sequence
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from suikei.ages import within
from suikei.arrays import Array, Mask, ratio
from suikei_addin.problems import Problems
from suikei_addin.scenarios import sheet
from suikei_addin.scenarios.lever import Lever, State
from suikei_addin.scenarios.sheet import AGES, AREA, FROM_YEAR, ITEM, LAST_YEAR, METHOD, SEX, TO_AREA, TO_YEAR, VALUE
from suikei_addin.tables import areas, labels
from suikei_addin.tables.fields import Field
from suikei_addin.tables.item import range_words
from suikei_addin.tables.records import Record
from suikei_addin.text import Text, join

_SELECTION = (ITEM, AREA, TO_AREA, SEX, AGES)
_AREA_AXIS, _SEX_AXIS, _AGE_AXIS = 1, 3, 4
_LARGEST = 1e15
_Made = WeakValueDictionary[Hashable, Array]
"""What each change made of the baseline's values, while a scenario holds it. One that combines others repeats their rows."""


class _Unusable(Exception):
    def __init__(self, where: Field[Any], what: Text, remedy: Text) -> None:
        self.where, self.what, self.remedy = where, what, remedy


def apply_scenarios(
    scenarios: Sequence[sheet.Scenario], levers: Sequence[Lever], baseline: State, problems: Problems
) -> dict[str, State]:
    """Each scenario's assumptions by its name, the baseline first."""
    by_item = {lever.item.name: lever for lever in levers}
    by_name = {scenario.name: scenario for scenario in scenarios}
    done: dict[str, tuple[State, tuple[Record, ...]]] = {sheet.BASELINE: (baseline, ())}
    made = _Made()

    def build(name: str) -> tuple[State, tuple[Record, ...]]:
        if name not in done:
            state, earlier = build(by_name[name].builds_on)
            for record in by_name[name].rows:
                try:
                    if record[ITEM] not in by_item:
                        raise _Unusable(
                            ITEM,
                            Text(
                                "この項目は、いまの設定では計算に使われません。",
                                "The present settings do not use this item.",
                            ),
                            Text(
                                "「設定」シートを見直すか、この行を削除してください。",
                                "Review the settings, or delete the row.",
                            ),
                        )
                    state = _Change(record, by_item[record[ITEM]], earlier).applied(state, baseline, made, problems)
                except _Unusable as fault:
                    problems.error(record.place(fault.where), fault.what, fault.remedy)
                earlier = (*earlier, record)
            done[name] = state, earlier
        return done[name]

    return {name: build(name)[0] for name in (sheet.BASELINE, *by_name)}


def ramp(years: Sequence[int], start: int, full: int, last: int | None) -> Array:
    """How much of a change holds in each year: nil at ``start``, all at ``full``, none in the base year."""
    at = np.array(years, dtype=np.float64)
    part = np.clip((at - start) / (full - start), 0, 1) if full > start else (at >= start).astype(np.float64)
    part[(at <= years[0]) | (at > (last or np.inf))] = 0
    return part


def _moved(before: Array, after: Array) -> Mask:
    return ~np.isclose(after, before, rtol=1e-12, atol=0, equal_nan=True)


class _Change:
    """One row, worked on five axes: year, area, to area, sex and age."""

    def __init__(self, record: Record, lever: Lever, earlier: Sequence[Record]) -> None:
        self.record, self.lever, self.earlier = record, lever, earlier
        keys, places = lever.item.keys, len(lever.areas)
        self.shape = (
            len(lever.years),
            places if "area" in keys else 1,
            places if "to_area" in keys else 1,
            2 if "sex" in keys else 1,
            len(lever.ages) or 1,
        )
        self.value = record[VALUE] or 0.0

    def applied(self, state: State, baseline: State, made: _Made, problems: Problems) -> State:
        before, parts = self.lever.values(state), self._ramp()
        now, years = before.reshape(self.shape), np.flatnonzero(parts).tolist()
        if before is baseline.get(self.lever.item.name) and self.lever.write is None:
            same = (parts.tobytes(), *(self.record.values.get(each.name) for each in (*_SELECTION, METHOD, VALUE)))
            if (after := made.get(same)) is None:
                after = made[same] = self._after(before, parts, baseline)
        else:
            after = self._after(before, parts, baseline)
        if not any(_moved(now[year], after[year]).any() for year in reversed(years)):
            problems.warn(
                self.record.place(VALUE),
                Text("この行は何も変えていません。", "This row changes nothing."),
                Text(
                    "方法、値、年（推計期間の中か）を確かめてください。0 に倍率を掛けても 0 のままです。",
                    "Check its method and value, and that its years are within the projection. Multiplying zero leaves it zero.",
                ),
            )
            return state
        self._check(now, after, problems)
        return self.lever.changed(state, after.reshape(before.shape))

    def _after(self, before: Array, parts: Array, baseline: State) -> Array:
        now, chosen = before.reshape(self.shape), self._chosen()
        weights = np.broadcast_to(1.0 if self.lever.weights is None else self.lever.weights, before.shape)
        factor = self.value if self.record[METHOD] == "multiply" else None
        target = now if factor is not None else self._target(now, weights.reshape(self.shape), baseline)
        target, after = np.broadcast_to(target, self.shape), now.copy()
        # Only the run of areas that holds the chosen ones, and year by year: a temporary array of all years and single
        # ages costs as much as a projection.
        touched = np.flatnonzero(chosen.any(axis=(0, 2, 3, 4)))
        own = slice(touched[0], touched[-1] + 1)
        where = True if chosen[0, own].all() else chosen[0, own]
        for year in np.flatnonzero(parts).tolist():
            full = target[year, own] if factor is None else target[year, own] * factor
            reached = full if parts[year] == 1 else now[year, own] + parts[year] * (full - now[year, own])
            np.copyto(after[year, own], reached, where=where)
        return after

    def _ramp(self) -> Array:
        record, full = self.record, self.record[TO_YEAR]
        start = record[FROM_YEAR]
        if start is None:
            before = [
                r for r in self.earlier if all(r.values.get(f.name) == record.values.get(f.name) for f in _SELECTION)
            ]
            reached = [year for r in before if (year := r[TO_YEAR]) is not None and year < (full or 0)]
            start = max(reached, default=self.lever.years[0])
        return ramp(self.lever.years, start, start if full is None else full, record[LAST_YEAR])

    def _chosen(self) -> Mask:
        record, lever = self.record, self.lever
        axes: tuple[tuple[Field[Any], bool], ...] = (
            (AREA, "area" in lever.item.keys),
            (TO_AREA, "to_area" in lever.item.keys),
            (SEX, "sex" in lever.item.keys),
            (AGES, bool(lever.ages)),
        )
        for each, has in axes:
            if not has and record[each] not in (None, areas.NATION, areas.TOTAL):
                raise _Unusable(
                    each,
                    Text("{item}には「{key}」の区別がありません。", "{item} has no '{key}'.").format(
                        item=lever.item.title, key=each.label
                    ),
                    Text("このセルを空欄にしてください。", "Leave this cell blank."),
                )
        pairs = self._areas(AREA, self.shape[1])[:, None] & self._areas(TO_AREA, self.shape[2])
        if lever.symmetric:
            pairs = pairs | pairs.T
        sexes = np.array([record[SEX] in (None, sex) for sex in range(self.shape[_SEX_AXIS])])
        chosen: Mask = pairs[None, :, :, None, None] & sexes[:, None] & self._ages()
        return chosen

    def _areas(self, each: Field[str | None], size: int) -> Mask:
        whole = self.record[each]
        if whole is None or each.name not in self.lever.item.keys:
            return np.full(size, True)
        inside = np.array([areas.contains(whole, area) for area in self.lever.areas])
        if not inside.any():
            raise _Unusable(each, *sheet.unknown_area(whole))
        return inside

    def _ages(self) -> Mask:
        band, ages = self.record[AGES], self.lever.ages
        if band is None:
            return np.full(self.shape[_AGE_AXIS], True)
        inside = within(ages, band)
        cut = [age for age in ages if band.overlaps(age) and not band.holds(age)]
        if cut or not inside.any():
            raise _Unusable(
                AGES,
                Text(
                    "{band}は、この項目の年齢階級の区切りに合いません。", "Ages {band} do not fit this item's classes."
                ).format(band=labels.age(band)),
                Text("{ages}の区切りに合わせてください。", "Keep to the bounds of {ages}.").format(
                    ages=join(map(labels.age, cut or (ages[0], ages[-1])))
                ),
            )
        return inside

    def _target(self, now: Array, weights: Array, baseline: State) -> Array:
        """The values once the change is in full, by any method but multiplying."""
        method, area = self.record[METHOD], self.record[AREA]
        is_whole = area is not None and area not in self.lever.areas and "area" in self.lever.item.keys
        is_whole |= area is None and self.lever.national
        if method == "hold":
            return self._as_of(now)
        weights = weights * self._chosen()
        if self.lever.item.count:
            return self._spread(
                now, weights, (_AREA_AXIS, _SEX_AXIS, _AGE_AXIS) if is_whole else (_SEX_AXIS, _AGE_AXIS)
            )
        if is_whole and self.lever.summed:
            total = (now * self._chosen()).sum(_AREA_AXIS, keepdims=True)
            return now * ratio(self.value + total * (method == "add"), total, 1)
        if method == "add":
            return now + self.value
        if area is None or not is_whole or self.lever.uniform or self.record[TO_AREA] is not None:
            return np.full(self.shape, self.value)
        level = self._level(area, now, weights, baseline)
        return now + self.value - level if self.lever.item.signed else ratio(now * self.value, level, self.value)

    def _spread(self, now: Array, weights: Array, axes: tuple[int, ...]) -> Array:
        """Set or add to a total of counts: shared like the counts themselves if it can be, else like the weights."""
        chosen = np.broadcast_to(self._chosen(), self.shape)
        even = ratio(chosen, chosen.sum(axis=axes, keepdims=True))
        share = ratio(weights, weights.sum(axis=axes, keepdims=True), even)
        if self.record[METHOD] == "add":
            return now + self.value * share
        size = np.abs(now) * chosen
        return self.value * ratio(size, size.sum(axis=axes, keepdims=True), share)

    def _level(self, whole: str, now: Array, weights: Array, baseline: State) -> Array:
        """The present value of an area that the lever holds only as parts."""

        def mean(values: Array) -> Array:
            return ratio((values * weights).sum(_AREA_AXIS, keepdims=True), weights.sum(_AREA_AXIS, keepdims=True))

        if areas.cover(whole, self.lever.areas) or not now.any():
            return mean(now)
        own = None if self.lever.whole is None else self.lever.whole(whole)
        if own is None:
            raise _Unusable(
                AREA,
                Text(
                    "このブックにはこの地域の一部しかないため、全体の値を決められません。",
                    "The workbook holds only a part of this area, so the value of the whole is unknown.",
                ),
                Text(
                    "地域を空欄か「合計」にするか、方法を「倍率を掛ける」にしてください。",
                    "Leave the area blank, use 'Total', or multiply.",
                ),
            )
        moved = ratio(mean(now), mean(self.lever.values(baseline).reshape(self.shape)), 1)
        return own.reshape(self.shape[0], 1, *self.shape[2:]) * moved

    def _as_of(self, now: Array) -> Array:
        lever, year = self.lever, self.value
        if year in lever.observed and (then := lever.observed[int(year)]()) is not None:
            return then.reshape(1, *self.shape[1:])
        if year not in lever.years:
            complete = (each for each, values in lever.observed.items() if values() is not None)
            raise _Unusable(
                VALUE,
                Text("{year:g}年の{item}はありません。", "There is no {item} for {year:g}.").format(
                    year=year, item=lever.item.title
                ),
                Text("次の年から選んでください：{years}", "Choose one of: {years}").format(
                    years=join(map(str, sorted({*complete, *lever.years})), most=15)
                ),
            )
        held: Array = now[list(lever.years).index(int(year))][None]
        return held

    def _check(self, now: Array, after: Array, problems: Problems) -> None:
        item = self.lever.item
        low, high = item.limits
        least, most = max(low, item.plausible[0], -_LARGEST), min(high, item.plausible[1], _LARGEST)
        if least <= after.min() and after.max() <= most:
            return
        # A baseline that is itself impossible has been reported where it comes from.
        values = after[_moved(now, after) & ~(problems.has_errors & ((now < low) | (now > high)))]
        reaches = Text("この行により、{item}が {value:.6g} になります。", "This row takes {item} to {value:.6g}.")
        for bounds, is_error in ((item.limits, True), (item.plausible, False)):
            outside = values[~((values >= bounds[0]) & (values <= bounds[1]) & (np.abs(values) <= _LARGEST))]
            if not outside.size:
                continue
            what = reaches.format(item=item.title, value=outside[np.abs(outside).argmax()])
            if is_error:
                remedy = Text("{range} に収まる値にしてください。", "Keep it {range}.")
                raise _Unusable(VALUE, what, remedy.format(range=range_words(bounds)))
            remedy = Text(
                "通常は {range} です。値と方法を確かめてください。",
                "It is usually {range}. Check the value and the method.",
            )
            problems.warn(self.record.place(VALUE), what, remedy.format(range=range_words(bounds)))
