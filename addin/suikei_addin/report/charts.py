"""A native Excel chart as DrawingML. It refers only to cells on its own sheet.

The tests hold it to what XlsxWriter writes for the same chart, which takes ten times as long. It also spells out what
XlsxWriter leaves to Excel 2007's defaults. In a workbook that a later Excel has saved, a missing element can mean the
schema's default instead: curved lines, blanks drawn as zero, hidden axes, or a title on top of the plot.
"""

from collections.abc import Sequence
from itertools import groupby

from suikei_addin.problems import column_letters
from suikei_addin.report import style
from suikei_addin.report.columns import ColumnCells
from suikei_addin.report.model import Chart, Series
from suikei_addin.report.sheet_data import Content, escaped, quoted
from suikei_addin.schemas import SCHEMAS
from suikei_addin.text import Lang, Words, say

# When a report is printed in grey, markers tell lines apart. Lightness tells four fills apart, and hatching the rest.
_MARKERS = ("circle", "square", "triangle", "diamond", "x", "star", "plus")
_DASHES = ("solid", "dash", "sysDot", "dashDot", "lgDash")  # for lines too long to mark
_FILLS = ("#0B5C91", "#F2BC57", "#2FA583", "#D2E9F8", "#A84400", "#B5588F", "#404040", "#A6A6A6")
_HATCHES = (None, None, None, None, "wdUpDiag", "ltHorz", "smCheck", "ltDnDiag")
_OUTLINES = {"#D2E9F8": "#56B4E9"}  # without one, so pale a fill looks like a gap in its stack
_NAMED = {
    "actual": "#000000",
    "baseline": style.PALETTE[0],
    "reference": "#7F7F7F",
    "band": "#C6DCEE",
    "hidden": "#FFFFFF",
}
_MOST_MARKED_POINTS = 30

_COLUMNS = '<c:barDir val="col"/><c:grouping val="{}"/>'
_SCATTER = ("scatterChart", '<c:scatterStyle val="lineMarker"/>', "")
# For each mark: its plot, and what that holds before and after its series.
_PLOTS = {
    "line": ("lineChart", '<c:grouping val="standard"/>', '<c:marker val="1"/>'),
    "column": ("barChart", _COLUMNS.format("clustered"), '<c:gapWidth val="60"/>'),
    "stack": ("barChart", _COLUMNS.format("stacked"), '<c:gapWidth val="60"/><c:overlap val="100"/>'),
    "bar": (
        "barChart",
        '<c:barDir val="bar"/><c:grouping val="clustered"/>',
        '<c:gapWidth val="15"/><c:overlap val="100"/>',
    ),
    "area": ("areaChart", '<c:grouping val="stacked"/>', ""),
    "points": _SCATTER,
    "curve": _SCATTER,
}
_CATEGORY_AXIS, _VALUE_AXIS = 50010001, 50010002
_NO_LINE = "<a:ln><a:noFill/></a:ln>"
_UPRIGHT, _TURNED = ' rot="0" vert="wordArtVert"', ' rot="-5400000" vert="horz"'


