"""The command line. Exit status 0, or 2 for a problem in the user's input."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from suikei import __version__
from suikei_addin import commands
from suikei_addin.commands import desktop, import_files, tell_problems, workbooks
from suikei_addin.problems import InputError
from suikei_addin.text import Lang, say


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    _tune_process()
    tolerate_any_character()
    options = _parser(language_of(arguments), next(iter(arguments), None)).parse_args(arguments)
    try:
        status: int = options.act(options) or 0
    except InputError as error:
        tell_problems(error.problems, error.lang or getattr(options, "lang", None) or "ja")
        return 2
    except KeyboardInterrupt:
        return 130
    return status


def _tune_process() -> None:
    """For a short run that makes many objects and keeps nearly all of them. It must come before numpy is imported."""
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    # Our matrices are too small to repay the starting of threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def tolerate_any_character() -> None:
    """A Japanese console's code page lacks some characters that names have."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def language_of(arguments: Sequence[str]) -> Lang:
    """The language of the help, which is needed before the arguments are parsed."""
    joined = " ".join(arguments)
    return "en" if "--lang en" in joined or "--lang=en" in joined else "ja"


def _parser(lang: Lang, only: str | None = None) -> argparse.ArgumentParser:
    """For ``only`` that command, if it is one."""
    parser = argparse.ArgumentParser(prog="suikei", description=say(commands.ABOUT, lang), allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"suikei {__version__}")
    commands.add_language(parser, lang)
    listed = commands.Commands(parser.add_subparsers(required=True, metavar="COMMAND"), lang, only)
    for module in (desktop, import_files, workbooks):
        module.register(listed)
    return _parser(lang) if listed.is_empty else parser
