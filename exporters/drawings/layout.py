"""Chooses the paper and the scale, and packs views and tables inside the frame."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product, starmap

from gearwright.exporters.drawings.annotation import draw_view
from gearwright.exporters.drawings.frame import PAPERS, TITLE_SIZE, Title, drawing_space, frame
from gearwright.exporters.drawings.marks import Block, Sheet, SheetStyle, Size
from gearwright.exporters.drawings.view import View, corners_of
from gearwright.sizing.parts.data_rows import DataRows

_SCALES = (50, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001)  # ISO 5455
_CROWD = 23  # callouts, or their like in figures
_THRONG = 36  # as many along a shaft need most of the paper's width
_HANDY = ("A4", "A3", "A2")
_GAP = 5.0
_VIEW_GAP = 10.0
_LEGIBLE = 80.0  # mm of paper that the part's greatest extent should fill
_PER_CALLOUT = 6.0  # or this much for each callout of a busy view
_ROOMY = 280.0  # and the most that it is enlarged to
_WIDEST = 700.0  # mm of paper for a view, which A1 holds

Placed = tuple[complex, Block]
Space = tuple[complex, complex]  # lower left and upper right corners


@dataclass(frozen=True)
class Contents:
    """What goes on a sheet. The views in `row` are projected from one another, so they stay level."""

    row: Sequence[View]
    views: Sequence[View]
    tables: Sequence[Block]
    sizes: Sequence[Size] = ()
    data_rows: DataRows = ()


def lay_out(contents: Contents, title: Title, style: SheetStyle) -> Sheet:
    """The contents on the first paper and scale that hold them.

    Rather than a paper over A2, or too small a scale, they take further pages.
    """
    plan = _Plan(contents, title, style)
    share = 0.6 if plan.legible > 2 else 0.8  # The step from 2:1 to 5:1 is a long one.
    least = min(max(0.5, share * plan.least / plan.extent), plan.legible)
    singles = [each for each in plan.choices if each[0] in _HANDY and each[1] >= least]
    if sheet := next(filter(None, starmap(plan.on_one_page, singles)), None):
        return sheet
    scales = [scale for scale in _SCALES if scale <= plan.legible and scale * plan.extent <= _WIDEST]
    scales = scales[
        max(0, sum(scale >= least for scale in scales) - 1) :
    ]  # The fewest pages that are legible.
    for scale, paper in (*product(scales[:3], ("A2", "A1")), *product(scales[2:], ("A0",))):
        if (paper == "A2" or scale <= 0.5) and (sheet := plan.on_pages(paper, scale)):
            return sheet
    raise ValueError(f"a table or a view of {title.name} does not fit on an A0 sheet")


class _Plan:
    """Tries papers and scales for one sheet's contents. Each view is annotated once at each scale."""

    def __init__(self, contents: Contents, title: Title, style: SheetStyle) -> None:
        self.contents, self.title, self.style = contents, title, style
        self.views = [*contents.row, *contents.views]
        self.corners = [corners_of(view.outline_points) for view in self.views]
        sides = [((high - low).real, (high - low).imag) for low, high in self.corners]
        self.extent = max(map(max, sides))
        callouts = max(
            sum(1 + len(each.controls) / 2 for each in view.callouts)
            + 2 * len(view.finishes)
            + len([*view.ordinates, *view.measures]) / 3
            for view in self.views
        )
        usual = min(max(_LEGIBLE, _PER_CALLOUT * callouts), _ROOMY / 2)
        self.least = 0.75 * _ROOMY if callouts > _CROWD else usual
        if (
            callouts > _THRONG
            and contents.row
            and self.extent < _ROOMY
            and _is_slender(sides[len(contents.row) // 2])
        ):
            self.least = 1.2 * _ROOMY
        self.choices = list(_choices(self.extent, max(map(min, sides)), self.least))
        self.legible = max(self.choices[0][1], 0.5 if self.extent <= 1.5 * _WIDEST else 0.0)
        self._drawn: dict[tuple[int, float], Block] = {}

    def on_one_page(self, paper: str, scale: float) -> Sheet | None:
        # The bare outlines are tried first, since annotating takes far longer than packing.
        count, tables = len(self.contents.row), self.contents.tables
        bare = [self._bare(index, scale) for index in range(len(self.views))]
        placed = _arrange(paper, bare, count, tables) and _arrange(paper, self._blocks(scale), count, tables)
        return self._sheet(paper, scale, [placed]) if placed else None

    def on_pages(self, paper: str, scale: float) -> Sheet | None:
        """The first view and the tables lead; every other view goes on the first page that has room."""
        if not all(_arrange(paper, [self._bare(index, scale)], 1, []) for index in range(len(self.views))):
            return None
        blocks, count = self._blocks(scale), len(self.contents.row)
        while count and not (placed := _arrange(paper, blocks[:count], count, [])):
            count -= 1
        if not count or not placed:
            return None
        pages = [_Page(blocks[:count], count, [], placed)]
        for is_table, block in (*product([True], self.contents.tables), *product([False], blocks[count:])):
            if not any(page.take(paper, block, is_table) for page in pages):
                pages.append(_Page([], 0, [], []))
                if not pages[-1].take(paper, block, is_table):
                    return None
        return self._sheet(paper, scale, [page.placed for page in pages])

    def _bare(self, index: int, scale: float) -> Block:
        """The least room that a view can take."""
        view, (low, high) = self.views[index], self.corners[index]
        scale = view.own_scale or scale
        framed = sum(bool(each.controls) for each in view.callouts) > 1
        ordinates = (16 + 16j) * bool(view.ordinates)
        return Block((), low * scale - (6 + 8j) - (15 + 15j) * framed, high * scale + (6 + 8j) + ordinates)

    def _blocks(self, scale: float) -> list[Block]:
        keys = [(index, view.own_scale or scale) for index, view in enumerate(self.views)]
        for key in (key for key in keys if key not in self._drawn):
            self._drawn[key] = draw_view(self.views[key[0]], scale, self.style)
        return [self._drawn[key] for key in keys]

    def _sheet(self, paper: str, scale: float, pages: list[list[Placed]]) -> Sheet:
        sheets = []
        for page, placed in enumerate(pages, 1):
            border = frame(paper, replace(self.title, page=page, pages=len(pages)), scale, self.style)
            name = self.title.name + f", sheet {page}" * (page > 1)
            sheets.append(Sheet(name, PAPERS[paper], scale, self.style, ((0j, border), *placed)))
        rows = self.contents.data_rows
        texts = tuple((row.title, row.text) for row in rows)
        sizes = tuple(self.contents.sizes)
        return replace(sheets[0], sizes=sizes, tooth_data=texts, data_rows=rows, further=tuple(sheets[1:]))


@dataclass
class _Page:
    """Views, of which the first `level` stay in a row, and tables; and where they all lie."""

    views: list[Block]
    level: int
    tables: list[Block]
    placed: list[Placed]

    def take(self, paper: str, block: Block, is_table: bool) -> bool:
        """Adds a block if there is room."""
        views, tables = (
            (self.views, [*self.tables, block]) if is_table else ([*self.views, block], self.tables)
        )
        if placed := _arrange(paper, views, self.level, tables):
            self.views, self.tables, self.placed = views, tables, placed
        return bool(placed)


def _is_slender(sides: tuple[float, float]) -> bool:
    return max(sides) > 4 * min(sides)


def _choices(extent: float, breadth: float, least: float) -> Iterator[tuple[str, float]]:
    """Papers and scales, best first: small paper, but not at the cost of a picture too small to read."""
    legible = min((scale for scale in _SCALES if scale * extent >= least), default=_SCALES[0])
    roomy = max((scale for scale in _SCALES if scale * max(extent, 1.6 * breadth) <= _ROOMY), default=legible)
    if extent <= 2 * _ROOMY:
        legible, roomy = max(legible, 1), max(roomy, 1)
    preferred = [scale for scale in _SCALES if legible <= scale <= max(legible, roomy)]
    smaller = [scale for scale in _SCALES if scale < legible]
    yield "A4", preferred[0]
    yield from (("A3", scale) for scale in preferred)
    if legible > 1 and smaller[0] * extent >= 0.8 * least:
        yield "A3", smaller[0]
    yield from (("A2", scale) for scale in (legible, *smaller[:2]))
    yield from ((paper, scale) for paper in ("A1", "A0") for scale in (legible, *smaller[:2]))


def _arrange(paper: str, blocks: list[Block], count: int, tables: Sequence[Block]) -> list[Placed] | None:
    """Packs views from the left and tables from the right, then centres the views in their room.

    The first `count` views stay level.
    """
    low, high = drawing_space(paper)
    title = (complex(high.real - TITLE_SIZE.real, low.imag), Block((), 0j, TITLE_SIZE))
    space = (low + _GAP * (1 + 1j), high - _GAP * (1 + 1j))
    # A row too long for the paper gives up its last view, which its caption then identifies.
    lengths = (count, 2) if count == 3 else (count,)
    for kept, tables_first, rows_first in product(lengths, (False, True), (False, True)):
        row, outline = _level_row(blocks[:kept])
        loose = [outline, *blocks[kept:]] if kept else blocks
        pack_views = partial(_pack, loose, space, from_right=False, rows_first=rows_first)
        pack_tables = partial(_pack, tables, space, from_right=True, rows_first=False)
        first = (pack_tables if tables_first else pack_views)([title])
        second = None if first is None else (pack_views if tables_first else pack_tables)([title, *first])
        if first is not None and second is not None:
            listed, views = (first, second) if tables_first else (second, first)
            for direction in (-1j, 1) * bool(views):
                shift = _free_travel(views, [title, *listed], space, direction) / 2 * direction
                views = [(offset + shift, block) for offset, block in views]
            return [*((views[0][0] + offset, block) for offset, block in row), *views[bool(kept) :], *listed]
    return None


def _level_row(blocks: list[Block]) -> tuple[list[Placed], Block]:
    row, right = [], -_VIEW_GAP
    for block in blocks:
        row.append((complex(right + _VIEW_GAP - block.low.real), block))
        right += _VIEW_GAP + (block.high - block.low).real
    bottom, top = (
        min((each.low.imag for each in blocks), default=0),
        max((each.high.imag for each in blocks), default=0),
    )
    return row, Block((), complex(0, bottom), complex(right, top))


def _is_free(offset: complex, block: Block, taken: list[Space], space: Space) -> bool:
    """Whether the block at that offset lies inside the space and a gap away from all that is taken."""
    low, high, near = block.low + offset, block.high + offset, 1e-6 - _GAP
    above, below = low - space[0], space[1] - high
    if min(above.real, above.imag, below.real, below.imag) <= -1e-6:
        return False
    for other_low, other_high in taken:
        above, below = other_high - low, high - other_low
        if above.real >= near and above.imag >= near and below.real >= near and below.imag >= near:
            return False
    return True


def _room(placed: list[Placed]) -> list[Space]:
    return [(block.low + at, block.high + at) for at, block in placed]


def _pack(
    blocks: Sequence[Block], space: Space, taken: list[Placed], from_right: bool, rows_first: bool
) -> list[Placed] | None:
    """Each block in the first free corner, going down the columns or along the rows."""
    placed: list[Placed] = []
    for block in blocks:
        others = _room(taken + placed)
        tops = sorted({space[1].imag, *(low.imag - _GAP for low, _ in others)}, reverse=True)
        rows = [top - block.high.imag for top in tops]
        if from_right:
            rights = sorted({space[1].real, *(low.real - _GAP for low, _ in others)}, reverse=True)
            columns = [right - block.high.real for right in rights]
        else:
            lefts = sorted({space[0].real, *(high.real + _VIEW_GAP for _, high in others)})
            columns = [left - block.low.real for left in lefts]
        corners = ((x, y) for y in rows for x in columns) if rows_first else product(columns, rows)
        free = next((at for at in starmap(complex, corners) if _is_free(at, block, others, space)), None)
        if free is None:
            return None
        placed.append((free, block))
    return placed


def _free_travel(moving: list[Placed], fixed: list[Placed], space: Space, direction: complex) -> float:
    """How far the blocks can all go to the right (1) or down (−1j), in steps of 2 mm."""

    def turned(corners: Space) -> tuple[float, float, float, float]:
        """The back and front of a box on that way, and its two sides."""
        low, high = corners
        along_x = low.real, high.real, low.imag, high.imag
        return along_x if direction == 1 else (-high.imag, -low.imag, low.real, high.real)

    own, near = [*map(turned, _room(moving))], 1e-6 - _GAP
    clearances = [turned(space)[1] - front for _, front, _, _ in own] + [
        other[0] - front - _GAP
        for (back, front, left, right), other in product(own, map(turned, _room(fixed)))
        if min(other[1] - back, other[3] - left, right - other[2]) >= near
    ]
    return max(0.0, 2 * ((min(clearances) + 1e-6) // 2))
