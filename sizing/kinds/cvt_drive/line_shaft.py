"""A shaft in two pillow blocks, sized as the kinds `shaft` and `bearing-housing` are, for several load cases.

Positions are mm along Z of the whole drive, and forces are x + iy in N.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import MaterialChoice
from gearwright.sizing.core.quantities import mm, newtons
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import room
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.design import FreeShaft, ShaftDuty, ShaftLoad, Support
from gearwright.sizing.drivetrain.shaft_assembly.duty import LoadCase
from gearwright.sizing.drivetrain.shaft_assembly.growth import lightest_shaft, no_outline
from gearwright.sizing.drivetrain.shaft_assembly.options import design_duty, seat_options, seat_sizes
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat
from gearwright.sizing.drivetrain.shaft_assembly.supports import support_loads
from gearwright.sizing.drivetrain.space.axes import UPRIGHT, Axis
from gearwright.sizing.elements.bearings.catalogue import standard_bearings
from gearwright.sizing.elements.joints.keys import INCH
from gearwright.sizing.elements.joints.retaining_rings import retaining_rings
from gearwright.sizing.elements.shafts.beam import Load
from gearwright.sizing.housings.bearing_unit.keys import BearingUnitKeys
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.housings.pillow_block.style import PillowBlock
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.kinds.cvt_drive.design import BearingPair, CvtDriveDesign

_END = 9.0  # mm of shaft beyond its outermost part, for a retaining ring
_LEAST_GAP = 0.5  # mm
_CRITICAL_RATIO = 1.5  # over the top speed
_BLOCK_SAFETY = 2.0
_THIN = ("68", "69")  # series whose blocks leave no room for the shaft's shoulders and rings
_SLIDING = "g6"  # under a bought pulley, which is pushed on by hand


@dataclass(frozen=True)
class Hub:
    """What sits on a shaft from `start` to `end`, loaded in the plane z = `plane`, with its mass in kg.

    `reach` is the radius of that mass. One that is `solid` with the shaft has no seat and no key.
    """

    name: str
    start: float
    end: float
    plane: float
    mass: float
    reach: float
    bore: float | None = None
    solid: bool = False
    material: MaterialChoice = "AISI 1045"

    @property
    def in_inches(self) -> bool:
        """Whether its bore is whole sixteenths of an inch, from half an inch on. No ring suits such a one."""
        bore = self.bore or 0.0
        return bore >= INCH / 2 and abs(math.remainder(bore, INCH / 16)) < 1e-3

    @property
    def overrun(self) -> float:
        """How far the shaft goes on past it, if it is outermost."""
        return 0.0 if self.in_inches else _END


@dataclass(frozen=True)
class Case:
    """The force and torque (N·m) on each hub that is loaded, by name, at a speed in rpm."""

    speed: float
    loads: Mapping[str, tuple[complex, float]]


@dataclass(frozen=True)
class Plan:
    """A shaft to be sized. Its collar follows the first support; `block_room` is the width for a block."""

    hubs: tuple[Hub, ...]
    supports: tuple[float, float]
    block_room: float
    cases: tuple[Case, ...]
    top_speed: float
    bearings: BearingPair | None
    collar: float | None = None

    @property
    def start(self) -> float:
        """Where the shaft begins."""
        return min(hub.start - hub.overrun for hub in self.hubs)

    def load(self, hub: Hub, case: Case) -> Load:
        """On the shaft at the hub's middle, with the moment of the force about that."""
        middle, (force, torque) = (hub.start + hub.end) / 2, case.loads.get(hub.name, (0j, 0.0))
        couple = 1j * force * (hub.plane - middle) / 1000
        return Load(middle - self.start, (force.real, force.imag, 0.0), torque, (couple.real, couple.imag))


@dataclass(frozen=True)
class LineShaft:
    """The shaft, whose own z = 0 lies at `start`, and its blocks."""

    shaft: ShaftAssembly
    start: float
    housings: tuple[Housing, ...]


