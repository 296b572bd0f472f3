"""What is bolted to a housing, and what a housing is bolted to. In mm and N·m."""

import math
from dataclasses import dataclass

from gearwright.sizing.elements.joints.fastening import Screwed
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.parts.consumables import Consumable
from gearwright.sizing.parts.shapes import Vector


@dataclass(frozen=True)
class Footing:
    """How a housing is held: by `screws` at `points` on the face that it stands on.

    Feet are screwed down from above. A flange is screwed from behind a plate, whose `bore` centres it.
    A frame's plate is screwed to an upright beyond it in Y, which has `openings` for all that stands out:
    each a centre on that face, and a diameter. Its screws go into that `plate` before the frame is closed.
    """

    screws: Screwed
    points: tuple[Vector, ...]
    bore: float | None = None
    openings: tuple[tuple[Vector, float], ...] = ()
    plate: str = ""

    @property
    def height(self) -> float:
        """Of that face."""
        return self.points[0][2]

    @property
    def upright(self) -> bool:
        """Whether it is screwed to an upright, and does not stand on feet."""
        return bool(self.bore or self.openings)

    @property
    def bolting(self) -> "Bolting":
        """Those screws, where the user brings what it stands on."""
        plate = f"a steel plate {self.screws.grip:g} mm thick, from behind"
        base = f"a flat steel base, tapped {math.ceil(self.screws.engagement) + 2} mm deep"
        return Bolting(self.screws, len(self.points), plate if self.bore else base)


@dataclass(frozen=True)
class Bolting:
    """The `count` screws that hold a housing `to` what the user brings, in words. They may need `nuts`."""

    screws: Screwed
    count: int
    to: str
    nuts: bool = False
    on_bed: Footing | None = None
    """How the same screws hold it as one of several coupled units."""

    @property
    def consumable(self) -> Consumable:
        """Its line of the order."""
        name = f"mounting screw {self.screws.screw.designation}" + ", with nut" * self.nuts
        return Consumable(name, self.count, "pieces", round(0.005 * self.screws.screw.size.diameter**2, 2))


@dataclass(frozen=True)
class BellLoad:
    """What a motor's bell puts on a wall: the motor's peak torque, and the moment of its weight.

    The motor and its bell cover that `diameter` of the wall, and the bell has about that `length`, in mm.
    """

    torque: float
    moment: float
    diameter: float
    length: float


@dataclass(frozen=True)
class MotorWall:
    """The wall that motors are screwed to: the index of its piece, its thickness, and the screws."""

    piece: int
    thickness: float
    screws: Screwed


@dataclass(frozen=True)
class SunMotor:
    """A motor that stands on z = 0, and gives a peak `torque` to a sun on its shaft, whose `hub` is so thick.

    Its screws clamp `grip` of the housing.
    """

    bought: Motor
    torque: float
    hub: float
    grip: float = 4.0

    @property
    def plate(self) -> float:
        """The thickness of a wall in which its screws' heads are sunk."""
        return max(self.grip + self.bought.screw_size.head_height, self.bought.pilot_length + 2) + 1