class ChartXml:
    def __init__(self, chart: Chart, sheet: str, columns: Sequence[ColumnCells], header_row: int, lang: Lang) -> None:
        self.chart, self.sheet, self.columns, self.header_row, self.lang = chart, sheet, columns, header_row, lang
        self.rows = chart.rows or range(len(chart.listing.rows))
        self.mark = chart.series[0].mark

    def whole(self) -> str:
        return (
            f'<c:chartSpace xmlns:c="{SCHEMAS}/drawingml/2006/chart" xmlns:a="{SCHEMAS}/drawingml/2006/main">'
            '<c:lang val="en-US"/><c:roundedCorners val="0"/><c:chart>'
            + self._title(self.chart.title, 10 if self.mark == "bar" else 11, bold=True)
            + f"<c:plotArea><c:layout/>{self._plots()}{self._category_axis()}{self._value_axis()}</c:plotArea>"
            + f'{self._legend()}<c:plotVisOnly val="1"/><c:dispBlanksAs val="gap"/></c:chart>'
            + f"<c:spPr>{_line(style.RULE)}</c:spPr><c:printSettings><c:headerFooter/>"
            '<c:pageMargins b="0.75" l="0.7" r="0.7" t="0.75" header="0.3" footer="0.3"/>'
            "<c:pageSetup/></c:printSettings></c:chartSpace>"
        )

    def _plots(self) -> str:
        xml, categories = "", self._body(self.chart.category_column)
        for (tag, before, after), group in groupby(enumerate(self.chart.series), lambda each: _PLOTS[each[1].mark]):
            drawn = "".join(self._series(number, series, tag, categories) for number, series in group)
            xml += f'<c:{tag}>{before}<c:varyColors val="0"/>{drawn}{after}'
            xml += f'<c:axId val="{_CATEGORY_AXIS}"/><c:axId val="{_VALUE_AXIS}"/></c:{tag}>'
        return xml

    def _series(self, number: int, series: Series, plot: str, categories: str) -> str:
        name = self._reference("str", series.column, self.header_row, [self.columns[series.column].label])
        is_line = plot in ("lineChart", "scatterChart")
        x, y = ("xVal", "yVal") if plot == "scatterChart" else ("cat", "val")
        return (
            f'<c:ser><c:idx val="{number}"/><c:order val="{number}"/><c:tx>{name}</c:tx>'
            + (_line_look(series, marked=len(self.rows) <= _MOST_MARKED_POINTS) if is_line else _fill_look(series))
            + ('<c:invertIfNegative val="0"/>' if plot == "barChart" else "")
            + f"<c:{x}>{categories}</c:{x}><c:{y}>{self._body(series.column, 'num')}</c:{y}>"
            + ('<c:smooth val="0"/></c:ser>' if is_line else "</c:ser>")
        )

    def _body(self, column: int, kind: str | None = None) -> str:
        contents = self.columns[column].contents[self.rows[0] : self.rows[-1] + 1]
        kind = kind or ("str" if any(isinstance(content, str) and content for content in contents) else "num")
        return self._reference(kind, column, self.header_row + 1 + self.rows[0], contents)

    def _reference(self, kind: str, column: int, row: int, contents: Sequence[Content]) -> str:
        """With a copy of the cells. A blank has no point, nor has a word among numbers: a viewer would draw zero."""
        ends = dict.fromkeys(f"${column_letters(column)}${end}" for end in (row + 1, row + len(contents)))
        points = [
            f'<c:pt idx="{k}"><c:v>{escaped(content) if isinstance(content, str) else f"{content:.16g}"}</c:v></c:pt>'
            for k, content in enumerate(contents)
            if isinstance(content, float) or (content and kind == "str")
        ]
        return (
            f"<c:{kind}Ref><c:f>'{escaped(self.sheet)}'!{':'.join(ends)}</c:f><c:{kind}Cache>"
            + ("<c:formatCode>General</c:formatCode>" if kind == "num" else "")
            + f'<c:ptCount val="{len(contents)}"/>{"".join(points)}</c:{kind}Cache></c:{kind}Ref>'
        )

    def _category_axis(self) -> str:
        is_flat, chart = self.mark == "bar", self.chart
        form = say(chart.listing.columns[chart.category_column].format, self.lang).replace('"年"', "")
        xml = (
            f'<c:axId val="{_CATEGORY_AXIS}"/><c:scaling><c:orientation val="minMax"/></c:scaling>'
            f'<c:delete val="0"/><c:axPos val="{"l" if is_flat else "b"}"/>'
            + self._title(chart.category_title, 9, turn=_TURNED if is_flat else "")
            + self._labels(form, _line(style.GREY), _VALUE_AXIS)
        )
        if _PLOTS[self.mark] == _SCATTER:
            return f'<c:valAx>{xml}<c:crossBetween val="midCat"/></c:valAx>'
        skip = f'<c:tickLblSkip val="{1 + len(self.rows) // 50}"/>' if is_flat else ""
        return f'<c:catAx>{xml}<c:auto val="1"/><c:lblAlgn val="ctr"/><c:lblOffset val="100"/>{skip}</c:catAx>'

    def _value_axis(self) -> str:
        is_flat, chart = self.mark == "bar", self.chart
        bounds = zip(("max", "min"), reversed(chart.value_range), strict=True)
        # A unit of a character or two reads better upright.
        turn = "" if is_flat else _UPRIGHT if len(say(chart.value_title, self.lang)) <= 2 else _TURNED
        form = say(chart.value_format or chart.listing.columns[chart.series[0].column].format, self.lang)
        return (
            f'<c:valAx><c:axId val="{_VALUE_AXIS}"/><c:scaling><c:orientation val="minMax"/>'
            + "".join(f'<c:{end} val="{bound:.16g}"/>' for end, bound in bounds if bound is not None)
            + f'</c:scaling><c:delete val="0"/><c:axPos val="{"b" if is_flat else "l"}"/>'
            + f'<c:majorGridlines><c:spPr><a:ln w="9525">{_fill("#E3E3E3")}</a:ln></c:spPr></c:majorGridlines>'
            + self._title(chart.value_title, 9, turn=turn)
            + self._labels(form, _NO_LINE, _CATEGORY_AXIS)
            + f'<c:crossBetween val="{"midCat" if self.mark in ("area", "points", "curve") else "between"}"/></c:valAx>'
        )

    def _labels(self, form: str, line: str, other_axis: int) -> str:
        return (
            f'<c:numFmt formatCode={quoted(form)} sourceLinked="0"/>'
            '<c:majorTickMark val="out"/><c:minorTickMark val="none"/><c:tickLblPos val="low"/>'
            f'<c:spPr>{line}</c:spPr>{self._text_look(8)}<c:crossAx val="{other_axis}"/><c:crosses val="autoZero"/>'
        )

    def _legend(self) -> str:
        hidden = "".join(
            f'<c:legendEntry><c:idx val="{number}"/><c:delete val="1"/></c:legendEntry>'
            for number, series in enumerate(self.chart.series)
            if series.look == "hidden"
        )
        xml = f'<c:legendPos val="b"/>{hidden}<c:layout/><c:overlay val="0"/>{self._text_look(9)}'
        return f"<c:legend>{xml}</c:legend>" if len(self.chart.series) > 1 else ""

    def _title(self, words: Words, size: int, bold: bool = False, turn: str = "") -> str:
        if not (text := say(words, self.lang)):
            return ""
        font = self._font(size, bold)
        return (
            f"<c:title><c:tx><c:rich><a:bodyPr{turn}/><a:lstStyle/><a:p><a:pPr><a:defRPr {font}</a:defRPr></a:pPr>"
            f'<a:r><a:rPr lang="en-US" {font}</a:rPr><a:t>{escaped(text)}</a:t></a:r></a:p></c:rich></c:tx>'
            '<c:layout/><c:overlay val="0"/></c:title>'
        )

    def _text_look(self, size: int) -> str:
        return (
            f"<c:txPr><a:bodyPr/><a:lstStyle/><a:p><a:pPr><a:defRPr {self._font(size)}</a:defRPr></a:pPr>"
            '<a:endParaRPr lang="en-US"/></a:p></c:txPr>'
        )

    def _font(self, size: int, bold: bool = False) -> str:
        """An element's attributes, and then its content."""
        face = style.FONTS[self.lang]
        return f'sz="{size}00" b="{bold:d}" baseline="0">{_fill("#262626")}<a:latin typeface="{face}"/>'


