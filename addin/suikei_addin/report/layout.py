"""How large each part of a result sheet is, and where its printed pages break."""

import math
from collections.abc import Sequence
from itertools import pairwise

from suikei_addin.report import style
from suikei_addin.report.columns import cells_of, row_heights
from suikei_addin.report.looks import TONES, Looks
from suikei_addin.report.model import Block, Chart, Listing, Paragraph, Sheet
from suikei_addin.report.widths import column_widths, needed_widths
from suikei_addin.text import Text, Words, say

# A4 less the margins, in pixels; a little height is spared because printers differ.
_PAGES = {False: (698, 965), True: (1026, 645)}
_CHARTS = (Chart, tuple)
_GAP, _TITLE_PIXELS = 10, 70
_SPACE = {"heading": _GAP, "lead": 6}
# A wider sheet prints smaller, and so a page holds more rows of it.
_STRETCHES = (1.07, 1.14, 1.21, 1.28, 1.35, 1.45)
_SQUEEZE = 1.25  # a sheet up to this many pages long is shrunk onto one
_LEAST_SCALE = 0.68  # neither makes the print smaller than this
_LEAST_UPRIGHT_SCALE = 0.65  # a sheet that would print smaller is turned on its side
_GROWTH = 1.4  # charts grow by up to this into what their pages have left


class Layout:
    def __init__(self, sheet: Sheet, notice: Words, looks: Looks) -> None:
        self.lang, self.landscape = looks.lang, sheet.landscape
        self.blocks = [Paragraph(sheet.title, "title"), Paragraph(notice, "alert"), *sheet.blocks]
        self.columns = {block: cells_of(block, looks) for block in sheet.blocks if isinstance(block, Listing)}
        self.around = {listing: _around(listing) for listing in self.columns}
        self._needed = needed_widths(self.columns.values())
        self._paper_width, self._paper_height = _PAGES[sheet.landscape]
        self._fit(self._paper_width)
        if not self.landscape and self._paper_width < sum(self.pixels) * _LEAST_UPRIGHT_SCALE:
            self.landscape, (self._paper_width, self._paper_height) = True, _PAGES[True]
            self._fit(self._paper_width)
        if stretch := self._useful_stretch():
            self._fit(sum(self.pixels) * stretch)
        self.is_one_page = self._fits_one(self._page)
        self.breaks = [] if self.is_one_page else self._paginated(self._page)[0]  # the blocks that start a page
        if not self.is_one_page:
            self._grow_charts()

    @property
    def runs_on(self) -> Listing | None:
        """The listing whose header every later page repeats, so little that is unlike it may follow."""
        for k, block in enumerate(self.blocks):
            if isinstance(block, Listing) and self._totals[k] > self._page:
                later = zip(self.blocks[k:], self._totals[k:], strict=True)
                unlike = (
                    height
                    for other, height in later
                    if not (isinstance(other, Listing) and other.columns == block.columns)
                )
                if sum(unlike) < self._page / 2:
                    return block
        return None

    def _fit(self, pixels: float) -> None:
        widths = column_widths(*self._needed, pixels / style.CHARACTER_PIXELS)
        self.pixels = [round(each * style.CHARACTER_PIXELS) for each in widths]  # of each column
        self.heights = [self._heights(block, widths) for block in self.blocks]  # of each block's rows
        self._totals = list(map(sum, self.heights))
        self._page = self._paper_height * sum(self.pixels) / self._paper_width  # in the sheet's pixels

    def _fits_one(self, page: float) -> bool:
        return sum(self._totals) <= max(page, min(page * _SQUEEZE, self._paper_height / _LEAST_SCALE))

    def _useful_stretch(self) -> float | None:
        """The least that saves a quarter of the pages, or that keeps every listing whole on one."""
        if self._fits_one(self._page):
            return None
        tallest, pages = max(self._totals) + _TITLE_PIXELS, self._paginated(self._page)[1]
        for stretch in _STRETCHES:
            page = self._page * stretch * 0.995  # widths are rounded
            if page > self._paper_height / _LEAST_SCALE:
                break
            if self._page < tallest <= page or self._paginated(page)[1] <= pages * 0.75:
                return stretch
        return None

    def _heights(self, block: Block, widths: Sequence[float]) -> list[int]:
        if isinstance(block, Paragraph):
            size, text = TONES[block.tone].size, say(block.words, self.lang)
            return [style.text_pixels(text, sum(widths), size) + _SPACE.get(block.tone, 0) if text else _GAP // 2]
        if isinstance(block, Listing):
            above, below = (self._heights(paragraph, widths) for paragraph in self.around[block])
            return above + row_heights(self.columns[block], widths) + below
        tallest = max(chart.height for chart in (block if isinstance(block, tuple) else (block,)))
        return [_GAP] + [style.ROW_PIXELS] * math.ceil(tallest / style.ROW_PIXELS)

    def _paginated(self, page: float) -> tuple[list[int], int]:
        """The breaks, and the number of pages. One comes where a block would fit on a page but not in the rest of this."""
        breaks, pages, used = [], 1, 0.0
        for k, height in enumerate(self._totals):
            together = self._with_followers(k, page)
            needed = together if together <= page else 6 * style.ROW_PIXELS
            # Where a long listing ends depends on the printer, so a short block after it is left to follow on.
            follows_on = k > 0 and self._totals[k - 1] > page and together < page / 3
            if used + needed > page and used > page / 5 and not follows_on:
                breaks.append(k)
                pages, used = pages + 1, 0
            turned, used = divmod(used + height, page * 1.03)
            pages += int(turned)
        return breaks, pages

    def _with_followers(self, first: int, page: float) -> int:
        """A heading stays with what follows it, and a chart with its listing, as far as a page holds them."""
        height = self._totals[first]
        for k, (block, follower) in enumerate(pairwise(self.blocks[first : first + 3]), start=first + 1):
            is_heading = isinstance(block, Paragraph) and block.tone == "heading"
            leads = is_heading or (isinstance(block, _CHARTS) and isinstance(follower, Listing))
            if not leads or (height + self._totals[k] > page and not is_heading):
                break
            height += self._totals[k]
        return height

    def _grow_charts(self) -> None:
        """All alike, and by their rows' heights, so that no figure changes its cell."""
        charts = {k for k, block in enumerate(self.blocks) if isinstance(block, _CHARTS)}
        growth = _GROWTH
        for start, end in pairwise([0, *self.breaks, len(self.blocks)]):
            if drawn := sum(self._totals[k] for k in range(start, end) if k in charts):
                growth = min(growth, 1 + (self._page - sum(self._totals[start:end])) / drawn)
        for k in charts:
            self.heights[k][1:] = [int(pixels * max(growth, 1)) for pixels in self.heights[k][1:]]


def _around(listing: Listing) -> tuple[Paragraph, Paragraph]:
    """A listing's heading and its note."""
    unit = Text("{title}（単位：{unit}）", "{title} ({unit})")
    title = unit.format(title=listing.title, unit=listing.unit) if listing.unit else listing.title
    return Paragraph(title, "heading"), Paragraph(listing.note, "note")
