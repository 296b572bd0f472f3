"""An offset stage on a printed casing: its wheels, its far shaft or motor, and the arm that carries that.

Both wheels lie outside an end plate, and are printed on their outer faces. Heights are mm outwards from that
plate's inner face, and each wheel's own Z points inwards. Forces are N, and torques N·m.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import GRAVITY, degrees, mm, newton_metres, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.selection import first_passing, room
from gearwright.sizing.drivetrain.coaxial import STACK_GAP
from gearwright.sizing.drivetrain.space.axes import Z
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.joints.fastening import Screwed
from gearwright.sizing.elements.joints.inserts import THREADS, Insert, insert_for, rate_inserts
from gearwright.sizing.elements.joints.screws import Screw, screw_size
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import rim_on
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.printed.casing import Arm, Casing, nose_diameter, sliding_plate
from gearwright.sizing.kinds.gearbox.printed.offset_stages import MOST_TILT, ON_SHAFT, RUN_OUT, Pairing, Wheel
from gearwright.sizing.kinds.gearbox.printed.rotors import on_motor
from gearwright.sizing.kinds.gearbox.printed.shafts import PrintedShaft, Pull, ShaftLoad, numbered_shaft
from gearwright.sizing.kinds.gearbox.printed.stage_types import Room
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import OnMotor, load_factors, motor_findings
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Hexagon, Holes, Shape, Step, Teeth, Turned, Vector
from gearwright.sizing.parts.shifting import raised
from gearwright.sizing.stages.belt.sizing import BeltDrive

_OFF_COLLAR = 0.5  # from the near wheel to the shoulder of its hexagon
_FLOOR, _SUNK = 2.4, 6.0  # under the head of its screw; and that with the head, roughly
_LEAST_RELIEF = 8.0  # on the diameter
_BESIDE = 2.0  # between the casing and what stands beside it
_MOUNTING = 4.0  # of the output's nose beyond its cover, for the plate that the reducer is screwed to
_DEEPEST, _THICKER = 80.0, 0.4  # of a shaft's arm; and the steps of a motor's
_FRICTION = 0.2  # of steel on a print: an estimate
_JOINT_SCREWS = 6


class Ends(NamedTuple):
    """The `numbers` of the near and the far shaft, and the far one's load.

    The near one is `made_of` that, and has an `inner` load from the stack.
    """

    numbers: tuple[int, int]
    far_load: Load
    made_of: Material
    inner: ShaftLoad


class Carried(NamedTuple):
    """An offset stage on its shafts. `arm` carries the far one, unless that is the user's own."""

    pairing: Pairing
    leads: bool
    ends: Ends
    near: PrintedShaft
    arm: Arm | None
    findings: Findings

    @property
    def far(self) -> Motor | PrintedShaft | None:
        return self.arm.carries if self.arm else None

    @property
    def wheels(self) -> tuple[Wheel, Wheel]:
        """The near one, and the far one."""
        driver, driven = self.pairing.wheels
        return (driven, driver) if self.leads else (driver, driven)


class Placed(NamedTuple):
    """A wheel with its z = 0 at a `height`, turned by `angle`° about its own Z."""

    part: Part
    height: float
    angle: float


@dataclass(frozen=True)
class Outrigger:
    """The stage of that `number` as it is built. The outer edge of its faces lies at the height `face`.

    The near wheel is held by a `screw`, sunk by `seat`. A far wheel that is the output has inserts at its
    `points`. The near wheel makes so many `turns` about the casing's Z for one of the input, and has up to
    that `play` in radians on its hexagon.
    """

    number: int
    carried: Carried
    face: float
    near: Placed
    far: Placed
    screw: Screwed
    seat: float
    turns: float
    play: float
    insert: Insert | None = None
    points: tuple[Vector, ...] = ()

    @property
    def far_turns(self) -> float:
        """Those of the far wheel, likewise."""
        own = self.carried.pairing.turns
        return self.turns / own if self.carried.leads else self.turns * own


