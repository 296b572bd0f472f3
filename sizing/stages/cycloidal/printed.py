"""Sizes a cycloidal drive for a printer: bought dowels and ball bearings, and all else printed. In mm and N.

No eccentric with two cams prints without support. So a printed spindle narrows from its upper journal through
a hexagon to its lower one, and each disc has a flat cam of its own on that hexagon.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import mm, mpa, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.selection import first_passing, held_or
from gearwright.sizing.drivetrain.coaxial import STACK_GAP, Tier
from gearwright.sizing.elements.gears.rating.settings import application_factor
from gearwright.sizing.elements.joints.dowels import DOWEL_STEEL, Dowel, dowel
from gearwright.sizing.elements.joints.hexagons import HexDrive, rate_hexagon
from gearwright.sizing.elements.motors.hubs import rim_on
from gearwright.sizing.elements.reducers.bearings import InnerBearing, inner_bearings
from gearwright.sizing.elements.reducers.cycloid import CycloidDisc
from gearwright.sizing.elements.shafts import strength
from gearwright.sizing.stages.cycloidal import sizing
from gearwright.sizing.stages.cycloidal.design import CycloidKeys
from gearwright.sizing.stages.cycloidal.sizing import BETWEEN, UNEVEN, Candidate, Cycloid, Surroundings

LIP = 1.2  # the thickness of what stops a bearing, and of a blind seat's floor
# The spindle's upper bearing, and its lower one, whose bore is also the hexagon's size.
_SPINDLES = (
    ("6800", "688"),
    ("6801", "6800"),
    ("6802", "6801"),
    ("6804", "6803"),
    ("6805", "6804"),
    ("6806", "6805"),
)
_DOWELS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0)
_SHORTENINGS = (0.8, 0.68, 0.55)
_WIDTHS = range(8, 37)
_WIDEST = 0.3  # of the pins' circle
_LARGEST = 260.0  # circle, that a bed still takes


@dataclass(frozen=True)
class PrintedCycloid:
    """A drive whose `support` lies in the output's plate, and whose `upper` bearing lies in the cheek.

    The output has a `pin` in each place, and the ring a `ring_pin`, unless its pins are its own ribs.
    """

    drive: Cycloid
    upper: InnerBearing
    pin: Dowel
    ring_pin: Dowel | None
    findings: Findings = field(compare=False, repr=False)

    @property
    def flats(self) -> float:
        """Across the spindle's hexagon."""
        return self.drive.support.bearing.bore

    @property
    def top(self) -> float:
        """Of the cheek, over the plate."""
        return _top(self.drive, self.upper)

    @property
    def plate(self) -> float:
        """The thickness of the output's."""
        return round(self.pin.length - self.top + LIP, 6)

    @property
    def steel(self) -> float:
        """The volume of its pins and bearings."""
        drive = self.drive
        pins = [(drive.output.count, self.pin), *[(drive.disc.pins, pin) for pin in (self.ring_pin,) if pin]]
        mass = sum(each.bearing.mass for each in (*drive.bearings, drive.support, self.upper))
        return (
            sum(n * math.pi / 4 * pin.diameter**2 * pin.length for n, pin in pins)
            + 1e9 * mass / DOWEL_STEEL.density
        )


def _top(drive: Cycloid, upper: InnerBearing) -> float:
    return round(2 * BETWEEN + drive.stack + upper.bearing.width + LIP, 6)


def likely_discs(
    keys: CycloidKeys, load: Load, around: Surroundings, nozzle: float, least: float = 0.0
) -> list[CycloidDisc]:
    """For each circle, eccentricity and pin, the narrowest disc whose lobes about last; or some misses.

    No circle is under `least`, unless it is held.
    """
    assert keys.lobes

    def lasts(disc: CycloidDisc) -> bool:
        return sizing.lobes_last(disc, keys.discs or 2, load, around)

    found, misses, refusals = list[CycloidDisc](), list[CycloidDisc](), list[DesignError]()
    for circle in held_or(
        keys.pin_circle, [each for each in sizing.CIRCLES if min(least, _LARGEST - 20) <= each <= _LARGEST]
    ):
        if found and circle > 1.5 * found[0].pin_circle + 20:
            break
        widths = list(held_or(keys.face_width, [float(b) for b in _WIDTHS if b <= max(_WIDEST * circle, 10)]))
        for disc in _outlines(keys, circle, around, nozzle):
            try:
                sizing.require_sound(disc, keys.model_copy(update={"eccentricity": None}))
            except DesignError as error:
                refusals.append(error)
                continue
            if lasts(widest := replace(disc, face_width=widths[-1])):
                at = bisect_left(
                    widths, True, hi=len(widths) - 1, key=lambda b: lasts(replace(widest, face_width=b))
                )
                found.append(replace(disc, face_width=widths[at]))
            else:
                misses.append(widest)
    if not (found or misses):
        raise refusals[-1]
    return found or [
        replace(each, face_width=min(each.face_width, keys.face_width or _WIDTHS[-8])) for each in misses[-6:]
    ]


def _outlines(keys: CycloidKeys, circle: float, around: Surroundings, nozzle: float) -> Iterator[CycloidDisc]:
    """With lobes that are high enough for a nozzle to draw, and the two stoutest pins that have room."""
    assert keys.lobes
    usual = {max(round(share * circle / (keys.lobes + 1) * 10) / 20, 1.25 * nozzle) for share in _SHORTENINGS}
    for offset in held_or(keys.eccentricity, sorted(usual)):
        disc = CycloidDisc(
            keys.lobes, circle, 0.0, offset, 0.0, sizing.clearance_of(keys, circle) + around.allowance
        )
        room = sizing.stoutest_pin(disc)
        sizes = [max(math.floor(2 * share * room) / 2, 2.0) for share in (0.8, 1.0)]
        if around.pins is DOWEL_STEEL:
            sizes = [each for each in _DOWELS if each <= max(room, _DOWELS[0])][-2:]
        yield from (replace(disc, pin_diameter=size) for size in held_or(keys.pin_diameter, sizes))


