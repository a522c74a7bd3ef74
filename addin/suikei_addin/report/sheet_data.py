"""A result sheet's cells as XML, which XlsxWriter is several times slower to write."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import count, repeat

from suikei_addin.problems import column_letters
from suikei_addin.report.style import LONGEST_TEXT

Content = str | float | None
"""None and the empty string are blank."""
Strip = tuple[Sequence[Content], Sequence[int]]
"""Some cells down one column: what each holds, and the index of its format."""

# Characters that XML cannot hold are written as _x001B_, so text that looks like that has its underscore written so.
_ESCAPED = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


class SheetData:
    """Rows from the top, each from column A."""

    def __init__(self, columns: int) -> None:
        self.rows = 0
        self._letters = [column_letters(column) for column in range(columns)]
        self._runs: list[tuple[int, Sequence[int], Sequence[Strip]]] = []
        self._merged: list[int] = []

    def add(self, heights: Sequence[int], strips: Sequence[Strip] = ()) -> None:
        """A row of each height in pixels."""
        self._runs.append((self.rows + 1, heights, strips))
        self.rows += len(heights)

    def add_row(self, pixels: int, texts: Sequence[str], look: int) -> None:
        self.add([pixels], [([text], [look]) for text in texts])

    def add_across(self, pixels: int, text: str, look: int) -> None:
        """One cell, merged over every column."""
        self.add_row(pixels, [text], look)
        if len(self._letters) > 1:
            self._merged.append(self.rows)

    def xml(self, formats: Sequence[int]) -> str:
        """``formats`` has each look's index in the style sheet that the cells will live with."""
        xml = ["<sheetData>", *self._rows(formats), "</sheetData>"]
        if self._merged:
            merged = (f'<mergeCell ref="A{row}:{self._letters[-1]}{row}"/>' for row in self._merged)
            xml += [f'<mergeCells count="{len(self._merged)}">', *merged, "</mergeCells>"]
        return "".join(xml)

    def _rows(self, formats: Sequence[int]) -> Iterator[str]:
        """Rows that look alike share a template, which is far quicker to fill than each cell is to write."""

        @cache
        def template(pixels: int, looks: tuple[int, ...], *kinds: type) -> str:
            cells = [
                f'<c r="{letters}#" s="{formats[look]}"{"><v>%.16G</v></c>" if kind is float else "%s"}'
                for letters, look, kind in zip(self._letters, looks, kinds, strict=False)
            ]
            return f'<row r="#" ht="{pixels * 0.75:g}" customHeight="1">{"".join(cells)}</row>'

        for first, heights, strips in self._runs:
            values = [[each if type(each) is float else _text(each) for each in contents] for contents, _ in strips]
            by_row = (zip(*each, strict=True) if each else repeat(()) for each in (values, [own for _, own in strips]))
            for row, pixels, contents, looks in zip(count(first), heights, *by_row, strict=False):
                yield template(pixels, looks, *map(type, contents)).replace("#", str(row)) % contents


@lru_cache(maxsize=4096)
def escaped(text: str) -> str:
    text = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:LONGEST_TEXT])
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def quoted(text: str) -> str:
    """As an attribute's value."""
    return '"' + escaped(text).replace('"', "&quot;").replace("\n", "&#xA;") + '"'


@lru_cache(maxsize=4096)
def _text(text: str | None) -> str:
    """The end of a cell that holds no number."""
    if not text:
        return "/>"
    spaces = "" if text == text.strip() else ' xml:space="preserve"'
    return f' t="inlineStr"><is><t{spaces}>{escaped(text)}</t></is></c>'
