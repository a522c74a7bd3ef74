"""Placing charts on a sheet: the drawing that anchors them to its cells."""

from collections.abc import Sequence
from itertools import accumulate

from suikei.frozen import frozen
from suikei_addin.report.sheet_data import quoted
from suikei_addin.schemas import OFFICE, SCHEMAS

_CHART = f"{SCHEMAS}/drawingml/2006/chart"
_EMU_A_PIXEL, _MARGIN = 9525, 2


@frozen
class Placed:
    xml: str
    description: str  # for a screen reader
    rows: range
    left: int  # in pixels
    right: int


class Drawing:
    """Its charts are to be linked in order, from ``rId1``."""

    def __init__(self, charts: Sequence[Placed], widths: Sequence[int]) -> None:
        self.charts = [chart.xml for chart in charts]
        anchors = "".join(_anchor(number, chart, widths) for number, chart in enumerate(charts, start=1))
        self.xml = (
            f'<xdr:wsDr xmlns:xdr="{SCHEMAS}/drawingml/2006/spreadsheetDrawing" '
            f'xmlns:a="{SCHEMAS}/drawingml/2006/main">{anchors}</xdr:wsDr>'
        )


def _anchor(number: int, chart: Placed, widths: Sequence[int]) -> str:
    def corner(across: int, row: int) -> str:
        column, start = max(each for each in enumerate(accumulate(widths, initial=0)) if each[1] <= across)
        return (
            f"<xdr:col>{column}</xdr:col><xdr:colOff>{(across - start) * _EMU_A_PIXEL}</xdr:colOff>"
            f"<xdr:row>{row}</xdr:row><xdr:rowOff>{_MARGIN * _EMU_A_PIXEL}</xdr:rowOff>"
        )

    return (
        f"<xdr:twoCellAnchor><xdr:from>{corner(chart.left + _MARGIN, chart.rows[0])}</xdr:from>"
        f"<xdr:to>{corner(chart.right - 2 * _MARGIN, chart.rows[-1])}</xdr:to>"
        '<xdr:graphicFrame macro=""><xdr:nvGraphicFramePr>'
        f'<xdr:cNvPr id="{number + 1}" name="Chart {number}" descr={quoted(chart.description)}/>'
        "<xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>"
        '<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>'
        f'<a:graphic><a:graphicData uri="{_CHART}"><c:chart xmlns:c="{_CHART}" xmlns:r="{OFFICE}" r:id="rId{number}"/>'
        "</a:graphicData></a:graphic></xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>"
    )
