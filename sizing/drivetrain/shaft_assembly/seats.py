"""What sits on a shaft: a bearing, a hub, or teeth that are cut on it. In mm and N."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from gearwright.sizing.core.quantities import Quantity, degrees, radians
from gearwright.sizing.core.results import Findings
from gearwright.sizing.drivetrain.shaft_assembly.hubs import (
    Joint,
    JointDuty,
    first_joint,
    hub_fillet,
    longest_keys,
    neck_diameter,
)
from gearwright.sizing.elements.bearings.bushes import SHAFT_FIT, Bush
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.factors import BearingFactors
from gearwright.sizing.elements.bearings.mounting import shaft_seat
from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.elements.joints.keys import Key, KeyStandard
from gearwright.sizing.elements.shafts.finishing import relieved
from gearwright.sizing.elements.splines.involute import Spline
from gearwright.sizing.parts.shapes import Step, Teeth, Toothed

Retainer = Literal[
    "ring",  # a retaining ring behind it
    "rings",  # the same, and a second before it where no shoulder is high enough
    "spacer",  # a tube that reaches to the next part outwards
    "bush",  # such a tube in one with a journal, on which the part runs loose
    "screw",  # a screw and a washer on the shaft's end
    "machine",  # something that is not on the shaft, such as a cover
    "none",
]

_SMALL_STOCK = (8, 10, 12, 14, 15, 16, 17, 18, 20, 22, 25, 28, 30, 32, 35, 38, 40, 42, 45, 48)
STOCK_DIAMETERS = tuple(map(float, (*_SMALL_STOCK, *range(50, 121, 5), *range(130, 221, 10))))
CHAMFER = 0.5
SPLINE_RECESS = 1.0  # of a shaft's teeth within their hub, so that a spacer bears on the hub alone
# The slope in radians that a bearing stands without losing life.
BEARING_SLOPES = {
    "deep-groove": 0.003,
    "angular-contact": 0.0012,
    "tapered": 0.0012,
    "cylindrical": 0.0012,
    "needle": 0.0005,
    "thrust": 0.0005,
}
_CUTTER_OVERRUN = 2.0  # past a bevel's toe, along the root cone


@dataclass(frozen=True)
class Seat:
    """One `step` of a shaft from the height `start`, and the part on it. `name` is the report's."""

    name: str
    start: float
    step: Step
    way: int = 0
    """The end that its part goes on from: −1 or 1. With 0 it is solid with the shaft's core."""
    retainer: Retainer = "machine"
    """What holds its part from that side."""
    ring_thrust: float | None = None
    """A force on its ring that the load cases do not show."""
    lead: Step | None = None
    """The length that its part passes over, such as a seal's land; by default a sliding fit in its bore."""
    collar: float | None = None
    """The diameter of a shoulder of its own, where it lies next to the core."""
    shift: float = 0.0
    """From the middle of the step to that of its part."""
    load_shift: float = 0.0
    """From the middle of its part to where that is rated."""
    is_end: bool = False
    """Whether it stands out of the machine, for the user's own hub."""

    support: int = 0
    """Its number among the shaft's supports, from 1. One with no bearing or bush is a bare journal."""
    bearing: Bearing | None = None
    bush: Bush | None = None
    facing: int = 1
    """1 if a bush's flange, or the thrust face of a bearing's outer ring, is towards −Z; else −1."""
    locating: bool = False
    """Whether it takes the shaft's thrust before any other radial support."""
    thrust: float = 0.0
    """The least axial force that it is rated for, whatever the load cases show."""
    max_slope: Quantity | None = None
    bearing_factors: BearingFactors | None = None

    joint: Joint | None = None
    joint_rating: Findings = field(default_factory=Findings, compare=False)
    key_offset: float | None = None
    """From `start` to a parallel key; by default the key lies in the middle."""
    joint_duty: JointDuty | None = None
    number: int = 0
    """Of its hub among the loads of a `FreeShaft`, from 1."""

    teeth: Teeth | None = None
    necks: tuple[float, float] = (0.0, 0.0)
    """The thickest shaft that the cutter of the teeth clears, below and above them."""
    run_out: float = 0.0
    """The length of each neck."""
    root_factor: float = 1.8
    """The stress concentration Kt at the roots of its teeth, which is an estimate."""

    @property
    def diameter(self) -> float:
        return self.step.diameter

    @property
    def end(self) -> float:
        return self.start + self.step.length

    @property
    def middle(self) -> float:
        """The height of its part's middle."""
        return self.start + self.step.length / 2 + self.shift

    @property
    def at(self) -> float:
        """The height at which its part is rated."""
        return round(self.middle + self.load_shift, 9)

    @property
    def load_center(self) -> float:
        """Where a support carries the shaft. A paired bearing's load line leans away from its back."""
        lean = self.bearing.load_center - self.bearing.width / 2 if self.bearing and self.paired else 0.0
        return self.at + self.facing * lean

    @property
    def shoulder(self) -> float:
        """The height that its part is pushed up to."""
        return self.face(-self.way)

    @property
    def key(self) -> Key:
        """Its joint, where that is known to be a parallel key."""
        assert isinstance(self.joint, Key)
        return self.joint

    @property
    def joint_start(self) -> float:
        """Where its key or spline begins. A spline leaves its neck towards the shoulder."""
        assert self.joint
        if isinstance(self.joint, Spline):
            recess = SPLINE_RECESS * (self.retainer == "spacer")
            return self.end - recess - self.joint.length if self.way > 0 else self.start + recess
        if self.key_offset is not None:
            return self.start + self.key_offset
        # A keyseat that just touched the relief's edge would pinch the seat's face to a point.
        spare = (self.step.length - self.joint.length) / 2 - relieved(self.step).undercut_width
        return self.middle - self.joint.length / 2 + (self.way or 1) * 0.5 * (abs(spare) < 0.1)

    @property
    def paired(self) -> bool:
        """Whether its bearing needs another set against it."""
        return bool(self.bearing and self.bearing.paired)

    @property
    def axial_only(self) -> bool:
        """Whether it is a thrust bearing's, and so no support for the beam."""
        return bool(self.bearing and self.bearing.type == "thrust")

    @property
    def pass_diameter(self) -> float:
        """The thickest shaft that the part slides over on its way here."""
        return neck_diameter(self.joint) if isinstance(self.joint, Spline) else self.diameter

    @property
    def least_shoulder(self) -> float:
        """The least diameter that stops the part."""
        return self.bearing.shaft_shoulder if self.bearing else self.diameter + 2 * self.step.fillet + 2

    @property
    def greatest_shoulder(self) -> float:
        """The greatest diameter that touches nothing but a bearing's inner ring."""
        if not self.bearing:
            return math.inf
        return max(self.bearing.inner_ring_diameter, math.ceil(self.least_shoulder))

    def stop_face(self, side: int) -> float:
        """The height at which a housing stops its bearing on that side: at its face, or behind a flange."""
        flange = self.bearing.flange_width if self.bearing else 0.0
        return self.face(-side) + side * flange if flange else self.face(side)

    def face(self, side: int) -> float:
        """The height of its lower (−1) or upper (1) end."""
        return self.end if side > 0 else self.start


