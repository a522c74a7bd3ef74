"""The parser of the whole command line."""

import argparse

from suikei import __version__
from suikei_addin.commands import ABOUT, Commands, add_language, desktop, import_files, workbooks
from suikei_addin.text import Lang, Text, say

# Argparse's own phrases. One that is not here stays in English.
_JAPANESE = {
    "usage: ": "使い方: ",
    "positional arguments": "引数",
    "options": "オプション",
    "show this help message and exit": "この説明を表示します",
    "%(prog)s: error: %(message)s\n": "[エラー] %(message)s\n",
    "argument %(argument_name)s: %(message)s": "%(argument_name)s：%(message)s",
    "the following arguments are required: %s": "%s を指定してください。",
    "unrecognized arguments: %s": '「%s」は使えません。空白を含む名前は " " で囲んでください。',
    "expected one argument": "値を続けて指定してください。",
    "invalid %(type)s value: %(value)r": "「%(value)s」は使えません。数字で指定してください。",
    "invalid choice: %(value)r (choose from %(choices)s)": "「%(value)s」は使えません。次から選んでください：%(choices)s",
}


def parser(lang: Lang, only: str | None = None) -> argparse.ArgumentParser:
    """For ``only`` that command, if it is one."""
    # In place of gettext, which has no Japanese for them and is slow to find that out.
    phrases = _JAPANESE if lang == "ja" else {}
    vars(argparse)["_"] = lambda phrase: phrases.get(phrase, phrase)
    made = argparse.ArgumentParser(prog="suikei", description=say(ABOUT, lang), allow_abbrev=False)
    about = say(Text("バージョンを表示します", "show the version"), lang)
    made.add_argument("--version", action="version", version=f"suikei {__version__}", help=about)
    add_language(made, lang)
    listed = Commands(made.add_subparsers(required=True, metavar="COMMAND"), lang, only)
    for module in (desktop, import_files, workbooks):
        module.register(listed)
    return parser(lang) if listed.is_empty else made
