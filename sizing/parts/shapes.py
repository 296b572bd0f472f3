"""A part's dimensions as a list of features. The solid and the dimension sheet both read it.

Lengths are mm and angles degrees, in the part's own frame: a part that turns has its axis on Z, and
an angle about Z is measured from +X. `fit` is an ISO 286 class. A `role` says what a surface is for, and
so decides its datums and its place on the sheets; a `label` is only printed.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal, Protocol

from gearwright.sizing.parts.data_rows import DataRows
from gearwright.sizing.parts.loops import Loop

Vector = tuple[float, float, float]

Role = Literal[
    "free",  # nothing bears on it
    "bearing seat",  # holds a ring of a rolling bearing
    "bush seat",  # holds a plain bush
    "journal",  # turns in a plain bearing
    "hub seat",  # carries a gear, a pulley or a coupling
    "shaft end",  # stands out of the machine, for the user's own hub
    "hub bore",  # goes on a shaft
    "seal land",  # turns under a seal's lip
    "seal seat",  # holds a seal
    "locating",  # centres one part on another: a spigot, a dowel's hole, a pin's seat
    "sliding",  # guides a part that slides or turns by hand
    "shoulder",  # its face stops another part
    "groove",  # for a retaining ring, an O-ring or a fork
    "spline",  # the core that a spline's teeth cover
    "belt grooves",  # the rim of a V-belt's pulley
    "screw holes",  # those that no screw of the machine fills are what it is mounted by
    "centre hole",  # carries a shaft while it is turned and ground
    "lifting",  # takes an eye bolt or a shackle
    "jacking",  # takes a screw that parts a joint
    "drive",  # flats that carry torque
    "socket",  # goes on the user's nut
    "bearing",  # a whole rolling bearing
]
SEAT_ROLES = ("bearing seat", "bush seat", "journal", "hub seat", "shaft end")


@dataclass(frozen=True)
class Step:
    """One length of a shaft or bore; a cone where `end_diameter` is given.

    A step with a `thread` ("M20×1") has the tap drill's diameter. `fillet` rounds the inside corner
    at each neighbour that stands proud of it; `chamfer` breaks its own exposed edges at 45°.
    `diameter_limits` and `length_limits` are (lower, upper) deviations, for where no fit applies.
    `roughness` is the greatest Ra in µm, where it must be finer than its fit needs. With an `undercut`, each
    fillet is a grinding relief: it lies so much under the surface, which it regains `undercut_width` away.
    Its `stock` is what a side has yet to lose in grinding. A relief is named by its finished depth.
    """

    diameter: float
    length: float
    label: str = ""
    fit: str = ""
    thread: str = ""
    fillet: float = 0.0
    chamfer: float = 0.0
    end_diameter: float | None = None
    length_limits: tuple[float, float] | None = None
    diameter_limits: tuple[float, float] | None = None
    role: Role = "free"
    roughness: float | None = None
    undercut: float = 0.0
    undercut_width: float = 0.0
    stock: float = 0.0

    @property
    def relief_name(self) -> str:
        """What a sheet calls its grinding relief; empty if it has none."""
        name = f"DIN 509-E{self.fillet:g}×{round(self.undercut - self.stock, 3):g}"
        return name + " once ground" * bool(self.stock) if self.undercut else ""

    @property
    def fillet_limits(self) -> tuple[float, float] | None:
        """The deviations of a seat's fillet, which may not outgrow what sits there; None for the general."""
        if self.undercut:
            return -0.1, 0.1
        return (-min(0.2, self.fillet / 2), 0.0) if self.role in SEAT_ROLES else None

    @property
    def chamfer_limits(self) -> tuple[float, float] | None:
        """The deviations of a bore's chamfer, which must clear a fillet; None for the general."""
        return (0.0, 0.3) if self.role == "hub bore" else None

    @property
    def major_diameter(self) -> float | None:
        """That of its thread, if it has a metric one."""
        size = re.match(r"M(\d+(\.\d+)?)", self.thread)
        return float(size[1]) if size else None


@dataclass(frozen=True)
class Turned:
    """Material turned about Z: steps laid end to end from `start` towards +Z."""

    steps: tuple[Step, ...]
    start: float = 0.0

    def with_heights(self, moved: Callable[[float], float]) -> "Turned":
        """The same steps, once the faces between them have `moved`."""
        heights = [*map(moved, accumulate((step.length for step in self.steps), initial=self.start))]
        spans = zip(self.steps, pairwise(heights), strict=True)
        return Turned(tuple(replace(step, length=round(b - a, 9)) for step, (a, b) in spans), heights[0])


@dataclass(frozen=True)
class Bore:
    """A stepped bore from `start` along `direction`. Its far end is taken as blind, and never chamfered."""

    steps: tuple[Step, ...]
    start: Vector = (0.0, 0.0, 0.0)
    direction: Vector = (0.0, 0.0, 1.0)


@dataclass(frozen=True)
class FaceRecess:
    """A ring turned out of a face between two heights, such as a web's relief. `fillet` rounds its floor."""

    inner_diameter: float
    outer_diameter: float
    floor: float
    mouth: float
    fillet: float = 0.0
    label: str = ""


@dataclass(frozen=True)
class Corner:
    """A circle that an outline wraps: convex if `radius` is positive, concave if negative, sharp if 0."""

    x: float
    y: float
    radius: float = 0.0


