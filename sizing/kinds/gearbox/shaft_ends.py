"""The ends by which a gearbox's shafts drive or are driven. In mm and N·m.

Each passes through its bearing and its seal, and by default is the thickest that does.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.proportions import rough_diameter
from gearwright.sizing.drivetrain.shaft_assembly import seats
from gearwright.sizing.drivetrain.shaft_assembly.assembly import KEYWAY_RELIEF, EndScrew, Hollow, hub_bore
from gearwright.sizing.drivetrain.shaft_assembly.hubs import (
    JointDuty,
    first_joint,
    key_margin,
    longest_keys,
    rate_joint,
)
from gearwright.sizing.drivetrain.shaft_assembly.seats import STOCK_DIAMETERS, Seat
from gearwright.sizing.drivetrain.space.axes import Z
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import screw_of_length, screwed
from gearwright.sizing.elements.joints.hexagons import USUAL_FLATS, HexDrive
from gearwright.sizing.elements.joints.keys import INCH, KEY_STEEL, Key, KeyStandard, key_section
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.elements.motors.couplings import HUB_ALLOY
from gearwright.sizing.elements.splines.involute import spline_on
from gearwright.sizing.kinds.gearbox.duties import USUAL_STEEL, ShaftDuty
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.process.cuts import HOLDER
from gearwright.sizing.parts.process.milled import END_MILL_REACH
from gearwright.sizing.parts.process.toothed import cutter_run_out, hob_diameter
from gearwright.sizing.parts.shapes import Holes, Shape, Step, Turned

_HOLLOW_STUB = 2.0
_LEAST_HOLLOW = 12.0  # that is chosen: a reamer any thinner may not reach through the shaft
_USUAL_KEYS: KeyStandard = "DIN 6885"
_KEYED_STEP = 2.0  # from a keyed end up to its bearing, at least
_PILOT = 3.0  # the length of a flange's spigot
_FLANGE_SCREWS = (
    *product(("M5", "M6", "M8", "M10", "M12", "M16", "M20"), (4, 6, 8)),
    *product(("M20", "M24"), (12, 16, 20)),
)


@dataclass(frozen=True)
class EndFlange:
    """A hub with a flange, keyed and screwed to an end. Its `shape` begins at the shaft's shoulder."""

    seat: Seat
    shape: Shape
    material: Material
    findings: Findings


def shaft_end(duty: ShaftDuty, way: int, shoulder: float, bearing: Bearing, steel: Material) -> Seat:
    """The end that stands out that way from a height, with its joint rated for the whole torque."""
    joint = JointDuty(duty.peak * duty.torque, steel, material(KEY_STEEL), duty.min_key_safety)
    seat = _ENDS[duty.keys.end](duty, bearing.bore, joint)
    start = shoulder - seat.step.length * (way < 0)
    return replace(seat, name=f"end-{duty.ends.index(way) + 1}", start=start, way=way, is_end=True)


def least_bearing_bore(duty: ShaftDuty, *, outside: bool = True) -> float:
    """For a bearing to pass over any end that is `outside`, and to leave a wall round any bore."""
    keys, size = duty.keys, duty.keys.end_diameter or 0.0
    if keys.end == "hollow":
        size = (hollow := hollow_of(duty)).diameter
        if hollow.relief:  # The groove of a retaining ring lies over it.
            return 1.06 * hollow.relief.diameter + 4
        return size + 2 * key_section(size).hub_depth + max(4.0, 0.1 * size)
    if duty.coupled and keys.end == "key" and not size:
        joint = JointDuty(duty.peak * duty.torque, duty.material, material(HUB_ALLOY), duty.min_key_safety)
        size = _under_coupling(joint, keys.end_length, keys.key_standard or _USUAL_KEYS) + _KEYED_STEP - 0.5
    over_end = HexDrive(size, 0).corners + 0.2 if keys.end == "hex" else size + 0.5
    return max(over_end * outside, keys.bore + 4 if isinstance(keys.bore, float) and keys.bore else 0.0)


@lru_cache(maxsize=16)  # Every layout asks, for each list of bearings.
def _under_coupling(joint: JointDuty, length: float | None, standard: KeyStandard) -> float:
    """The thinnest end whose one key does not crush a coupling's hub, which is softer than the shaft."""
    sizes = (size for size in STOCK_DIAMETERS if size >= _least_keyed(standard))
    ends = (_keyed_end(size, size + _KEYED_STEP, length, joint, standard) for size in sizes)
    return next((end.diameter for end in ends if end.key and end.key.count == 1 and end.joint_rating.ok), 0.0)


