"""The sheets that a planner fills in, written from their declarations."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, chain, repeat
from typing import Any

from suikei_addin.problems import column_letters
from suikei_addin.report import style
from suikei_addin.report.canvas import Canvas, write_across, write_text
from suikei_addin.tables import labels
from suikei_addin.tables.block import Block, Key
from suikei_addin.tables.fields import Field
from suikei_addin.tables.gazetteer import Gazetteer
from suikei_addin.tables.item import ANY, range_words
from suikei_addin.tables.records import SETTINGS_HEADER, Form, Record
from suikei_addin.text import SENTENCE_GAP, Lang, Text, Words, join, say
from suikei_addin.workbook import settings
from suikei_addin.workbook.kind import Kind

_SPARE_ROWS, _VALIDATED_ROWS = 8, 1000
FORM_HEADER_ROW, _HEADER_ROW = 2, 4
_DEFAULT_WIDTH, _NARROWEST_TEXT, _WIDEST_TEXT = 8.43, 84, 130
_PORTRAIT_WIDTH, _PAGE_WIDTH = 130, 290  # in characters: the most that stays legible on A4, upright and on its side
_LONGEST_NAME = 36
_LONGEST_LIST = 255  # Excel's limit on a drop-down list typed into the rule
_LISTS = Text("選択肢", "Choices")
_HINTS = Text("セルを選ぶと、その列の説明が出ます。", "Select a cell to see what its column takes.")
_FOLDED = Text(
    "{labels}の列は、列番号の上の［＋］で開きます。", "The [+] above the sheet shows more columns: {labels}."
)


def shown(each: Field[Any], value: Any, gazetteer: Gazetteer, lang: Lang) -> str | float:
    """A field's value as its cell holds it."""
    held = "" if value is None else each.show(value, gazetteer)
    return say(held, lang) if isinstance(held, str | Text) else held


