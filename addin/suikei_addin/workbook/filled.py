"""A filled assumption is used as it stands, the last one is held, and a blank one is derived."""

from collections.abc import Collection, Sequence
from enum import IntEnum
from functools import cache

import numpy as np

from suikei.ages import Ages
from suikei.arrays import Array, Integers, Mask, known_or
from suikei.frozen import frozen
from suikei_addin.problems import Problems
from suikei_addin.tables.block import Key
from suikei_addin.tables.table import Table
from suikei_addin.text import Text


class Origin(IntEnum):
    DERIVED = 0
    ENTERED = 1
    HELD = 2


@frozen
class Assumed:
    values: Array  # [year, area, ...], from the base year; NaN where nothing was filled or could be derived
    origin: Integers
    is_blank: bool = False

    @classmethod
    @cache
    def blank(cls, shape: tuple[int, ...]) -> "Assumed":
        """It takes no memory, and so cannot be written to."""
        return cls(np.broadcast_to(np.nan, shape), np.broadcast_to(int(Origin.DERIVED), shape), is_blank=True)

    def otherwise(self, derived: Array | float) -> "Assumed":
        """If all is blank, the values are ``derived`` itself or a view that repeats it."""
        if not self.is_blank:
            return Assumed(known_or(self.values, derived), self.origin)
        is_whole = isinstance(derived, np.ndarray) and derived.shape == self.values.shape
        return Assumed(np.asarray(derived) if is_whole else np.broadcast_to(derived, self.values.shape), self.origin)


def filled(table: Table, areas: Sequence[str], years: Sequence[int], ages: Ages, problems: Problems) -> Assumed:
    """What the sheet gives for each of ``years``, as ``[year, area, sex, age]`` less the axes that the item lacks."""
    final = [len(years), len(areas), *[2] * ("sex" in table.item.keys), *[len(ages)] * bool(ages)]
    if not table:
        return Assumed.blank(tuple(final))
    step = years[1] - years[0]
    _check_keys(table, areas, years[0], step, problems)
    # Rows from before the base year are held too, if nothing later replaces them.
    span = list(range(years[0] - (years[0] - min([years[0], *table.years])) // step * step, years[-1] + 1, step))
    shape = (len(span), len(areas), 2 if "sex" in table.item.keys else 1, len(ages) or 1)
    given = table.grid(areas, span, ages).reshape(shape)
    has_row = np.count_nonzero(~np.isnan(given), axis=-1) > 0
    ended = np.cumsum(has_row[::-1], axis=0)[::-1] == 0
    _check_blanks(table, areas, span, ages, given, has_row, len(span) - len(years) + 1, problems)
    last = np.maximum((~ended).sum(axis=0) - 1, 0)
    values = np.where(ended[..., None], np.take_along_axis(given, last[None, ..., None], axis=0), given)
    origin = np.where(np.isnan(values), Origin.DERIVED, np.where(ended[..., None], Origin.HELD, Origin.ENTERED))
    return Assumed(values[-len(years) :].reshape(final), origin[-len(years) :].reshape(final))


def warn_of_stranger(table: Table, key: Key, problems: Problems) -> None:
    problems.warn(
        table.place(key),
        Text(
            "地域 {area} は推計の対象でないため、この地域の行は使いません。",
            "Area {area} is not projected, so its rows are not used.",
        ).format(area=key.area),
        Text("地域コードを「人口」シートと見比べてください。", "Compare its code with the sheet 'Population'."),
    )


def warn_of_strangers(table: Table, known: Collection[str], problems: Problems) -> None:
    """One warning for each area whose rows nothing looks up."""
    if strangers := {area for area in table.areas if area not in known}:
        first = {key.area: key for key in reversed(table.keys) if key.area in strangers}
        for key in reversed(first.values()):
            warn_of_stranger(table, key, problems)


def _check_keys(table: Table, areas: Sequence[str], base_year: int, step: int, problems: Problems) -> None:
    """A row that no step would look up must not be passed over in silence."""
    projected, strangers = set(areas), set()
    for key in table.keys:
        if key.area is not None and key.area not in projected:
            if key.area not in strangers:
                warn_of_stranger(table, key, problems)
            strangers.add(key.area)
        elif key.year is not None and (key.year - base_year) % step:
            problems.error(
                table.place(key),
                Text(
                    "{year}年は、基準年（{base}年）からの{step}年刻みに合いません。",
                    "{year} is off the {step}-year steps from {base}.",
                ).format(year=key.year, base=base_year, step=step),
                Text("この行の年か、基準年を直してください。", "Mend this row's year, or the base year."),
            )


def _check_blanks(
    table: Table,
    areas: Sequence[str],
    years: Sequence[int],
    ages: Ages,
    given: Array,
    has_row: Mask,
    first: int,
    problems: Problems,
) -> None:
    """Blanks that look like slips: a few in a filled row, or a row left out where its neighbours are filled."""

    def key(year: int, area: int, sex: int) -> Key:
        return Key(areas[area], None, years[year], sex if "sex" in table.item.keys else None)

    def warn(where: Key, column: int | None) -> None:
        problems.warn(
            table.place(where, None if column is None else ages[column]),
            Text(
                "周りは入力されていますが、ここは空欄です。推計値で補いました。",
                "This is blank among filled cells, so an estimate was used.",
            ),
            Text("入力漏れなら、値を入れてください。", "If it was left out by mistake, fill it in."),
        )

    blank = np.isnan(given)
    # Published assumptions have no column for the newborn.
    blank[..., 0] &= not (table.item.step and blank[..., 0].all())
    lone = blank & (has_row & (blank.mean(axis=-1) <= 0.5))[..., None]
    for year, area, sex, column in np.argwhere(lone[first:]).tolist():
        warn(key(first + year, area, sex), column)

    later = np.cumsum(has_row[::-1], axis=0)[::-1] > 0
    earlier = np.cumsum(has_row, axis=0) > 0
    gaps = ~has_row & (later | has_row.any(axis=-1, keepdims=True))
    for year, area, sex in np.argwhere(gaps[first:]).tolist():
        where = key(first + year, area, sex)
        if not table.has_row(where) and (earlier[first + year, area, sex] or has_row[first + year, area].any()):
            problems.error(
                table.place(where),
                Text("この行がありません。", "This row is missing."),
                Text(
                    "行を足してください。値を空欄にすれば推計値で補います。",
                    "Add it. Left blank, its values are estimated.",
                ),
            )
        elif later[first + year, area, sex] or not earlier[first + year, area, sex]:
            warn(where, None)
        else:
            problems.warn(
                table.place(where),
                Text(
                    "もう一方の性別は入力されていますが、この行は空欄です。前の期間の値を据え置きました。",
                    "Only the other sex is filled, so the last values were held.",
                ),
                Text("入力漏れなら、値を入れてください。", "If it was left out by mistake, fill it in."),
            )
