"""Figures from the papers, and the built-in schedules."""

from functools import cache
from pathlib import Path


@cache
def columns(name: str) -> dict[str, list[str]]:
    """The columns of ``NAME.csv`` in this folder, which quotes nothing.

    Lines at the top that start with ``#`` give its source and any mended misprint.
    """
    text = (Path(__file__).parent / f"{name}.csv").read_bytes().decode().replace("\r", "")
    while text.startswith("#"):
        text = text.partition("\n")[2]
    header, _, records = text.strip().partition("\n")
    names, cells = header.split(","), records.replace("\n", ",").split(",")
    return {name: cells[k :: len(names)] for k, name in enumerate(names)}


@cache
def rows(name: str) -> tuple[dict[str, str], ...]:
    table = columns(name)
    return tuple(dict(zip(table, record, strict=True)) for record in zip(*table.values(), strict=True))
