"""Writing a new workbook: the start sheet, 設定, シナリオ and the input sheets."""

import io
import math
from functools import partial
from typing import Any

from suikei_addin.macros import BUTTONS
from suikei_addin.report import style
from suikei_addin.report.canvas import Canvas, write_across, write_text
from suikei_addin.report.stamp import PREFIX
from suikei_addin.results.record import SAMPLE_NOTICE
from suikei_addin.results.totals import SUMMARY
from suikei_addin.text import Lang, Text, Words, say
from suikei_addin.workbook import settings
from suikei_addin.workbook.input_sheets import InputSheets
from suikei_addin.workbook.kind import Draft, Kind

START = Text("はじめに", "Start")
_OWN_FIGURES = Text(
    "見本に手で貼り付けるときは、先に見本の行を消し、「設定」の「{setting}」を「実データ」にします。",
    "To paste into this sample, first clear its rows, and set '{setting}' in 'Settings' to 'real'.",
).format(setting=settings.DATA.label)
_SAMPLE = SAMPLE_NOTICE + "\n" + _OWN_FIGURES
SAMPLE_LINES = (_SAMPLE, SAMPLE_NOTICE)  # earlier workbooks have the notice alone
_LOAD = Text(
    "ダウンロードした統計から入れるときは、［統計ファイル取込］のあと［データ読込］を押します。",
    "To fill the sheets from downloaded statistics, press Import statistics, then Load data.",
)
_SCENARIOS = Text(
    "「設定」で条件を確かめ、比べたい将来像を「シナリオ」に書きます。例が入っているので、そのままでも計算できます。",
    "Review 'Settings', and write the futures to compare in 'Scenarios'. The examples there run as they are.",
)
_SETTINGS = Text("「設定」で条件を確かめます。そのままでも計算できます。", "Review 'Settings'. They run as they are.")
_RECALCULATE = Text(
    "{where}の［再計算］を押します。結果は、末尾の「{prefix}」で始まるシートに出ます。入力やご自分のシートは書き換えません。\n"
    "ボタンが使えないときは、保存して閉じたブックを suikei.exe の上にドラッグします。",
    "Press Recalculate {where}. Results appear at the end, in sheets named '{prefix}…'. "
    "Your inputs and your own sheets are never changed.\n"
    "If the button is blocked, save and close the workbook, and drop it on suikei.exe.",
)
_OPEN_RESULTS = Text(
    "再計算のあと、ここをクリックして「{name}」を開きます。", "After recalculating, click here for '{name}'."
)
_BELOW, _RIBBON = Text("下", "below"), Text("「人口推計」タブ", "on the tab 'Projections'")
_CONTENTS = Text("シートの一覧", "The sheets")
_HOW_TO_READ = Text(
    "名前をクリックすると開きます。説明は各シートの上にあり、薄い黄色のセルが入力欄です。\nオレンジ色のタブ（条件と必須の入力）は、必ず確かめてください。",
    "Click a name to open it. Each sheet explains itself at the top; pale yellow cells are for input.\n"
    "Always review the orange tabs: the choices and the required inputs.",
)
_LABEL_WIDTH, _LINK_WIDTH, _LINKS_A_ROW = 22, 27, 3
_WIDTH = _LABEL_WIDTH + _LINK_WIDTH * _LINKS_A_ROW
_STEPS_ROW, _BUTTON_ROW, _BUTTON_PIXELS, _BUTTON_GAP = 3, 7, 36, 6


def write_workbook(kind: Kind, draft: Draft, lang: Lang, buttons: bool = False) -> bytes:
    """An ``.xlsx``, or with ``buttons`` an ``.xlsm``."""
    canvas = Canvas(lang)
    start = _StartSheet(canvas, kind)
    start.heading(is_sample=draft.settings[settings.DATA] == "sample")
    start.steps(_BELOW if buttons else _RIBBON)
    if buttons:
        start.buttons()
    start.contents()
    sheets = InputSheets(canvas, draft.gazetteer)
    sheets.settings(kind, draft.settings)
    if form := kind.scenario_form:
        sheets.form(form, draft.scenarios, is_main=True)
    blocks = {block.item: block for block in draft.blocks}
    for item in kind.items:
        sheets.table(blocks[item], item in kind.required)
    for form in kind.all_forms:
        sheets.form(form, draft.forms.get(form, ()), is_main=False)
    sheets.finish()
    return canvas.finish()


