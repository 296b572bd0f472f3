"""The printed casing: a stack of rings between two end plates, clamped by long screws. In mm, N and N·m.

Every part has one flat face for the bed, and only narrows from it. Dowels centre each joint and carry its
torque, since plastic relaxes under a screw. The screws run from the output's cover into inserts in the top
plate, so that they press the layers together. Heights are on Z, from the motor's face down.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import GRAVITY, mm, newton_metres, newtons, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.selection import first_passing, held_or
from gearwright.sizing.drivetrain.coaxial import Anchor
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.joints.dowels import dowel, rate_dowel
from gearwright.sizing.elements.joints.fastening import Doweled, Screwed, screw_of_length
from gearwright.sizing.elements.joints.inserts import THREADS, Insert, insert_for, rate_inserts
from gearwright.sizing.elements.joints.screws import LONGEST_SCREW, Screw, ScrewSize, screw_size
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.kinds.gearbox.printed.shafts import PrintedShaft
from gearwright.sizing.parts.contours import circle_points, polar, rectangle
from gearwright.sizing.parts.shapes import (
    Bore,
    Corner,
    FaceRecess,
    Holes,
    Pad,
    Pocket,
    Shape,
    Step,
    Turned,
    Vector,
)

_LEDGE = 0.8  # by which a lip stands in from a bearing's seat: two lines, which print without support
_MOTOR_GRIP = 4.0
PILOT_PLAY = 0.1  # on the diameter
_DOWELS = ((3, 2), (3, 4), (4, 4), (5, 4), (6, 4), (8, 4))  # their diameter, and how many to a joint
_SCREWS = 4


class Arm(NamedTuple):
    """A bar from an end plate, which `carries` a motor or a shaft on the axis at that `x`.

    A motor lies beside the rings, and its slots let it `travel` towards the casing and away from it.
    A shaft's arm must pass on the peak `torque` of that shaft.
    """

    carries: Motor | PrintedShaft
    x: float
    width: float
    depth: float
    travel: tuple[float, float] = (0.0, 0.0)
    torque: float = 0.0


@dataclass(frozen=True)
class Contents:
    """What a casing holds: its stages' rings and their whole `length`, its output, and a motor or an input.

    `torque` is the peak that it must hold, and `plate` the least thickness of its top plate.
    That plate and the cover may each have one of the `arms`.
    """

    rings: Sequence[Anchor]
    length: float
    output: PrintedShaft
    driver: Motor | PrintedShaft
    torque: float
    plate: float
    arms: tuple[Arm | None, Arm | None] = (None, None)


class Nose(NamedTuple):
    """The `wall` round a shaft's bearings, and the `web` of the plate that carries them."""

    wall: float
    web: float


