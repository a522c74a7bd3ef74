"""The commands. Each module here but ``parser`` has ``register(commands)``, and imports anything slow only when it acts."""

import argparse
import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from suikei_addin.problems import Problem
from suikei_addin.progress import Progress
from suikei_addin.text import LANGS, Lang, Text, Words, say

ABOUT = Text(
    "Excel で使う人口・経済の将来推計（English: --lang en --help）", "Population and economic projections in Excel"
)
_MOST_PROBLEMS = 200


class Command:
    def __init__(self, parser: argparse.ArgumentParser | None, lang: Lang) -> None:
        self._parser, self._lang = parser, lang

    def option(self, *names: str, help: Words | Callable[[], Words], **details: Any) -> None:
        if self._parser:
            self._parser.add_argument(*names, help=say(help() if callable(help) else help, self._lang), **details)


class Commands:
    def __init__(self, subparsers: Any, lang: Lang, only: str | None) -> None:
        """Parsers are slow to make, so with ``only`` the other commands get none."""
        self._subparsers, self._lang, self._only = subparsers, lang, only
        self.is_empty = True

    def add(self, name: str, help: Text, act: Callable[[argparse.Namespace], int | None]) -> Command:
        """A command with the ``--lang`` option. ``act`` may return an exit status."""
        if self._only not in (None, name):
            return Command(None, self._lang)
        about, self.is_empty = say(help, self._lang), False
        parser = self._subparsers.add_parser(name, help=about, description=about, allow_abbrev=False)
        parser.set_defaults(act=act)
        add_language(parser, self._lang, default=argparse.SUPPRESS)
        return Command(parser, self._lang)


def add_language(parser: argparse.ArgumentParser, lang: Lang, default: str | None = None) -> None:
    about = Text("シートとメッセージの言語", "the language of sheets and messages")
    parser.add_argument("--lang", choices=LANGS, default=default, help=say(about, lang))


@contextlib.contextmanager
def progress_line(lang: Lang | None) -> Iterator[Progress]:
    """In a terminal, one line that names the stage and is wiped at the end. Old consoles know no escape codes."""
    width = 0

    def show(line: str) -> None:
        nonlocal width
        if sys.stderr.isatty():
            print(f"\r{' ' * width}\r{line}", end="", file=sys.stderr, flush=True)
            width = sum(1 if character.isascii() else 2 for character in line)

    try:
        yield lambda stage: show(say(stage, lang or "ja") + "...")
    finally:
        show("")


def tell(words: Words, lang: Lang) -> None:
    print(say(words, lang))


def tell_problems(problems: Sequence[Problem], lang: Lang) -> None:
    for problem in problems[:_MOST_PROBLEMS]:
        print(problem.line(lang), file=sys.stderr)
    if len(problems) > _MOST_PROBLEMS:
        more = Text("ほかに{n:,}件あります。", "There are {n:,} more.").format(n=len(problems) - _MOST_PROBLEMS)
        print(say(more, lang), file=sys.stderr)
