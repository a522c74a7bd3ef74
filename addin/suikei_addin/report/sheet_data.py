"""A result sheet's cells as XML, which XlsxWriter is several times slower to write."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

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
        self._letters = [column_letters(column) for column in range(columns)]
        self._lines: list[tuple[int, Sequence[Content], tuple[int, ...]]] = []  # a row's height, contents and looks
        self._merged: list[int] = []

    @property
    def rows(self) -> int:
        return len(self._lines)

    def add(self, heights: Sequence[int], strips: Sequence[Strip] = ()) -> None:
        """A row of each height in pixels."""
        if not strips:
            self._lines += [(pixels, (), ()) for pixels in heights]
            return
        contents, looks = zip(*strips, strict=True)
        self._lines += zip(heights, zip(*contents, strict=True), zip(*looks, strict=True), strict=True)

    def add_row(self, pixels: int, texts: Sequence[str], look: int) -> None:
        self._lines.append((pixels, texts, (look,) * len(texts)))

    def add_across(self, pixels: int, text: str, look: int) -> None:
        """One cell, merged over every column."""
        self.add_row(pixels, [text], look)
        if len(self._letters) > 1:
            self._merged.append(self.rows)

    def xml(self, formats: Sequence[int]) -> bytes:
        """``formats`` has each look's index in the style sheet that the cells will live with."""
        merged = "".join(f'<mergeCell ref="A{row}:{self._letters[-1]}{row}"/>' for row in self._merged)
        after = merged and f'<mergeCells count="{len(self._merged)}">{merged}</mergeCells>'
        return b"".join([b"<sheetData>", *self._rows(formats), b"</sheetData>", after.encode()])

    def _rows(self, formats: Sequence[int]) -> Iterator[bytes]:
        """Rows that look alike share a template, which is quicker to fill than each cell is to write."""

        @cache
        def template(pixels: int, looks: tuple[int, ...], *kinds: type) -> list[bytes]:
            """In pieces, between which the row's number goes."""
            cells = [
                f'<c r="{letters}#" s="{formats[look]}"{"><v>%.16G</v></c>" if kind is float else "%b"}'
                for letters, look, kind in zip(self._letters, looks, kinds, strict=False)
            ]
            return f'<row r="#" ht="{pixels * 0.75:g}" customHeight="1">{"".join(cells)}</row>'.encode().split(b"#")

        for row, (pixels, contents, looks) in enumerate(self._lines, start=1):
            values = tuple([each if type(each) is float else _text(each) for each in contents])
            yield (b"%d" % row).join(template(pixels, looks, *map(type, values))) % values


@lru_cache(maxsize=4096)
def escaped(text: str) -> str:
    text = _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:LONGEST_TEXT])
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def quoted(text: str) -> str:
    """As an attribute's value."""
    return '"' + escaped(text).replace('"', "&quot;").replace("\n", "&#xA;") + '"'


@lru_cache(maxsize=4096)
def _text(text: str | None) -> bytes:
    """The end of a cell that holds no number."""
    if not text:
        return b"/>"
    spaces = "" if text == text.strip() else ' xml:space="preserve"'
    return f' t="inlineStr"><is><t{spaces}>{escaped(text)}</t></is></c>'.encode()
