"""What a stage about one axis gives to the round casing and to its two shafts, whatever its type.

Power flows down the Z axis. A core's heights are mm above the top of its driven shaft.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import arc_minutes, newton_metres, newton_metres_per_arc_minute, pure
from gearwright.sizing.core.results import Findings
from gearwright.sizing.drivetrain.space.axes import Axis, Z
from gearwright.sizing.drivetrain.stage import Stage
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.play import Play
from gearwright.sizing.elements.joints.dowels import Dowel
from gearwright.sizing.elements.joints.screws import Screw
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.parts.fitting import FittingStep
from gearwright.sizing.parts.linked_sizes import Limits
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Corner, Shape, Step, Teeth, Turned
from gearwright.sizing.parts.shifting import raised

# What a core calls the pieces that others name, also within the words of its steps.
DRIVER, DRIVEN, CASING = "<driver>", "<driven>", "<casing>"
RUNNING_GAP = 1.0  # between what turns and the casing
MINUTES = 60 * 180 / math.pi  # of arc in a radian
STACK_GAP = 0.8  # likewise, along the axis of a printed stack
IDLE_TEETH = 0.004  # of the nominal torque, that it takes to start a stage in its lubricant: an estimate
_SLIGHT_EXCESS = 1.1


def standing(height: float, place: complex = 0j, angle: float = 0.0, way: int = 1) -> Axis:
    """An upright frame, or an inverted one, turned by so many degrees."""
    own_x = math.cos(math.radians(angle)), math.sin(math.radians(angle)), 0.0
    origin = round(place.real, 9) + 0.0, round(place.imag, 9) + 0.0, round(height, 9)
    return Axis(origin, Z if way > 0 else (0.0, 0.0, -1.0), own_x)


@dataclass(frozen=True)
class Anchor:
    """The member that stands still: a flange from `height` up, clamped between two bodies of the casing.

    The part has its z = 0 there, and is turned by `angle`°. Its first feature is the flange. No screw may
    come within the diameter `inside`. The `cavities` are kept free below it and above it, up to `ceiling`.
    The layout adds the `torque` in N·m that it holds with those above, and the `neck` that rises from it.
    """

    part: Part
    height: float
    thickness: float
    angle: float
    inside: float
    cavities: tuple[float, float]
    ceiling: float
    number: int = 0
    torque: float = 0.0
    neck: float = 0.0

    def face(self, way: int) -> float:
        """The height of its flange's lower (−1) or upper (1) face."""
        return round(self.height + self.thickness * (way > 0), 9)

    @property
    def bore(self) -> tuple[float, float, float]:
        """The diameter within its teeth or pins, and the heights between which that lies."""
        for each in self.part.shape:
            if isinstance(each, Teeth) and isinstance(each.gear, CylindricalGear):
                low = self.height + each.start
                return each.gear.tip_diameter, low, low + each.gear.face_width
        steps = (step for each in self.part.shape if isinstance(each, Bore) for step in each.steps)
        return min(step.diameter for step in steps), self.face(-1), self.face(1)

    @property
    def radius(self) -> float:
        """That of its flange."""
        first = self.part.shape[0]
        if isinstance(first, Teeth) and isinstance(first.gear, CylindricalGear):
            return first.gear.outside_diameter / 2
        assert isinstance(first, Turned)
        return first.steps[-1].diameter / 2

    def shaped(self, diameter: float) -> Shape:
        """Its shape with a flange of that diameter."""
        first, *rest = self.part.shape
        if isinstance(first, Teeth) and isinstance(first.gear, CylindricalGear):
            return replace(first, gear=replace(first.gear, rim_diameter=diameter)), *rest
        assert isinstance(first, Turned)
        *hub, flange = first.steps
        return replace(first, steps=(*hub, replace(flange, diameter=diameter))), *rest


