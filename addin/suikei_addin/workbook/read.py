"""A workbook's sheets become its inputs."""

import contextlib

from suikei_addin import models
from suikei_addin.problems import Place, Problems, refuse
from suikei_addin.scenarios import sheet
from suikei_addin.tables import typed
from suikei_addin.tables.block import Block
from suikei_addin.tables.cells import Book, Cells, LazyBook
from suikei_addin.tables.gazetteer import IN_ENGLISH, Gazetteer
from suikei_addin.tables.reader import read_block
from suikei_addin.tables.records import read_form, read_settings, setting_cells
from suikei_addin.tables.table import Table
from suikei_addin.text import Lang, Text
from suikei_addin.two_cores import on_two_cores
from suikei_addin.workbook import settings
from suikei_addin.workbook.kind import Inputs, Kind

_UPDATE = Text("新しい版の Suikei で開いてください。", "Open it with a newer version of Suikei.")


def language(book: Book) -> Lang:
    """The language that the workbook asks for, else the one that it is written in."""
    for name in _named(book, settings.TITLE):
        for row, column in setting_cells(book[name], [settings.LANGUAGE]).get(settings.LANGUAGE.name, []):
            with contextlib.suppress(typed.Unreadable):
                return "en" if settings.LANGUAGE.parse(book[name].at(row, column), Gazetteer()) == "en" else "ja"
        return "ja" if name.strip() == settings.TITLE.ja else "en"
    return "ja"


def identify(book: Book) -> tuple[Kind, Cells]:
    """The workbook's kind, and its settings sheet."""
    names = _named(book, settings.TITLE)
    if not names:
        refuse(
            None,
            Text("「設定」シートがありません。", "The workbook has no sheet 'Settings'."),
            Text(
                "Suikei で新規作成したブックを使ってください。シート名を変えた場合は元に戻してください。",
                "Use a workbook made by Suikei. If you renamed the sheet, restore its name.",
            ),
        )
    cells, problems = book[names[0]], Problems()
    stated = read_settings(cells, (settings.KIND, settings.FORMAT), Gazetteer(), problems)
    problems.stop_if_errors()
    if stated[settings.FORMAT] > settings.FORMAT_VERSION:
        what = Text(
            "このブックの形式（{n}）は、この版が読める形式（{known}）より新しいものです。",
            "Its format ({n}) is newer than this version reads ({known}).",
        )
        refuse(
            stated.place(settings.FORMAT),
            what.format(n=stated[settings.FORMAT], known=settings.FORMAT_VERSION),
            _UPDATE,
        )
    name = typed.squeezed(stated[settings.KIND])
    if not models.is_kind(name):
        refuse(
            stated.place(settings.KIND),
            Text("「{name}」という種類のブックはありません。", "There is no kind of workbook '{name}'.").format(
                name=name
            ),
            Text("書き換えた場合は元に戻してください。そうでなければ、", "If you changed it, restore it. Otherwise: ")
            + _UPDATE,
        )
    return models.load_kind(name), cells


def read_inputs(book: Book, lang: Lang, problems: Problems) -> Inputs:
    kind, settings_sheet = identify(book)
    gazetteer = Gazetteer()
    tables = {}
    found = [_sheet(book, item.title, problems) for item in kind.items]
    long = {name for name in found if name and isinstance(book, LazyBook) and book.is_long(name)}
    with on_two_cores(lambda name: None if name is None else book[name], found, long.__contains__) as sheets:
        for item, cells in zip(kind.items, sheets, strict=True):
            block = Block.empty(item) if cells is None else read_block(item, cells, gazetteer, problems)
            tables[item] = Table(item, [block], gazetteer)
    chosen = read_settings(settings_sheet, kind.all_settings, gazetteer, problems)
    forms, scenario_form = {}, kind.scenario_form
    for form in (*kind.all_forms, *([scenario_form] if scenario_form else [])):
        name = _sheet(book, form.title, problems)
        forms[form] = [] if name is None else read_form(form, book[name], gazetteer, problems)
    scenarios = sheet.group(forms.pop(scenario_form), problems) if scenario_form else []
    if lang == "en":
        gazetteer.learn(IN_ENGLISH)
    return Inputs(kind, lang, chosen, tables, forms, scenarios, gazetteer)


def _named(book: Book, title: Text) -> list[str]:
    wanted = (typed.squeezed(title.ja), typed.squeezed(title.en))
    return [name for name in book if typed.squeezed(name) in wanted]


def _sheet(book: Book, title: Text, problems: Problems) -> str | None:
    names = _named(book, title)
    if not names:
        problems.error(
            None,
            Text("「{title}」シートがありません。", "The sheet '{title}' is missing.").format(title=title),
            Text(
                "名前を変えた場合は元に戻し、削除した場合は新規作成したブックからコピーしてください（使わないシートは空欄のまま残します）。",
                "Restore its name, or copy it from a new workbook. A sheet that you do not use stays, blank.",
            ),
        )
        return None
    for name in names[1:]:
        problems.error(
            Place(name),
            Text("「{other}」シートと同じ入力です。", "It is the same input as the sheet '{other}'.").format(
                other=names[0]
            ),
            Text("使わない方の名前を変えてください。", "Rename the one that is not to be used."),
        )
    return names[0]