def size_line_shaft(design: CvtDriveDesign, plan: Plan) -> tuple[LineShaft | None, Findings]:
    """The lightest shaft that bears every case, and a block for each of its bearings."""
    keys, names = _free_shaft(design, plan), [hub.name for hub in plan.hubs]
    catalogue = [e for e in standard_bearings() if plan.bearings or not e.designation.startswith(_THIN)]
    options = seat_options(keys, names, catalogue)
    if any(seats[0].bearing and seats[0].bearing.type != "deep-groove" for seats in options):
        raise DesignError("supports", "pillow blocks need deep-groove bearings", "Give such bearings")
    screwed = {hub.name for hub in plan.hubs if hub.in_inches}
    options = [[_screwed(seat) if seat.name in screwed else seat for seat in seats] for seats in options]
    cases = tuple(
        LoadCase(tuple(plan.load(hub, case) for hub in plan.hubs), case.speed, 60 * case.speed * design.life)
        for case in plan.cases
    )
    top = plan.top_speed
    duty = replace(
        design_duty(keys, names), cases=cases, top_speed=top, min_critical_speed=_CRITICAL_RATIO * top
    )
    found = lightest_shaft(keys, options, duty)
    if found is None:
        return None, no_outline("Leave the bearings, bores or freewheels out")
    shaft, housings = found.shaft, []
    findings = found.findings + seat_sizes(shaft) + Findings({"length": mm(shaft.length)})
    for seat, *loads in zip(
        shaft.supports, *(support_loads(shaft, case.loads) for case in cases), strict=True
    ):
        force = max(abs(load.radial) for load in loads)
        housing = _block(design, shaft, seat, force)
        housings.append(housing)
        findings += (housing.findings.about("housing") + Findings({"radial_force": newtons(force)})).under(
            seat.name
        )
        findings += _block_room(plan, seat, housing)
    return LineShaft(shaft, plan.start, tuple(housings)), findings


def _screwed(seat: Seat) -> Seat:
    return replace(seat, step=replace(seat.step, fit=_SLIDING), retainer="screw")


def _free_shaft(design: CvtDriveDesign, plan: Plan) -> FreeShaft:
    """Where things sit, and the greatest torque on each key."""
    loads = (
        ShaftLoad(
            at=(hub.start + hub.end) / 2 - plan.start,
            torque=max((plan.load(hub, case).torque for case in plan.cases), key=abs),
            hub_length=None if hub.solid else hub.end - hub.start,
            diameter=hub.bore,
            joint="none" if hub.solid else "key",
            keys=None if hub.solid else 1,
            key_standard="ASME B17.1" if hub.in_inches else None,
            hub_material=hub.material,
            mass=hub.mass,
            inertia=hub.mass * (hub.reach / 1000) ** 2 / 2,
        )
        for hub in plan.hubs
    )
    end = max(plan.supports[1] + plan.block_room / 4 + _END, *(hub.end + hub.overrun for hub in plan.hubs))
    return FreeShaft(
        kind="shaft",
        material=design.shafts.material,
        min_safety=design.shafts.min_safety,
        length=round(end - plan.start, 9),
        collar_at=plan.supports[0] - plan.start + plan.block_room / 2,
        collar_diameter=plan.collar,
        supports=tuple(
            Support(at=at - plan.start, bearing=bearing, type=None if bearing else "deep-groove")
            for at, bearing in zip(plan.supports, plan.bearings or (None, None), strict=True)
        ),
        loads=tuple(loads),
        duty=ShaftDuty(peak_factor=design.peak_factor),
    )


def _block(design: CvtDriveDesign, shaft: ShaftAssembly, seat: Seat, force: float) -> Housing:
    """In the shaft's frame, with Y up. Its mouth faces the middle of the shaft, which is thickest there."""
    assert seat.bearing
    way = -1 if seat.support == 1 else 1
    axis = Axis((0, 0, seat.face(way)), (0, 0, way), (-way, 0, 0))
    forces = ((design.peak_factor * force, 0, 0),)
    loaded = BearingSeat("block", axis, forces, seat.bearing, any_direction=True)
    steps = tuple(UPRIGHT.cylinder("shaft", start, end, step.diameter) for start, end, step in shaft.spans())
    keys = BearingUnitKeys(material=design.shafts.housing_material)
    try:
        if seat.bearing.outside_diameter not in retaining_rings("bore"):
            raise DesignError("", "no retaining ring fits its bearing", "Give another bearing")
        return PillowBlock(Interior((loaded,), envelopes=steps), keys, _BLOCK_SAFETY).size()
    except DesignError as error:
        raise DesignError(seat.name, f"it can have no pillow block: {error.cause}", error.remedy) from None


def _block_room(plan: Plan, seat: Seat, housing: Housing) -> Findings:
    name, method = f"block_{seat.support}", "gap from the shaft to its block"
    findings = room(f"{name}_bore", housing.running_gap, _LEAST_GAP, method, "Give a larger bearing")
    width, method = housing.block.sides[2], "the room along the shaft, against the block's width"
    return findings + room(f"{name}_width", plan.block_room + 10, width, method, "Give a narrower bearing")
