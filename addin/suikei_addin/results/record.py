"""The record of a run: what was calculated, from what, and what to beware of."""

import dataclasses
import datetime
import hashlib
from collections.abc import Sequence

import numpy as np

from suikei import __version__
from suikei.arrays import Integers, known_or
from suikei_addin.problems import Problem
from suikei_addin.report.model import Block, Column, Listing, Sheet, Styled, Value
from suikei_addin.scenarios import sheet
from suikei_addin.tables import labels
from suikei_addin.tables.key_numbers import KeyNumbers
from suikei_addin.text import SENTENCE_GAP, Text, Words, join
from suikei_addin.workbook import settings
from suikei_addin.workbook.kind import Inputs

SAMPLE_NOTICE = Text(
    "【見本】架空のデータによるものです。実在の地域の推計ではありません。",
    "SAMPLE: the data are made up. This is no projection of a real place.",
)
NAME = Text("実行記録", "Record")
_MOST_PROBLEMS = 300
_PAIR = (Column(Text("項目", "Item"), width=30), Column(Text("内容", "Value"), "General", "left", 68))


def notice(inputs: Inputs, own: Words, warnings: Sequence[Problem]) -> Text:
    """The line under every result's title."""
    parts = [SAMPLE_NOTICE] if inputs.settings[settings.DATA] == "sample" else []
    if warnings:
        see = Text("注意が{n:,}件あります（「結果_実行記録」を参照）。", "Warnings: {n:,} (see 'Result_Record').")
        parts.append(see.format(n=len(warnings)))
    return join((*parts, own) if own else parts, SENTENCE_GAP)


def record_sheet(inputs: Inputs, own: Sequence[Block], warnings: Sequence[Problem]) -> Sheet:
    run: list[list[Value]] = [
        [Text("ブックの種類", "Kind of workbook"), inputs.kind.title],
        [Text("Suikei のバージョン", "Suikei version"), __version__],
        [Text("実行日時", "Time"), datetime.datetime.now().astimezone().isoformat(" ", "seconds")],
        [Text("入力の照合コード", "Input fingerprint"), fingerprint(inputs)],
    ]
    note = Text(
        "照合コードは、入力の数値・設定・シナリオから作ります（SHA-256）。コードとバージョンが同じなら、結果も同じです。",
        "The fingerprint is a SHA-256 of the input values, settings and scenarios. "
        "The same fingerprint and version give the same results.",
    )
    chosen: list[list[Value]] = []
    for each in inputs.kind.own_settings:
        value = inputs.settings[each]
        chosen.append(
            [each.label, Text("（空欄）", "(blank)") if value in (None, "", ()) else each.show(value, inputs.gazetteer)]
        )
    blocks = [
        Listing(Text("実行", "Run"), _PAIR, run, note=note),
        Listing(settings.TITLE, _PAIR, chosen),
        *own,
        Listing(Text("入力と出典", "Inputs and their sources"), _PAIR, _sources(inputs)),
        *([scenario_listing(inputs)] if inputs.scenarios else []),
        problem_listing(Text("注意", "Warnings"), warnings),
    ]
    return Sheet(NAME, Text("実行記録", "Record of the run"), blocks)


def scenario_descriptions(inputs: Inputs) -> dict[str, Text]:
    """Each scenario's changes in words, by its name."""
    items = {item.name: item for item in inputs.kind.scenario_items}
    described = {}
    for scenario in inputs.scenarios:
        parts = [sheet.describe(row, items[row[sheet.ITEM]], inputs.gazetteer) for row in scenario.rows]
        changes = (
            join(parts, Text("。", "; "), most=12) + Text("。", ".") if parts else Text("変更なし。", "no change.")
        )
        on_top = Text("「{name}」に加えて、", "On top of '{name}': ").format(name=scenario.builds_on)
        described[scenario.name] = changes if scenario.builds_on == sheet.BASELINE else on_top + changes
    return described


def scenario_listing(inputs: Inputs) -> Listing:
    return Listing(sheet.TITLE, _PAIR, list(scenario_descriptions(inputs).items()))


def problem_listing(title: Text, problems: Sequence[Problem]) -> Listing:
    """Problems, each with a link to its cell."""
    rows: list[list[Value]] = []
    for problem in problems[:_MOST_PROBLEMS]:
        place = problem.place
        link = None if place is None or place.is_file else (place.source, place.cell or "A1")
        # A link is not wrapped in every program, so it names only the cell.
        where = dataclasses.replace(place, about="").words if place else "―"
        about = Text("{about}：", "{about}: ").format(about=place.about) if place and place.about else Text("", "")
        rows.append([Styled(where, link=link), about + problem.what + SENTENCE_GAP + problem.remedy])
    more = Text("ほかに{n:,}件あります。", "There are {n:,} more.").format(n=len(problems) - len(rows))
    columns = (Column(Text("場所", "Where"), width=30), Column(Text("内容と対処", "What, and what to do"), width=68))
    none: list[list[Value]] = [["―", Text("ありません。", "None.")]]
    return Listing(title, columns, rows or none, note=more if len(problems) > len(rows) else "")


def _sources(inputs: Inputs) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for item, table in inputs.tables.items():
        source = table.source if table.source.ja else Text("出典の記入なし", "no source given")
        filled = Text("{mark}{source}（{n:,}行）", "{mark}{source} ({n:,} rows)").format(
            n=sum(len(block.filled) for block in table.blocks),
            mark=labels.ESTIMATED if table.estimated else "",
            source=source,
        )
        rows.append([item.title, filled if table else Text("（空欄）", "(blank)")])
    return rows


def fingerprint(inputs: Inputs) -> str:
    """The same for the same values, however the file was saved or its rows were sorted."""
    digest = hashlib.sha256(inputs.kind.name.encode())

    def add(*parts: object) -> None:
        digest.update(repr(parts).encode())

    add([inputs.settings[each] for each in inputs.kind.own_settings])
    for item, table in inputs.tables.items():
        for block in table.blocks:
            keys, rows = _in_order(block.numbered)
            values = block.values if block.unknown is None else np.column_stack([block.values, block.unknown])
            values = values[rows]
            # Spreadsheets keep 15 digits, so the last few bits may change in a save.
            mantissa, exponent = np.frexp(known_or(values, -1e300))
            digest.update(f"({item.name!r}, {block.ages}, [{keys}])".encode())
            digest.update((mantissa.round(11) + 0.0).astype("<f8").tobytes() + exponent.astype("<i4").tobytes())
    for records in inputs.forms.values():
        add([sorted(record.values.items()) for record in records])
    for scenario in inputs.scenarios:
        add(scenario.name, scenario.builds_on, [sorted(record.values.items()) for record in scenario.rows])
    return digest.hexdigest()[:32]


def _in_order(keys: KeyNumbers) -> tuple[str, Integers]:
    """The keys as ``", ".join(sorted(map(repr, keys)))`` writes them, which takes several times as long; and their rows."""
    pieces, ranks = np.empty(keys.numbers.shape, object), np.empty_like(keys.numbers)
    for part, form in enumerate(("Key(area=%r, ", "to_area=%r, ", "year=%s, ", "sex=%s), ")):
        written = np.array([form % value for value in keys.values[part]], object)
        pieces[part], ranks[part] = written[keys.numbers[part]], written.argsort().argsort()[keys.numbers[part]]
    order = np.lexsort(ranks[::-1])
    return "".join(pieces.T[order].ravel().tolist()).removesuffix(", "), keys.rows[order]
