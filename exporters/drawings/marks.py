"""A sheet as plain data, which the writers of DXF, PDF and SVG all read.

Positions are complex numbers in mm on the paper, with y upwards.
"""

import cmath
import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, Self

from gearwright.exporters.drawings.lettering import INCH, TEXT_HEIGHT, number, text_width
from gearwright.sizing.core.design import Drawing
from gearwright.sizing.parts.arcs import Points, arc_center, circle_path
from gearwright.sizing.parts.data_rows import DataRows
from gearwright.sizing.parts.linked_sizes import STOCK_LIMITS
from gearwright.sizing.parts.outlines import Vertex

Layer = Literal[
    "FRAME", "TABLE", "OUTLINE", "SILHOUETTE", "THIN", "HIDDEN", "CENTER", "HATCH", "DIMENSION", "TEXT"
]
DimensionKind = Literal["length", "thread", "radius", "diameter", "angle"]
Characteristic = Literal[
    "position",
    "parallelism",
    "perpendicularity",
    "flatness",
    "profile",
    "symmetry",
    "run-out",
    "axial run-out",
]
SizeKind = Literal["", "radius", "chamfer", "angle", "thread", "roughness"] | Characteristic

# What stands in a size's `fit` when it has no limits at all.
EXACT = "theoretically exact"  # A frame holds its feature.
REFERENCE = "reference"  # Other sizes decide it.

# ISO 128 line widths (mm), and the dashes and gaps of the broken lines.
LINE_WIDTHS: dict[Layer, float] = {
    "FRAME": 0.7,
    "TABLE": 0.25,
    "OUTLINE": 0.5,
    "SILHOUETTE": 0.18,
    "THIN": 0.25,
    "HIDDEN": 0.25,
    "CENTER": 0.18,
    "HATCH": 0.13,
    "DIMENSION": 0.18,
    "TEXT": 0.25,
}
DASHES: dict[Layer, tuple[float, ...]] = {"HIDDEN": (2.0, 0.8), "CENTER": (6.0, 0.8, 0.5, 0.8)}

ARROW_LENGTH = 2.5


@dataclass(frozen=True)
class SheetStyle:
    """The projection method, and the unit that lengths are written in; and the issue of the drawings.

    `number` is the assembly's, and the design's name if it is empty. An empty `date` is left blank.
    """

    projection: Literal["first", "third"] = "first"
    units: Literal["mm", "inch"] = "mm"
    number: str = ""
    revision: str = "A"
    date: str = ""

    @classmethod
    def of(cls, drawing: Drawing) -> Self:
        """The style that a design asks for. With no date, it is issued today."""
        date = drawing.date or datetime.date.today().isoformat()
        return cls(drawing.projection, drawing.units, drawing.number or "", drawing.revision or "A", date)

    def length(self, millimetres: float) -> str:
        """A length as the sheet writes it."""
        return number(millimetres / INCH, 4) if self.units == "inch" else number(millimetres)


DEFAULT_STYLE = SheetStyle()


@dataclass(frozen=True)
class Stroke:
    """A path of lines and arcs."""

    path: tuple[Vertex, ...]
    layer: Layer

    def steps(self) -> tuple[str, list[complex]]:
        """The path as letters and their points: M to its start, L for a line, C for a cubic Bézier curve.

        A curve has three points, and an arc takes one curve for each quarter turn.
        """
        x, y, bulge = self.path[0]
        letters, points = "M", [start := complex(x, y)]
        for x, y, next_bulge in self.path[1:]:
            end = complex(x, y)
            if bulge:
                center, sweep = arc_center(start, end, bulge), 4 * math.atan(bulge)
                count = math.ceil(abs(sweep) / (math.pi / 2))
                handle = 4j / 3 * math.tan(sweep / count / 4)
                spokes = [(start - center) * cmath.rect(1, sweep * n / count) for n in range(count + 1)]
                for first, last in pairwise(spokes):
                    points += center + first * (1 + handle), center + last * (1 - handle), center + last
                letters += "C" * count
            else:
                points.append(end)
                letters += "L"
            start, bulge = end, next_bulge
        return letters, points


@dataclass(frozen=True)
class Text:
    """One line of plain text from the left end of its baseline; `height` is that of a capital."""

    text: str
    start: complex
    height: float = TEXT_HEIGHT
    direction: complex = 1

    @staticmethod
    def centered(text: str, middle: complex) -> "Text":
        """Level text about a point."""
        return Text(text, middle - complex(text_width(text), TEXT_HEIGHT) / 2)


@dataclass(frozen=True)
class Arrow:
    """A filled arrowhead that points along the unit `direction`."""

    tip: complex
    direction: complex

    @property
    def corners(self) -> tuple[complex, complex, complex]:
        """The tip, then the ends of the base."""
        back = -ARROW_LENGTH * self.direction
        return self.tip, self.tip + back * (1 + 0.15j), self.tip + back * (1 - 0.15j)


@dataclass(frozen=True)
class Hatch:
    """Lines at `angle` degrees inside loops, by the even-odd rule."""

    loops: tuple[Points, ...]
    angle: float = 45.0
    spacing: float = 2.0


