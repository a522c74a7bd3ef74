"""The look that templates and results share, and XlsxWriter set up to keep text as text."""

import datetime
import io
import re
import unicodedata
from functools import lru_cache
from typing import Any

import xlsxwriter

from suikei_addin.text import Lang

NAVY, PALE, RULE, GREY, ALERT = "#1F3864", "#DDE5F1", "#BFC5CE", "#595959", "#A61C00"
INPUT_FILL, DERIVED_FILL = "#FFFBE6", "#E8EEF4"
# Okabe and Ito's colours, which colour-blind readers can tell apart.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#7F7F7F", "#8C6D1F")
# Row heights are fixed, and Yu Gothic's lines are a third taller than these fonts'.
FONTS: dict[Lang, str] = {"ja": "MS PGothic", "en": "Arial"}
ROW_PIXELS, LINE_PIXELS, CHARACTER_PIXELS = 21, 17, 7
A4, FOOTER = 9, "&L&8&A&R&8&P / &N"
MARGINS = {"left": 0.5, "right": 0.5, "top": 0.6, "bottom": 0.7}  # in inches
LONGEST_TEXT = 32_000


class Canvas:
    """A workbook being written in memory."""

    def __init__(self, lang: Lang) -> None:
        self.lang = lang
        self._out = io.BytesIO()
        # Column widths are measured in the default font's digits, and Arial's are 7 pixels on every system.
        default = {"font_name": "Arial", "font_size": 10}
        self.book = xlsxwriter.Workbook(self._out, {"in_memory": True, "default_format_properties": default})
        # A fixed date makes the same content give the same bytes.
        self.book.set_properties({"author": "Suikei", "created": datetime.datetime(2000, 1, 1)})
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def format(self, **look: Any) -> Any:
        key = tuple(sorted((name, value) for name, value in look.items() if value is not None))
        if key not in self._formats:
            base = {"font_name": FONTS[self.lang], "font_size": 10, "valign": "vcenter"}
            base |= {"font_charset": 128, "font_family": 3} if self.lang == "ja" else {}
            self._formats[key] = self.book.add_format(base | dict(key))
        return self._formats[key]

    def cell_format(self, **look: Any) -> Any:
        return self.format(border=1, border_color=RULE, **look)

    def header_format(self) -> Any:
        return self.cell_format(bold=True, bg_color=PALE, font_color=NAVY, align="center", text_wrap=True)

    def title_format(self) -> Any:
        return self.format(bold=True, font_size=14, font_color=NAVY)

    def add_sheet(self, name: str, landscape: bool) -> Any:
        """A sheet that prints on A4, one page wide."""
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_default_row(ROW_PIXELS * 0.75)
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(**MARGINS)
        sheet.set_footer(FOOTER)
        if landscape:
            sheet.set_landscape()
        return sheet

    def finish(self) -> bytes:
        self.book.close()
        return self._out.getvalue()


def index_of(look: Any) -> int:
    """A format's place in the style sheet. XlsxWriter gives it one only when asked."""
    index: int = look._get_xf_index()
    return index


def write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    if not text:
        sheet.write_blank(row, column, None, look)
        return
    # XlsxWriter takes a string between <r> tags for ready-made XML.
    guard = "\u200b" if text.startswith("<r>") else ""
    sheet.write_string(row, column, guard + text[:LONGEST_TEXT], look)


def write_across(sheet: Any, row: int, columns: int, text: str, look: Any) -> None:
    """Text in one cell merged over the first columns."""
    if columns > 1:
        sheet.merge_range(row, 0, row, columns - 1, "", look)
    write_text(sheet, row, 0, text, look)


class _CharacterWidths(dict[str, float]):
    def __missing__(self, character: str) -> float:
        if unicodedata.east_asian_width(character) in "WFA":
            width = 2.0
        elif character in " .,:;'()-fijlrt":
            width = 0.6
        else:
            width = 1.3 if character.isupper() or character in "mw%" else 1.08
        return self.setdefault(character, width)


_character_width = _CharacterWidths().__getitem__


@lru_cache(maxsize=16384)
def text_width(text: str) -> float:
    """In characters of a column's width: a full-width character at 10 points takes about two."""
    return sum(map(_character_width, text))


@lru_cache(maxsize=4096)
def text_pixels(text: str, width: float, size: int = 10) -> int:
    """The height of a row in which the text wraps at ``width`` characters. Excel never fits a merged row itself."""
    room = max(width - 1, 1) * 10 / size
    lines = 1 if text_width(text) <= room and "\n" not in text else sum(_lines(line, room) for line in text.split("\n"))
    return min(round(lines * LINE_PIXELS * size / 10) + ROW_PIXELS - LINE_PIXELS, 540)


def _lines(text: str, room: float) -> int:
    """Japanese breaks anywhere but before its punctuation; Latin letters, and punctuation among them, move on whole."""
    if text_width(text) <= room:
        return 1
    lines, used = 1, 0.0
    for width in map(text_width, re.findall(r"(?:[!-~、。）」]|[^ ](?=[、。）」]))+ ?|.", text)):
        width *= 1.04  # fonts differ, and a cut-off line is worse than a spare one
        if used + width < room:
            used += width
        else:
            lines, used = lines + bool(used) + int(width // room), width % room
    return lines