class _StartSheet:
    def __init__(self, canvas: Canvas, kind: Kind) -> None:
        self.canvas, self.lang, self.kind = canvas, canvas.lang, kind
        self.sheet = canvas.add_sheet(say(START, self.lang), landscape=False)
        self.sheet.fit_to_pages(1, 1)
        self.sheet.set_column(0, 0, _LABEL_WIDTH)
        self.sheet.set_column(1, _LINKS_A_ROW, _LINK_WIDTH)
        cell = partial(canvas.cell_format, text_wrap=True, align="left", indent=1)
        self._plain, self._link = cell(), cell(font_color=style.LINK, underline=1)
        self._label = cell(bold=True, bg_color=style.PALE, font_color=style.NAVY)

    def heading(self, is_sample: bool) -> None:
        self._across(0, self.kind.title, bold=True, font_size=18, font_color=style.NAVY)
        self._across(1, self.kind.purpose)
        self._across(2, _SAMPLE if is_sample else "", bold=True, font_color=style.ALERT)

    def steps(self, where: Text) -> None:
        results = say(PREFIX + SUMMARY, self.lang)
        opening = say(_OPEN_RESULTS.format(name=results), self.lang)
        steps: dict[Text, Words] = {
            Text("1　入力する", "1  Fill in"): self.kind.fill_in + "\n" + _LOAD,
            Text("2　条件を決める", "2  Choose"): _SCENARIOS if self.kind.scenario_items else _SETTINGS,
            Text("3　再計算する", "3  Recalculate"): _RECALCULATE.format(where=where, prefix=PREFIX),
            Text("4　結果を見る", "4  Read"): opening,
        }
        for row, (label, words) in enumerate(steps.items(), start=_STEPS_ROW):
            write_text(self.sheet, row, 0, say(label, self.lang), self._label)
            self.sheet.merge_range(row, 1, row, _LINKS_A_ROW, "", self._plain)
            write_text(self.sheet, row, 1, say(words, self.lang), self._plain)
            self.sheet.set_row_pixels(row, style.text_pixels(say(words, self.lang), _WIDTH - _LABEL_WIDTH - 2) + 8)
        # The address is in two pieces so as not to be a reference, for which the sheet would be refilled, not swapped.
        self.sheet.write_formula(row, 1, f"""=HYPERLINK("#'{results}'"&"!A1","{opening}")""", self._link, opening)

    def buttons(self) -> None:
        from suikei_addin.macros.build import workbook_project

        self.canvas.book.add_vba_project(io.BytesIO(workbook_project(self.lang)), is_stream=True)
        self.sheet.set_row_pixels(_BUTTON_ROW, _BUTTON_PIXELS + 4 * _BUTTON_GAP)
        shares = [style.text_width(say(button.label, self.lang)) + 6 for button in BUTTONS]
        steps = [int(_WIDTH * style.CHARACTER_PIXELS * share / sum(shares)) for share in shares]
        for k, button in enumerate(BUTTONS):
            words = {"caption": say(button.label, self.lang), "description": say(button.tip, self.lang)}
            place = {"x_offset": sum(steps[:k]) + 2, "y_offset": 2 * _BUTTON_GAP}
            size = {"width": steps[k] - _BUTTON_GAP, "height": _BUTTON_PIXELS}
            self.sheet.insert_button(_BUTTON_ROW, 0, {"macro": button.macro, **words, **place, **size})

    def contents(self) -> None:
        self._across(_BUTTON_ROW + 1, _CONTENTS, bold=True, font_size=11, font_color=style.NAVY, valign="bottom")
        self._across(_BUTTON_ROW + 2, _HOW_TO_READ, font_color=style.GREY)
        top = _BUTTON_ROW + 3
        for heading, titles in _sheets_by_group(self.kind).items():
            rows = math.ceil(len(titles) / _LINKS_A_ROW)
            if rows > 1:
                self.sheet.merge_range(top, 0, top + rows - 1, 0, "", self._label)
            write_text(self.sheet, top, 0, say(heading, self.lang), self._label)
            for k in range(rows * _LINKS_A_ROW):
                row, column = top + k // _LINKS_A_ROW, 1 + k % _LINKS_A_ROW
                name = say(titles[k], self.lang) if k < len(titles) else ""
                if name:
                    self.sheet.write_url(row, column, f"internal:'{name}'!A1", self._link)
                write_text(self.sheet, row, column, name, self._link)
                self.sheet.set_row_pixels(row, style.ROW_PIXELS + 4)
            top += rows

    def _across(self, row: int, words: Words, **look: Any) -> None:
        text = say(words, self.lang)
        write_across(self.sheet, row, 1 + _LINKS_A_ROW, text, self.canvas.format(text_wrap=True, **look))
        self.sheet.set_row_pixels(row, style.text_pixels(text, _WIDTH, look.get("font_size", 10)) + 6 if text else 6)


def _sheets_by_group(kind: Kind) -> dict[Text, list[Text]]:
    scenarios = [form.title for form in [kind.scenario_form] if form]
    optional = [item.title for item in kind.items if item not in kind.required] + [
        form.title for form in kind.all_forms
    ]
    groups = {
        Text("条件", "Choices"): [settings.TITLE, *scenarios],
        Text("必須の入力", "Required inputs"): [item.title for item in kind.items if item in kind.required],
        Text("任意の入力", "Optional inputs"): optional,
    }
    return {heading: titles for heading, titles in groups.items() if titles}
