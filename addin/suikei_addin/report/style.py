"""The colours, fonts and page that templates and results share, and the room that text takes in them."""

import re
import unicodedata
from functools import lru_cache

from suikei_addin.text import Lang

NAVY, PALE, RULE, GREY, ALERT = "#1F3864", "#DDE5F1", "#BFC5CE", "#595959", "#A61C00"
INPUT_FILL, DERIVED_FILL, LINK = "#FFFBE6", "#E8EEF4", "#0563C1"
# Okabe and Ito's colours, which colour-blind readers can tell apart.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#7F7F7F", "#8C6D1F")
# Row heights are fixed, and Yu Gothic's lines are a third taller than these fonts'.
FONTS: dict[Lang, str] = {"ja": "MS PGothic", "en": "Arial"}
ROW_PIXELS, LINE_PIXELS, CHARACTER_PIXELS = 21, 17, 7
A4, FOOTER = 9, "&L&8&A&R&8&P / &N"
MARGINS = {"left": 0.5, "right": 0.5, "top": 0.6, "bottom": 0.7}  # in inches
LONGEST_TEXT = 32_000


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
    if text_width(text) <= room:
        return 1
    lines, used = 1, 0.0
    for width in _unbroken_widths(text):
        if used + width < room:
            used += width
        else:
            lines, used = lines + bool(used) + int(width // room), width % room
    return lines


@lru_cache(maxsize=1024)
def _unbroken_widths(text: str) -> list[float]:
    """Japanese breaks anywhere but before its punctuation; Latin letters, and punctuation among them, move on whole."""
    pieces = re.findall(r"(?:[!-~、。）」]|[^ ](?=[、。）」]))+ ?|.", text)
    # Fonts differ, and a cut-off line is worse than a spare one.
    return [width * 1.04 for width in map(text_width, pieces)]
