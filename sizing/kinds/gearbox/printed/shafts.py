"""The printed shaft that stands out of a reducer, on two sealed bearings. In mm, N and N·m.

It is printed on end, so bending and torsion act across its layers. Its heights run outwards from the inner
face of its first bearing, which is that of its cover.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import mm, mpa
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.coaxial import Measures
from gearwright.sizing.drivetrain.measures import twist
from gearwright.sizing.drivetrain.space.axes import DOWN
from gearwright.sizing.elements.bearings.catalogue import Bearing, bearing, standard_bearings
from gearwright.sizing.elements.bearings.life import BearingDuty, rate_bearing
from gearwright.sizing.elements.bearings.user_table import catalogue_of
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.joints.fastening import size_key
from gearwright.sizing.elements.joints.hexagons import HexDrive, rate_hexagon
from gearwright.sizing.elements.joints.inserts import Insert, insert_for, rate_inserts
from gearwright.sizing.elements.joints.keys import KEY_STEEL, Key, key_section
from gearwright.sizing.elements.joints.retaining_rings import (
    RetainingRing,
    rate_retaining_ring,
    retaining_rings,
)
from gearwright.sizing.kinds.gearbox.coaxial_layout import sealed_drag
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.kinds.gearbox.stage_line import Section, load_factors, strength_findings
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.shapes import Bore, Holes, Shape, Step, Turned, Vector

END_FLOAT = 0.4
_KEYS = {"bearing", "end", "end_diameter", "end_length", "radial_force", "thrust", "tilting_moment"}
_ENDS = (6, 8, 10, 12, 14, 16, 19, 22, 25, 28, 32, 38, 42, 48, 55)
_COMMON = ("608", "688")  # beside the packaged series, which begin at a bore of 10
_LEAST_CIRCLE = 20.0  # of a flange's screws
_BEYOND_RING = 2.4
_LEAST_SCREWED = 8.0  # across the flats of a hexagon that has an insert in it
_IDLE = 1e-3  # of its wheel's torque, that the seals of a shaft without an end take
_DEEPER = 0.3  # on the diameter of a groove, which the ring still grips, so that a nozzle can draw its flank


class Pull(NamedTuple):
    """A `force` across a shaft, a `thrust` along it and a `couple` that tilts it, at a `height`.

    That is negative within the cover, and may be counted from the shoulder of its end.
    """

    force: float
    thrust: float
    couple: float
    height: float
    from_end: bool = False


@dataclass(frozen=True)
class ShaftLoad:
    """What the gears put on a shaft: its `load`, and a `force` across it so far within the cover.

    It may carry a `wheel` too, within the cover or screwed to its end. Its bearings span a `nose` at least.
    One whose wheel is the output's flange, with its `face` so far within, has no end and passes no torque.
    """

    load: Load
    force: float
    arm: float
    wheel: Pull | None = None
    nose: float = 0.0
    face: float = 0.0


@dataclass(frozen=True)
class PrintedShaft:
    """The `steps` from its first bearing to its end, and the features that follow them.

    `lip` parts the bearings. A keyed end has its `key` from `key_start`; a flange has an `insert` at each of
    its `points`, and so has an end that a wheel is screwed to. `forces` are the peak on each bearing.
    The cover is tilted by `moment`, and pushed by `thrust` and by `side`. `face` is its load's.
    """

    keys: ShaftKeys
    bearing: Bearing
    lip: float
    ring: RetainingRing
    steps: tuple[Step, ...]
    features: Shape = ()
    key: Key | None = None
    key_start: float = 0.0
    insert: Insert | None = None
    points: tuple[Vector, ...] = ()
    forces: tuple[float, float] = (0.0, 0.0)
    moment: float = 0.0
    thrust: float = 0.0
    side: float = 0.0
    face: float = 0.0
    findings: Findings = Findings()  # noqa: RUF009

    @property
    def nose(self) -> float:
        """The length over both bearings."""
        return 2 * self.bearing.width + self.lip

    @property
    def length(self) -> float:
        """To its end."""
        return round(sum(step.length for step in self.steps), 6)

    @property
    def end_start(self) -> float:
        """The height of its end's shoulder."""
        return round(self.length - (self.keys.end_length or 0.0), 6)

    def measures(self, made_of: Material) -> Measures:
        """Its twist, and the drag of its two bearings' seals."""
        give = 0.0 if self.face else twist((Turned(self.steps),), made_of, 0.0, self.length)
        return Measures.of_shaft(give, sealed_drag(self.bearing))

    @property
    def groove_end(self) -> float:
        """The height of the flank that its ring bears on."""
        return round(self.nose + self.ring.thickness + END_FLOAT, 6)