def carry(
    design: GearboxDesign,
    pairing: Pairing,
    ends: Ends,
    motor: Motor | None,
    inside: float,
    plate: float,
) -> Carried:
    """Its shafts, and the shallowest arm that holds them in line.

    The stack's stages lie `inside` that diameter, and the end `plate` is at least so thick.
    """
    leads, tables = ends.numbers[1] < ends.numbers[0], design.shafts or ()
    least = plate + (1.0 if leads else _MOUNTING)
    near, far = pairing.wheels[:: -1 if leads else 1]
    keys, number, plastic = tables[ends.numbers[0] - 1], ends.numbers[0], material(design.housing.material)
    for key in ("end", "radial_force", "tilting_moment", "thrust"):
        if getattr(keys, key) not in (getattr(ShaftKeys(), key), "hex"):
            cause = f"{near.name} sits on this shaft's hexagon"
            raise DesignError(f"shafts.{number}.{key}", cause, "Leave it out")
    inward = max(near.flanges[1], RUN_OUT)
    length = max(math.ceil(_OFF_COLLAR + inward + pairing.width + near.flanges[0] - _SUNK), 12.0)
    keys = keys.model_copy(update={"end": "hex", "end_length": keys.end_length or float(length)})

    def pull(wheel: Wheel, height: float, beyond_end: bool = False) -> Pull:
        return Pull(pairing.force, pairing.thrust, pairing.thrust * wheel.outside / 2000, height, beyond_end)

    def near_shaft(on_it: Pull, nose: float) -> PrintedShaft:
        return numbered_shaft(design, number, ends.made_of, replace(ends.inner, wheel=on_it, nose=nose), keys)

    level = pull(near, _OFF_COLLAR + inward + pairing.width / 2, beyond_end=True)
    if motor:
        arm, rated = first_passing(_motor_arms(design, pairing, motor, ends.far_load, inside, plate))
        middle = _motor_face(pairing, arm.depth) - pairing.width / 2
        return Carried(pairing, leads, ends, near_shaft(pull(near, middle), least), arm, rated)
    if isinstance(pairing.record, BeltDrive):
        return Carried(pairing, leads, ends, near_shaft(level, least), None, Findings())

    table = tables[ends.numbers[1] - 1]
    if not leads and not (table.end_diameter or table.end_length or "end" in table.model_fields_set):
        table = table.model_copy(update={"end": "flange"})
    lever, depth = STACK_GAP + inward + pairing.width / 2, least
    while True:
        own = near_shaft(level, depth)
        nose = round(own.end_start + _OFF_COLLAR - STACK_GAP, 6)
        outer = _outer_face(near, own, nose + lever + pairing.width / 2)
        joint = round(outer + RUN_OUT - nose, 6) if not leads and table.end == "flange" else 0.0
        loading = ShaftLoad(ends.far_load, 0.0, 0.0, wheel=pull(far, -lever), nose=nose, face=joint)
        mate = numbered_shaft(design, ends.numbers[1], far.material, loading, table)
        # It is as wide as the far bearing, if it then passes between the cover's mounting screws.
        width = max(
            own.bearing.outside_diameter, min(mate.bearing.outside_diameter, math.floor(0.7 * inside))
        )
        running, peak = load_factors(design, ends.far_load)
        x, torque = pairing.distance * (-1 if leads else 1), peak * ends.far_load.torque
        arm = Arm(mate, x, width, own.nose, torque=torque)
        span = max(pairing.distance - (own.bearing.outside_diameter + mate.bearing.outside_diameter) / 2, 1.0)
        plane = nose - arm.depth / 2
        reach = plane + joint if joint else mate.length - plane
        user = 1000 * table.tilting_moment + table.radial_force * reach + abs(table.thrust) * span
        moment = pairing.force * (plane + lever) + pairing.thrust * (far.outside / 2 + span) + user / running
        moments = moment, (pairing.across + table.radial_force / running) * pairing.distance
        rated = _arm_findings(arm, span, moments, (running, peak), plastic)
        hopeless = own.nose >= _DEEPEST or not mate.findings.ok
        if mate.nose <= nose + 1e-6 and (rated.ok or hopeless):
            return Carried(pairing, leads, ends, own, arm, rated)
        stiffer = own.nose * (math.cbrt(rated.checks[0].value / rated.checks[0].limit) - 1)
        depth = own.nose + max(math.ceil(mate.nose - nose), min(math.ceil(stiffer), _DEEPEST - own.nose), 2)


class _RatedArm(NamedTuple):
    arm: Arm
    findings: Findings


