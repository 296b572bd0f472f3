"""What a housing is asked to hold, to keep clear and to bolt to. In mm, N, N·m and rpm.

Z is up, and every axis lies along X, Y or Z. A gearbox's parallel shafts run along Y.
"""

import math
from dataclasses import dataclass, field

from gearwright.sizing.drivetrain.coaxial import Anchor
from gearwright.sizing.drivetrain.losses import Heat
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import ORIGIN, Axis, Envelope
from gearwright.sizing.drivetrain.space.blocks import Block, Face, face_of
from gearwright.sizing.elements.bearings.bushes import Bush
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.seals import Seal
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.housings.mounts import BellLoad, SunMotor
from gearwright.sizing.parts.shapes import Vector


@dataclass(frozen=True)
class Opening:
    """A hole in a wall. Its `axis` points outwards, and depths count from its origin in the inner face."""

    name: str
    axis: Axis

    @property
    def face(self) -> Face:
        """The wall that it is in."""
        return face_of(self.axis.direction)


@dataclass(frozen=True)
class Passage(Opening):
    """A plain H7 hole for a guide. Outside the wall, nothing may come within `clear_diameter`."""

    diameter: float
    clear_diameter: float


@dataclass(frozen=True)
class Seat(Opening):
    """Where the housing carries a shaft. `forces` are the peak on the housing in each of its load cases.

    If `any_direction`, they may turn about the axis.
    """

    forces: tuple[Vector, ...]
    any_direction: bool = field(default=False, kw_only=True)

    @property
    def radial_force(self) -> float:
        """The greatest across the axis."""
        return max((math.hypot(*self.axis.own_vector(each)[:2]) for each in self.forces), default=0.0)

    @property
    def axial_force(self) -> float:
        """The greatest outwards."""
        return max(axes.dot(each, self.axis.direction) for each in (ORIGIN, *self.forces))


@dataclass(frozen=True)
class BushSeat(Seat):
    """The seat of a flanged bush, whose flange lies on the wall at depth 0."""

    bush: Bush


@dataclass(frozen=True)
class Cartridge:
    """A sleeve that is bolted into a wall, and holds both bearings of a shaft with an overhung `gear`.

    A `lip` holds the inner bearing at `depth`, which is negative inside the cavity. `moments` tilt the
    sleeve about the seat's origin, one for each of the seat's forces.
    """

    depth: float
    outside_diameter: float
    lip: float
    gear: Envelope
    moments: tuple[Vector, ...]


@dataclass(frozen=True)
class BearingSeat(Seat):
    """The seat of a rolling bearing, whose outer face is at `depth` and is stopped `end_float` beyond.

    A shaft that passes out has a land of `seal_diameter`; any other ends at the depth `shaft_end`.
    """

    bearing: Bearing
    shaft: int = 1
    depth: float = 0.0
    end_float: float = 0.0
    shaft_end: float = 0.0
    seal_diameter: float | None = None
    speed: float = 0.0
    cartridge: Cartridge | None = None
    bell: BellLoad | None = None
    """That of a motor, for whose bell the style must give one of its pieces a `bell_foot`."""
    sheltered: bool = False
    """Whether it lies in a pod, out of the other gears' splash."""

    @property
    def bore(self) -> float:
        """The diameter of the hole in the wall."""
        return (self.cartridge or self.bearing).outside_diameter

    @property
    def tilting_moment(self) -> float:
        """The greatest on its cartridge."""
        return max(math.hypot(*each) for each in self.cartridge.moments) if self.cartridge else 0.0

    def motor_covers(self, axis: Axis, diameter: float) -> bool:
        """Whether the motor on its bell stands before a thing of that diameter, which faces along `axis`."""
        if not self.bell or axis.direction != self.axis.direction:
            return False
        return math.hypot(*self.axis.own_point(axis.origin)[:2]) < (self.bell.diameter + diameter) / 2


@dataclass(frozen=True)
class MotorSeat(Seat):
    """Where a motor of that peak `torque` is screwed on. Its pinion lies `arm` within the wall."""

    motor: Motor
    torque: float
    arm: float

    def covers(self, other: BearingSeat) -> bool:
        """Whether the motor lies over any of that bearing."""
        apart = math.hypot(*self.axis.own_point(other.axis.origin)[:2])
        return other.face == self.face and apart < (self.motor.widest + other.bore) / 2 + 1


@dataclass(frozen=True)
class Interior:
    """The input of every style. A wall with an opening stays where that is; any other may move."""

    seats: tuple[BearingSeat, ...] = ()
    bushes: tuple[BushSeat, ...] = ()
    passages: tuple[Passage, ...] = ()
    envelopes: tuple[Envelope, ...] = ()
    """What turns, and must be kept clear by `clearance`."""
    clearance: float = 0.0
    cavity: Block = field(default_factory=lambda: Block("", ORIGIN, ORIGIN))
    """The least block that clears every envelope and takes in every seat's bore."""
    rings: tuple[Anchor, ...] = ()
    """The members of stages about Z that stand still, from the top."""
    seals: tuple[tuple[Seal, Axis], ...] = ()
    """Those of a round casing that holds oil, from the top. Each frame is at the side that faces the oil."""
    motor: SunMotor | None = None
    motor_seats: tuple[MotorSeat, ...] = ()
    masses: tuple[tuple[float, Vector], ...] = ()
    """What it carries, as kg at points, for a style that balances the whole on a lifting eye."""
    torque: float = 0.0
    moment: float = 0.0
    side_force: float = 0.0
    """With `torque` and the bending `moment`, the greatest that its mounting must hold."""
    heat: Heat = field(default_factory=Heat)
    """The losses that it must shed."""
    plastic_gears: bool = False
    print_allowance: float = 0.0
    """What a printed housing takes off the wall of each bore."""
    printed: bool = field(default=False, kw_only=True)
    """Whether it is to need no support on a printer."""