@dataclass(frozen=True)
class Casing:
    """The sizes that its parts share. `plate` and `cover` are the thicknesses of the top and the bottom."""

    contents: Contents
    wall: float
    noses: tuple[Nose, Nose]
    screw: Screw
    insert: Insert
    dowels: Doweled
    dowel_count: int
    circle: float
    diameter: float
    plate: float
    cover: float
    grip: float
    tightening_torque: float
    findings: Findings
    far_walls: tuple[float, float] = (0.0, 0.0)
    """Round the bearings in each arm."""

    @property
    def dowel_angle(self) -> float:
        """The degrees from a screw to the dowel beside it."""
        apart = (
            max(self.screw.size.counterbore, self.insert.hole) + self.dowels.pin.diameter
        ) / 2 + self.wall
        return round(math.degrees(2 * math.asin(apart / self.circle)), 1)

    def points(self, height: float, angle: float = 0.0, count: int = _SCREWS) -> tuple[Vector, ...]:
        """Places on the screws' circle, from that angle."""
        return circle_points(self.circle, (angle + 360 * n / count for n in range(count)), height)

    def dowel_points(self, height: float, turn: float = 0.0) -> tuple[Vector, ...]:
        """In a part that is turned by so many degrees."""
        return self.points(height, self.dowel_angle - turn, self.dowel_count)

    def ring(self, anchor: Anchor) -> Shape:
        """What stands still of a stage, with a rib along it for each screw and its dowel."""
        rim, turn = round(2 * anchor.radius, 6), anchor.angle
        radius, length, size = (self.diameter - self.circle) / 2, anchor.thickness, self.screw.size
        foot = anchor.inside / 2 + 0.75 * (rim - anchor.inside) / 2
        flare = math.degrees((radius + 1) / foot)
        # A rib's back is a chord of the rim, unless that would cut across the teeth.
        bent = rim * math.cos(math.radians(flare + self.dowel_angle / 2)) < anchor.inside + 1
        ribs = []
        for first in (360 * n / _SCREWS - turn for n in range(_SCREWS)):
            last, inner = first + self.dowel_angle, (polar(foot, first + self.dowel_angle / 2),) * bent
            lobes = (polar(self.circle / 2, angle, radius - 0.2) for angle in (first, last))
            corners = polar(rim / 2, first - flare), *lobes, polar(rim / 2, last + flare), *inner
            ribs.append(Pad(corners, 0.0, length, "rib"))
        body = anchor.shaped(self.diameter) if rim >= self.diameter - 1 else (*anchor.part.shape, *ribs)
        return (
            *body,
            self._clear(self.points(length, -turn), DOWN, length, size),
            self.dowels.holes(self.dowel_points(length, turn), DOWN),
            self.dowels.holes(self.dowel_points(0.0, turn), Z),
        )

    def top(self) -> Shape:
        """The top plate, whose outer face is z = 0. The inserts go in from there, and pull on their seats."""
        driver, low, insert = self.contents.driver, -self.plate, self.insert
        seats = replace(
            self._clear(self.points(0.0), DOWN, self.plate, self.screw.size),
            counterbore=(insert.hole, insert.depth),
            label=f"for insert {insert.thread}",
            role="free",
        )
        dowels = self.dowels.holes(self.dowel_points(low), Z)
        if isinstance(driver, PrintedShaft):
            return *self._nosed(driver, 0, self.plate, low, 1), seats, dowels
        holes = self._clear(driver.screw_points(low), Z, self.plate, driver.screw_size)
        own = motor_insert(driver)
        sunk = (own.hole, own.depth) if own else (driver.screw_size.counterbore, self.plate - _MOTOR_GRIP)
        holes = replace(holes, counterbore=sunk, label="for the motor", role="free")
        disc = Turned((Step(self.diameter, self.plate),), low)
        boss, web = driver.bolt_circle + sunk[0] + 2 * self.wall, max(2.5 * self.wall, self.diameter / 25)
        web = round(web, 1)
        ring = self.contents.rings[0]
        relief = self._relief(max(boss, ring.neck), -web, low, self.plate - web, ring.cavities[1])
        return disc, self._pilot(driver, 0.0), *relief, holes, seats, dowels

    def _pilot(self, motor: Motor, x: float) -> Bore:
        step = Step(
            motor.pilot_diameter + PILOT_PLAY, self.plate, "for the motor's pilot", "H8", role="locating"
        )
        return Bore((step,), (x, 0.0, -self.plate))

    def bottom(self) -> Shape:
        """The output's cover, whose inner face is z = 0. It is mounted by inserts round its nose."""
        size, low, insert = self.screw.size, -self.cover, self.insert
        holes = self._clear(self.points(low), Z, self.cover, size)
        label = f"mounting, for insert {insert.thread}"
        return (
            *self._nosed(self.contents.output, 1, self.cover, 0.0, -1),
            replace(holes, counterbore=(size.counterbore, round(self.cover - self.grip, 6)), role="free"),
            Holes(self.mounting_points(low), Z, insert.hole, insert.depth, label, role="screw holes"),
            self.dowels.holes(self.dowel_points(0.0), DOWN),
        )

    def mounting_points(self, height: float) -> tuple[Vector, ...]:
        """Between the screws."""
        return self.points(height, 180 / _SCREWS)

    def _nosed(self, shaft: PrintedShaft, end: int, thickness: float, face: float, way: int) -> Shape:
        """A plate from its inner `face` that `way`, with a bearing in each end of its nose."""
        length, (wall, web), arm = max(shaft.nose, thickness + 1), self.noses[end], self.contents.arms[end]
        nose = Step(nose_diameter(shaft, wall), round(length - thickness, 6), "spigot", "h8", role="locating")
        steps = (Step(self.diameter, thickness), nose)[::way]
        start = round(face - length * (way < 0), 6)
        relief = self._relief(nose.diameter + 2, face + way * web, face + way * thickness, thickness - web)
        bore = _seats(shaft, length, (0.0, 0.0, face), way)
        if not arm:
            return Turned(steps, start), bore, *relief
        if isinstance(arm.carries, Motor):
            return Turned(steps, start), *relief, *self._under_motor(arm, arm.carries), bore
        return Turned(steps, start), *relief, *self._deep_arm(arm, arm.carries, end, face, way), bore

    def _under_motor(self, arm: Arm, motor: Motor) -> Shape:
        """The top plate's arm, with the motor on its inner face and the screws' heads sunk in the other."""
        (closing, opening), half, size = arm.travel, arm.width / 2, motor.screw_size
        bar = Pad(rectangle(arm.x - half - opening, 0.0, -half, half, 5.0), -self.plate, 0.0, "arm")
        points, sunk = [(arm.x + x, y, z) for x, y, z in motor.screw_points(0.0)], self.plate - _MOTOR_GRIP
        if not closing:
            holes = self._clear(points, DOWN, self.plate, size)
            holes = replace(
                holes, counterbore=(size.counterbore, round(sunk, 6)), label="for the motor", role="free"
            )
            return bar, self._pilot(motor, arm.x), holes

        def slot(x: float, y: float, width: float, depth: float, label: str) -> Pocket:
            ends = Corner(x - opening, y, width / 2), Corner(x + closing, y, width / 2)
            return Pocket(ends, round(-depth, 6), 0.0, label)

        return (
            bar,
            slot(arm.x, 0.0, motor.pilot_diameter + 0.6, self.plate, "slot for the motor's pilot"),
            *(slot(x, y, size.counterbore, sunk, "for a screw's head") for x, y, _ in points),
            *(slot(x, y, size.clearance_hole, self.plate, f"slot for {size.name}") for x, y, _ in points),
        )

    def _deep_arm(self, arm: Arm, shaft: PrintedShaft, end: int, face: float, way: int) -> Shape:
        """From the nose to another for that shaft, with a way through it to the long screw that it covers."""

        def pad(corners: tuple[Corner, ...], height: float, label: str) -> Pad:
            low, high = sorted((face, round(face + way * height, 6)))
            return Pad(corners, low, high, label)

        radius, thickness = nose_diameter(shaft, self.far_walls[end]) / 2, (self.plate, self.cover)[end]
        ends = sorted((Corner(x, 0.0, arm.width / 2) for x in (0.0, arm.x)), key=lambda each: each.x)
        mouth = math.copysign(self.circle / 2, arm.x), 0.0, round(face + way * shaft.nose, 6)
        hole = self.screw.size.counterbore if end else self.insert.hole + 3
        return (
            pad(tuple(ends), arm.depth, "arm"),
            pad((Corner(arm.x, 0.0, radius),), shaft.nose, "nose"),
            _seats(shaft, shaft.nose, (arm.x, 0.0, face), way),
            Holes(
                (mouth,), DOWN if way > 0 else Z, hole, round(shaft.nose - thickness, 6), "way to the screw"
            ),
        )

    def _relief(
        self, inside: float, floor: float, mouth: float, depth: float, within: float = math.inf
    ) -> Shape:
        """What thins a plate to its web, between that diameter and its rim, if that is worth it."""
        outside = math.floor(min(2 * self.circle - self.diameter, within))
        relief = FaceRecess(math.ceil(inside), outside, round(floor, 6), round(mouth, 6), 1.0, "relief")
        return (relief,) * (outside - inside >= 8 and depth >= 2)

    @staticmethod
    def _clear(mouths: Sequence[Vector], way: Vector, depth: float, size: ScrewSize) -> Holes:
        return Screwed(Screw(size, depth), depth).clearance_holes(mouths, way)