@dataclass(frozen=True)
class Drive:
    """The sun or the eccentric, whose `shape` begins at `height`, and is not yet bored.

    It is "cut" on its shaft, "floating" in a splined sleeve, "keyed" in a `bore`, or on a "motor". A hub or
    a neck may rise from it within the diameter `root`. `forces` are N across it for each N·m, by height.
    """

    name: str
    shape: Shape
    material: Material
    height: float
    length: float
    root: float
    mounting: Literal["cut", "floating", "keyed", "motor"]
    forces: tuple[tuple[float, float], ...]
    least_rim: float = 0.0
    bore: float = 0.0
    notes: tuple[str, ...] = ()

    @property
    def top(self) -> float:
        return round(self.height + self.length, 9)


@dataclass(frozen=True)
class Head:
    """The top of the driven shaft: a `plate`, and the `shape` from z = 0 on it. Teeth need their `material`.

    For each N·m at the driver it takes `force` N across it at the height `arm`, and a `couple` in N·m.
    A plate that is not turned may be cut down to the hull of its `outline`.
    """

    plate: Step
    shape: Shape
    force: float
    arm: float
    material: Material | None = None
    notes: tuple[str, ...] = ()
    couple: float = 0.0
    outline: tuple[Corner, ...] = ()

    @property
    def bored(self) -> bool:
        """Whether its plate has a bore in its middle."""
        return any(isinstance(each, Bore) and each.start[2] <= 0 for each in self.shape)

    def features(self, top: float) -> Shape:
        """The shape on a plate whose top is at that height."""
        return raised(self.shape, top)


@dataclass(frozen=True)
class Loose:
    """Any other piece. It `turns` for one turn of the driver, on the piece that it `rides_on`, if any."""

    name: str
    item: Part | Bearing | Dowel | Screw
    frame: Axis
    rides_on: str | None = None
    turns: float = 0.0


class Through(NamedTuple):
    """The way through a loose piece between two heights. A bought one has its `limits`."""

    piece: str
    start: float
    end: float
    feature: str
    limits: Limits | None = None


class Face(NamedTuple):
    """A face that is reached from the one at `height` on a piece, `through` what lies on that."""

    piece: str
    height: float
    name: str
    through: tuple[Through, ...] = ()


class Gap(NamedTuple):
    """A chain of sizes up the axis. To its `least` comes the end float of the shaft that is `rising`."""

    name: str
    lower: Face
    upper: Face
    least: float
    most: float
    rising: str = ""


class Centres(NamedTuple):
    """Where a `holder` has the axis of a `pin` that is `loose` by so much, and the play of each mesh there.

    The axes of the `shafts` may lie off that of the member that stands still.
    """

    shafts: tuple[str, ...]
    holder: str
    pin: str
    distance: float
    loose: float
    meshes: Mapping[str, Play]
    feature: str = "from its axis to each pin's seat"