@dataclass(frozen=True)
class Pad:
    """Material between two heights, inside corners joined anticlockwise by tangents like a belt."""

    corners: tuple[Corner, ...]
    bottom: float
    top: float
    label: str = ""


@dataclass(frozen=True)
class Pocket:
    """A milled pocket, outlined as a `Pad` is. The one that `houses` a train is a housing's cavity."""

    corners: tuple[Corner, ...]
    bottom: float
    top: float
    label: str = ""
    houses: bool = False


@dataclass(frozen=True)
class Holes:
    """Equal flat-bottomed holes, each from its mouth along `direction`.

    A hole with a `thread` ("M6") has the tap drill's diameter. `counterbore` is (diameter, depth).
    """

    mouths: tuple[Vector, ...]
    direction: Vector
    diameter: float
    depth: float
    label: str = ""
    fit: str = ""
    thread: str = ""
    through: bool = False
    counterbore: tuple[float, float] | None = None
    role: Role = "free"


@dataclass(frozen=True)
class Keyseat:
    """A round-ended slot in a shaft, `depth` below its surface; `length` is overall, from `start`."""

    shaft_diameter: float
    width: float
    depth: float
    start: float
    length: float
    angle: float = 0.0
    fit: str = "N9"


@dataclass(frozen=True)
class Keyway:
    """A slot through a hub, whose floor lies `depth` beyond the bore."""

    bore_diameter: float
    width: float
    depth: float
    start: float
    length: float
    angle: float = 0.0
    fit: str = "JS9"


@dataclass(frozen=True)
class Hexagon:
    """A hexagonal drive, or a socket if `internal`, on Z with a corner at `angle`.

    `limits` are the (lower, upper) deviations across the flats. With 4 `sides` it is a square.
    """

    across_flats: float
    start: float
    length: float
    internal: bool = False
    angle: float = 0.0
    label: str = ""
    limits: tuple[float, float] | None = None
    role: Role = "free"
    sides: Literal[4, 6] = 6

    @property
    def across_corners(self) -> float:
        return self.across_flats / math.cos(math.pi / self.sides)


@dataclass(frozen=True)
class Broached:
    """The spaces of an internal spline, cut from a bore on Z of its `minor_diameter`.

    `outline` runs anticlockwise round them all, as (x, y, bulge), and passes between them inside the bore.
    `rows` are for its table on the sheet.
    """

    teeth: int
    minor_diameter: float
    major_diameter: float
    outline: tuple[tuple[float, float, float], ...]
    rows: DataRows
    start: float = 0.0
    length: float = 0.0


@dataclass(frozen=True)
class DogTeeth:
    """Clutch teeth on the face at `base`, standing `height` towards +Z (`facing` 1) or −Z (−1).

    Each tooth has a flat top that begins at `angle` and is `land` degrees wide, then a helical ramp `ramp`
    degrees wide. They follow clockwise seen from the side that the teeth face. Before the top is a square
    flank, or another ramp `rise` degrees wide.
    """

    count: int
    inner_diameter: float
    outer_diameter: float
    base: float
    height: float
    land: float
    ramp: float
    facing: Literal[1, -1] = 1
    angle: float = 0.0
    rise: float = 0.0


@dataclass(frozen=True)
class Revolved:
    """Material revolved about Z from a closed polygon of (radius, z): a disc spring, a bevel's blank."""

    points: tuple[tuple[float, float], ...]
    label: str = ""
    role: Role = "free"


@dataclass(frozen=True)
class Band:
    """A belt: a closed polygon of (distance outside the loop, z), carried round the loop.

    A toothed belt's section is a rectangle, and `inside` is its inner outline, as (x, y, bulge).
    """

    loop: Loop
    section: tuple[tuple[float, float], ...]
    inside: tuple[tuple[float, float, float], ...] = ()


class Toothed(Protocol):
    """What a sheet needs of a gear, worm or rack record."""

    @property
    def tip_diameter(self) -> float: ...

    @property
    def pitch_diameter(self) -> float: ...

    @property
    def root_diameter(self) -> float: ...

    @property
    def face_width(self) -> float: ...

    def data_rows(self) -> DataRows:
        """The rows that whoever cuts the teeth needs."""


@dataclass(frozen=True)
class Teeth:
    """A toothed body, solid to its axis, whose face runs from `start` for its face width.

    `mesh_data` adds rows to the sheet's data table, such as the mate and the centre distance.
    `roughness` is the greatest Ra of ground flanks, in µm.
    """

    gear: Toothed
    start: float = 0.0
    mesh_data: DataRows = ()
    roughness: float | None = None


Feature = (
    Turned
    | Pad
    | Revolved
    | Band
    | Teeth
    | DogTeeth
    | Hexagon
    | Bore
    | FaceRecess
    | Pocket
    | Holes
    | Keyseat
    | Keyway
    | Broached
)

# Features apply in order: each adds material to, or takes it from, all that went before.
Shape = tuple[Feature, ...]


def adds_material(feature: Feature) -> bool:
    """Whether a feature adds material rather than cuts it away."""
    if isinstance(feature, Hexagon):
        return not feature.internal
    return isinstance(feature, Turned | Pad | Revolved | Band | Teeth | DogTeeth)
