"""The one renderer: a report becomes sheets, which a host then puts into a workbook."""

from collections.abc import Sequence

from suikei.frozen import frozen
from suikei_addin.report import style
from suikei_addin.report.charts import ChartXml
from suikei_addin.report.drawing import Drawing, Placed
from suikei_addin.report.layout import Layout
from suikei_addin.report.looks import HEADER, STAMP, TONES, Looks
from suikei_addin.report.model import Chart, Listing, Paragraph, Report, Sheet
from suikei_addin.report.sheet_data import SheetData
from suikei_addin.report.stamp import sheet_name, stamp
from suikei_addin.report.worksheet import Pages, Worksheet
from suikei_addin.text import Lang, Text, say

_RETIRED = Text(
    "今回の計算は、このシートを作りませんでした。ほかのシートの数式やグラフがここを参照しているため、空にして残しています。",
    "This run did not make this sheet. It is kept, empty, because a formula or chart elsewhere refers to it.",
)


@frozen
class Rendered:
    sheets: Sequence[Worksheet]
    looks: Looks


def render(report: Report, lang: Lang, retired: Sequence[str] = ()) -> Rendered:
    """The result sheets, and an empty one for each retired name."""
    looks = Looks(lang)
    layouts = {sheet_name(sheet, lang): Layout(sheet, report.notice, looks) for sheet in report.sheets}
    layouts |= {name: Layout(Sheet(Text(name, name), name, []), _RETIRED, looks) for name in retired}
    return Rendered([_Written(looks, name, layout).worksheet() for name, layout in layouts.items()], looks)


class _Written:
    """One sheet's blocks, turned into cells and charts from the top."""

    def __init__(self, looks: Looks, name: str, layout: Layout) -> None:
        self._looks, self._name, self._layout = looks, name, layout
        self._links: dict[tuple[int, int], tuple[str, str]] = {}
        self._header_rows: dict[Listing, int] = {}
        self._cells = SheetData(len(layout.pixels))
        self._charts: list[Placed] = []

        self._cells.add_row(style.ROW_PIXELS, [stamp(name, looks.lang)], looks.number(STAMP))
        first_rows = []
        for block, heights in zip(layout.blocks, layout.heights, strict=True):
            first_rows.append(self._cells.rows)
            if isinstance(block, Paragraph):
                self._paragraph(block, heights[0])
            elif isinstance(block, Listing):
                self._listing(block, heights)
            else:
                self._cells.add(heights)
        for block, row, heights in zip(layout.blocks, first_rows, layout.heights, strict=True):
            if isinstance(block, Chart | tuple):
                self._draw(range(row + 1, row + len(heights)), block)
        self._breaks = [first_rows[block] for block in layout.breaks]

    def worksheet(self) -> Worksheet:
        layout, runs_on = self._layout, self._layout.runs_on
        repeated = self._header_rows[runs_on] if runs_on else None
        pages = Pages(layout.landscape, layout.is_one_page, self._breaks, repeated)
        drawing = Drawing(self._charts, layout.pixels) if self._charts else None
        return Worksheet(self._name, layout.pixels, self._cells, self._links, pages, drawing)

    def _paragraph(self, paragraph: Paragraph, pixels: int) -> None:
        look = self._looks.number(TONES[paragraph.tone])
        self._cells.add_across(pixels, say(paragraph.words, self._looks.lang), look)

    def _listing(self, listing: Listing, heights: Sequence[int]) -> None:
        columns, (heading, note) = self._layout.columns[listing], self._layout.around[listing]
        above, *rows, below = heights
        self._paragraph(heading, above)
        self._header_rows[listing] = self._cells.rows
        if any(labels := [column.label for column in columns]):
            self._cells.add_row(rows.pop(0), labels, self._looks.number(HEADER))
        for k, column in enumerate(columns):
            for row, target in column.links.items():
                self._links[self._cells.rows + row, k] = target
        self._cells.add(rows, [(column.contents, column.looks) for column in columns])
        self._paragraph(note, below)

    def _draw(self, rows: range, block: Chart | tuple[Chart, ...]) -> None:
        charts, lang = block if isinstance(block, tuple) else (block,), self._looks.lang
        width = sum(self._layout.pixels) // (max(len(charts), 2) if isinstance(block, tuple) else 1)
        for k, chart in enumerate(charts):
            columns, header_row = self._layout.columns[chart.listing], self._header_rows[chart.listing]
            xml = ChartXml(chart, self._name, columns, header_row, lang).whole()
            self._charts.append(Placed(xml, say(chart.title, lang), rows, k * width, (k + 1) * width))