def size_printed_cycloid(
    keys: CycloidKeys, disc: CycloidDisc, load: Load, around: Surroundings, tier: Tier
) -> PrintedCycloid:
    """That disc with the thinnest spindle and the lightest output pins that pass, or the nearest miss."""
    count, factor = keys.discs or 2, application_factor(around.service)
    running = factor * max(step.torque for step in load.steps)
    peak, balls = max(running, load.peak or 0.0), inner_bearings("ball", around.disc, "")
    listed = inner_bearings(keys.disc.bearing if keys.disc else None, around.disc, "disc.bearing")
    named, wall = {each.bearing.designation: each for each in balls}, max(disc.pin_circle / 45, tier.wall)

    def spindles() -> Iterator[PrintedCycloid]:
        for upper, lower in ((named[a], named[b]) for a, b in _SPINDLES):
            flats = lower.bearing.bore
            # The cam is thinnest at the two corners behind its offset.
            reach = abs(complex(flats / 2 + disc.eccentricity, flats / math.sqrt(12))) + 2 * around.allowance
            fitting = [
                each
                for each in listed
                if each.form == "ball"
                and each.bearing.bore >= 2 * reach + 1.5 * tier.wall
                and each.bearing.width + 2 * LIP <= disc.face_width + 1e-6
            ]
            if not fitting or (tier.motor and rim_on(tier.motor, flats) < tier.wall):
                continue
            inner = min(fitting, key=lambda each: each.bearing.outside_diameter)
            try:
                own = first_passing(outputs(upper, lower, inner))
            except ValueError:  # No pins have room, and round a thicker spindle still less.
                return
            spindle = _spindle_findings(own, load, peak, tier)
            yield replace(own, findings=own.findings + spindle)
            if spindle.ok:
                return

    def outputs(upper: InnerBearing, lower: InnerBearing, inner: InnerBearing) -> Iterator[PrintedCycloid]:
        fullest = [sizing.pins_of(disc, each, each, wall) for each in _DOWELS]
        within = max(each.bearing.outside_diameter for each in (inner, upper)) + 2 * wall
        options = {
            replace(pins, count=min(pins.count, most))
            for pins, most in product(fullest, (6, 8, 10))
            if pins.circle - pins.hole >= within
        }
        for pins in sorted(options, key=lambda each: (each.count * each.diameter**2, each.diameter)):
            with suppress(DesignError):  # Such a dowel is not sold so long.
                dowel(
                    pins.diameter,
                    count * (disc.face_width + BETWEEN) + upper.bearing.width + lower.bearing.width + 5,
                )
                drive = Candidate(disc, (inner,) * count, pins, lower, load, around, running, peak)
                own = drive.sized(keys, lower.bearing.bore, on_motor=True)
                top, ring_pin = _top(own, upper), None
                if (
                    around.pins is DOWEL_STEEL
                ):  # It stands on its groove's floor, and the part above stops it.
                    ring_pin = dowel(
                        disc.pin_diameter,
                        top + STACK_GAP + dowel(disc.pin_diameter, 0).chamfer - BETWEEN - 0.5,
                    )
                yield PrintedCycloid(
                    own, upper, dowel(pins.diameter, top + own.plate), ring_pin, own.findings
                )
                if not all(each.ok for each in own.findings.checks if each.code == "cycloid.contact"):
                    return

    try:
        return first_passing(spindles())
    except ValueError:
        cause = "a ball bearing on a cam, and dowels that are sold, have no room in such a disc"
        remedy = "Use a larger one and a face_width of 8 to 36, or leave out disc.bearing and pin_diameter"
        raise DesignError("pin_circle", cause, remedy) from None


def _spindle_findings(own: PrintedCycloid, load: Load, peak: float, tier: Tier) -> Findings:
    """Its bearings, hexagon and strength. The discs' forces turn with it, so they are loads that stay."""
    drive, around, disc = own.drive, own.drive.around, own.drive.disc
    width = min(own.upper.bearing.width, drive.support.bearing.width)
    force = drive.lever * load.torque * sizing.end_share(disc, len(drive.bearings), width)
    findings = Findings({"across_flats": mm(own.flats)})
    for name, inner in (("bearing", drive.support), ("upper_bearing", own.upper)):
        findings += sizing.lasting(inner, force, disc.pins / disc.teeth, load, around).under(name)
    moment = peak * force * (own.upper.bearing.width / 2 + BETWEEN + disc.face_width / 2) / 1000
    section = own.flats, tier.motor.shaft_diameter + 2 * around.allowance if tier.motor else 0.0
    stress = strength.von_mises(
        strength.bending_stress(moment, *section), strength.torsional_stress(peak * load.torque, *section)
    )
    safety = pure(safety_factor(around.frame.across_layers.yield_strength, stress))
    texts = (
        "von Mises, across the layers, within the hexagon's flats",
        "Use narrower discs on a larger pin_circle",
    )
    check = Check("yield_safety", safety, around.min_safety, "min", *texts, code="shaft.yield")
    cam, torque = HexDrive(own.flats, drive.bearings[0].bearing.width + LIP), peak * load.torque
    share = UNEVEN / len(drive.bearings) if drive.bearings[1:] else 1.0
    findings += rate_hexagon(cam, share * torque, around.frame, around.frame, around.min_safety).under("cam")
    return (findings + Findings({"stress": mpa(stress)}, (check,))).under("eccentric")