def _seats(shaft: PrintedShaft, length: float, start: Vector, way: int) -> Bore:
    """For its two bearings, through a nose of that length."""
    entry = shaft.bearing
    seat = Step(
        entry.outside_diameter, entry.width, f"seat of {entry.designation}", "H7", role="bearing seat"
    )
    lip = Step(min(entry.outside_diameter - 2 * _LEDGE, entry.housing_shoulder + 0.4), shaft.lip, "lip")
    steps = seat, lip, replace(seat, length=round(length - entry.width - shaft.lip, 6))
    return Bore(steps, start, Z if way > 0 else DOWN)


def sliding_plate(motor: Motor) -> float:
    """The least thickness of a plate in which the heads of its screws are sunk."""
    return round(_MOTOR_GRIP + motor.screw_size.head_height + 0.4, 6)


def arm_screw(motor: Motor) -> Screwed:
    """Through an arm into its tapped face; or through its plain flange too, to a nut."""
    size = motor.screw_size
    if not motor.flange_thickness:
        return motor_screw(motor, 0.0)
    return Screwed(screw_of_length(size, _MOTOR_GRIP + motor.flange_thickness + size.diameter), _MOTOR_GRIP)


def motor_insert(motor: Motor) -> Insert | None:
    """What a motor's screws go into, if its flange has plain holes."""
    return insert_for(motor.screw_size.name) if motor.flange_thickness else None


