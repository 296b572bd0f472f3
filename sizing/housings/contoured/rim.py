"""The joint between the shells: ears round its rim, for screws, dowels and lugs. In mm and N."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.dowels import dowel, rate_dowel
from gearwright.sizing.elements.joints.fastening import Doweled, Screwed, rate_screw, screwed, shared_tension
from gearwright.sizing.elements.joints.screws import ScrewSize
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.plan import STAND_OFF, Contour, Lobe, circle

_PITCH, _WIDEST = 14.0, 20.0  # between screws, in their diameters
_DOWELS = (4, 5, 6, 8, 10, 12, 16, 20)
_DEEPER_SEATS = (26, 34, 42, 52)  # of the thickest dowel, up to its longest
_SHARING = 4  # screws that carry one bearing's thrust
_MORE_ROOM = "Use another housing.screw, or a smaller housing.min_wall or housing.tool_diameter"


@dataclass
class Rim:
    """A contour, and the stretches of it that are `taken`. The wall above it stands `band` further in."""

    contour: Contour
    band: float
    fillet: float
    taken: list[tuple[float, float]] = field(default_factory=list)
    lobes: list[Lobe] = field(default_factory=list)
    screws: tuple[Lobe, ...] = ()
    """The ears of screws whose places are fixed already."""

    def apart(self, first: float, second: float) -> float:
        """Two stations, the shorter way round."""
        ahead = (second - first) % self.contour.length
        return min(ahead, self.contour.length - ahead)

    def ear(self, station: float, radius: float, tool: float, reach: float) -> Lobe | None:
        """Adds an ear at the free station nearest to that, where a tool of that diameter clears the wall."""
        offset = max(tool / 2 + 0.5 - self.band, 1.0)
        half = (
            math.sqrt((radius + self.fillet + STAND_OFF) ** 2 - (offset - self.fillet - STAND_OFF) ** 2) + 1
        )
        beside = (middle + way * (wide + half + 1e-3) for middle, wide in self.taken for way in (-1, 1))
        for at in sorted((station, *beside), key=lambda each: self.apart(station, each)):
            if self.apart(station, at) > reach:
                break
            if all(self.apart(at, middle) >= wide + half for middle, wide in self.taken):
                point = self.contour.at(at, offset)
                center = complex(round(point.real, 1), round(point.imag, 1))
                self.taken.append((at, half))
                self.lobes.append(
                    Lobe(at, (circle(center, radius),), lambda p, c=center: abs(p - c) - radius - STAND_OFF)  # type: ignore[misc]
                )
                return self.lobes[-1]
        return None


@dataclass(frozen=True)
class Joint:
    """The rim with all its ears, which are `screws.grip` thick on each shell."""

    rim: Rim
    screws: Screwed
    screw_points: tuple[complex, ...]
    dowels: Doweled
    dowel_points: tuple[complex, ...]
    jack_points: tuple[complex, ...]
    """Of the threads in which two of its screws press the shells apart."""
    findings: Findings
    held: Findings
    """Those of one screw alone."""


@dataclass(frozen=True)
class JointDuty:
    """`pulls` part the shells, each at a point. `shear` slides them, and `torque`, in N·mm, turns them.

    `bores` are the stretches of the rim, each a station and half its length, that a cover lies on.
    """

    pulls: Sequence[tuple[complex, float]]
    shear: float
    torque: float
    bores: Sequence[tuple[float, float]]
    least_grip: float


def size_joint(
    bare: Rim, size: ScrewSize, duty: JointDuty, keys: HousingKeys, made_of: Material, min_safety: float
) -> Joint:
    """Screws beside each bore and evenly between, and the thinnest two dowels, as far apart as can be."""
    rim = replace(bare, taken=list(bare.taken), lobes=list(bare.lobes))
    stations, pitch = _place_screws(rim, size, duty.bores, keys)
    points = tuple(map(_center, stations))
    span = max(rim.contour.reach(way) + rim.contour.reach(-way) for way in (1, 1j))
    least = max(math.ceil(1.6 * size.diameter), duty.least_grip)
    shear = max(duty.shear / 2, duty.torque / (0.7 * span))

    def rated(diameter: float, grip: float) -> Doweled:
        pin = dowel(diameter, min(2 * grip - 4, 100))
        return Doweled(pin, rate_dowel(pin, shear, made_of, min(pin.length / 2, grip), min_safety=min_safety))

    sizes = [
        (d, max(least, math.ceil(1.25 * d) + 1))
        for d in _DOWELS
        if d >= min(size.diameter, 20) and least <= 2.5 * d + 2
    ]
    sizes += [(20, max(least, grip)) for grip in _DEEPER_SEATS]
    dowels = first_passing(rated(*each) for each in sizes)
    grip = float(max(least, math.ceil(dowels.pin.length / 2)))
    pins = _place_dowels(rim, [each.station for each in stations], dowels.pin.diameter, keys.min_wall)
    beside = [lobe.station for lobe in rim.lobes[len(rim.lobes) - len(pins) :]]
    radius = math.ceil(size.diameter + 2 * keys.min_wall) / 2
    ears = (rim.ear(at, radius, keys.tool_over(size), rim.contour.length / 4) for at in beside)
    jacks = tuple(_center(ear) for ear in ears if ear)
    pulls = [((at.real, at.imag, 0.0), force) for at, force in duty.pulls]
    tension = shared_tension([(at.real, at.imag, 0.0) for at in points], pulls, _SHARING)
    screw = rate_screw(size.name, grip, made_of, tension, min_safety).screw
    joint = BoltedJoint(screw, grip, made_of, made_of, engagement=min(screw.length - grip, grip))
    screws = screwed(joint, tension, min_safety=min_safety)
    reached, widest = "screws that have room, and that a tool reaches", "the widest gap, less any bore in it"
    longest = "the longest of ISO 4762", "Use larger screws"
    checks = (
        Check("count", len(points), 4, "min", reached, _MORE_ROOM, code="bolt.count"),
        Check("pitch", mm(pitch), _WIDEST * size.diameter, "max", widest, _MORE_ROOM, code="bolt.pitch"),
        Check("length", mm(screws.screw.length), size.longest, "max", *longest, code="bolt.length"),
    )
    placed = Check("count", len(pins), 2, "min", "dowels that have room", _MORE_ROOM, code="dowel.count")
    held = screws.findings + Findings(checks=checks[-1:])
    findings = (screws.findings + Findings({"count": len(points)}, checks)).under("screws")
    findings += (dowels.findings + Findings({"count": len(pins)}, (placed,))).under("dowels")
    return Joint(
        rim, screws, points, dowels, pins, jacks, findings + Findings({"jacking_threads": len(jacks)}), held
    )


def ear_radius(size: ScrewSize, min_wall: float) -> float:
    """Round a screw's hole, and under its head."""
    return math.ceil(max(size.head_diameter + 1, size.clearance_hole + 2 * min_wall) + 0.2) / 2