def size_shaft(design: GearboxDesign, keys: ShaftKeys, made_of: Material, loading: ShaftLoad) -> PrintedShaft:
    """The shaft on the lightest bearings that pass, or the nearest miss."""
    given = keys.model_dump(exclude_defaults=True)
    for key in (*sorted(given.keys() - _KEYS), *["end"] * (keys.end not in ("key", "hex", "flange"))):
        remedy = 'Use "key", "hex" or "flange"' if key == "end" else "Leave it out"
        raise DesignError(key, "a printed reducer's shaft has no such thing", remedy)
    shaped = (_shaped(keys, entry, design, loading) for entry in _bearings(design, keys))
    shafts = [each for each in shaped if each]
    if not shafts:
        key = "end_diameter" if keys.end_diameter else "bearing"
        raise DesignError(key, "the bearing does not pass over this end, or has no ring", "Leave it out")
    return first_passing(_rated(each, design, made_of, loading) for each in shafts)


def numbered_shaft(
    design: GearboxDesign, number: int, made_of: Material, loading: ShaftLoad, keys: ShaftKeys | None = None
) -> PrintedShaft:
    """That of the design, with its own table unless other `keys` are given."""
    try:
        return size_shaft(design, keys or (design.shafts or ())[number - 1], made_of, loading)
    except DesignError as error:
        raise error.under(f"shafts.{number}") from None


def _bearings(design: GearboxDesign, keys: ShaftKeys) -> Iterator[Bearing]:
    """The deep-groove ones by mass. The packaged are ordered sealed."""
    catalogue, own = catalogue_of(design)
    if keys.bearing:
        entries = [bearing(keys.bearing, catalogue)]
    else:
        entries = [*catalogue, *(map(bearing, _COMMON) if catalogue is standard_bearings() else ())]
    for entry in sorted(entries, key=lambda each: each.mass):
        if entry.type == "deep-groove" and not entry.flange_width and entry.bore in retaining_rings("shaft"):
            yield entry if own or keys.bearing else bearing(f"{entry.designation}-2RS")


def _shaped(
    keys: ShaftKeys, entry: Bearing, design: GearboxDesign, loading: ShaftLoad
) -> PrintedShaft | None:
    """None if the end does not suit that bearing."""
    ring, loaded = retaining_rings("shaft")[entry.bore], bool(keys.radial_force or keys.tilting_moment)
    lip = round(max(2.0, math.ceil(0.4 * entry.bore * loaded), loading.nose - 2 * entry.width), 6)
    width, run = ring.thickness + 2 * design.printer.layer, 2 * entry.width + lip
    steps = (
        Step(
            entry.bore,
            round(run + ring.thickness + END_FLOAT - width, 6),
            "journal",
            "h6",
            role="bearing seat",
        ),
        replace(ring.groove, diameter=round(ring.groove_diameter - _DEEPER, 6), length=round(width, 6)),
        Step(entry.bore, _BEYOND_RING, "collar", "h6"),
        Step(entry.bore, 0.6, "lead", "h6", end_diameter=entry.bore - 0.8),
    )
    keys = keys.model_copy(update={"bearing": entry.designation})
    shaft = PrintedShaft(keys, entry, lip, ring, steps, face=loading.face)
    start = shaft.length
    if loading.face:
        return shaft
    if keys.end == "flange":
        insert = insert_for("M3" if entry.bore < 45 else "M4" if entry.bore < 60 else "M5")
        assert insert
        circle = 2 * math.floor((ring.groove_diameter - _DEEPER - insert.hole) / 2 - insert.wall)
        if circle < _LEAST_CIRCLE or keys.end_diameter not in (None, entry.bore):
            return None
        points = circle_points(circle, range(0, 360, 60), start)
        seats = Holes(
            points, DOWN, insert.hole, insert.depth, f"for insert {insert.thread}", role="screw holes"
        )
        pilot = Step(
            2 * math.floor((circle - insert.hole) / 2 - insert.wall), 5.0, "pilot", "H7", role="locating"
        )
        return replace(
            shaft, features=(seats, Bore((pilot,), (0.0, 0.0, start), DOWN)), insert=insert, points=points
        )
    widest = (entry.bore - 0.9) * (math.sqrt(3) / 2 if keys.end == "hex" else 1.0)
    size = keys.end_diameter or max((each for each in _ENDS if each <= widest), default=math.inf)
    screwed = loading.wheel and loading.wheel.height > 0
    if size > widest or (screwed and size < _LEAST_SCREWED):
        return None
    length = keys.end_length or float(max(math.ceil(1.5 * size), 12))
    keys = keys.model_copy(update={"end_diameter": float(size), "end_length": length})
    if keys.end == "hex":
        core, hexagon = Step(0.9 * size, length), HexDrive(size, length).feature(start)
        shaft = replace(shaft, keys=keys, steps=(*steps, core), features=(hexagon,))
        if not (screwed and (insert := insert_for("M3" if size < 16 else "M4" if size < 28 else "M5"))):
            return shaft
        tip = ((0.0, 0.0, shaft.length),)
        seat = Holes(tip, DOWN, insert.hole, insert.depth, f"for insert {insert.thread}")
        return replace(shaft, features=(hexagon, seat), insert=insert, points=tip)
    section, end = key_section(size), Step(size, length, "end", "h6", chamfer=0.4, role="shaft end")
    key = Key(
        section, max((each for each in section.lengths if each <= length - 3), default=section.lengths[0])
    )
    at = start + (length - key.length) / 2
    return replace(shaft, keys=keys, steps=(*steps, end), features=key.keyseats(at), key=key, key_start=at)


