"""The parser of the whole command line."""

import argparse

from suikei import __version__
from suikei_addin.commands import ABOUT, Commands, add_language, desktop, import_files, workbooks
from suikei_addin.text import Lang, say


def parser(lang: Lang, only: str | None = None) -> argparse.ArgumentParser:
    """For ``only`` that command, if it is one."""
    made = argparse.ArgumentParser(prog="suikei", description=say(ABOUT, lang), allow_abbrev=False)
    made.add_argument("--version", action="version", version=f"suikei {__version__}")
    add_language(made, lang)
    listed = Commands(made.add_subparsers(required=True, metavar="COMMAND"), lang, only)
    for module in (desktop, import_files, workbooks):
        module.register(listed)
    return parser(lang) if listed.is_empty else made
