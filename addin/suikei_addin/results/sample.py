"""Saying that a sample is made up: on its charts, which travel into reports, and when it is passed off as real."""

import dataclasses

from suikei_addin.problems import Problems
from suikei_addin.report.model import Block, Chart, Report
from suikei_addin.tables.labels import MADE_UP
from suikei_addin.text import Text, join, say
from suikei_addin.workbook import settings
from suikei_addin.workbook.kind import Inputs

_MARK = Text("【見本】", "[Sample] ")


def warn_of_leftovers(inputs: Inputs, problems: Problems) -> None:
    """A workbook that claims real data, while a filled sheet's source line still says that it is made up."""
    if inputs.settings[settings.DATA] == "sample":
        return
    sources = {item: table.source.ja for item, table in inputs.tables.items() if table}
    if left := [item.title for item, source in sources.items() if MADE_UP.ja in source or MADE_UP.en in source]:
        problems.warn(
            inputs.settings.place(settings.DATA),
            Text(
                "「実データ」ですが、次のシートの出典は見本の架空の数値のままです：{sheets}。",
                "It says 'real', but these sheets' source is still the made-up sample: {sheets}.",
            ).format(sheets=join(left)),
            Text(
                "数値を入れ替えるか消してください。入れ替え済みなら、表の上の「出典」を書き換えてください。",
                "Replace or clear their figures. If you have, rewrite the source line above each table.",
            ),
        )


def marked(report: Report) -> Report:
    sheets = [dataclasses.replace(sheet, blocks=list(map(_block, sheet.blocks))) for sheet in report.sheets]
    return dataclasses.replace(report, sheets=sheets)


def _block(block: Block) -> Block:
    if isinstance(block, tuple):
        return tuple(map(_chart, block))
    return _chart(block) if isinstance(block, Chart) else block


def _chart(chart: Chart) -> Chart:
    says_so = "見本" in say(chart.title, "ja") or "made up" in say(chart.title, "en")
    return chart if says_so else dataclasses.replace(chart, title=_MARK + chart.title)
