"""What the buttons share: the workbook whose button was pressed, and putting sheets and problems into it."""

import contextlib
from collections.abc import Callable, Iterator, Sequence

from suikei_addin.desktop.macro import Macro
from suikei_addin.hosts import excel
from suikei_addin.hosts.live import LiveBook, open_book
from suikei_addin.hosts.replacing import as_workbook
from suikei_addin.problems import InputError, Problem, refuse
from suikei_addin.report.model import Paragraph, Report, Sheet
from suikei_addin.report.stamp import PREFIX, sheet_name
from suikei_addin.results.record import problem_listing
from suikei_addin.text import LANGS, Text, Words, join, say
from suikei_addin.workbook.read import identify, language

_CHECK = Text("入力チェック", "Check")
_LINKS = Text("「場所」をクリックすると、そのセルに移動します。", "Click a place to go to its cell.")


class Listed(Exception):
    """The inputs have errors, which are now on a sheet."""

    def __init__(self, words: Text) -> None:
        self.words = words


@contextlib.contextmanager
def pressed(macro: Macro) -> Iterator[LiveBook]:
    """The workbook, once it is known to be one of ours. The macro speaks its language from then on."""
    if not macro.book_name:
        refuse(
            None,
            Text("編集できるブックが開かれていません。", "No workbook is open for editing."),
            Text(
                "［新規作成］で作るか、ブックを開いてください。保護ビューのときは［編集を有効にする］を押します。",
                "Choose New, or open a workbook. In Protected View, choose Enable Editing.",
            ),
        )
    macro.progress(Text("ブックを読んでいます", "Reading the workbook"))
    with open_book(excel.attach(macro.window), macro.book_name) as live:
        identify(live.copy.book)
        macro.lang = language(live.copy.book)
        yield live


def counting(macro: Macro) -> Callable[[int, int], None]:
    words = Text("シートを入れています（{n}/{total}）", "Bringing in sheet {n} of {total}")
    return lambda done, total: macro.progress(words.format(n=done + 1, total=total))


def about_printing(unprintable: Sequence[str]) -> Words:
    words = Text(
        "次のシートは印刷範囲を更新できませんでした。印刷の前に確かめてください：{names}\n",
        "The print area could not be updated; check it before printing: {names}\n",
    )
    return words.format(names=join(unprintable)) if unprintable else ""


def list_problems(macro: Macro, live: LiveBook, problems: Sequence[Problem]) -> Text:
    """Put the problems on a sheet, each with a link to its cell, and say so. The results stay as they are."""
    errors = sum(problem.is_error for problem in problems)
    count = Text("エラーが{errors:,}件、注意が{warnings:,}件あります。", "Errors: {errors:,}. Warnings: {warnings:,}. ")
    count = count.format(errors=errors, warnings=len(problems) - errors)
    advice = Text("このままでも再計算できます。", "The workbook can be recalculated as it is.")
    if errors:
        advice = Text(
            "エラーを直して、もう一度再計算してください。ほかの結果シートは前回のままです。",
            "Mend the errors and recalculate. The other result sheets are still those of the last run.",
        )
    listed = _by_sheet(problems)
    groups = {
        Text("エラー", "Errors"): [problem for problem in listed if problem.is_error],
        Text("注意", "Warnings"): [problem for problem in listed if not problem.is_error],
    }
    blocks = [problem_listing(title, found) for title, found in groups.items() if found]
    sheet = Sheet(_CHECK, Text("入力チェック", "Check of the inputs"), [Paragraph(_LINKS), *blocks])
    name = sheet_name(sheet, macro.lang)
    try:
        content = as_workbook(Report([sheet], notice=count + advice), macro.lang)
        live.bring_in(content, counting(macro), remove=[old for old in problem_sheets(live) if old != name])
    except InputError as protected:
        raise InputError([*problems, *protected.problems], macro.lang) from None
    return count + Text("「{name}」シートをご覧ください。", "See the sheet '{name}'.").format(name=name)


def _by_sheet(problems: Sequence[Problem]) -> list[Problem]:
    """Each sheet's together and from the top, as a planner mends them."""
    sheets: dict[str, list[Problem]] = {}
    for problem in problems:
        sheets.setdefault(problem.place.source if problem.place else "", []).append(problem)
    return [each for own in sheets.values() for each in sorted(own, key=lambda p: (p.place and p.place.row) or 0)]


def problem_sheets(live: LiveBook) -> list[str]:
    names = (say(PREFIX + _CHECK, lang) for lang in LANGS)
    return [name for name in names if name in live.copy.book and live.copy.is_ours(name)]