def _motor_arms(
    design: GearboxDesign, pairing: Pairing, motor: Motor, load: Load, inside: float, plate: float
) -> Iterator[_RatedArm]:
    """From the lightest. Each is as thick as the whole plate, and leaves the motor's shaft in its wheel."""
    factors, plastic = load_factors(design, load), material(design.housing.material)
    travel = pairing.record.take_up.travel if isinstance(pairing.record, BeltDrive) else (0.0, 0.0)
    span, weight = max(pairing.distance - inside / 2, 1.0), GRAVITY * motor.mass * (not motor.supported)
    thinnest, narrowest = max(sliding_plate(motor), plate), motor.flange_diameter + 4
    spare = motor.shaft_length - _motor_face(pairing, thinnest) + (1 - ON_SHAFT) * pairing.width
    depths = [round(thinnest + _THICKER * n, 6) for n in range(1 + max(math.floor(spare / _THICKER), 0))]
    widths = [narrowest + 6 * n for n in range(1 + max(math.floor((inside + 10 - narrowest) / 6), 0))]
    for depth, width in sorted(product(depths, widths), key=lambda e: e[0] * (e[1] * span + inside**2)):
        arm, lever = Arm(motor, -pairing.distance, width, depth, travel), _motor_face(pairing, depth)
        moment = pairing.force * (lever - (pairing.width + depth) / 2)
        moment += pairing.thrust * (pairing.wheels[0].outside + span) / 2
        moment += weight * math.hypot(span, motor.body_length) / 2 / factors[0]
        yield _RatedArm(arm, _arm_findings(arm, span, (moment, pairing.across * span), factors, plastic))


def _motor_face(pairing: Pairing, plate: float) -> float:
    """The height of the outer edge of the faces, beyond a motor's plate of that thickness."""
    inward = max(*(each.flanges[1] for each in pairing.wheels), RUN_OUT)
    return round(plate + STACK_GAP + inward + pairing.width, 6)


def _outer_face(wheel: Wheel, shaft: PrintedShaft, face: float) -> float:
    """The height of the near wheel's, in which its screw's head is sunk."""
    assert shaft.insert
    head = screw_size(shaft.insert.thread).head_height
    return round(max(shaft.length + _FLOOR + head + 0.2, face + wheel.flanges[0]), 6)


def bar_tilt(moment: float, span: float, width: float, depth: float, modulus: float, poisson: float) -> float:
    """The most that the end of a rectangular cantilever turns under a moment that bends or twists it.

        θ = M*L/min(E*b*h**3/12, G*J),  J = a*t**3*(1/3 - 0.21*t/a*(1 - t**4/(12*a**4)))

    Units: N·mm, mm and MPa give radians; a and t are the longer and the shorter side.
    Range: a bar that is free to warp. A short one is stiffer.
    Source: Roark's Formulas for Stress and Strain, whose J of a square is 0.1406·a⁴.

    >>> round(1 / bar_tilt(1, 1, 1, 1, 2, 0), 3)
    0.141
    """
    short, long = sorted((width, depth))
    torsion = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    return moment * span / modulus / min(width * depth**3 / 12, torsion / (2 + 2 * poisson))


def _arm_findings(
    arm: Arm, span: float, moments: tuple[float, float], factors: tuple[float, float], plastic: Material
) -> Findings:
    """Under nominal `moments` in N·mm, out of its plane and in it; with the running and the peak factor."""
    (out, within), (running, peak), width, depth = moments, factors, arm.width, arm.depth
    tilt = bar_tilt(running * out, span, width, depth, plastic.elastic_modulus, plastic.poisson_ratio)
    stress = 2 * peak * 6 * (out / (width * depth * min(width, depth)) + within / (depth * width**2))
    safety = pure(safety_factor(plastic.across_layers.yield_strength, stress))
    remedy = "Use a shorter center_distance, or lighten the far shaft's load"
    bar, holed = "a bar that is bent or twisted", "across the layers, with half of it lost to holes"
    checks = (
        Check(
            "tilt",
            degrees(math.degrees(tilt)),
            math.degrees(MOST_TILT),
            "max",
            bar,
            remedy,
            code="shaft.slope",
        ),
        Check("stress_safety", safety, CREEP_SAFETY, "min", holed, remedy, code="housing.yield"),
    )
    return Findings(mm.each({"width": width, "depth": depth}), checks)