def _least_keyed(standard: KeyStandard | None) -> float:
    return 5 / 16 * INCH if standard == "ASME B17.1" else 0.0


def end_sizes(end: Seat, hollow: Hollow | None) -> dict[str, float]:
    """The keys that hold an end as it is."""
    if hollow and hollow.key:
        return {"end_diameter": hollow.diameter}
    size = end.joint.flats if isinstance(end.joint, HexDrive) else end.diameter
    return {"end_diameter": size, "end_length": end.step.length}


def end_warnings(number: int, end: Seat, hollow: Hollow | None) -> tuple[str, ...]:
    """Where a hollow end is blind, and where an end of whole sixteenths of an inch has a metric key."""
    if not (hollow and hollow.key and hollow.depth):
        return _inch_warnings(number, end, hollow)
    reach, key = hollow.depth - KEYWAY_RELIEF, hollow.key.length
    blind = (
        f"Shaft {number} ends at its bevel, so its bore is blind: it takes {reach:g} mm of your shaft, with "
        f"a key {key:g} mm long. An output is bored right through if the bevel stage comes first, and the "
        "output has no direction."
    )
    return blind, *_inch_warnings(number, end, hollow)


def _inch_warnings(number: int, end: Seat, hollow: Hollow | None) -> tuple[str, ...]:
    key = (hollow and hollow.key) or end.joint
    if not isinstance(key, Key) or key.section.standard != "DIN 6885":
        return ()
    inch, metric = (abs(math.remainder(key.section.shaft_diameter, step)) < 1e-6 for step in (INCH / 16, 0.5))
    remedy = f'For a hub with an inch keyway, give shafts.{number}.key_standard = "ASME B17.1".'
    return (f"Shaft {number} has an inch end but a metric key. {remedy}",) * (inch and not metric)


def _key_standard(duty: ShaftDuty, diameter: float) -> KeyStandard:
    if diameter < _least_keyed(duty.keys.key_standard):
        cause = f"ASME B17.1 has no key for an end of {diameter:g} mm"
        raise DesignError(
            f"shafts.{duty.number}.key_standard", cause, 'Give an end_diameter of "5/16 in" or more'
        )
    return duty.keys.key_standard or _USUAL_KEYS


def _keyed(duty: ShaftDuty, bore: float, joint: JointDuty) -> Seat:
    diameter = duty.keys.end_diameter or max(
        (d for d in STOCK_DIAMETERS if d <= bore - _KEYED_STEP), default=6.0
    )
    return _keyed_end(diameter, bore, duty.keys.end_length, joint, _key_standard(duty, diameter))


def _keyed_end(
    diameter: float, bore: float, length: float | None, joint: JointDuty, standard: KeyStandard
) -> Seat:
    section = key_section(diameter, standard)
    # Beside a shoulder that is taller than the end mill reaches, the key leaves room for the tool's holder.
    tall = (bore - diameter) / 2 + section.shaft_depth > END_MILL_REACH * section.width
    length = length or 5.0 * math.ceil(max(1.7 * diameter, 20) / 5 + tall)
    spare = max(2 * HOLDER + 1 - key_margin(diameter), 2) if tall else 2
    step = replace(seats.hub_step(diameter, length, "end", 1.0), role="shaft end")
    return seats.with_longest_key(Seat("", 0.0, step), joint, length - spare, standard)


def _flanged(duty: ShaftDuty, bore: float, joint: JointDuty) -> Seat:
    return replace(_keyed(duty, bore, replace(joint, hub=material(USUAL_STEEL))), retainer="screw")


def _splined(duty: ShaftDuty, bore: float, joint: JointDuty) -> Seat:
    """Its neck lets the hob run out before the seal's land. The user's hub is taken to be as strong."""
    held = duty.keys.end_diameter
    sizes = [held] if held else range(math.floor(bore - 1), 0, -1)
    spline = next(filter(None, (spline_on(size, 0.0) for size in sizes)), None)
    if not spline:
        cause = f"no spline of ISO 4156 measures {held or bore - 1:g} mm over its teeth"
        raise DesignError(f"shafts.{duty.number}.end_diameter", cause, f"Use {round(held or 6)}")
    neck = math.ceil(cutter_run_out((bore - spline.root_diameter) / 2, hob_diameter(spline.module)) + 1)
    length = duty.keys.end_length or float(math.ceil(spline.major_diameter) + neck)
    spline = replace(spline, length=max(length - neck, length / 2))
    step = Step(spline.major_diameter, length, "end", role="shaft end")
    joint = replace(joint, hub=joint.shaft)
    return Seat("", 0.0, step, joint=spline, joint_rating=rate_joint(spline, joint), joint_duty=joint)