class Measures(NamedTuple):
    """At the output, with the input held: the least and most backlash in radians, and radians for each N·m.

    The efficiency from the output to the input is 0 or less if it self-locks. `drag` is the N·m that turn
    the idle input from the output.
    """

    backlash: tuple[float, float]
    compliance: float
    reverse_efficiency: float
    drag: float = 0.0

    @classmethod
    def of_shaft(cls, compliance: float, drag: float, play: float = 0.0) -> "Measures":
        """Those of a shaft or a joint."""
        return cls((play, play), compliance, 1.0, drag)

    def idling(self, torque: float, ratio: float) -> "Measures":
        """Those of this stage with the drag of its own teeth, which pass so many N·m from its input."""
        return self._replace(drag=IDLE_TEETH * torque * ratio / max(self.reverse_efficiency, 1e-9))

    def behind(self, before: "Measures", ratio: float = 1.0) -> "Measures":
        """Those of this stage, of that ratio, with others before it."""
        least, most = (own + other / ratio for own, other in zip(self.backlash, before.backlash, strict=True))
        reverse = max(self.reverse_efficiency, 0) * max(before.reverse_efficiency, 0)
        drag = self.drag + before.drag * ratio / max(self.reverse_efficiency, 1e-9)
        return Measures((least, most), self.compliance + before.compliance / ratio**2, reverse, drag)

    @property
    def of_train(self) -> Findings:
        """As a whole gearbox reports them."""
        torque = newton_metres(self.drag) if self.reverse_efficiency > 0 else "self-locking"
        return self.findings + Findings({"back_drive_torque": torque})

    @property
    def findings(self) -> Findings:
        """Backlash and stiffness."""
        least, most = (arc_minutes(MINUTES * each) for each in self.backlash)
        stiffness = newton_metres_per_arc_minute(1 / (MINUTES * self.compliance))
        return Findings(
            {"output_backlash": least, "output_backlash_most": most, "torsional_stiffness": stiffness}
        )

    def braking(self, load: Load, efficiency: float) -> Findings:
        """A warning if torque reverses in a stage whose output is rated at that efficiency."""
        excess = 1 / (efficiency * self.reverse_efficiency) if self.reverse_efficiency > 0 else 0.0
        warning = (
            f"It is rated as if its input always drove. While the input brakes, the same torque there puts "
            f"{excess:.2f} times as much on the output: if it does, raise that torque in the duty."
        )
        return Findings(warnings=(warning,) * (load.reversal > 0 and excess > _SLIGHT_EXCESS))

    @property
    def of_stage(self) -> Findings:
        """As a stage reports them, with a warning if it cannot be driven backwards."""
        warning = (
            "It self-locks: its output cannot drive it. Friction varies, so do not rely on that as a brake, "
            "and do not stop its input suddenly against an inertia."
        )
        values = {"reverse_efficiency": pure(max(self.reverse_efficiency, 0))}
        return self.findings + Findings(values, (), (warning,) * (self.reverse_efficiency <= 0))


@dataclass(frozen=True)
class Core:
    """All of one stage. `contacts` are pairs of pieces, with the driver's turns in which their play repeats.

    The steps `preparing` are done on the bench, and the `steps` in the casing, before the drive goes in.
    `churning` is kW in oil, for each mm²/s and rpm³ of the driver.
    """

    anchor: Anchor
    drive: Drive
    head: Head
    pieces: tuple[Loose, ...]
    contacts: tuple[tuple[str, str, float], ...]
    preparing: tuple[FittingStep, ...]
    steps: tuple[FittingStep, ...]
    gaps: tuple[Gap, ...]
    centres: Centres
    measures: Measures = field(compare=False)
    churning: float = 0.0
    plastic: bool = False


@dataclass(frozen=True)
class Tier:
    """Where a stage stands in a printed stack. Its core's anchor is then the whole of the casing round it.

    That reaches from a gap under the head's plate up to the ceiling, and no `wall` is thinner than given.
    The first stage is driven by a `motor`, or by a shaft with a `shoulder` of that diameter at the ceiling.
    The drive of one that is `stacked` reaches a gap higher, to the plate of the stage before.
    """

    number: int
    wall: float
    motor: Motor | None = None
    shoulder: float = 0.0
    stacked: bool = False

    def headroom(self, root: float) -> float:
        """Over a drive of that diameter, for a cone that prints without support, and the shoulder on it."""
        return round(0.4 + 0.55 * max(self.shoulder - math.floor(root), 0.0), 6) if self.shoulder else 0.0

    @property
    def reach(self) -> float:
        """Of the drive, above the ceiling."""
        return STACK_GAP * self.stacked


@dataclass(frozen=True)
class CoaxialStage(Stage):
    """A stage that runs in a round casing."""

    core: Core = field(repr=False)


def cores_of(stages: Sequence[Stage]) -> list[Core]:
    """Those of the stages that have one."""
    return [stage.core for stage in stages if isinstance(stage, CoaxialStage)]
