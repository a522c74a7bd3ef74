"""A workbook as its zip of parts, with the relationships and content types that tie them together."""

import itertools
import posixpath
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NoReturn
from urllib.parse import unquote

from lxml import etree

from suikei_addin import limits
from suikei_addin.hosts import archive
from suikei_addin.hosts.parts import DAMAGED, Parts
from suikei_addin.problems import Place, refuse
from suikei_addin.schemas import OFFICE, SPREADSHEET
from suikei_addin.text import Text

Element = etree._Element
MAIN = f"{{{SPREADSHEET}}}"
R_ID = f"{{{OFFICE}}}id"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_TYPES_PART = "[Content_Types].xml"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_SAVE_AS = Text(
    "Excel で開き、パスワードなしの「Excel ブック (*.xlsx)」として保存し直してください。",
    "Open it in Excel and save it again as an Excel Workbook (*.xlsx) with no password.",
)


class Package:
    """Parts by name. Only a part fetched with ``edit`` is written anew; all others keep their bytes."""

    def __init__(self, content: bytes, name: str) -> None:
        self.place = Place(name, is_file=True)
        self.parts = Parts(self._unzip(content), self.refuse)
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()
        self._numbers: dict[str, Iterator[int]] = {}  # for the names of added parts
        self.workbook = next(self.targets("", "officeDocument"), "")
        if not self.workbook.endswith(".xml") or self.xml(self.workbook).tag != f"{MAIN}workbook":
            self.refuse(
                Text("対応していない形式のファイルです。", "It is not a workbook in a format that Suikei reads.")
            )

    def _unzip(self, content: bytes) -> dict[str, bytes | archive.Deflated]:
        if content.startswith(COMPOUND_FILE):
            self.refuse(
                Text("パスワード付きのブックか、古い形式（.xls）です。", "It has a password, or is an old .xls file.")
            )
        try:
            return archive.unzip(content)
        except archive.TooLarge:
            what = Text(
                "展開後の大きさが上限（2 GB、内部のファイル{n:,}個）を超えています。",
                "Unzipped, it is larger than 2 GB or {n:,} files.",
            )
            refuse(
                self.place,
                what.format(n=limits.PARTS),
                Text("不要なシートや行を除いてください。", "Remove the sheets and rows that are not needed."),
            )
        except archive.DAMAGE:
            self.refuse_as_damaged()

    def refuse(self, what: Text) -> NoReturn:
        refuse(self.place, what, _SAVE_AS)

    def refuse_as_damaged(self) -> NoReturn:
        self.refuse(DAMAGED)

    def xml(self, part: str) -> Element:
        if part not in self._trees:
            try:
                parser = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True)
                self._trees[part] = etree.fromstring(self.parts[part], parser)
            except (KeyError, etree.XMLSyntaxError):
                self.refuse_as_damaged()
        return self._trees[part]

    def edit(self, part: str) -> Element:
        self._edited.add(part)
        return self.xml(part)

    def sheets(self) -> dict[str, str]:
        """Each sheet's part by the sheet's name, in tab order."""
        targets = {link.get("Id"): self.resolve(self.workbook, link) for link in self.links(self.workbook)}
        listed = self.xml(self.workbook).iterfind(f"{MAIN}sheets/{MAIN}sheet")
        return {sheet.get("name", ""): targets.get(sheet.get(R_ID), "") for sheet in listed}

    def links(self, part: str) -> list[Element]:
        """A part's relationships to other parts of the package."""
        name = links_part(part)
        found = self.xml(name).iterfind(f"{{{_RELATIONSHIPS}}}Relationship") if name in self.parts else ()
        return [link for link in found if link.get("TargetMode") != "External"]

    def resolve(self, part: str, link: Element) -> str:
        path = _absolute(part.rpartition("/")[0], link.get("Target", ""))
        return path if path in self.parts else unquote(path)

    def targets(self, part: str, kind: str = "") -> Iterator[str]:
        return (self.resolve(part, link) for link in self.links(part) if link.get("Type", "").endswith(kind))

    def reachable(self, part: str = "") -> set[str]:
        found, waiting = {part}, [part]
        while waiting:
            new = set(self.targets(waiting.pop())) - found
            found |= new
            waiting += new
        return found

    def link(self, part: str, kind: str, target: str) -> str:
        """Add a relationship and return its identifier, the first free one from ``rId1``."""
        self.parts.setdefault(links_part(part), f'<Relationships xmlns="{_RELATIONSHIPS}"/>'.encode())
        links = self.edit(links_part(part))
        taken = {link.get("Id") for link in links}
        identifier = next(f"rId{n}" for n in range(1, len(taken) + 2) if f"rId{n}" not in taken)
        folder, _, name = target.rpartition("/")
        path = _relative(folder, part.rpartition("/")[0]) + name
        etree.SubElement(links, f"{{{_RELATIONSHIPS}}}Relationship", Id=identifier, Type=kind, Target=path)
        return identifier

    def unlink(self, part: str, *targets: str) -> None:
        """Remove the relationships to ``targets``, and every part that only they led to."""
        before = {found for target in targets for found in self.reachable(target)}
        for link in self.links(part):
            if self.resolve(part, link) in targets:
                self.edit(links_part(part)).remove(link)
        orphans = [name for orphan in before - self.reachable() for name in (orphan, links_part(orphan))]
        for name in orphans:
            if name in self.parts:
                del self.parts[name]
            self._trees.pop(name, None)
            self._edited.discard(name)
            self._drop_type(name)

    def add(self, stem: str, content_type: str, content: bytes) -> str:
        """Add an XML part under the next free name of a numbered series, and return that name."""
        taken = set(map(str.lower, self.parts))
        for number in self._numbers.setdefault(stem, itertools.count(1)):
            part = f"{stem}{number}.xml"
            if part.lower() not in taken and links_part(part).lower() not in taken:
                break
        self.parts[part] = content
        self._drop_type(part)
        entry = etree.SubElement(
            self.edit(_TYPES_PART), f"{_TYPES}Override", PartName="/" + part, ContentType=content_type
        )
        self._overrides["/" + part.lower()] = [entry]
        return part

    def _drop_type(self, part: str) -> None:
        for entry in self._overrides.pop("/" + part.lower(), ()):
            self.edit(_TYPES_PART).remove(entry)

    @cached_property
    def _overrides(self) -> dict[str, list[Element]]:
        found: dict[str, list[Element]] = {}
        for entry in self.xml(_TYPES_PART):
            found.setdefault(entry.get("PartName", "").lower(), []).append(entry)
        return found

    def to_bytes(self) -> bytes:
        for name in self._edited:
            self.parts[name] = etree.tostring(
                self._trees[name], xml_declaration=True, encoding="UTF-8", standalone=True
            )
        return self.parts.zipped()


@lru_cache(maxsize=4096)
def _absolute(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")


@lru_cache(maxsize=64)
def _relative(folder: str, start: str) -> str:
    path = posixpath.relpath("/" + folder, "/" + start)
    return "" if path == "." else path + "/"


def links_part(part: str) -> str:
    folder, slash, name = part.rpartition("/")
    return f"{folder}{slash}_rels/{name}.rels"