def build(
    design: GearboxDesign, number: int, carried: Carried, casing: Casing, turns: float
) -> tuple[Outrigger, Room, Findings]:
    """The wheels in their places, the room that they must leave, and the findings of both."""
    pairing, shaft, far, (near, mate) = carried.pairing, carried.near, carried.far, carried.wheels
    inward, allowance = max(near.flanges[1], RUN_OUT), design.print_allowance
    face = round(shaft.end_start + _OFF_COLLAR + inward + pairing.width, 6)
    face = _motor_face(pairing, casing.plate) if isinstance(far, Motor) else face
    wheel, screw, seat = _near_wheel(near, shaft, face, allowance, casing.wall)
    findings, joint = carried.findings.under(f"stages.{number}.arm").about("housing"), None
    if isinstance(far, Motor):
        placed, own = _on_motor(design, carried, casing, face)
        findings += own
    elif far:
        if far.face:
            joint = _joint(design, carried, far)
            findings += joint.findings.under(f"shafts.{carried.ends.numbers[1]}.flange", "shaft")
        outer = RUN_OUT + (wheel.height - face if joint else 0.0)  # A flange stands clear of the near wheel.
        placed = _on_shaft(mate, far, face, outer, joint, casing.wall)
    else:
        placed = Placed(Part(mate.name, mate.shape, mate.material), face, mate.angle)
    dished = face - pairing.width - inward < shaft.end_start
    needs = _needs(
        carried, casing, joint.hub if joint else 0.0, None if dished else _socket(shaft, allowance)
    )
    # Each flat may have lost the allowance on both parts, and bears at its corner.
    play = 4 * allowance / ((shaft.keys.end_diameter or math.inf) / (2 * math.sqrt(3)))
    built = Outrigger(number, carried, face, wheel, placed, screw, seat, turns, play)
    built = replace(built, insert=joint.insert, points=joint.points) if joint else built
    return built, needs, findings + _room_findings(f"stages.{number}", carried, needs)


def _needs(carried: Carried, casing: Casing, hub: float, socket: float | None) -> Room:
    """The far wheel has any flange's `hub`. The near one's rim surrounds its `socket`, or else the nose."""
    far, arm, end = carried.far, carried.arm, 1 - carried.leads
    nose = nose_diameter(carried.near, casing.noses[end].wall)
    needs = Room(near=socket or nose + 2)
    if arm and isinstance(far, Motor):
        distance = (casing.diameter + far.flange_diameter) / 2 + _BESIDE + arm.travel[0]
        return needs._replace(distance=distance, plate=casing.plate)
    if not isinstance(far, PrintedShaft):
        return needs
    # An end that stands beside the rings needs room for the user's hub.
    beside = max(far.bearing.outside_diameter, 0.0 if far.face else 2 * far.bearing.bore)
    distance = max(casing.diameter + beside, nose + nose_diameter(far, casing.far_walls[end])) / 2 + _BESIDE
    return needs._replace(distance=distance, far=max(far.bearing.shaft_shoulder, hub))


def _room_findings(name: str, carried: Carried, needs: Room) -> Findings:
    (near, mate), far, larger = carried.wheels, carried.far, "Use more teeth, or leave them out"
    findings = room(
        f"{name}.rim", (near.root - needs.near) / 2, near.rim, f"under the teeth of {near.name}", larger
    )
    if not far:
        return findings
    spare = rim_on(far, mate.root) - mate.least_rim if isinstance(far, Motor) else (mate.root - needs.far) / 2
    findings += room(f"{name}.hub", spare, 0, f"round the hub of {mate.name}", larger)
    texts = "to clear the casing", "Use a longer center_distance or belt, or larger gears"
    return findings + room(f"{name}.centres", carried.pairing.distance, needs.distance, *texts)


def _socket(shaft: PrintedShaft, allowance: float) -> float:
    """The diameter over the corners of the socket for its hexagon."""
    return ((shaft.keys.end_diameter or 0.0) + 2 * allowance) * 2 / math.sqrt(3)


