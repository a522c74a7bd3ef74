"""Assumptions as they were used, each with its origin."""

from collections.abc import Sequence

import numpy as np

from suikei.arrays import Array, Integers
from suikei_addin.report.model import Column, Listing, Styled, Value
from suikei_addin.report.style import DERIVED_FILL
from suikei_addin.text import Text, Words
from suikei_addin.workbook.filled import Origin

LEGEND = Text(
    "網掛けは推計値（入力が空欄のため Suikei が求めた値）、網掛けのないものは入力値か、その据え置きです。",
    "Shaded values are estimates, derived because the input is blank. The others were entered, or are the last entry held.",
)
_ORIGINS = {
    Origin.DERIVED: Text("推計", "derived"),
    Origin.ENTERED: Text("入力", "entered"),
    Origin.HELD: Text("据置", "held"),
}
_FILLS = {Origin.DERIVED: DERIVED_FILL}
Line = tuple[Words, Array, Integers, Words]
"""A row: its label, its values and their origins by year, and its number format."""


def assumed_listing(
    title: Words, heads: Sequence[Words], lines: Sequence[Line], note: Words = "", main: Integers | None = None
) -> Listing:
    """Values by year, shaded where derived, under a row that names each year's ``main`` origin, by default the commonest."""
    origins = np.array([origin for _, _, origin, _ in lines] if main is None else [main])
    usual: list[Value] = [_ORIGINS[Origin(int(np.bincount(column).argmax()))] for column in origins.T]
    rows: list[list[Value]] = [[Text("主な由来", "Main origin"), *usual]]
    for label, values, origin, form in lines:
        cells = zip(values.tolist(), origin.tolist(), strict=True)
        rows.append([label, *[Styled(value, form, _FILLS.get(each)) for value, each in cells]])
    return Listing(title, [Column(" "), *(Column(head, align="right") for head in heads)], rows, note=note)
