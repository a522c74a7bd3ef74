"""What each button does, from the macro's request to its reply."""

import contextlib
from collections.abc import Callable, Sequence
from pathlib import Path

from suikei_addin import api, files, models
from suikei_addin.desktop import crash, loading, open_workbook, places
from suikei_addin.desktop.macro import Cancelled, Macro
from suikei_addin.desktop.recalculating import check, export_csv, recalculate
from suikei_addin.problems import InputError, Problem, refuse
from suikei_addin.tables import typed
from suikei_addin.text import Lang, Text, Words, join, say

_BOX_BYTES = 1000  # a message box shows about 1,024 characters, or half as many full-width ones
_WHOLE_MESSAGE = Text("…\n\n全文は次のファイルにあります。\n{path}", "...\n\nThe whole message is in\n{path}")
_STOPPED = Text("中止しました。何も変更していません。", "Cancelled. Nothing has been changed.")


def press(folder: Path) -> int:
    """Do what the macro asks. Exit status 0; 2 for a problem in the input; 130 if cancelled; 1 if unexpected."""
    macro, workbook = Macro(folder), None
    action, _, kind = macro.action.partition(" ")
    try:
        if action == "new":
            workbook, words = _new(macro, kind)
        else:
            words = _ACTIONS.get(action, _unknown)(macro)
        status = 0
    except InputError as error:
        status, words = 2, "\n".join(problem.line(error.lang or macro.lang) for problem in error.problems)
    except open_workbook.Listed as listed:
        status, words = 2, listed.words
    except Cancelled:
        status, words = 130, _STOPPED if macro.escaped else ""
    except Exception as error:
        status, words = 1, crash.report(error)
    macro.reply(_shortened(say(words, macro.lang), macro.lang), workbook)
    return status


def _shortened(message: str, lang: Lang) -> str:
    if _in_box(message, _BOX_BYTES) == message:
        return message
    path = places.logs() / "message.txt"
    with contextlib.suppress(OSError):
        files.replace(path, message.encode("utf-8-sig", "backslashreplace"))
    rest = say(_WHOLE_MESSAGE.format(path=path), lang)
    return _in_box(message, _BOX_BYTES - 2 * len(rest)) + rest


def _in_box(message: str, room: int) -> str:
    """As much as fits in so many bytes of Japanese Windows' code page."""
    return message[: len(message.encode("cp932", "replace")[:room].decode("cp932", "ignore"))]


def _new(macro: Macro, name: str) -> tuple[Path, Words]:
    if not models.is_kind(name):
        _unknown(macro)
    title = models.load_kind(name).title
    prompt = Text(
        "「{title}」を作ります。地域の名称かコードを入力してください（複数は「、」で区切ります）。\n空欄のままにすると、架空のデータの見本を作ります。",
        "New: {title}. Type the areas' names or codes, with commas between.\nLeave this blank for a made-up sample.",
    )
    areas = loading.area_names(macro.text(prompt.format(title=title)))
    data = loading.choose_data(macro) if areas else []
    types = Text(
        "Excel ブック (*.xlsx),*.xlsx,ボタン付きのブック (*.xlsm),*.xlsm",
        "Excel workbook (*.xlsx),*.xlsx,Workbook with buttons (*.xlsm),*.xlsm",
    )
    path = macro.new_file(Text("新しいブックの保存先", "Where to save the new workbook"), types, title)
    macro.progress(api.MAKING_SHEETS, can_cancel=False)
    kept = api.new(name, path, data=data, areas=areas, lang=macro.lang)
    return path, api.KEPT.format(path=kept) if kept else ""


def _import(macro: Macro) -> Words:
    from suikei_addin.sources.importing import import_files

    types = Text("統計ファイル", "Statistics") + " (*.xls;*.xlsx;*.csv),*.xls;*.xlsx;*.csv"
    paths = macro.files(Text("取り込む統計ファイル（複数選べます）", "The files to import"), types)
    macro.progress(Text("統計ファイルを取り込んでいます", "Importing"), can_cancel=False)
    try:
        done = import_files(paths, places.imported_data())
    except InputError as error:
        year, area = _what_files_lack(macro, error.problems)
        if year is None and area is None:
            raise
        done = import_files(paths, places.imported_data(), year=year, area=area)
    next_step = Text(
        "取り込みました。［データ読込］を押すと入力シートに入ります。\n保存先：{path}\n",
        "Imported. Load data puts the figures into the input sheets.\nThey are kept in {path}\n",
    ).format(path=places.imported_data())
    return join([next_step, *(warning.line(macro.lang) for warning in done.warnings), *done.lines], "\n")


def _what_files_lack(macro: Macro, problems: Sequence[Problem]) -> tuple[int | None, str | None]:
    """Ask for the year and the area, where a problem's remedy is the command's option for it."""

    def ask(option: str, question: Text) -> str | None:
        problem = next((each for each in problems if option in each.remedy.en), None)
        return None if problem is None else macro.text(problem.words + "\n\n" + question) or None

    area = ask("--area", Text("市区町村のコードを入力してください。", "Type the municipality's code."))
    year = ask(
        "--year",
        Text("年を入力してください（ファイルに書かれていれば空欄）。", "Type the year, unless the file has it."),
    )
    try:
        return None if year is None else typed.year(year), area
    except typed.Unreadable as fault:
        refuse(None, fault.what, fault.remedy)


def _help(_: Macro) -> Words:
    import webbrowser

    guide = places.program().with_name(places.GUIDE)
    if not guide.is_file() or not webbrowser.open(str(guide)):
        refuse(
            None,
            Text("「{name}」を開けません。", "'{name}' cannot be opened.").format(name=guide),
            Text("配布された ZIP ファイルの中にあります。", "It is in the zip file that Suikei came in."),
        )
    return ""


def _unknown(_: Macro) -> Words:
    refuse(
        None,
        Text("この版の suikei.exe には、この機能がありません。", "This version of suikei.exe cannot do that."),
        Text("新しい版の suikei.exe をダブルクリックして、入れ直してください。", "Install a newer version."),
    )


_ACTIONS: dict[str, Callable[[Macro], Words]] = {
    "import": _import,
    "load": loading.load,
    "check": check,
    "recalculate": recalculate,
    "csv": export_csv,
    "help": _help,
}