def _line_look(series: Series, marked: bool) -> str:
    look = series.look
    if isinstance(look, str):
        colour, shape, dash = _NAMED[look], "circle", "dash" if look == "reference" else "solid"
    else:
        colour, shape = style.PALETTE[look % len(style.PALETTE)], _MARKERS[look % len(_MARKERS)]
        dash = "solid" if marked else _DASHES[look % len(_DASHES)]
    # Scenarios are drawn over the baseline, and often so near it that only a wider line still shows.
    width, size = (57150, 9) if look == "baseline" else (25400, 7)
    line = f'<a:ln w="{width}">{_fill(colour)}<a:prstDash val="{dash}"/></a:ln>'
    marker = f'<c:symbol val="{shape}"/><c:size val="{size}"/><c:spPr>{_fill(colour)}{_line(colour)}</c:spPr>'
    if series.mark == "points":
        line = _NO_LINE
    elif not marked or look == "reference":
        marker = '<c:symbol val="none"/>'
    return f"<c:spPr>{line}</c:spPr><c:marker>{marker}</c:marker>"


def _fill_look(series: Series) -> str:
    look = series.look
    if isinstance(look, str):
        return f"<c:spPr>{'<a:noFill/>' if look == 'hidden' else _fill(_NAMED[look])}{_NO_LINE}</c:spPr>"
    colour, hatch = _FILLS[look % len(_FILLS)], _HATCHES[look % len(_FILLS)]
    if not hatch:
        return f"<c:spPr>{_fill(colour)}{_line(_OUTLINES[colour]) if colour in _OUTLINES else _NO_LINE}</c:spPr>"
    colours = f'<a:fgClr><a:srgbClr val="{colour[1:]}"/></a:fgClr><a:bgClr><a:srgbClr val="FFFFFF"/></a:bgClr>'
    return f'<c:spPr><a:pattFill prst="{hatch}">{colours}</a:pattFill>{_line(colour)}</c:spPr>'


def _fill(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour[1:]}"/></a:solidFill>'


def _line(colour: str) -> str:
    return f"<a:ln>{_fill(colour)}</a:ln>"