def _rated(shaft: PrintedShaft, design: GearboxDesign, made_of: Material, loading: ShaftLoad) -> PrintedShaft:
    """The user's force and the planets' are each taken the worse way."""
    keys, entry, load, rating = shaft.keys, shaft.bearing, loading.load, design.rating
    running, highest = load_factors(design, load)
    peak, weak = highest / running, made_of.across_layers
    torque, outside, span = running * load.torque, keys.end_length or 0.0, entry.width + shaft.lip
    user = Pull(keys.radial_force, abs(keys.thrust), keys.tilting_moment, shaft.length - outside / 2)
    within, beyond = [Pull(running * loading.force, 0.0, 0.0, -loading.arm)], list[Pull]()
    (within if loading.face else beyond).append(user._replace(height=-loading.face) if loading.face else user)
    if wheel := loading.wheel:
        at = wheel.height + shaft.end_start * wheel.from_end
        own = Pull(running * wheel.force, running * wheel.thrust, running * wheel.couple, at)
        (beyond if at > 0 else within).append(own)

    def moment(height: float, pulls: Sequence[Pull] = beyond) -> float:
        return sum(each.force * abs(each.height - height) / 1000 + each.couple for each in pulls)

    inner, outer = moment(entry.width / 2, within), moment(shaft.nose - entry.width / 2)
    couple, thrust = 1000 * (inner + outer) / span, sum(each.thrust for each in (*within, *beyond))
    side = sum(each.force for each in beyond)
    forces = couple + sum(each.force for each in within), couple + side
    findings = Findings({"bearing": entry.designation, "bearing_bore": mm(entry.bore), "end": keys.end})
    for number, force in enumerate(forces, 1):
        duty = BearingDuty(force, thrust, load.speed, design.duty.life, peak_factor=peak)
        findings += rate_bearing(entry, duty).under(f"bearings.{number}")

    sections = [Section("groove", shaft.groove_end, shaft.ring.groove_diameter - _DEEPER, max(inner, outer))]
    if keys.end_diameter and keys.end != "flange":
        shoulder = shaft.length - outside
        sections.append(Section("shoulder", shoulder, keys.end_diameter, moment(shoulder)))
        findings += Findings(mm.each({"end_diameter": keys.end_diameter, "end_length": outside}))
    findings += strength_findings(design, sections, load.geared(1.0, _IDLE) if loading.face else load, weak)
    findings += Findings({"strength_across_layers": mpa(weak.yield_strength)})
    least, steel = rating.min_key_safety, material(KEY_STEEL)
    if shaft.key:
        rated = size_key(
            shaft.key.section.shaft_diameter, peak * torque, (made_of, steel), least, (1,), shaft.key.length
        )
        findings += rated.findings.under("end-1.key").about("shaft end")
    elif keys.end == "flange" and shaft.insert:
        circle, pull = 2 * shaft.points[0][0], abs(keys.thrust)
        loads = peak * torque, moment(shaft.length), pull, keys.radial_force
        findings += rate_inserts(shaft.insert, len(shaft.points), circle, loads, made_of, CREEP_SAFETY).under(
            "flange"
        )
    elif keys.end == "hex":
        drive = HexDrive(keys.end_diameter or 0.0, outside)
        findings += rate_hexagon(drive, peak * torque, made_of, steel, least).under("end-1.hexagon")
    findings += rate_retaining_ring(shaft.ring, thrust, weak, min_safety=CREEP_SAFETY).under("ring")
    peaks = peak * forces[0], peak * forces[1]
    tilting = peak * inner + moment(0.0)
    return replace(shaft, forces=peaks, moment=tilting, thrust=thrust, side=side, findings=findings)