def _hexagonal(duty: ShaftDuty, bore: float, joint: JointDuty) -> Seat:
    passing = (size for size in USUAL_FLATS if HexDrive(size, 0).corners + 0.2 <= bore)
    flats = duty.keys.end_diameter or float(max(passing, default=USUAL_FLATS[0]))
    drive = HexDrive(flats, duty.keys.end_length or 5.0 * math.ceil(max(2 * flats, 20) / 5))
    step = Step(drive.corners, drive.length, "end", role="shaft end")
    return Seat("", 0.0, step, joint=drive, joint_rating=rate_joint(drive, joint), joint_duty=joint)


def _hollow(duty: ShaftDuty, bore: float, joint: JointDuty) -> Seat:
    """Only a nose that leads the seal on to its land. The key is the user's, in the user's shaft."""
    key = hollow_of(duty).key
    assert key
    step = Step(bore - 1, _HOLLOW_STUB, "nose", chamfer=0.3)
    return Seat("", 0.0, step, joint_rating=rate_joint(key, joint), joint_duty=joint)


def hollow_of(duty: ShaftDuty) -> Hollow:
    """The bore of a hollow end: by default for the thinnest steel shaft whose key carries the torque.

    An overhung shaft has but one end outside, and its bore is blind so as to keep the oil in.
    """
    steel, torque = material(KEY_STEEL), duty.peak * duty.torque
    joint, held = JointDuty(torque, duty.material, steel, duty.min_key_safety), duty.keys.end_diameter
    least = max(0.8 * min(rough_diameter(torque), 250), _LEAST_HOLLOW)
    sizes = [held] if held else [d for d in STOCK_DIAMETERS if d >= least]
    keys = (longest_keys(size, math.inf, _key_standard(duty, size)) for size in sizes)
    key, _ = first_joint((key for pair in keys for key in pair[: 2 if held else 1]), joint)
    assert isinstance(key, Key)
    diameter = key.section.shaft_diameter
    depth = math.ceil(key.length + key_margin(diameter)) + KEYWAY_RELIEF if len(duty.ends) == 1 else None
    return Hollow(diameter, depth=depth, key=key)


def flanges_on(ends: Sequence[Seat], duty: ShaftDuty) -> tuple[EndFlange, ...]:
    """For each end that has one, the smallest flange whose screws carry the torque by friction."""
    return tuple(
        first_passing(_flange(end, duty, *each) for each in _FLANGE_SCREWS)
        for end in ends
        if end.retainer == "screw"
    )


def _flange(end: Seat, duty: ShaftDuty, name: str, count: int) -> EndFlange:
    steel, size, length = material(USUAL_STEEL), screw_size(name), end.step.length
    hub = EndScrew(end.diameter).washer_diameter + 2
    circle = math.ceil(max(hub + size.head_diameter + 4, count * (size.head_diameter + 2) / math.pi))
    thickness = float(math.ceil(min(1.5 * size.diameter, length - _PILOT - 1)))
    screw = screw_of_length(size, 2 * thickness)
    tension = (abs(duty.keys.thrust) + 2 * duty.keys.radial_force * length / circle) / count
    joint = BoltedJoint(screw, screw.length - thickness, steel, steel)
    screws = screwed(
        joint, tension, 2000 * duty.peak * duty.torque / circle / count, min_safety=duty.min_safety
    )
    outside, face = float(math.ceil(circle + size.head_diameter + 2)), length - _PILOT
    steps = (
        Step(hub, face - thickness, "hub", fillet=min(2.0, (face - thickness) / 2)),
        Step(outside, thickness, "flange", chamfer=0.5, role="shoulder"),
        Step(hub, _PILOT, "spigot", "h7", fillet=0.3, chamfer=0.5, role="locating"),
    )
    mouths = circle_points(circle, (360 * (n + 0.5) / count for n in range(count)), face - thickness)
    holes = Holes(mouths, Z, size.tap_drill, thickness, thread=name, through=True, role="screw holes")
    shape = Turned(steps), *hub_bore(end, (0.0, length), flipped=end.way < 0), holes
    sizes = mm.each({"diameter": outside, "bolt_circle": circle, "spigot": hub})
    findings = Findings({**sizes, "screws.count": count}) + screws.findings.under("screws")
    return EndFlange(end, shape, steel, findings.under(f"{end.name}.flange"))


_ENDS: Mapping[str, Callable[[ShaftDuty, float, JointDuty], Seat]] = {
    "key": _keyed,
    "spline": _splined,
    "hex": _hexagonal,
    "hollow": _hollow,
    "flange": _flanged,
}