class InputSheets:
    def __init__(self, canvas: Canvas, gazetteer: Gazetteer) -> None:
        self.canvas, self.lang, self.gazetteer = canvas, canvas.lang, gazetteer
        self._long_lists: list[Sequence[str]] = []

    def settings(self, kind: Kind, values: Mapping[Field[Any], Any]) -> None:
        widths = (36, 24, 66)
        help = Text("薄い黄色のセルを書き換えます。", "Change the pale yellow cells.")
        sheet = self._open(settings.TITLE, help, widths, is_main=True)
        sheet.fit_to_pages(1, 1)
        self._header(sheet, FORM_HEADER_ROW, SETTINGS_HEADER, widths)
        groups = (
            (Text("計算の条件", "Calculation"), [each for each in kind.own_settings if not each.rare]),
            (
                Text("詳しい条件（通常はそのまま）", "Details (usually left alone)"),
                [each for each in kind.own_settings if each.rare],
            ),
            (Text("データ読込の条件", "Loading data"), kind.loading_settings),
            (Text("ブックの情報", "This workbook"), kind.workbook_settings),
        )
        row = FORM_HEADER_ROW + 1
        for heading, members in (group for group in groups if group[1]):
            look = self.canvas.format(bold=True, font_color=style.NAVY, valign="bottom")
            write_across(sheet, row, len(widths), self._say(heading), look)
            sheet.set_row_pixels(row, style.ROW_PIXELS + 8)
            for each in members:
                row += 1
                label, note = self._say(each.label), self._say(each.help)
                fill = None if each in (settings.KIND, settings.FORMAT) else style.INPUT_FILL
                write_text(sheet, row, 0, label, self.canvas.cell_format(text_wrap=True))
                self._field(sheet, row, 1, each, values.get(each, each.default), bg_color=fill)
                write_text(sheet, row, 2, note, self.canvas.cell_format(text_wrap=True, font_color=style.GREY))
                sheet.set_row_pixels(row, max(map(style.text_pixels, (label, "", note), widths)) + 4)
                if rule := self._rule(each):
                    sheet.data_validation(row, 1, row, 1, rule)
            row += 1

    def form(self, form: Form, records: Sequence[Record], is_main: bool) -> None:
        widths: list[float] = []
        folded: list[Field[Any]] = []
        for each in form.fields:
            cells = [shown(each, record.values.get(each.name), self.gazetteer, self.lang) for record in records]
            texts = [self._say(each.label), *(cell for cell in cells if isinstance(cell, str))]
            widths.append(max(each.width, min(max(map(style.text_width, texts)) + 3, 44)))
            folded += [each] if each.rare and all(cell == "" for cell in cells) else []
        more = [_FOLDED.format(labels=join(each.label for each in folded))] if folded else []
        help = form.help + "\n" + join([_HINTS, *more], SENTENCE_GAP)
        sheet = self._open(form.title, help, widths, is_main, [form.fields.index(each) for each in folded])
        self._header(sheet, FORM_HEADER_ROW, [each.label for each in form.fields], widths)
        first = FORM_HEADER_ROW + 1
        for column, each in enumerate(form.fields):
            for k in range(len(records) + _SPARE_ROWS):
                value = records[k].values.get(each.name) if k < len(records) else None
                self._field(sheet, first + k, column, each, value, align="right" if each.limits else "left")
            hint = {"input_title": self._say(each.label)[:32], "input_message": self._say(each.help)[:255]}
            rule = {"validate": "any", **self._rule(each), **hint}
            sheet.data_validation(first, column, first + len(records) + _VALIDATED_ROWS, column, rule)

    def table(self, block: Block, is_required: bool) -> None:
        item = block.item
        keys = _key_columns(block)
        heads: list[Words] = [labels.PERIOD if key == "year" and item.step else labels.KEYS[key] for key in keys]
        # Left to wrap, ``10～14歳→15～19歳`` parts in the middle of an age.
        heads += [self._say(labels.age(age, item.step)).replace("→", "→\n") for age in block.ages] or [labels.VALUE]
        heads += [labels.UNKNOWN] * (block.unknown is not None)
        largest = max((abs(value) for value in block.values.flat if not math.isnan(value)), default=0)
        number_width = max(9.5, len(f"{largest:,.{item.decimals}f}") * 1.1 + 2.5)
        names = map(self.gazetteer.name, {key.area for key in block.keys if key.area})
        name_width = min(max([18, *(style.text_width(self._say(name)) + 1 for name in names)]), _LONGEST_NAME)
        key_widths = {"area": 11, "name": name_width, "to_area": 18, "year": 14 if item.step else 7, "sex": 8}
        widths: list[float] = [key_widths[key] for key in keys]
        widths += [max(number_width, _heading_width(self._say(head))) for head in heads[len(keys) :]]
        sheet = self._open(item.title, item.help, widths, is_required)
        unit = Text("単位：", "Unit: ") + item.unit
        source = labels.SOURCE + (labels.ESTIMATED if block.estimated else "") + block.source
        write_text(sheet, 2, 0, self._say(unit), self.canvas.format())
        self._paragraph(sheet, 3, source, widths, bg_color=style.INPUT_FILL)
        self._header(sheet, _HEADER_ROW, heads, widths, frozen_columns=len(keys))
        if sum(widths) > _PAGE_WIDTH:
            room = _PAGE_WIDTH - sum(widths[: len(keys)])
            sheet.fit_to_pages(math.ceil(sum(widths[len(keys) :]) / room), 0)
            sheet.repeat_columns(0, len(keys) - 1)
        self._rows(sheet, block, keys)
        last = _HEADER_ROW + len(block.keys) + _VALIDATED_ROWS
        sheet.data_validation(_HEADER_ROW + 1, len(keys), last, len(heads) - 1, self._between(item.title, item.limits))
        if "sex" in keys:
            sexes = [self._say(sex) for sex in labels.SEXES]
            rule = {"validate": "list", "source": sexes, "show_error": False}
            sheet.data_validation(_HEADER_ROW + 1, keys.index("sex"), last, keys.index("sex"), rule)

    def _rows(self, sheet: Any, block: Block, keys: Sequence[str]) -> None:
        text = self.canvas.cell_format(bg_color=style.INPUT_FILL, num_format="@")
        plain = self.canvas.cell_format(bg_color=style.INPUT_FILL, align="left")
        number = self.canvas.cell_format(bg_color=style.INPUT_FILL, num_format=block.item.number_format)
        lines = block.values.tolist()
        if block.unknown is not None:
            lines = [[*line, unknown] for line, unknown in zip(lines, block.unknown.tolist(), strict=True)]
        width = block.values.shape[1] + (block.unknown is not None)
        for k in range(len(lines) + _SPARE_ROWS):
            row, is_spare = _HEADER_ROW + 1 + k, k >= len(lines)
            for column, name in enumerate(keys):
                cell = "" if is_spare else self._key(block, block.keys[k], name)
                if isinstance(cell, str):
                    write_text(sheet, row, column, cell, text if name in ("area", "to_area") else plain)
                else:
                    sheet.write_number(row, column, cell, plain)
            for column, value in enumerate([math.nan] * width if is_spare else lines[k], start=len(keys)):
                if math.isnan(value):
                    sheet.write_blank(row, column, None, number)
                else:
                    sheet.write_number(row, column, value, number)

    def _key(self, block: Block, key: Key, name: str) -> str | int:
        if name == "name":
            return self.gazetteer.name(key.area) if key.area else ""
        if (
            name == "to_area"
            and key.to_area
            and len(key.to_area) == 5
            and self.gazetteer.name(key.to_area) != key.to_area
        ):
            return f"{key.to_area} {self.gazetteer.name(key.to_area)}"
        if name == "sex":
            return self._say(labels.BOTH_SEXES if key.sex is None else labels.SEXES[key.sex])
        if name == "year" and key.year is not None:
            return self._say(labels.year(key.year, block.item.step)) if block.item.step else key.year
        return getattr(key, name) or self._say(labels.EVERY)

    def _open(self, title: Text, help: Text, widths: Sequence[float], is_main: bool, folded: Sequence[int] = ()) -> Any:
        """Only a main sheet, one that every planner has to look at, has a coloured tab."""
        visible = [0 if column in folded else width for column, width in enumerate(widths)]
        sheet = self.canvas.add_sheet(self._say(title), landscape=sum(visible) > _PORTRAIT_WIDTH)
        if is_main:
            sheet.set_tab_color("#F2BC57")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width, None, {"level": 1, "hidden": True} if column in folded else {})
        write_text(sheet, 0, 0, self._say(title), self.canvas.title_format())
        sheet.set_row_pixels(0, 30)
        self._paragraph(sheet, 1, help, visible, spare=8, font_color=style.GREY, valign="top")
        return sheet

    def _paragraph(
        self, sheet: Any, row: int, words: Words, widths: Sequence[float], spare: int = 0, **look: Any
    ) -> None:
        """As wide as the table, within what reads well. The row stays on the screen, so it is kept low."""
        wanted = min(max(sum(widths), _NARROWEST_TEXT), _WIDEST_TEXT)
        edges = accumulate(chain(widths, repeat(_DEFAULT_WIDTH)))
        columns, width = next((count, edge) for count, edge in enumerate(edges, start=1) if edge > wanted - 1)
        write_across(sheet, row, columns, self._say(words), self.canvas.format(text_wrap=True, **look))
        sheet.set_row_pixels(row, style.text_pixels(self._say(words), width) + spare)

    def _header(
        self, sheet: Any, row: int, heads: Sequence[Words], widths: Sequence[float], frozen_columns: int = 0
    ) -> None:
        texts = [self._say(head) for head in heads]
        for column, text in enumerate(texts):
            write_text(sheet, row, column, text, self.canvas.header_format())
        sheet.set_row_pixels(row, max(map(style.text_pixels, texts, widths)))
        sheet.freeze_panes(row + 1, frozen_columns)
        sheet.repeat_rows(row)

    def _field(self, sheet: Any, row: int, column: int, each: Field[Any], value: Any, **own: Any) -> None:
        held = shown(each, value, self.gazetteer, self.lang)
        usual = {"num_format": "@" if each.is_text else None, "bg_color": style.INPUT_FILL, "align": "left"}
        look = self.canvas.cell_format(**usual | own)
        if isinstance(held, str):
            write_text(sheet, row, column, held, look)
        else:
            sheet.write_number(row, column, held, look)

    def _rule(self, each: Field[Any]) -> dict[str, Any]:
        """What Excel lets into a field's cell, if it has choices or limits."""
        if choices := [self._say(choice) for choice in each.choices]:
            fits = len(",".join(choices)) <= _LONGEST_LIST and not any("," in choice for choice in choices)
            return {"validate": "list", "source": choices if fits else self._long_list(choices)}
        return self._between(each.label, each.limits) if each.limits and each.limits != ANY else {}

    def _long_list(self, choices: Sequence[str]) -> str:
        """A reference to the choices on a hidden sheet, which ``finish`` writes."""
        self._long_lists.append(choices)
        column = column_letters(len(self._long_lists) - 1)
        return f"='{self._say(_LISTS)}'!${column}$1:${column}${len(choices)}"

    def finish(self) -> None:
        if self._long_lists:
            sheet = self.canvas.book.add_worksheet(self._say(_LISTS))
            sheet.hide()
            for column, choices in enumerate(self._long_lists):
                for row, choice in enumerate(choices):
                    write_text(sheet, row, column, choice, None)

    def _between(self, title: Text, limits: tuple[float, float]) -> dict[str, Any]:
        words = Text("{title}は {range} で入力します。", "{title} must be {range}.")
        if limits == ANY:
            words = Text("数値を入力してください。", "Enter a number.")
        message = self._say(words.format(title=title, range=range_words(limits)))
        low, high = max(limits[0], -1e15), min(limits[1], 1e15)
        return {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high, "error_message": message}

    def _say(self, words: Words) -> str:
        return say(words, self.lang)


def _heading_width(text: str) -> float:
    return max(map(style.text_width, text.split("\n"))) + (1.5 if "\n" in text else 2.5)


def _key_columns(block: Block) -> list[str]:
    """The item's keys, less any that no row uses; an area has its name beside it."""
    used = [name for name in block.item.keys if not block.keys or any(getattr(k, name) is not None for k in block.keys)]
    return [column for name in used for column in (("area", "name") if name == "area" else (name,))]
