"""A listing's values become cells in one language, a column at a time."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import chain, repeat, zip_longest
from math import isfinite
from typing import Any

from suikei_addin.report import style
from suikei_addin.report.looks import PLAIN, Looks
from suikei_addin.report.model import Column, Listing, Styled, Value
from suikei_addin.text import Text, say

_NUMBER, _WORDS = (float, int), (str, Text)


class ColumnCells:
    """One column of a listing: each cell's content and look, and what decides the column's width."""

    def __init__(self, column: Column, values: Sequence[Value], ruled: bool, looks: Looks) -> None:
        self.label, self.width = say(column.label, looks.lang), column.width
        self.links: dict[int, tuple[str, str]] = {}  # by row
        self.texts: set[str] = set()
        self.largest: dict[str, float] = {}  # the size of the largest number in each format
        usual, lang = say(column.format, looks.lang), looks.lang
        self.contents, others = _plain_numbers(values, usual)
        self.looks = [0] * len(values)
        if len(others) < len(values):
            self.looks = [looks.of_cell(usual, column.align, ruled)] * len(values)
            self.largest[usual] = max(max(self.contents), -min(self.contents))
        for row in others:
            value = values[row]
            styled, value = (value, value.value) if isinstance(value, Styled) else (PLAIN, value)
            if styled.link:
                self.links[row] = styled.link
            if isinstance(value, _WORDS):
                self.texts.add(text := say(value, lang))
                self.contents[row], form = text, None
            else:
                self.contents[row], form = self._number(value, say(styled.format, lang) if styled.format else usual)
            self.looks[row] = looks.of_cell(form, column.align, ruled, styled)
        lines = "\n".join(self.texts).split("\n") if self.texts else []
        self.widest_text, self.has_line_break = (
            max(map(style.text_width, lines), default=0),
            len(lines) > len(self.texts),
        )

    def _number(self, value: float | None, form: str) -> tuple[float | None, str]:
        if value is None or not isfinite(value):
            return None, form
        number = float(value)
        if abs(number) >= self.largest.get(form, 0):
            self.largest[form] = abs(number)
        least, unsigned = _rounding_to_zero(form)
        return number, unsigned if least < number < 0 else form


def _plain_numbers(values: Sequence[Any], form: str) -> tuple[list[Any], list[int]]:
    """Most cells are numbers that the format shows as they are. Gives those, with 0 in the other rows, and those rows."""
    others = [row for row, value in enumerate(values) if not isinstance(value, _NUMBER)]
    numbers = list(values)
    for row in others:
        numbers[row] = 0
    numbers, least = list(map(float, numbers)), _rounding_to_zero(form)[0]
    if not isfinite(sum(numbers)) or (least and min(numbers, default=0) < 0):
        for row, number in enumerate(numbers):
            if not isfinite(number) or least < number < 0:
                others.append(row)
                numbers[row] = 0.0
    return numbers, others


def cells_of(listing: Listing, looks: Looks) -> list[ColumnCells]:
    """A row may be shorter than the header."""
    values = chain(zip_longest(*listing.rows), repeat([None] * len(listing.rows)))
    return [
        ColumnCells(column, own, listing.ruled, looks) for column, own in zip(listing.columns, values, strict=False)
    ]


def row_heights(columns: Sequence[ColumnCells], widths: Sequence[float]) -> list[int]:
    """In pixels, for the header, if it has any words, and then each row."""
    heights = [style.ROW_PIXELS] * (1 + len(columns[0].contents))
    for column, width in zip(columns, widths, strict=False):
        heights[0] = max(heights[0], style.text_pixels(column.label, width - 1))
        if column.widest_text > width - 2 or column.has_line_break:
            needs = {text: style.text_pixels(text, width - 1) for text in column.texts}
            for row, content in enumerate(column.contents, start=1):
                if isinstance(content, str):
                    heights[row] = max(heights[row], needs[content])
    return heights if any(column.label for column in columns) else heights[1:]


@cache
def decimals(form: str) -> int:
    return len(found[1]) if (found := re.search(r"\.([0#]+)", form)) else 0


@cache
def _rounding_to_zero(form: str) -> tuple[float, str]:
    """A format with a negative section would show △0 above this value, where the format beside it is used instead."""
    positive, has_negative, _ = form.partition(";")
    places = decimals(positive) + 2 * ("%" in positive)
    return -0.5 / 10**places if has_negative else 0, ";".join([positive.lstrip("+")] * 2)
