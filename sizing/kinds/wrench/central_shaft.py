"""The central shaft: the sun at its front, the worm wheel at its rear, and a bush at each of three places.

Its z is the wrench's, from the sockets' mouths. Units: mm, N, N·m.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing, held_or
from gearwright.sizing.drivetrain.shaft_assembly.assembly import ShaftAssembly
from gearwright.sizing.drivetrain.shaft_assembly.duty import AssemblyDuty, LoadCase
from gearwright.sizing.drivetrain.shaft_assembly.layout import lay_out
from gearwright.sizing.drivetrain.shaft_assembly.rating import rate_assembly
from gearwright.sizing.drivetrain.shaft_assembly.seats import Seat, journal, support_seat, toothed_seat
from gearwright.sizing.elements.bearings.bushes import Bush
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.gears.worm.gear import WormPair
from gearwright.sizing.elements.shafts.beam import Load, load_at_point
from gearwright.sizing.elements.shafts.strength import section_safety
from gearwright.sizing.kinds.wrench.design import WrenchDesign
from gearwright.sizing.kinds.wrench.elements import (
    END_FLOAT,
    GRIP_DIAMETER,
    bush_bores,
    bush_drag,
    bushes_of_bore,
    shaft_service,
    web_recesses,
)
from gearwright.sizing.kinds.wrench.seized import first_bearing, needed_reserve
from gearwright.sizing.kinds.wrench.spindle import Spindle
from gearwright.sizing.kinds.wrench.spur_train import SpurTrain, mesh_data
from gearwright.sizing.kinds.wrench.wheel import Wheel, size_wheel
from gearwright.sizing.kinds.wrench.worm_search import WormForces, break_away_forces
from gearwright.sizing.parts.shapes import Bore, Shape, Step, Teeth

_SEATS = (20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70)
_SUN_AHEAD = 0.5  # of the planets at rest
_SUN_FLOAT = 0.6  # ahead of its thrust face
_LEAST_WALL = 1.0
# The shaft and the wheel are rated with this much in hand for the bushes' friction, which follows from them.
FRICTION_ALLOWANCE = 1.06
_REPORT_NAMES = {
    f"supports.{n}.bush": f"{name}_bush" for n, name in enumerate(("front", "middle", "rear"), 1)
}


@dataclass(frozen=True)
class Layout:
    """The shaft, its lightening bore, its wheel, and its bushes (front, middle, rear)."""

    shaft: ShaftAssembly
    bore: float
    wheel: Wheel
    wheel_plane: float
    bushes: tuple[Bush, Bush, Bush]


@dataclass(frozen=True)
class CentralShaft:
    """`wheel_torque` includes the bushes' friction; `bush_forces` are their greatest radial loads."""

    layout: Layout
    wheel_torque: float
    bush_forces: tuple[float, ...]
    findings: Findings


def size_central_shaft(
    design: WrenchDesign, train: SpurTrain, spindle: Spindle, worms: WormPair, gap: float, spread: float
) -> CentralShaft:
    """The lightest shaft and wheel for the sun's torque. The hub is `gap` or more behind the spindles.

    `spread` lengthens the hub, so that its two bushes bear the wheel's couple with less force and friction.
    """
    torque, needed = FRICTION_ALLOWANCE * train.sun_torque, needed_reserve(design, spindle.overload)
    forces = break_away_forces(worms, torque)
    roomy = [seat for seat in _SEATS if seat >= 2 * (design.sun.bore or 0)] or _SEATS[-1:]
    seats = held_or(design.sun.seat_diameter, roomy)
    wheels = [
        size_wheel(design, worms.wheel, seat, torque, forces.tangential, needed, spread) for seat in seats
    ]
    # A hub much longer than its bore costs more bronze than a thicker shaft costs steel.
    sound = sorted((w for w in wheels if w.findings.ok), key=lambda w: w.key.length > 1.35 * w.seat)
    layouts = (
        _lay_out(design, train, spindle, wheel, section, gap, forces.tangential)
        for wheel in sound[:3] or [first_passing(wheels)]
        for section in _sections(design, train.pair, wheel, torque, needed)
    )
    return first_bearing((_rated(design, train, worms, forces, layout) for layout in layouts), needed)


def _sections(
    design: WrenchDesign, pair: CylindricalPair, wheel: Wheel, torque: float, reserve: float
) -> Iterator[tuple[float, float]]:
    """The body's diameter and the rear end's bore, lightest first. The body stays within the sun's root."""
    thickest = math.floor(min(pair.pinion.root_diameter - 0.5, wheel.seat - 1))
    widest_bore = min(wheel.seat - 2 * wheel.key.section.shaft_depth, wheel.seat - 5) - 2 * _LEAST_WALL
    if design.sun.bore is not None and design.sun.bore > widest_bore:
        raise DesignError("sun.bore", "leaves the central shaft no wall", f"Use {widest_bore:g} at most")
    strength = material(design.sun.material).yield_strength
    # Start from what the torque alone needs beside a mild notch.
    needed = 1.2 * max(design.rating.min_shaft_safety, reserve)
    strong = [size for size in range(8, thickest) if section_safety(0, torque, size, 0, strength) >= needed]
    for bore in held_or(design.sun.bore, (math.floor(wheel.seat / 2), 0)):
        yield from ((body, bore) for body in (*strong[:2], *strong[3:4], thickest))


