"""Column widths that show every figure whole."""

import re
from collections.abc import Collection, Sequence
from functools import cache
from itertools import zip_longest

from suikei_addin.report.columns import ColumnCells, decimals
from suikei_addin.report.style import text_width

_NARROWEST, _WIDEST_TEXT = 8.0, 44.0


def needed_widths(listings: Collection[Sequence[ColumnCells]]) -> tuple[list[float], list[float]]:
    """For each column of a sheet: the least that will do, and what its widest content needs."""
    count = max(map(len, listings), default=1)
    least, wanted = [_NARROWEST] * count, [_NARROWEST] * count
    for k, columns in enumerate(zip_longest(*listings)):
        fixed, text = _needs(list(filter(None, columns)))
        least[k] = max(least[k], fixed, min(text, 25))
        wanted[k] = max(least[k], min(text, _WIDEST_TEXT))
    return least, wanted


def column_widths(least: Sequence[float], wanted: Sequence[float], page: float) -> list[float]:
    """Text gives way if the wanted widths overfill the page, and all columns share any rest."""
    spare, extra = page - sum(least), sum(wanted) - sum(least)
    if spare < extra:
        return [
            low + (high - low) * max(spare, 0) / extra if extra else low
            for low, high in zip(least, wanted, strict=True)
        ]
    # The narrowest columns take the rest, so that columns of like figures come out alike.
    level = min((page - sum(sorted(wanted)[n:])) / n for n in range(1, len(wanted) + 1))
    return [max(width, level) for width in wanted]


def _needs(columns: Sequence[ColumnCells]) -> tuple[float, float]:
    """Of the listings' columns that stand under one another: the width that cannot wrap, and that of the longest text."""
    free = [column for column in columns if column.width is None]
    largest = dict(sorted(pair for column in free for pair in column.largest.items()))
    fixed = [_heading_width(column.label) if column.width is None else column.width for column in columns]
    fixed += [_number_width(size, form) for form, size in largest.items()]
    return max(fixed), max((column.widest_text + 3 for column in free if column.texts), default=0)


@cache
def _heading_width(label: str) -> float:
    unbroken = max((text_width(word) for word in re.findall(r"[!-~]+", label)), default=0) + 2
    longest_line = max(map(text_width, label.split("\n")))
    return max(unbroken, min(longest_line + 2.5, 12), text_width(label) / 3 + 3)


def _number_width(size: float, form: str) -> float:
    scale, places, marks = _parts(form)
    figure = f"{size * scale:,.{places}f}"
    points = figure.count(",") + bool(places)
    return 10 if form == "General" else (len(figure) - points) * 1.15 + points * 0.6 + marks + 2.5


@cache
def _parts(form: str) -> tuple[int, int, float]:
    """A number format's factor, its decimal places, and the width of what it adds to the digits."""
    first = form.split(";")[0]
    marks = text_width(re.sub(r'[0#,."]', "", first)) + ("△" in form)  # the margin holds the other half of the △
    return 100 if "%" in first else 1, decimals(first), marks
