"""XlsxWriter, set up with our style and to keep text as text. Only what makes a new workbook imports it."""

import datetime
import io
from typing import Any

import xlsxwriter

from suikei_addin.report.style import A4, FONTS, FOOTER, LONGEST_TEXT, MARGINS, NAVY, PALE, ROW_PIXELS, RULE
from suikei_addin.text import Lang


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
            # A font that belongs to a scheme gives way to the theme's.
            base = {"font_name": FONTS[self.lang], "font_scheme": "none", "font_size": 10, "valign": "vcenter"}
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