def motor_screw(motor: Motor, plate: float) -> Screwed:
    """From inside into a tapped face, or through a plain flange and the plate into an insert."""
    size = motor.screw_size
    grip, room = (motor.flange_thickness, plate) if motor_insert(motor) else (_MOTOR_GRIP, motor.thread_depth)
    length = max((each for each in size.lengths if each <= grip + room - 0.2), default=size.lengths[0])
    return Screwed(Screw(size, length), grip)


def motor_plate(motor: Motor) -> float:
    """The least thickness of a plate in which its screws' heads or inserts are sunk."""
    insert = motor_insert(motor)
    return insert.depth + 1.5 if insert else sliding_plate(motor)


def nose_diameter(shaft: PrintedShaft, wall: float) -> float:
    """Round its bearings."""
    return float(math.ceil(shaft.bearing.outside_diameter + 2 * wall))


def size_casing(contents: Contents, keys: HousingKeys, plastic: Material, nozzle: float) -> Casing:
    """The casing with the smallest screws that pass, or the nearest miss."""
    if keys.screw and keys.screw not in THREADS:
        raise DesignError("housing.screw", "no insert is sold for it", f"Use {THREADS[-1]} or less")
    shafts = [each for each in (contents.driver, contents.output) if isinstance(each, PrintedShaft)]
    noses = [_nose(each, keys, plastic, nozzle) for each in shafts]
    ends, rated = (noses[0][0], noses[-1][0]), noses[-1][1]
    rated += noses[0][1].under("input") if noses[1:] else Findings()
    walls = [0.0, 0.0]
    for end, arm in enumerate(contents.arms):
        if arm and isinstance(arm.carries, PrintedShaft):
            (walls[end], _), own = _nose(arm.carries, keys, plastic, nozzle, webbed=False)
            rated += own.under(("input_arm", "output_arm")[end])
    casings = (
        casing
        for name in held_or(keys.screw, THREADS)
        for casing in _casings(contents, screw_size(name), keys.min_wall, ends, plastic)
    )
    found = first_passing(casings)
    return replace(found, findings=found.findings + rated, far_walls=(walls[0], walls[1]))