def _wheel_plane(design: WrenchDesign, spindle: Spindle, wheel: Wheel, gap: float) -> float:
    """Far enough back for the crank to pass the car, and for the neck to be bolted."""
    operator = design.operator
    swing = design.center_cap.height + operator.hand_clearance + GRIP_DIAMETER / 2 + operator.crank_length
    nearest = spindle.inside[1] + gap + wheel.hub_length / 2
    return math.ceil(max(nearest, swing if operator.full_turn else 0))


def _lay_out(
    design: WrenchDesign,
    train: SpurTrain,
    spindle: Spindle,
    wheel: Wheel,
    section: tuple[float, float],
    gap: float,
    thrust: float,
) -> Layout:
    """The wheel's hub runs between two bushes' flanges, so that the worm's case centres it on the worm.

    Either of those takes the wheel's `thrust`. `section` is the body's diameter and the rear end's bore.
    """
    sun, plane = train.pair.pinion, _wheel_plane(design, spindle, wheel, gap)
    heavy = wheel.seat >= 45
    fronts = (bushes_of_bore(size)[heavy] for size in (25, 20, 18, 16, 15, 14, 12)[not heavy :])
    front = next(bush for bush in fronts if bush.flange_diameter <= sun.root_diameter - 1)
    middle = bushes_of_bore(min(size for size in bush_bores() if size >= wheel.seat))[0]
    rear = bushes_of_bore(max(size for size in bush_bores() if size <= wheel.seat - 2))[0]
    floor, hub_start = spindle.inside[0], plane - wheel.hub_length / 2
    thrust_face, play = floor + front.flange_thickness + _SUN_FLOAT, END_FLOAT / 2
    sun_start = spindle.origin + spindle.planet_start - _SUN_AHEAD
    front_step = journal(front, front.length + _SUN_FLOAT, "front journal", 0.8)
    middle_step = journal(middle, middle.length + 2, "middle journal")
    wheel_step = Step(
        wheel.seat, wheel.hub_length, "wheel's seat", "h6", fillet=0.3, chamfer=0.3, role="hub seat"
    )
    rear_step, rear_start = journal(rear, rear.length, "rear journal", 1), hub_start + wheel.hub_length
    face_step = Step(front.flange_diameter, sun_start - thrust_face, "thrust face", role="shoulder")
    middle_start = hub_start - middle_step.length
    seats = (
        support_seat(
            1, thrust_face - front_step.length, front_step, bush=front, facing=-1, shift=-_SUN_FLOAT / 2
        ),
        Seat("thrust face", thrust_face, face_step),
        toothed_seat("sun", Teeth(sun, sun_start, mesh_data(design, train, 0))),
        support_seat(2, middle_start, middle_step, bush=middle, facing=-1, shift=1 - play, thrust=thrust),
        Seat("wheel", hub_start, wheel_step, way=1, joint=wheel.key),
        support_seat(3, rear_start, rear_step, way=1, bush=rear, shift=play, thrust=thrust, locating=True),
    )
    (body, bore), end = section, seats[-1].end
    shaft = lay_out(material(design.sun.material), seats, Step(body, 0, "body", fillet=3))
    features: Shape = web_recesses(
        sun, sun_start, [max(1.5 * body, front.flange_diameter + 2)], max(1.5 * body, middle.bore + 2)
    )
    if bore:
        lightening = Step(bore, math.floor(min(end - hub_start, 5 * bore)), "lightening")
        features += (Bore((lightening,), (0, 0, end), (0, 0, -1)),)
    return Layout(replace(shaft, features=features), bore, wheel, plane, (front, middle, rear))


def _rated(
    design: WrenchDesign, train: SpurTrain, worms: WormPair, forces: WormForces, layout: Layout
) -> CentralShaft:
    """The planets' forces cancel while all the nuts hold, and push hardest when half of them in a row do."""
    count, plane = design.nuts.count, layout.wheel_plane

    def loosening(held: int) -> LoadCase:
        """With `held` neighbouring nuts. The worm is at +Y, and turns the wheel clockwise."""
        tooth_force = 2000 * train.sun_torque / count / train.pair.pinion.base_diameter
        unbalanced = tooth_force * math.sin(math.pi * held / count) / math.sin(math.pi / count)
        thrust, separating, driving = (force * held / count for force in forces)
        mesh = load_at_point((0, worms.wheel.pitch_diameter / 2, plane), (driving, -separating, thrust))
        loads = (
            Load(plane, mesh.force, couple=mesh.couple),
            Load(plane + layout.wheel.key.length / 2, torque=mesh.torque),
            Load(layout.shaft.seat("sun").at, (unbalanced, 0.0, 0.0), -mesh.torque),
        )
        return LoadCase(loads, revolutions=design.cycles * train.pair.ratio)

    cases = loosening(count), loosening(count // 2)
    duty = AssemblyDuty(cases, shaft_service(design), report_names=_REPORT_NAMES)
    rated = rate_assembly(layout.shaft, duty)
    radial = [each.beam.radial_forces for each in rated.strengths]
    loaded = zip(layout.bushes, radial[0], (0.0, 0.0, forces.tangential), strict=True)
    torque = train.sun_torque + sum(bush_drag(design, *each) for each in loaded)
    findings = (rated.findings.under("central_shaft") + layout.wheel.findings).about("sun's shaft")
    return CentralShaft(layout, torque, tuple(map(max, *radial)), findings)
