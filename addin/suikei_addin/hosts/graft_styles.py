"""Bringing one workbook's cell formats into another's style sheet."""

import io
import zipfile
from collections.abc import Hashable

from lxml import etree

from suikei_addin.hosts.package import MAIN, Element, Package

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_FIRST_CUSTOM_FORMAT = 164


def adopt_formats(book: Package, blank_book: bytes) -> list[int]:
    """Append the blank book's cell formats to the workbook's, unless it has them, and return each one's index there."""
    part = next(book.targets(book.workbook, "/styles"), None)
    if part is None:
        book.refuse_as_damaged()
    with zipfile.ZipFile(io.BytesIO(blank_book)) as blank:
        ours, theirs = etree.fromstring(blank.read("xl/styles.xml")), book.edit(part)
    numbers = _number_formats(ours, theirs)
    indexes = {
        attribute: _append(theirs, tag, list(_list(ours, tag)))
        for attribute, tag in (("fontId", "fonts"), ("fillId", "fills"), ("borderId", "borders"))
    }
    formats = list(_list(ours, "cellXfs"))
    for entry in formats:
        for attribute, moved in indexes.items():
            entry.set(attribute, str(moved[int(entry.get(attribute, "0"))]))
        number = entry.get("numFmtId", "0")
        entry.set("numFmtId", numbers.get(number, number))
        entry.set("xfId", "0")
    return _append(theirs, "cellXfs", formats)


def _list(styles: Element, tag: str) -> Element:
    found = styles.find(MAIN + tag)
    if found is None:
        found = etree.Element(MAIN + tag)
        styles.insert(sum(styles.find(MAIN + earlier) is not None for earlier in _ORDER[: _ORDER.index(tag)]), found)
    return found


def _append(styles: Element, tag: str, entries: list[Element]) -> list[int]:
    target = _list(styles, tag)
    known = {_signature(entry): index for index, entry in enumerate(target)}
    indexes = []
    for entry in entries:
        indexes.append(known.setdefault(_signature(entry), len(target)))
        if indexes[-1] == len(target):
            target.append(entry)
    target.set("count", str(len(target)))
    return indexes


def _signature(entry: Element) -> Hashable:
    return tuple((part.tag, *sorted(part.items())) for part in entry.iter())


def _number_formats(ours: Element, theirs: Element) -> dict[str, str]:
    """Our identifiers of custom number formats, mapped to free or equal ones of theirs."""
    target = _list(theirs, "numFmts")
    known = {entry.get("formatCode"): entry.get("numFmtId", "0") for entry in target}
    # Conditional formats keep number formats of their own, from the same series of identifiers.
    last = max([_FIRST_CUSTOM_FORMAT - 1, *(int(entry.get("numFmtId", "0")) for entry in theirs.iter(f"{MAIN}numFmt"))])
    moved = {}
    for entry in _list(ours, "numFmts"):
        code = entry.get("formatCode", "")
        if code not in known:
            last += 1
            known[code] = str(last)
            etree.SubElement(target, f"{MAIN}numFmt", numFmtId=str(last), formatCode=code)
        moved[entry.get("numFmtId", "")] = known[code]
    target.set("count", str(len(target)))
    return moved
