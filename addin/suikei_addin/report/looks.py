"""How a result cell looks, and each look's entries in a style sheet.

The tests hold the entries to what XlsxWriter writes for the same look.
"""

from suikei.frozen import frozen
from suikei_addin.report import style
from suikei_addin.report.model import Styled
from suikei_addin.text import Lang

_WHITE = "#FFFFFF"
_SIDES = ("left", "right", "top", "bottom")


@frozen
class Look:
    size: int = 10
    bold: bool = False
    underlined: bool = False
    ink: str | None = None
    fill: str | None = None
    rule: str | None = None  # the colour of a thin line on every side
    form: str = "General"
    across: str | None = None  # left, center or right
    down: str = "center"  # or top, or bottom
    indented: bool = False
    fit: str | None = "wrapText"  # or shrinkToFit

    def font(self, lang: Lang) -> str:
        return (
            f'<font>{"<b/>" * self.bold}{"<u/>" * self.underlined}<sz val="{self.size}"/>'
            + (_colour("color", self.ink) if self.ink else '<color theme="1"/>')
            + f'<name val="{style.FONTS[lang]}"/>'
            + ('<family val="3"/><charset val="128"/></font>' if lang == "ja" else '<family val="2"/></font>')
        )

    def background(self) -> str:
        if not self.fill:
            return '<fill><patternFill patternType="none"/></fill>'
        colours = f'{_colour("fgColor", self.fill)}<bgColor indexed="64"/>'
        return f'<fill><patternFill patternType="solid">{colours}</patternFill></fill>'

    def border(self) -> str:
        side = f'<{{0}} style="thin">{_colour("color", self.rule)}</{{0}}>' if self.rule else "<{0}/>"
        return f"<border>{''.join(map(side.format, _SIDES))}<diagonal/></border>"

    def cell_format(self, form: int, font: int, fill: int, border: int) -> str:
        """From the numbers that its other entries have in the style sheet."""
        alignment = (
            f' horizontal="{self.across}"' * bool(self.across)
            + f' vertical="{self.down}"' * (self.down != "bottom")
            + ' indent="1"' * self.indented
            + f' {self.fit}="1"' * bool(self.fit)
        )
        applied = {"NumberFormat": form, "Font": True, "Fill": self.fill, "Border": self.rule, "Alignment": True}
        flags = "".join(f' apply{part}="1"' for part, is_set in applied.items() if is_set)
        numbers = f'numFmtId="{form}" fontId="{font}" fillId="{fill}" borderId="{border}" xfId="0"'
        return f"<xf {numbers}{flags}><alignment{alignment}/></xf>"


def _colour(tag: str, colour: str) -> str:
    return f'<{tag} rgb="FF{colour[1:]}"/>'


STAMP = Look(8, ink="#808080", fit=None)
HEADER = Look(bold=True, ink=style.NAVY, fill=style.PALE, rule=style.RULE, across="center")
TONES = {
    "title": Look(14, bold=True, ink=style.NAVY),
    "heading": Look(11, bold=True, ink=style.NAVY, down="bottom"),
    "lead": Look(11),
    "plain": Look(),
    "note": Look(9, ink=style.GREY, down="top"),
    "alert": Look(9, bold=True, ink=style.ALERT),
}
PLAIN = Styled(None)


class Looks:
    """The looks that a report uses, numbered from 0."""

    def __init__(self, lang: Lang) -> None:
        self.lang = lang
        self.used: dict[Look, int] = {}
        self._of_cells: dict[tuple[object, ...], int] = {}

    def number(self, look: Look) -> int:
        return self.used.setdefault(look, len(self.used))

    def of_cell(self, form: str | None, align: str | None, ruled: bool, styled: Styled = PLAIN) -> int:
        """The number of a look in a listing. Text has no ``form``."""
        key = (form, align, ruled, styled.fill, styled.ink, styled.bold, styled.link is None)
        number = self._of_cells.get(key)
        if number is None:
            look = Look(
                bold=bool(styled.bold),
                underlined=bool(styled.link),
                ink=style.LINK if styled.link else styled.ink,
                fill=styled.fill,
                rule=style.RULE if ruled else styled.fill and _WHITE,
                form=form or "General",
                across=align or ("left" if form is None else "right"),
                indented=align != "center",
                # A number shrinks rather than shows ####, where a wider font stands in for ours.
                fit="wrapText" if form is None else "shrinkToFit",
            )
            number = self._of_cells[key] = self.number(look)
        return number
