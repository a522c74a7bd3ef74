"""The command line. Exit status 0, or 2 for a problem in the user's input."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from suikei_addin.text import Lang


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    _tune_process()
    tolerate_any_character()
    from suikei_addin.commands import tell_problems
    from suikei_addin.commands.parser import parser
    from suikei_addin.problems import InputError

    options = parser(language_of(arguments), next(iter(arguments), None)).parse_args(arguments)
    try:
        status: int = options.act(options) or 0
    except InputError as error:
        tell_problems(error.problems, error.lang or getattr(options, "lang", None) or "ja")
        return 2
    except KeyboardInterrupt:
        return 130
    return status


def _tune_process() -> None:
    """For a short run that makes many objects and keeps nearly all of them. It comes before the slow imports."""
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    # Our matrices are too small to repay the starting of threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def tolerate_any_character() -> None:
    """A Japanese console's code page lacks some characters that names have."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def language_of(arguments: Sequence[str]) -> "Lang":
    """The language of the help, which is needed before the arguments are parsed."""
    joined = " ".join(arguments)
    return "en" if "--lang en" in joined or "--lang=en" in joined else "ja"