def _spanning(wheel: Wheel, outer: float, inner: float) -> tuple[Shape, float, float]:
    """Its rim from z = 0, so far beyond each edge of its face; the length of that, and its angle.

    The teeth run on where there is no flange, and a lower flange is thickened.
    """
    (teeth, *flanges), (below, above) = wheel.shape, wheel.flanges
    assert isinstance(teeth, Teeth)
    width = teeth.gear.face_width
    low, high = 0.0 if below else -outer, width if above else width + inner
    rim: Shape = (replace(teeth, gear=replace(teeth.gear, face_width=round(high - low, 6)), start=low),)  # type: ignore[type-var]
    rim += (flanges[0],) if above else ()
    if below:
        lower = flanges[1]
        assert isinstance(lower, Turned)
        rim += (Turned((replace(lower.steps[0], length=round(outer, 6), chamfer=0.0),), -outer),)
    return (
        raised(rim, outer),
        round(outer + high + above, 6),
        wheel.angle + wheel.twist * (low + high - width) / 2,
    )


def _hollowed(
    wheel: Wheel, length: float, hub: float, wall: float, *, always: bool = False
) -> tuple[Shape, float]:
    """What leaves only its web and its rim, if that is worth it; and the height from which its hub rises."""
    inside = math.floor(2 * (wheel.root - 2 * wheel.rim)) / 2
    web = round(min(max(1.5 * wall, wheel.root / 35, wheel.rim), length - 1), 1)
    if inside - hub < _LEAST_RELIEF and not always:
        return (), length
    return (Bore((Step(inside, round(length - web, 6), "relief"),), (0.0, 0.0, web)),), web


def _near_wheel(
    wheel: Wheel, shaft: PrintedShaft, face: float, allowance: float, wall: float
) -> tuple[Placed, Screwed, float]:
    """With a blind socket for the shaft's hexagon, and a screw through its floor that is sunk so far."""
    assert shaft.insert and shaft.keys.end_diameter
    size = screw_size(shaft.insert.thread)
    top = _outer_face(wheel, shaft, face)
    rim, length, angle = _spanning(wheel, round(top - face, 6), RUN_OUT)
    floor, mouth = round(top - shaft.length, 6), round(top - shaft.end_start - _OFF_COLLAR, 6)
    hub = min(math.ceil(_socket(shaft, allowance) + 2 * wheel.rim), math.floor(wheel.root - 1))
    relief, foot = _hollowed(wheel, length, hub, wall, always=length > mouth + 1e-6)
    boss = (Turned((Step(hub, round(mouth - foot, 6), "hub"),), foot),) * (mouth > foot + 1e-6)
    # The socket is turned back, to meet a hexagon that its shaft's other end has placed.
    flats, turn = shaft.keys.end_diameter + 2 * allowance, round(-angle % 60, 6)
    socket = Hexagon(flats, floor, round(mouth - floor, 6), True, turn, "socket", role="hub bore")
    grip = min(floor - size.head_height - 0.2, 2 * _FLOOR)
    screw = Screw(size, max(each for each in size.lengths if each <= grip + shaft.insert.length))
    seat = round(floor - grip, 6)
    hole = Screwed(screw, floor).clearance_holes([(0.0, 0.0, 0.0)], Z)
    hole = replace(hole, counterbore=(size.counterbore, seat), role="free")
    part = Part(wheel.name, (*rim, *relief, *boss, socket, hole), wheel.material)
    return Placed(part, top, angle), Screwed(screw, grip), seat


