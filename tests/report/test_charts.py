import io

import openpyxl
import pytest
import xlsxwriter
from lxml import etree

from suikei_addin.hosts.replacing import as_workbook
from suikei_addin.report.model import Chart, Column, Listing, Report, Series, Sheet
from suikei_addin.text import Text
from support import xlsxwriter_charts
from support.validity import assert_valid, parts

LISTING = Listing("t", [Column("x"), Column("=a"), Column("b")], [[1, 2, None], [2, -1, 3]])
MARKS = [
    ("line", "line"),
    ("column", "line"),
    ("stack", "stack"),
    ("area", "line"),
    ("bar", "bar"),
    ("points", "curve"),
]
AXES = [".//{*}catAx", ".//{*}valAx"]
DEFAULTS = [
    (["."], "roundedCorners", "0"),
    ([".//{*}title", ".//{*}legend"], "overlay", "0"),
    ([f".//{{*}}{plot}Chart" for plot in ("line", "bar", "area", "scatter")], "varyColors", "0"),
    ([".//{*}lineChart/{*}ser", ".//{*}scatterChart/{*}ser"], "smooth", "0"),
    ([".//{*}barChart/{*}ser"], "invertIfNegative", "0"),
    (AXES, "delete", "0"),
    (AXES, "majorTickMark", "out"),
    (AXES, "minorTickMark", "none"),
]


def rendered(*charts, listing=LISTING):
    return as_workbook(Report([Sheet(Text("図", "Charts"), "title", [listing, *charts])]), "ja")


def test_every_kind_of_chart_is_valid_with_its_defaults_spelt_out(tmp_path):
    charts = [Chart("=Sheet1!A1", LISTING, [Series(1, a), Series(2, b, 1)], "y", "x") for a, b in MARKS]
    (path := tmp_path / "a.xlsx").write_bytes(rendered(*charts))
    drawn = openpyxl.load_workbook(path)["結果_図"]._charts
    assert [chart.display_blanks for chart in drawn] == ["gap"] * len(MARKS)
    for number in range(1, len(MARKS) + 1):
        chart = etree.fromstring(parts(path)[f"xl/charts/chart{number}.xml"])
        assert all(reference.text.lstrip("'").startswith("結果_図") for reference in chart.iter("{*}f"))
        for places, tag, value in DEFAULTS:
            found = [element for place in places for element in chart.iterfind(place)]
            assert [[each.get("val") for each in element.iterfind("{*}" + tag)] for element in found] == [
                [value]
            ] * len(found)
    assert_valid(path)


def test_a_charts_own_copy_of_its_cells_has_no_point_for_a_blank():
    listing = Listing("t", [Column("x"), Column("a&b")], [["<1>", 2.5], ["0２", None], ["c", "―"], ["d", -1]])
    content = rendered(Chart("t", listing, [Series(1)], "y"), listing=listing)
    series = etree.fromstring(parts(io.BytesIO(content))["xl/charts/chart1.xml"]).find(".//{*}ser")
    copies = [
        {int(point.get("idx")): point[0].text for point in series.find("{*}" + tag).iter("{*}pt")}
        for tag in ("tx", "cat", "val")
    ]
    assert copies == [{0: "a&b"}, {0: "<1>", 1: "0２", 2: "c", 3: "d"}, {0: "2.5", 3: "-1"}]


def elements(xml):
    """Less the defaults that XlsxWriter leaves out, and the numbers that only pair the axes."""
    skipped = {tag for _, tag, _ in DEFAULTS} - {"delete"} | {"dispBlanksAs", "axId", "crossAx"}
    return [
        (tag, len(list(element.iterancestors())), dict(element.attrib), (element.text or "").replace("'", ""))
        for element in etree.fromstring(xml).iter()
        if (tag := etree.QName(element).localname) not in skipped and (tag, element.get("val")) != ("delete", "0")
    ]


@pytest.mark.parametrize("marks", MARKS)
@pytest.mark.parametrize(
    ("count", "looks", "titles", "bounds"),
    [
        (3, (0, 1), ("人口 <&>", "人", "年"), (None, None)),
        (60, (2, 4, 3), ("two\nlines", "persons", ""), (0, 1.5)),
        (5, ("hidden", "band", "reference", "actual"), ("", "", ""), (-3, None)),
        (4, ("baseline", 5, 7), ("", "", ""), (None, None)),
        (40, (6,), ("one series", "千人", "x"), (None, 200000)),
    ],
)
def test_a_chart_is_what_xlsxwriter_writes(marks, count, looks, titles, bounds):
    rows = [[f"class {row}" if marks[0] == "bar" else 2000 + row, row / 3, -row, 1e6, 0.25] for row in range(count)]
    listing = Listing("t", [Column("x", '0"年"'), *(Column(label, "0.0%") for label in "abcd")], rows)
    series = [Series(1 + k, marks[2 * k >= len(looks)], look) for k, look in enumerate(looks)]
    chart = Chart(titles[0], listing, series, *titles[1:], rows=range(1, count), value_range=bounds)
    with xlsxwriter.Workbook(theirs := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet("結果_図")
        for row, values in enumerate([list("xabcd"), *rows], start=4):
            sheet.write_row(row, 0, values)
        sheet.insert_chart(0, 0, xlsxwriter_charts.draw(book, chart, "結果_図", 4, "ja"))
    ours = io.BytesIO(rendered(chart, listing=listing))
    assert elements(parts(ours)["xl/charts/chart1.xml"]) == elements(parts(theirs)["xl/charts/chart1.xml"])