def _nose(
    shaft: PrintedShaft, keys: HousingKeys, plastic: Material, nozzle: float, *, webbed: bool = True
) -> tuple[Nose, Findings]:
    """The wall and any web round a shaft's bearings, in whole lines of the nozzle, and their check."""
    entry, across = shaft.bearing, plastic.across_layers.yield_strength
    # Each stress over its strength, at a thickness of 1: of a ring that a bearing bursts, of the nose's root,
    # and of a clamped plate whose boss is tilted and pushed (Roark's cases, for a boss of a third of it).
    burst = 2 * max(shaft.forces) / entry.width / plastic.yield_strength
    bent = 2 * 4000 * shaft.moment / (math.pi * entry.outside_diameter**2) / across
    dished = webbed * (3000 * shaft.moment / entry.outside_diameter + 0.6 * shaft.thrust) / across

    def in_lines(thickness: float) -> float:
        return keys.wall or round(nozzle * math.ceil(round(thickness / nozzle, 6)), 6)

    wall = in_lines(max(CREEP_SAFETY * max(burst, bent), 1.5 * keys.min_wall, entry.outside_diameter / 15))
    web = in_lines(max(math.sqrt(CREEP_SAFETY * dished), 2.5 * keys.min_wall, entry.outside_diameter / 10))
    method = "round the bearings, and across the layers at the nose's root and in the web"
    safety = pure(safety_factor(1.0, max(burst / wall, bent / wall, dished / web**2)))
    remedy = "Use a thicker housing.wall, or larger bearings"
    check = Check("stress_safety", safety, CREEP_SAFETY, "min", method, remedy, code="housing.yield")
    return Nose(wall, web), Findings(mm.each({"wall": wall} | ({"web": web} if webbed else {})), (check,))


def _casings(
    contents: Contents, size: ScrewSize, wall: float, noses: tuple[Nose, Nose], plastic: Material
) -> Iterator[Casing]:
    """Those with one size of screw, by their dowels. `wall` is the least anywhere."""
    insert, driver = insert_for(size.name), contents.driver
    assert insert
    plate = round(max(contents.plate, insert.depth + 0.8, noses[0].web * isinstance(driver, PrintedShaft)), 6)
    # The screw fills most of its insert, whose end lies a little under the plate's face.
    least = size.diameter
    screw = screw_of_length(size, least + contents.length + plate - 0.25 * insert.length)
    grip = round(max(screw.length - contents.length - plate + 0.3, least), 6)
    cover = round(max(grip + size.head_height + 0.2, insert.depth + 0.8, noses[1].web), 6)
    nose = nose_diameter(contents.output, noses[1].wall)
    inside = nose + size.counterbore + 1
    if isinstance(driver, PrintedShaft):
        inside, outside = max(inside, nose_diameter(driver, noses[0].wall) + size.counterbore + 1), 0.0
    else:
        inside = max(inside, driver.pilot_diameter + insert.hole + 2 * wall)
        outside = driver.bolt_circle + driver.screw_size.counterbore + 2 * wall
    if arm := contents.arms[1]:  # The mounting screws stand on either side of it.
        inside = max(inside, math.sqrt(2) * (arm.width + size.counterbore + 1))
    root = max(ring.inside for ring in contents.rings)
    for diameter, count in _DOWELS:
        hole = max(size.clearance_hole, diameter + 0.2)
        circle = math.ceil(2 * max(inside, root + hole + 2 * wall)) / 2
        rim = max(size.counterbore + 1.5 * wall, insert.hole + 2 * insert.wall, hole + 2 * wall + 0.4)
        across = math.ceil(2 * max(circle + rim, outside)) / 2
        pin = dowel(diameter, 2 * math.floor(min(plate - 2, cover - 2, 2 * diameter)))
        seat, force = pin.length / 2, 2000 * contents.torque / circle / count
        dowels = Doweled(pin, rate_dowel(pin, force, plastic, seat, min_safety=CREEP_SAFETY))
        findings = _joint_findings(contents, screw, insert, circle, plastic) + dowels.findings.under("dowels")
        findings += Findings(mm.each({"diameter": across, "bolt_circle": circle, "spigot_diameter": nose}))
        thick = (round(max(each, dowels.hole_depth + 0.8), 6) for each in (plate, cover))
        if tuple(thick) == (plate, cover):
            sizes = circle, across, plate, cover, grip, _tightening(screw, insert, plastic)[1]
            yield Casing(contents, wall, noses, screw, insert, dowels, count, *sizes, findings)