def _on_motor(
    design: GearboxDesign, carried: Carried, casing: Casing, face: float
) -> tuple[Placed, Findings]:
    """The far wheel, which reaches to the end of the motor's shaft; and the findings of that motor."""
    motor, wheel, pairing = carried.far, carried.wheels[1], carried.pairing
    assert isinstance(motor, Motor)
    top = round(max(face + max(wheel.flanges[0], RUN_OUT), motor.shaft_length), 6)
    rim, length, angle = _spanning(wheel, round(top - face, 6), 0.0)
    relief, foot = _hollowed(wheel, length, motor.pilot_diameter - 3, casing.wall)
    shape = on_motor((*rim, *relief), foot, wheel.root, motor, top, design.print_allowance)
    engaged = (motor.flat_length or motor.shaft_length - motor.pilot_length) - STACK_GAP
    drive = OnMotor(wheel.name, wheel.material, engaged, pairing.force, face - pairing.width / 2)
    findings = motor_findings(design, motor, drive, carried.ends.far_load)
    reach, remedy = motor.shaft_length - face + pairing.width, "Use a narrower first stage, or a longer shaft"
    findings += room(
        "motor.shaft", reach, ON_SHAFT * pairing.width, f"within the face of {wheel.name}", remedy
    )
    if isinstance(belt := pairing.record, BeltDrive):
        size = motor.screw_size
        half = math.acos(size.clearance_hole / size.head_diameter)
        area = size.head_diameter**2 / 4 * (2 * half - math.sin(2 * half))
        preload = material(design.housing.material).yield_strength * area / CREEP_SAFETY
        holding = pure(safety_factor(2 * _FRICTION * motor.holes * preload / 2, belt.shaft_load))
        texts = "friction on both faces of its slots, half relaxed", "Use a larger driver pulley"
        check = Check("slip_safety", holding, 1.5, "min", *texts, code="bolt.clamp")
        torque = newton_metres(round(0.2 * preload * size.diameter / 1000, 2))
        findings += Findings({"tightening_torque": torque}, (check,)).under("motor.screws")
    if (beyond := motor.body_length - casing.contents.length - casing.cover) > 0:
        warning = (
            f"The motor reaches {beyond:.0f} mm past the face that the reducer is mounted by: leave it room."
        )
        findings += Findings(warnings=(warning,))
    return Placed(Part(wheel.name, shape, wheel.material), top, angle), findings


class _Joint(NamedTuple):
    """The inserts in a wheel's outer face, and the diameter of the `hub` that holds them."""

    insert: Insert
    points: tuple[Vector, ...]
    hub: float
    findings: Findings


def _joint(design: GearboxDesign, carried: Carried, shaft: PrintedShaft) -> _Joint:
    """The smallest hub that covers the shaft's shoulder, and whose inserts bear the output's loads."""
    keys, load = shaft.keys, carried.ends.far_load
    loads = (
        load_factors(design, load)[1] * load.torque,
        keys.tilting_moment,
        abs(keys.thrust),
        keys.radial_force,
    )
    found = []
    for insert in filter(None, map(insert_for, THREADS)):
        boss = insert.hole + 2 * insert.wall
        least = max(2 * math.ceil(1.4 * boss), 2 * math.floor((shaft.bearing.shaft_shoulder - boss) / 2))
        for circle in range(least, least + 200, 2) if insert.depth < shaft.face else ():
            found.append((circle + boss, circle, insert))
    plastic = carried.wheels[1].material
    return first_passing(
        _Joint(
            insert,
            circle_points(circle, range(0, 360, 360 // _JOINT_SCREWS)),
            float(math.ceil(hub)),
            rate_inserts(insert, _JOINT_SCREWS, circle, loads, plastic, CREEP_SAFETY),
        )
        for hub, circle, insert in sorted(found, key=lambda each: each[0])
    )


def _on_shaft(
    wheel: Wheel, shaft: PrintedShaft, face: float, outer: float, joint: _Joint | None, wall: float
) -> Placed:
    """The far wheel in one piece with its shaft. Its teeth run on by `outer` beyond the height `face`."""
    rim, length, angle = _spanning(wheel, round(outer, 6), 0.0)
    shoulder, top = shaft.bearing.shaft_shoulder, round(face + outer, 6)
    hub = max(shoulder + 1, joint.hub if joint else 0.0)
    relief, foot = _hollowed(wheel, length, hub, wall)
    start = round(top - shaft.nose, 6)
    steps = (Step(hub, round(length - foot, 6), "hub"),) * bool(relief)
    steps += (Step(shoulder, round(start - length, 6), "shoulder", role="shoulder"), *shaft.steps)
    shape: Shape = (*rim, *relief, Turned(steps, foot), *raised(shaft.features, start))
    if joint:
        insert, circle = joint.insert, 2 * joint.points[0][0]
        pilot = Step(2 * math.floor((circle - insert.hole) / 4), 3.0, "pilot", "H7", role="locating")
        label = f"for insert {insert.thread}"
        shape += Holes(joint.points, Z, insert.hole, insert.depth, label, role="screw holes"), Bore((pilot,))
    return Placed(Part(wheel.name, shape, wheel.material), top, angle)
