"""Rows dated after the base year that a planner may take for something they are not."""

from collections.abc import Collection

from suikei_addin.problems import Problems
from suikei_addin.tables.table import Table
from suikei_addin.text import Text
from suikei_addin.workbook.settings import USUAL_BASE_YEAR

_STILL_OBSERVED = 5  # years after a census in which a row is more likely a statistic than a plan


def warn_of_unused_future(table: Table, areas: Collection[str], base: int, problems: Problems) -> None:
    """The model takes no future path for these areas from this sheet."""
    last = max(base, USUAL_BASE_YEAR) + _STILL_OBSERVED
    if max(table.years, default=0) <= last:
        return
    for key in [key for key in table.keys if key.area in areas and (key.year or 0) > last][:1]:
        problems.warn(
            table.place(key),
            Text(
                "この地域の将来の値は、このシートからは仮定に使いません。",
                "This sheet gives no assumption for this area's future, so such rows are not used as one.",
            ),
            Text("将来の想定は「シナリオ」シートに入力してください。", "Enter the future in 'Scenarios'."),
        )


def warn_of_hindsight(table: Table, population: Table, base: int, problems: Problems) -> None:
    """A base year moved back turns the sheets' later observations into assumptions."""
    for key in [key for key in table.keys if (key.year or 0) > base and key.year in population.years][:1]:
        problems.warn(
            table.place(key),
            Text(
                "基準年（{base}年）より後の実績の行は、このシートでもほかのシートでも、将来の仮定として使います。",
                "Observed rows after the base year ({base}) count as assumptions, here and on the other sheets.",
            ).format(base=base),
            Text(
                "過去の年から推計し直すときは、その基準年でブックを新規作成するか、データ読込をやり直してください。",
                "To project from an earlier census, make a new workbook for that base year, or load the data again.",
            ),
        )
