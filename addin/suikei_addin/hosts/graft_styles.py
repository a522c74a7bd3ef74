"""Bringing the results' looks into a workbook's style sheet."""

from collections.abc import Hashable

from lxml import etree

from suikei_addin.hosts.package import MAIN, Element, Package
from suikei_addin.report.looks import Looks
from suikei_addin.schemas import SPREADSHEET

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_BUILT_IN, _FIRST_CUSTOM_FORMAT = {"General": 0, "0": 1}, 164


def adopt_looks(book: Package, looks: Looks) -> list[int]:
    """Append a cell format for each look, unless the workbook has it, and return each one's index there."""
    part = next(book.targets(book.workbook, "/styles"), None)
    if part is None:
        book.refuse_as_damaged()
    styles, used = book.edit(part), list(looks.used)
    cell_formats = zip(
        used,
        _number_formats(styles, [look.form for look in used]),
        _append(styles, "fonts", [look.font(looks.lang) for look in used]),
        _append(styles, "fills", [look.background() for look in used]),
        _append(styles, "borders", [look.border() for look in used]),
        strict=True,
    )
    return _append(styles, "cellXfs", [look.cell_format(*numbers) for look, *numbers in cell_formats])


def _list(styles: Element, tag: str) -> Element:
    found = styles.find(MAIN + tag)
    if found is None:
        found = etree.Element(MAIN + tag)
        styles.insert(sum(styles.find(MAIN + earlier) is not None for earlier in _ORDER[: _ORDER.index(tag)]), found)
    return found


def _append(styles: Element, tag: str, entries: list[str]) -> list[int]:
    target, indexes = _list(styles, tag), dict.fromkeys(entries, 0)
    known = {_signature(entry): index for index, entry in enumerate(target)}
    parsed = etree.fromstring(f'<list xmlns="{SPREADSHEET}">{"".join(indexes)}</list>')
    for xml, entry in zip(indexes, list(parsed), strict=True):
        indexes[xml] = known.setdefault(_signature(entry), len(target))
        if indexes[xml] == len(target):
            target.append(entry)
    target.set("count", str(len(target)))
    return [indexes[xml] for xml in entries]


def _signature(entry: Element) -> Hashable:
    return tuple([(part.tag, frozenset(part.items())) for part in entry.iter()])


def _number_formats(styles: Element, codes: list[str]) -> list[int]:
    """Each one's identifier: that of an equal format of theirs, or a free one."""
    target = _list(styles, "numFmts")
    known = {entry.get("formatCode"): int(entry.get("numFmtId", "0")) for entry in target} | _BUILT_IN
    # Conditional formats keep number formats of their own, from the same series of identifiers.
    last = max([_FIRST_CUSTOM_FORMAT - 1, *(int(entry.get("numFmtId", "0")) for entry in styles.iter(f"{MAIN}numFmt"))])
    for code in codes:
        if code not in known:
            known[code] = last = last + 1
            etree.SubElement(target, f"{MAIN}numFmt", numFmtId=str(last), formatCode=code)
    target.set("count", str(len(target)))
    return [known[code] for code in codes]