def support_seat(number: int, start: float, step: Step, **more: Any) -> Seat:
    """The seat of a support. `more` are further fields of the seat, here and below."""
    return Seat(f"supports.{number}", start, step, support=number, **more)


def bearing_seat(number: int, bearing: Bearing, start: float, chamfer: float = 0.3, **more: Any) -> Seat:
    """A rolling bearing from the height `start`."""
    step = shaft_seat(bearing, bearing.width, chamfer, "h6" if bearing.type == "thrust" else "k6")
    return support_seat(number, start, step, bearing=bearing, **more)


def bearing_slope(bearing: Bearing, *, in_degrees: bool = False) -> Quantity:
    """The slope of the shaft that a bearing stands. A slope is reported in the unit of its limit."""
    slope = BEARING_SLOPES[bearing.type]
    return degrees(math.degrees(slope)) if in_degrees else radians(slope)


def journal(bush: Bush, length: float, label: str, fillet: float = 0.0) -> Step:
    """The ground step that turns in a bush."""
    return Step(
        bush.bore, length, label, SHAFT_FIT, fillet=fillet, chamfer=CHAMFER, role="journal", roughness=0.4
    )


def hub_step(diameter: float, length: float, label: str, chamfer: float = 0.0) -> Step:
    """The step under a hub that is pushed on by hand or with light blows."""
    return Step(diameter, length, label, "k6", fillet=hub_fillet(diameter), chamfer=chamfer, role="hub seat")


def with_longest_key(seat: Seat, duty: JointDuty, room: float, standard: KeyStandard = "DIN 6885") -> Seat:
    """The seat with the longest useful key within `room`, or two if one will not do."""
    key, rating = first_joint(longest_keys(seat.diameter, room, standard), duty)
    return replace(seat, joint=key, joint_rating=rating, joint_duty=duty)


def seal_land(diameter: float) -> Step:
    """The `lead` of a bearing beyond which the shaft leaves its housing through a lip seal."""
    return Step(diameter, 0, "seal land", "h8", chamfer=CHAMFER, role="seal land", roughness=0.8)


def spline_core(spline: Spline) -> Step:
    """The step that a spline's teeth cover."""
    return Step(spline.root_diameter - 0.1, spline.length, "spline", role="spline")


def toothed_seat(name: str, teeth: Teeth, run_out: float = 0.0, **more: Any) -> Seat:
    """Teeth that are cut on the shaft, with the metal under their roots."""
    gear = teeth.gear
    back = front = toe = core_diameter(gear)
    step = Step(round(front - 0.1, 3), gear.face_width)
    if isinstance(gear, BevelGear):
        back, toe = 2 * gear.back_outline[0][0], front - 2 * _CUTTER_OVERRUN * math.sin(gear.tooth.root)
        step = replace(
            step, diameter=round(back - 0.1, 3), length=gear.bore_length, end_diameter=step.diameter
        )
    below, above = (math.floor(2 * (root - 0.3)) / 2 for root in (back, toe))
    return Seat(name, teeth.start, step, teeth=teeth, necks=(below, above), run_out=run_out, **more)


def core_diameter(gear: Toothed) -> float:
    """The thickest shaft that lies wholly under the teeth."""
    return 2 * gear.front_outline[0][0] if isinstance(gear, BevelGear) else gear.root_diameter


def next_diameter(diameter: float) -> float:
    """The seat that follows on a shaft: a usual size, at least 2 mm thicker."""
    return next((size for size in STOCK_DIAMETERS if size >= diameter + 2), diameter + 10)