def _center(lobe: Lobe) -> complex:
    return complex(lobe.corners[0].x, lobe.corners[0].y)


def with_end_screws(rim: Rim, size: ScrewSize, keys: HousingKeys) -> Rim:
    """With a screw on each side of its top and of its bottom, as far apart as may be, and no ear between."""
    contour, half, ears = rim.contour, (_WIDEST / 2 - 0.2) * size.diameter, []
    for way in (1j, -1j):
        end = contour.station_of(int((contour.points / way).real.argmax()))
        ears += [
            rim.ear(end + side * half, ear_radius(size, keys.min_wall), keys.tool_over(size), 0.0)
            for side in (-1, 1)
        ]
        rim.taken.append((end, half))
    return replace(rim, screws=tuple(filter(None, ears)))


def _place_screws(
    rim: Rim, size: ScrewSize, bores: Sequence[tuple[float, float]], keys: HousingKeys
) -> tuple[list[Lobe], float]:
    """Their ears in order round the rim, and the widest gap between them."""
    pitch, length = _PITCH * size.diameter, rim.contour.length
    ears = list(rim.screws)

    def add(station: float) -> bool:
        ear = rim.ear(station, ear_radius(size, keys.min_wall), keys.tool_over(size), pitch / 2)
        ears.extend([ear] if ear else [])
        return bool(ear)

    def gaps() -> list[tuple[float, float]]:
        held = sorted(
            [*((ear.station % length, 0.0) for ear in ears), *((at % length, wide) for at, wide in bores)]
        )
        lapped = pairwise([*held, (held[0][0] + length, held[0][1])])
        return [(first + before, second - after) for (first, before), (second, after) in lapped]

    for middle, wide in bores:
        add(middle - wide), add(middle + wide)
    for middle, wide in [] if ears else rim.taken[:1] or [(0.0, 0.0)]:
        add(middle + wide)
    if not ears:
        return [], length
    for start, end in gaps():
        count = max(math.ceil((end - start) / pitch), 1 if bores or rim.screws else 4)
        for number in range(1, count):
            add(start + (end - start) * number / count)
    for start, end in gaps():
        if end - start > _WIDEST * size.diameter:
            add((start + end) / 2)
    return sorted(ears, key=lambda ear: ear.station % length), max(end - start for start, end in gaps())


def _place_dowels(rim: Rim, screws: Sequence[float], diameter: float, min_wall: float) -> tuple[complex, ...]:
    """Near the two ends of the rim, each between two screws."""
    contour, length = rim.contour, rim.contour.length
    middles = [at + (after - at) % length / 2 for at, after in pairwise([*screws, *screws[:1]])]
    middle, points = complex(contour.points.mean()), list[complex]()
    for _ in range(2):
        away = points[0] if points else middle
        for station in sorted(middles, key=lambda each: -abs(contour.at(each) - away)):
            if ear := rim.ear(station, diameter / 2 + min_wall + 0.1, diameter + 1, 3 * diameter):
                points.append(_center(ear))
                break
    return tuple(points)
