"""A view before it has a scale: its lines, and what is to be said about them.

Positions are complex numbers in the part's own mm, as the view's camera sees them.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from gearwright.exporters.drawings.marks import EXACT, Control, DimensionKind, Hatch, Size, Stroke
from gearwright.exporters.drawings.projection import Camera
from gearwright.sizing.parts.arcs import Points, as_coordinates, sample_path

ABOVE, BELOW, LEFT, RIGHT = 1j, -1j, -1 + 0j, 1 + 0j


@dataclass(frozen=True)
class Measure:
    """A dimension from `start` to `end` along the unit `direction`.

    Its line is stacked outside the view on `side`. With no side it runs through `start`.
    `template` replaces the usual text, with <> for the measurement.
    """

    size: Size
    start: complex
    end: complex
    direction: complex
    side: complex = 0
    template: str = ""
    is_link: bool = False


@dataclass(frozen=True)
class Ordinate:
    """A running dimension: how far `point` lies from `origin`, `along` either RIGHT or ABOVE."""

    size: Size
    point: complex
    origin: complex
    along: complex


@dataclass(frozen=True)
class Angle:
    """An angle to the horizontal, shown at one of its `corners`: each a vertex and a unit leg from it.

    It `has_legs` if the view draws both already.
    """

    size: Size
    corners: tuple[tuple[complex, complex], ...]
    has_legs: bool = False


@dataclass(frozen=True)
class Gauge:
    """The measurement that makes a callout a true dimension. Its `value` replaces <> in the first line.

    It is the length of one of the `spans`, the nearest to the leader, or else a diameter about the anchor.
    """

    kind: DimensionKind
    value: float
    spans: tuple[tuple[complex, complex], ...] = ()


@dataclass(frozen=True)
class Finish:
    """Symbols on a leader to the best of the `anchors`.

    `normals` point away from the material at each anchor. A flat face may be pointed to on a thin line that
    continues it, `onwards` from each anchor.
    """

    anchors: tuple[complex, ...]
    normals: tuple[complex, ...]
    roughness: str = ""
    controls: tuple[Control, ...] = ()
    datum: str = ""
    onwards: tuple[complex, ...] = ()


@dataclass(frozen=True)
class Callout:
    """Text on a leader to the best of the `anchors`, or to a circle of `radius` about it.

    Under the text stand the frames of its `controls`, and a `datum`'s letter. One `of_edge` sizes a chamfer
    or a fillet.
    """

    lines: tuple[str, ...]
    anchors: tuple[complex, ...]
    radius: float = 0.0
    kind: Literal["note", "tag", "balloon"] = "note"
    gauge: Gauge | None = None
    controls: tuple[Control, ...] = ()
    datum: str = ""
    of_edge: bool = False


@dataclass(frozen=True)
class CuttingPlane:
    """Where a section is taken: through `point`, seen in the unit direction `looking`."""

    letter: str
    point: complex
    looking: complex


@dataclass
class View:
    """One picture of a part. `axes` names the directions to mark at the part's origin.

    A detail has its `own_scale`, whatever the sheet's.
    """

    caption: str
    camera: Camera
    strokes: list[Stroke] = field(default_factory=list)
    hatches: list[Hatch] = field(default_factory=list)
    measures: list[Measure] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)
    angles: list[Angle] = field(default_factory=list)
    finishes: list[Finish] = field(default_factory=list)
    planes: list[CuttingPlane] = field(default_factory=list)
    axes: dict[str, complex] = field(default_factory=dict)
    ordinates: list[Ordinate] = field(default_factory=list)
    own_scale: float | None = None

    @cached_property
    def _outlines(self) -> list[Points]:
        return [
            sample_path(line.path, 0.005) for line in self.strokes if line.layer in ("OUTLINE", "SILHOUETTE")
        ]

    @cached_property
    def outline_points(self) -> Points:
        """Points all along the edges that the view was made with."""
        return np.concatenate(self._outlines)

    @cached_property
    def _edges(self) -> shapely.MultiLineString:
        edges = shapely.MultiLineString([as_coordinates(chain) for chain in self._outlines])
        shapely.prepare(edges)
        return edges

    @cached_property
    def _hidden_edges(self) -> shapely.MultiLineString:
        paths = (sample_path(line.path, 0.005) for line in self.strokes if line.layer == "HIDDEN")
        edges = shapely.MultiLineString([as_coordinates(chain) for chain in paths])
        shapely.prepare(edges)
        return edges

    def is_drawn_at(self, points: Points, tolerance: float, hidden: bool = False) -> NDArray[np.bool_]:
        """Which of the points lie on those edges or, if asked, on hidden ones."""
        probes = shapely.points(as_coordinates(points))
        edges = (self._edges, self._hidden_edges) if hidden else (self._edges,)
        return np.asarray(np.any([shapely.dwithin(each, probes, tolerance) for each in edges], axis=0))

    def has_centre(self, point: complex) -> bool:
        """Whether two centre lines cross at a point."""
        lines = (each.path for each in self.strokes if each.layer == "CENTER" and len(each.path) == 2)
        return sum(abs(complex(a.x + b.x, a.y + b.y) / 2 - point) < 1e-3 for a, b in lines) > 1

    def foot(self, point: complex, along: complex, side: complex) -> complex | None:
        """Where the face through a point, square to `along`, ends towards `side`; None if it is not drawn."""
        level = self.outline_points[np.abs(((self.outline_points - point) / along).real) < 0.012]
        if not len(level):
            return None
        return complex(point + side * ((level - point) / side).real.max())

    def locate(self, name: str, point: ArrayLike, origin: ArrayLike, axis: int, fit: str = "") -> None:
        """Adds the running dimension of a point of the part along X, Y or Z, unless the view has it.

        A section has no room for a row of them, so there it is a dimension like any other.
        """
        at, start = self.camera.point(point), self.camera.point(origin)
        way = self.camera.point(np.eye(3)[axis])
        along, side = (RIGHT, ABOVE) if abs(way.real) > abs(way.imag) else (ABOVE, RIGHT)
        size = Size(name, abs(((at - start) / way).real), fit=fit)
        if size.nominal < 1e-3:
            return
        if self.camera.cut is not None or abs(way.real * way.imag) > 1e-9:
            if all((each.size.nominal, each.direction) != (size.nominal, way) for each in self.measures):
                self.measure(size, start, at, way, -1j * way)
            return
        for index, other in enumerate(self.ordinates):
            if other.along == along and abs(((other.point - at) / along).real) < 1e-3:
                # One line serves both, so it starts from the further.
                further = min(other.point, at, key=lambda each: (each / side).real)
                kept, own = (size, at) if fit == EXACT != other.size.fit else (other.size, other.point)
                further += ((own - further) / along).real * along
                self.ordinates[index] = Ordinate(kept, further, start, along)
                return
        self.ordinates.append(Ordinate(size, at, start, along))

    def measure(
        self, size: Size, start: complex, end: complex, direction: complex, side: complex = 0
    ) -> None:
        """Adds a `Measure`."""
        self.measures.append(Measure(size, start, end, direction, side))

    def mark_section(self, letter: str, section: Camera) -> str:
        """Shows where another view is cut, and gives that view's caption."""
        towards = section.axes[2]
        point, looking = self.camera.point(towards * section.cut), -self.camera.point(towards)
        self.planes.append(CuttingPlane(letter, point, looking))
        return f"{letter}–{letter}"

    def mark_zero(self, origin: ArrayLike) -> None:
        """Points to where a table's places are measured from."""
        note = Callout(("0, 0",), (self.camera.point(origin),))
        self.callouts += [note] * (note not in self.callouts)

    def mark_origin(self) -> None:
        """Shows those of the part's axes that lie in the view."""
        directions = {name: self.camera.point(axis) for name, axis in zip("XYZ", np.eye(3), strict=True)}
        self.axes = {name: direction for name, direction in directions.items() if abs(direction) > 0.999}


def corners_of(points: Points) -> tuple[complex, complex]:
    """The lower left and upper right corners of the box around the points."""
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
