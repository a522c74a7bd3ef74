"""Each kind's sample and its workbook of real statistics, against the floor of ``floor.py``."""

import statistics
import subprocess
import sys
from pathlib import Path

from python_calamine import CalamineWorkbook

from suikei_addin import models
from timing import python, show, suikei

_LATE_LIBRARIES = ("scipy.special",)
# The floor needs XlsxWriter and ``run`` does not, so it is made to import that too.
_WITH_THE_SAME_LIBRARIES = "import sys, xlsxwriter; from suikei_addin.cli import main; sys.exit(main())"


def compare(what: str, book: Path, repeats: int) -> None:
    command = [sys.executable, "-X", "importtime", "-m", "suikei_addin", "run", str(book)]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    with CalamineWorkbook.from_path(str(book)) as saved:
        results = (saved.get_sheet_by_name(name).to_python() for name in saved.sheet_names if name.startswith("結果_"))
        cells = [cell for rows in results for row in rows for cell in row if cell != ""]
    texts = sum(isinstance(cell, str) for cell in cells)
    floor = (Path(__file__).with_name("floor.py"), book, book.with_stem("floor"), len(cells) - texts, texts)
    late = [name for name in _LATE_LIBRARIES if name in imported]
    rounds = []
    # In turns, so that a change in the machine's load falls on all.
    for _ in range(repeats):
        alike = python("-c", _WITH_THE_SAME_LIBRARIES, "run", book).until_written(book)
        least = python(*floor, *late).until_written(book.with_stem("floor"))
        shipped = suikei("run", book).until_written(book)
        rounds.append((alike, least, alike / least, shipped / least))
    own, lowest, times, as_shipped = map(statistics.median, zip(*rounds, strict=True))
    show(f"floor: {what}, {own:.2f} s against {lowest:.2f} s", times, 1.5, "×")
    show("    as shipped, without importing XlsxWriter", as_shipped, 1.5, "×")


def measure(tables: Path, scratch: Path) -> None:
    japan = ("--data", tables / "japan")
    real: dict[str, dict[str, tuple[object, ...]]] = {
        "vision": {"one city": ("--area", "秋田市"), "all Japan": ("--area", "all")},
        "economy": {"47 prefectures": ()},
        "income": {"Kyushu": ()},
        "pool": {"47 prefectures": ("--data", tables / "ipss2012", "--base-year", 2010)},
        "rates": {"one city": ("--data", tables / "wakayama", "--area", "田辺市")},
        "regional": {"Hokkaido": ("--base-year", 2015, "--area", "北海道")},
    }
    for kind in models.kind_names():
        for what, options in {"sample": (), **{what: japan + own for what, own in real[kind].items()}}.items():
            suikei("new", kind, *options, "-o", book := scratch / f"{kind} {what}.xlsx")
            compare(f"{kind}, {what}", book, repeats=11 if what == "all Japan" else 41)
