"""Putting rendered sheets into the user's package, and leaving every part of theirs as it is."""

import re
from collections.abc import Collection

from lxml import etree

from suikei_addin.hosts.graft_styles import adopt_looks
from suikei_addin.hosts.package import MAIN, R_ID, Element, Package
from suikei_addin.report.render import Rendered
from suikei_addin.report.worksheet import Worksheet
from suikei_addin.schemas import OFFICE

_CODE_NAME = re.compile(rb'<(?:\w+:)?sheetPr[^>]* codeName="([^"]*)"')
_DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_TYPES = {"worksheet": "spreadsheetml.worksheet", "drawing": "drawing", "chart": "drawingml.chart"}
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames", "calcPr")


def graft(book: Package, results: Rendered, remove: Collection[str] = ()) -> None:
    """Replace the sheets of the same names, add the others after them, and remove those named."""
    formats = adopt_looks(book, results.looks)
    root = book.edit(book.workbook)
    listed = _child(root, "sheets")
    before, old_parts = list(listed), book.sheets()
    # Excel takes two sheet names that differ only in case for the same.
    existing = {sheet.get("name", "").lower(): sheet for sheet in before}
    names = [*(sheet.name for sheet in results.sheets), *remove]
    outdated = [existing[name.lower()] for name in names if name.lower() in existing]
    code_names = {sheet: _code_name(book, old_parts[sheet.get("name", "")]) for sheet in outdated}
    _drop_calculation_chain(book, outdated)
    book.unlink(book.workbook, *(old_parts[sheet.get("name", "")] for sheet in outdated))

    added: list[Element] = []
    for sheet in results.sheets:
        entry = existing.get(sheet.name.lower())
        if entry is None:
            number = max(int(other.get("sheetId", "0")) for other in listed) + 1
            entry = etree.Element(f"{MAIN}sheet", name=sheet.name, sheetId=str(number))
            (added or list(listed))[-1].addnext(entry)
        entry.set(R_ID, _add_sheet(book, sheet, sheet.xml(formats, code_names.get(entry, ""))))
        added.append(entry)
    for name in remove:
        listed.remove(existing[name.lower()])

    _renumber(root, before, list(listed), outdated)
    for sheet, entry in zip(results.sheets, added, strict=True):
        for name, reference in sheet.defined_names.items():
            position = str(listed.index(entry))
            defined = etree.SubElement(
                _child(root, "definedNames"), f"{MAIN}definedName", name=name, localSheetId=position
            )
            defined.text = reference
    # The user's formulas keep their cached values, so Excel must bring those that read our sheets up to date.
    _child(root, "calcPr").set("fullCalcOnLoad", "1")


def is_referred_to(book: Package, name: str, ours: Collection[str]) -> bool:
    """Whether a formula, chart, pivot table or name of the user's points at the sheet."""
    import html  # slow to import, and seldom needed

    sheets = book.sheets()
    own = {part for sheet in ours if sheet in sheets for part in book.reachable(sheets[sheet])}
    mention = re.compile(re.escape(name) + "'?!|sheet=\"" + re.escape(name) + '"')
    names = book.xml(book.workbook).iter(f"{MAIN}definedName")
    if any(mention.search(entry.text or "") for entry in names if not entry.get("name", "").startswith("_xlnm.")):
        return True
    theirs = (part for part in book.reachable() - own - {book.workbook} if part.endswith(".xml"))
    return any(
        mention.search(html.unescape(book.parts.get(part, b"").decode(errors="replace")))
        for part in theirs
        if not part.startswith("docProps/")
    )


def _code_name(book: Package, sheet: str) -> str:
    """The name by which macros know the sheet. It is in the first element under the root."""
    found = _CODE_NAME.search(book.parts.beginning(sheet, 4096))
    return found[1].decode(errors="replace") if found else ""


def _add_sheet(book: Package, sheet: Worksheet, xml: bytes) -> str:
    """With its drawing and charts. Returns the identifier of the workbook's link to it."""

    def add(owner: str, kind: str, xml: bytes) -> tuple[str, str]:
        content_type = f"application/vnd.openxmlformats-officedocument.{_TYPES[kind]}+xml"
        part = book.add(f"xl/{kind}s/{kind.removeprefix('work')}", content_type, _DECLARATION + xml)
        return part, book.link(owner, f"{OFFICE}/{kind}", part)

    part, identifier = add(book.workbook, "worksheet", xml)
    if sheet.drawing:
        drawing, _ = add(part, "drawing", sheet.drawing.xml.encode())
        for chart in sheet.drawing.charts:
            add(drawing, "chart", chart.encode())
    return identifier


def _child(root: Element, tag: str) -> Element:
    """A child of the workbook element, made in its place in the schema's order if it is not there."""
    found = root.find(MAIN + tag)
    if found is None:
        found = etree.Element(MAIN + tag)
        earlier = [MAIN + name for name in _BEFORE_CALCULATION[: _BEFORE_CALCULATION.index(tag)]]
        [child for child in root if child.tag in earlier][-1].addnext(found)
    return found


def _renumber(root: Element, before: list[Element], after: list[Element], outdated: list[Element]) -> None:
    """Names and views refer to sheets by position. The print areas of outdated sheets go with them."""
    names = _child(root, "definedNames")
    for defined in list(names):
        if (position := defined.get("localSheetId")) is not None:
            sheet = before[int(position)]
            if sheet not in after or (sheet in outdated and defined.get("name", "").startswith("_xlnm.")):
                names.remove(defined)
            else:
                defined.set("localSheetId", str(after.index(sheet)))
    for view in root.iter(f"{MAIN}workbookView"):
        for attribute in ("activeTab", "firstSheet"):
            if (position := view.get(attribute)) is not None:
                sheet = before[min(int(position), len(before) - 1)]
                view.set(attribute, str(after.index(sheet) if sheet in after else 0))


def _drop_calculation_chain(book: Package, outdated: list[Element]) -> None:
    """Excel calls a file damaged if its chain lists a formula that is gone, and rebuilds a missing chain silently."""
    numbers = {sheet.get("sheetId") for sheet in outdated}
    for chain in list(book.targets(book.workbook, "/calcChain")):
        if chain in book.parts and any(cell.get("i") in numbers for cell in book.xml(chain)):
            book.unlink(book.workbook, chain)
