"""A result sheet's part: its cells, with the view, columns, links and page setup around them.

The tests hold it to what XlsxWriter writes for the same sheet.
"""

from collections.abc import Mapping, Sequence
from itertools import groupby

from suikei.frozen import frozen
from suikei_addin.problems import column_letters
from suikei_addin.report import style
from suikei_addin.report.drawing import Drawing
from suikei_addin.report.sheet_data import SheetData, escaped, quoted
from suikei_addin.schemas import OFFICE, SPREADSHEET

_MOST_BREAKS = 1023  # Excel's limit


@frozen
class Pages:
    """On A4, one page wide. Rows count from 0."""

    landscape: bool
    is_one: bool
    breaks: Sequence[int]  # the rows that start a page
    repeated_row: int | None


@frozen
class Worksheet:
    name: str
    widths: Sequence[int]  # in pixels
    cells: SheetData
    links: Mapping[tuple[int, int], tuple[str, str]]  # from a row and column, to a sheet and a cell in it
    pages: Pages
    drawing: Drawing | None

    def xml(self, formats: Sequence[int], code_name: str = "") -> bytes:
        """``formats`` has each look's index in the workbook's style sheet. The drawing is to be linked as ``rId1``."""
        before = (
            f'<worksheet xmlns="{SPREADSHEET}" xmlns:r="{OFFICE}">'
            + (f"<sheetPr codeName={quoted(code_name)}>" if code_name else "<sheetPr>")
            + f'<tabColor rgb="FF{style.NAVY[1:]}"/><pageSetUpPr fitToPage="1"/></sheetPr>'
            f'<dimension ref="A1:{self._last_column}{self.cells.rows}"/>'
            '<sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews>'
            f'<sheetFormatPr defaultRowHeight="{style.ROW_PIXELS * 0.75:g}" customHeight="1"/>' + self._columns()
        )
        after = self._links() + self._page_setup() + ('<drawing r:id="rId1"/>' if self.drawing else "")
        return b"".join([before.encode(), self.cells.xml(formats), after.encode(), b"</worksheet>"])

    @property
    def defined_names(self) -> dict[str, str]:
        """What is printed, which is all but the stamp in the first row, and what every page repeats."""
        names = {"_xlnm.Print_Area": _reference(self.name, f"$A$2:${self._last_column}${self.cells.rows}")}
        if (row := self.pages.repeated_row) is not None:
            names["_xlnm.Print_Titles"] = _reference(self.name, f"${row + 1}:${row + 1}")
        return names

    @property
    def _last_column(self) -> str:
        return column_letters(len(self.widths) - 1)

    def _columns(self) -> str:
        xml, last = "", 0
        for pixels, alike in groupby(self.widths):
            first, last = last + 1, last + len(list(alike))
            width = pixels * 256 // style.CHARACTER_PIXELS / 256
            xml += f'<col min="{first}" max="{last}" width="{width:.16g}" customWidth="1"/>'
        return f"<cols>{xml}</cols>"

    def _links(self) -> str:
        xml = ""
        for (row, column), target in sorted(self.links.items()):
            place = quoted(_reference(*target))
            xml += f'<hyperlink ref="{column_letters(column)}{row + 1}" location={place} display={place}/>'
        return xml and f"<hyperlinks>{xml}</hyperlinks>"

    def _page_setup(self) -> str:
        pages, breaks = self.pages, self.pages.breaks[:_MOST_BREAKS]
        margins = " ".join(f'{side}="{inches}"' for side, inches in style.MARGINS.items())
        height = "" if pages.is_one else ' fitToHeight="0"'
        xml = (
            f'<pageMargins {margins} header="0.3" footer="0.3"/>'
            f'<pageSetup paperSize="{style.A4}"{height} orientation="{"landscape" if pages.landscape else "portrait"}"/>'
            f"<headerFooter><oddFooter>{escaped(style.FOOTER)}</oddFooter></headerFooter>"
        )
        if breaks:
            listed = "".join(f'<brk id="{row}" max="16383" man="1"/>' for row in breaks)
            xml += f'<rowBreaks count="{len(breaks)}" manualBreakCount="{len(breaks)}">{listed}</rowBreaks>'
        return xml


def _reference(sheet: str, cells: str) -> str:
    return "'{}'!{}".format(sheet.replace("'", "''"), cells)
