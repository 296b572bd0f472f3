"""The placed pieces of a housing, and the screws and dowels that join them. In mm."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from gearwright.sizing.core.results import Findings
from gearwright.sizing.drivetrain.space.axes import UPRIGHT, Axis
from gearwright.sizing.drivetrain.space.blocks import Block, bounds_of_points
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.joints.dowels import Dowel
from gearwright.sizing.elements.joints.fastening import Doweled, Screwed
from gearwright.sizing.elements.joints.retaining_rings import RetainingRing
from gearwright.sizing.elements.joints.screws import Screw
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Shape, Vector

_POINT = 0.3  # of a drill's diameter


@dataclass(frozen=True)
class BellFoot:
    """Where a part grows into a motor's bell, by heights in its `frame`, whose Z points outwards.

    The cup stands on `base`, is at least `inside` across for a tool, and has its `floor` so high. Nothing
    that turns may reach below `clear`. The features `added` go before the cup's, and those `cut` after.
    """

    frame: Axis
    inside: float
    base: float
    floor: float
    clear: float
    added: Shape
    cut: Shape
    findings: Findings = field(default_factory=Findings)


@dataclass(frozen=True)
class Piece:
    """A part or a standard element, and the frame that it stands in. One may have a `bell_foot`."""

    name: str
    item: Part | Screw | Dowel | RetainingRing | Bearing
    frame: Axis = UPRIGHT
    bell_foot: BellFoot | None = None


def bounds_of_pieces(pieces: Iterable[Piece]) -> Block:
    """Round the parts that are made or screwed on, and the heads of their screws."""
    corners: list[Vector] = []
    for piece in pieces:
        if isinstance(piece.item, Part):
            low, high = (tuple(each) for each in piece.item.bounds.round(6).tolist())
            corners += piece.frame.points((low, high))
        elif isinstance(piece.item, Screw):
            corners.append(piece.frame.point(piece.item.size.head_height))
    return bounds_of_points(corners)


def screw_pieces(name: str, screws: Screwed, points: Sequence[Vector], face: Axis = UPRIGHT) -> list[Piece]:
    """`name`-1, `name`-2 and so on, at points of a joint's `face` whose Z points to the screws' heads."""
    return [
        Piece(f"{name}-{number}", screws.screw, face.shifted(point).shifted((0, 0, screws.grip)))
        for number, point in enumerate(points, 1)
    ]


@dataclass(frozen=True)
class Fasteners:
    """The screws and the dowels of a joint, at points in the frame of its face. Its Z points to the heads."""

    screws: Screwed
    screw_points: tuple[Vector, ...]
    dowels: Doweled
    dowel_points: tuple[Vector, ...]

    @property
    def findings(self) -> Findings:
        """Of one screw and one dowel."""
        return self.screws.findings.under("screws") + self.dowels.findings.under("dowels")

    @property
    def tapped_thickness(self) -> float:
        """The least in which the holes of the tapped part are blind, with room for a drill's point."""
        return max(
            self.screws.tapped_depth + 2,
            math.ceil(self.dowels.hole_depth + _POINT * self.dowels.pin.diameter + 1),
        )

    @property
    def reach(self) -> float:
        """How far from the origin its holes end."""
        circle = max(math.hypot(x, y) for x, y, _ in (*self.screw_points, *self.dowel_points))
        return circle + max(self.screws.screw.size.diameter, self.dowels.pin.diameter) / 2

    def tapped_holes(self, face: Axis, through: float | None = None) -> Shape:
        """The holes of the part that the screws enter: blind, or `through` that thickness."""
        return (
            self.screws.tapped_holes(face.points(self.screw_points), face.outward(-1), through),
            self.dowels.holes(face.points(self.dowel_points), face.outward(-1), through),
        )

    def clearance_holes(self, face: Axis) -> Shape:
        """The holes through the part that the screws clamp."""
        return (
            self.screws.clearance_holes(face.points(self.screw_points), face.direction),
            self.dowels.holes(face.points(self.dowel_points), face.direction, self.screws.grip),
        )

    def pieces(self, name: str, face: Axis) -> list[Piece]:
        """`name`-screw-1, `name`-dowel-1 and so on."""
        screws = screw_pieces(f"{name}-screw", self.screws, self.screw_points, face)
        return screws + dowel_pieces(f"{name}-dowel", self.dowels, self.dowel_points, face)


def dowel_pieces(name: str, dowels: Doweled, points: Sequence[Vector], face: Axis) -> list[Piece]:
    """`name`-1, `name`-2 and so on, centred on points of a joint's `face`."""
    return [
        Piece(f"{name}-{number}", dowels.pin, face.shifted((x, y, z - dowels.seat_length)))
        for number, (x, y, z) in enumerate(points, 1)
    ]
