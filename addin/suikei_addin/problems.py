"""What is wrong with an input, where, and what to do about it."""

from dataclasses import replace
from functools import lru_cache
from typing import NoReturn

from suikei.frozen import frozen
from suikei_addin.text import SENTENCE_GAP, Lang, Text, Words, say


@lru_cache(maxsize=1024)
def column_letters(column: int) -> str:
    """0 is A, 26 is AA."""
    letters = ""
    while column >= 0:
        column, last = column // 26 - 1, column % 26
        letters = chr(ord("A") + last) + letters
    return letters


@frozen
class Place:
    """A sheet or a file, and perhaps a cell in it. Rows and columns count from 0."""

    source: str
    row: int | None = None
    column: int | None = None
    is_file: bool = False
    about: Words = ""  # what the cell holds: area, year, sex, age

    @property
    def cell(self) -> str:
        """``F12``; a whole row is named by its first cell, and a whole sheet by nothing."""
        return "" if self.row is None else f"{column_letters(self.column or 0)}{self.row + 1}"

    @property
    def words(self) -> Text:
        name = (
            Text("ファイル「{name}」", "File '{name}'") if self.is_file else Text("「{name}」シート", "Sheet '{name}'")
        )
        words = name.format(name=self.source) + (f" {self.cell}" if self.cell else "")
        return words + Text("（{about}）", " ({about})").format(about=self.about) if self.about else words


@frozen
class Problem:
    place: Place | None
    what: Text
    remedy: Text
    is_error: bool = True

    @property
    def severity(self) -> Text:
        return Text("エラー", "Error") if self.is_error else Text("注意", "Warning")

    @property
    def words(self) -> Text:
        advice = self.what + SENTENCE_GAP + self.remedy
        return advice if self.place is None else self.place.words + Text("：", ": ") + advice

    def line(self, lang: Lang) -> str:
        return f"[{say(self.severity, lang)}] {say(self.words, lang)}"


class InputError(Exception):
    """The user's input cannot be used. Carries every problem found, warnings included."""

    def __init__(self, problems: list[Problem], lang: Lang | None = None) -> None:
        super().__init__("\n".join(problem.line(lang or "en") for problem in problems))
        self.problems = problems
        self.lang = lang  # the workbook's language, once it is known


def refuse(place: Place | None, what: Text, remedy: Text) -> NoReturn:
    """Stop at a problem that leaves nothing else to check."""
    raise InputError([Problem(place, what, remedy)])


class Problems:
    """Collects problems so that all are listed at once. A cell keeps only its first error."""

    def __init__(self) -> None:
        self._found: dict[Problem, None] = {}
        self._faulty: set[Place] = set()

    def error(self, place: Place | None, what: Text, remedy: Text) -> None:
        self._add(Problem(place, what, remedy))

    def warn(self, place: Place | None, what: Text, remedy: Text) -> None:
        self._add(Problem(place, what, remedy, is_error=False))

    def pass_over(self, place: Place) -> None:
        """A cell that another's error has counted in: no later check is to report it."""
        self._faulty.add(replace(place, about=""))

    def _add(self, problem: Problem) -> None:
        if problem.place is not None and problem.place.column is not None:
            cell = replace(problem.place, about="")
            if cell in self._faulty:
                return
            if problem.is_error:
                self._faulty.add(cell)
        self._found[problem] = None

    @property
    def all(self) -> list[Problem]:
        """Errors first, each kind in the order found."""
        return sorted(self._found, key=lambda problem: not problem.is_error)

    @property
    def has_errors(self) -> bool:
        return any(problem.is_error for problem in self._found)

    def stop_if_errors(self) -> None:
        if self.has_errors:
            raise InputError(self.all)