@dataclass(frozen=True)
class Dimension:
    """The distance from `start` to `end` along `direction`, on a line through `through`.

    A radius runs from its centre at `start` to `end`, and a diameter from `start` to `end`. An angle runs
    anticlockwise about `center` from `start` to `end`, on an arc through `through`. A thread is a length
    that stays in mm on a sheet in inches.
    `template` is its text with <> for the measurement; `text` and `lines` are how it is drawn.
    """

    start: complex
    end: complex
    direction: complex
    through: complex
    template: str
    text: Text
    lines: tuple[Stroke | Arrow, ...]
    kind: DimensionKind = "length"
    center: complex = 0j


Mark = Stroke | Text | Arrow | Hatch | Dimension


@dataclass(frozen=True)
class Block:
    """Marks that move together, such as a view or a table, and the corners of the box around them."""

    marks: tuple[Mark, ...]
    low: complex
    high: complex


@dataclass(frozen=True)
class Size:
    """A size to be made and inspected. `limits` are the (lower, upper) deviations, if it has any.

    It is a length or diameter in mm unless `kind` says otherwise; an angle is in degrees, a roughness in µm.
    """

    feature: str
    nominal: float
    symbol: str = ""
    fit: str = ""
    limits: tuple[float, float] | None = None
    kind: SizeKind = ""
    stock: float | None = None  # that the shop leaves on it, for the fitter to face off

    def template(self, style: SheetStyle) -> str:
        """As a dimension shows it, with <> for the nominal value: "Ø<> H7 (+0.021/0)"."""
        if self.fit in (EXACT, REFERENCE):
            return f"{self.symbol}<>" if self.fit == EXACT else f"({self.symbol}<>)"
        if self.stock is not None:
            return f"{self.delivered.text(style)} as made; (<>) fitted"
        words = [f"{self.symbol}<>", self.fit]
        if self.limits:
            lower, upper = (number(each / INCH if style.units == "inch" else each, 4) for each in self.limits)
            signed = (text if text[0] == "−" or text == "0" else f"+{text}" for text in (upper, lower))
            words.append(f"±{upper}" if lower == f"−{upper}" else f"({'/'.join(signed)})")
        return " ".join(filter(None, words))

    def text(self, style: SheetStyle, template: str = "") -> str:
        """With its fit and limits, "Ø25 H7 (+0.021/0)", or in the `template` given."""
        value = number(self.nominal) if self.kind == "thread" else style.length(self.nominal)
        return (template or self.template(style)).replace("<>", value, 1)

    @property
    def delivered(self) -> "Size":
        """With its `stock` on, as the shop makes it."""
        return Size(f"{self.feature}, as made", self.nominal + (self.stock or 0.0), limits=STOCK_LIMITS)

    def for_reference(self) -> "Size":
        """The same in brackets, without limits."""
        return replace(self, fit=REFERENCE, limits=None)


@dataclass(frozen=True)
class Control:
    """A geometrical tolerance of ISO 1101: a zone `limit` mm wide, or across if `diametral`.

    A `combined` one holds both seats of a shaft in one zone.
    """

    kind: Characteristic
    limit: float
    datums: tuple[str, ...] = ()
    diametral: bool = False
    combined: bool = False

    def texts(self, style: SheetStyle) -> tuple[str, ...]:
        """The cells of its frame that follow the symbol."""
        return "Ø" * self.diametral + style.length(self.limit) + " CZ" * self.combined, *self.datums

    def size(self, feature: str) -> Size:
        """As it is inspected on that feature."""
        about = "about" if self.kind in ("run-out", "axial run-out") else f"{self.kind} to"
        name = f"{feature}, {about} {' '.join(self.datums)}" if self.datums else f"{feature}, {self.kind}"
        return Size(name, 0.0, limits=(0.0, self.limit), kind=self.kind)


@dataclass(frozen=True)
class Sheet:
    """One page: blocks at their offsets on paper of `size`, drawn at `scale` times life size."""

    name: str
    size: complex
    scale: float
    style: SheetStyle
    blocks: tuple[tuple[complex, Block], ...]
    sizes: tuple[Size, ...] = ()
    tooth_data: tuple[tuple[str, str], ...] = ()
    data_rows: DataRows = ()  # `tooth_data` with its figures
    further: tuple["Sheet", ...] = ()  # the pages after this one, which holds the sizes of all

    @property
    def pages(self) -> tuple["Sheet", ...]:
        """This page and any further ones."""
        return self, *self.further


def line(*points: complex, layer: Layer) -> Stroke:
    """Straight lines through the points."""
    return Stroke(tuple([Vertex(point.real, point.imag) for point in points]), layer)


def rectangle(low: complex, high: complex, layer: Layer) -> Stroke:
    """The rectangle with these opposite corners."""
    return line(low, complex(high.real, low.imag), high, complex(low.real, high.imag), low, layer=layer)


def circle(center: complex, radius: float, layer: Layer) -> Stroke:
    """A whole circle."""
    return Stroke(tuple(circle_path(center, radius)), layer)


def center_mark(center: complex, radius: float) -> list[Stroke]:
    """The two centre lines across a circle."""
    return [line(center - radius * arm, center + radius * arm, layer="CENTER") for arm in (1, 1j)]


def plain_marks(block: Block) -> Iterator[Stroke | Text | Arrow | Hatch]:
    """A block's marks, with each dimension as the lines and the text that draw it."""
    for mark in block.marks:
        yield from (*mark.lines, mark.text) if isinstance(mark, Dimension) else (mark,)