def _joint_findings(
    contents: Contents, screw: Screw, insert: Insert, circle: float, plastic: Material
) -> Findings:
    """Of the long screws, and of the inserts that the whole is mounted by."""
    size, output, driver = screw.size, contents.output, contents.driver
    preload, torque = _tightening(screw, insert, plastic)
    weight = 0.0 if isinstance(driver, PrintedShaft) else GRAVITY * driver.mass
    lever = contents.length + (
        0.0 if isinstance(driver, PrintedShaft) else driver.body_length / 2 + contents.plate
    )
    moment = weight * lever / 1000 + (driver.moment if isinstance(driver, PrintedShaft) else 0.0)
    (first, last), torque_held, side = contents.arms, contents.torque, output.side
    moment += _arm_moment(first, contents.length)
    clamp = pure(safety_factor(preload, 4000 * moment / (_SCREWS * circle)))
    remedy = "Use a larger housing.screw"
    checks = (
        Check(
            "clamp_safety",
            clamp,
            2.0,
            "min",
            "against the input's weight, half relaxed",
            remedy,
            code="bolt.clamp",
        ),
        Check(
            "length",
            mm(screw.length),
            LONGEST_SCREW * size.diameter,
            "max",
            "as commonly sold",
            remedy,
            code="bolt.length",
        ),
    )
    values = {"tightening_torque": newton_metres(torque), "preload": newtons(preload)}
    screws = Findings({"designation": screw.designation, "count": _SCREWS, **values}, checks).under("screws")
    thrust = output.thrust
    if last and isinstance(far := last.carries, PrintedShaft):
        # The forces of its mesh stay within the cover.
        torque_held, side = last.torque + far.keys.radial_force * last.x / 1000, far.keys.radial_force
        thrust = abs(far.keys.thrust)
    loads = torque_held, output.moment + moment + _arm_moment(last, 0.0), thrust, side
    return screws + rate_inserts(insert, _SCREWS, circle, loads, plastic, CREEP_SAFETY).under("flange")


def _arm_moment(arm: Arm | None, lever: float) -> float:
    """Of a motor's weight on it, or of the user's loads on its shaft, at a joint so far along the casing."""
    if not arm:
        return 0.0
    if isinstance(arm.carries, Motor):
        return GRAVITY * arm.carries.mass * math.hypot(arm.x, lever) / 1000
    keys, reach = arm.carries.keys, lever + arm.carries.length + arm.carries.face
    return keys.tilting_moment + (keys.radial_force * reach + abs(keys.thrust * arm.x)) / 1000


def _tightening(screw: Screw, insert: Insert, plastic: Material) -> tuple[float, float]:
    """The preload that the plastic bears for good, under the head and round the insert; and T = 0.2·F·d."""
    size = screw.size
    head = math.pi / 4 * (size.head_diameter**2 - size.clearance_hole**2)
    preload = min(plastic.yield_strength * head, insert.pull_out(plastic)) / CREEP_SAFETY
    return preload, round(0.2 * preload * size.diameter / 1000, 2)
