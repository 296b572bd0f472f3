"""What a contoured housing is bolted down by: feet, lugs or a flange. In mm, N and N·mm.

Each can be milled from the two faces of its shell, so a foot has an open slot in place of a hole.
"""

import cmath
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import mm, mpa
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing, room
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.bearings.mounting import flange_check, flange_thickness
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screw_of_length, screwed
from gearwright.sizing.elements.joints.screws import ScrewSize, screw_size
from gearwright.sizing.housings.contoured.casing import Casing, Half
from gearwright.sizing.housings.contoured.pockets import BearingPocket
from gearwright.sizing.housings.contoured.rim import Rim, ear_radius
from gearwright.sizing.housings.keys import MountedKeys
from gearwright.sizing.housings.mounts import Bolting, Footing
from gearwright.sizing.housings.plan import Contour, Lobe, Strip, center_of, circle, disc
from gearwright.sizing.housings.style import Style
from gearwright.sizing.parts.contours import rectangle
from gearwright.sizing.parts.shapes import Corner, Holes, Pad, Pocket, Shape

_SIZES = ("M6", "M8", "M10", "M12", "M16", "M20", "M24")
_ON_A_FACE = (*product(_SIZES[:-2], (4, 6, 8)), *product(_SIZES[-3:], (10, 12)))
_TOOL_STROKE = 30.0
_AT_A_WINDOW, _THROUGH_LEGS, _THROUGH_LUGS = 1.6, 3.5, 1.5  # factors that finite elements show
_ROCKING_LEGS = 9.5  # likewise
_THRUST_ON_LEGS, _THRUST_ON_FACE = 1.9, 2.8  # likewise
_STEEPEST = math.radians(50)  # of the rim where a leg meets it


@dataclass(frozen=True)
class Mounting:
    """The rim with the mounting's lobes, and its findings. `obstacles` are kept free of ribs.

    `grip` is the least thickness of the rim, and `tool_gap` the least room round a screw's tool.
    """

    rim: Rim
    findings: Findings
    obstacles: tuple[Strip, ...] = ()
    grip: float = 0.0
    tool_gap: float = math.inf
    footing: Footing | None = None
    bolting: Bolting | None = None
    strain: float = 0.0
    """The force that shifts a bore as far as the shafts' end loads do, on their way to the mounting."""
    thrust_share: float = 0.0
    """What a shaft's own thrust adds to that force, where the mounting keeps the shells from giving alike."""
    rocking: float = 0.0
    """The shafts' tilt in M/(E·t·width·height), as a motor's moment shears the wall above the legs."""
    walls: tuple[tuple[float, str], ...] = ()
    """The thinnest metal that it leaves, and where."""
    shackle: tuple[complex, float] | None = None
    """The centre and the diameter of a hole to lift it by."""

    def least_top(self, half: Half) -> float:
        """The depth that it needs a shell's bosses to reach."""
        return 0.0

    def legs(self, contour: Contour) -> list[Lobe]:
        """Its lobes on a contour above the rim."""
        return []

    def slots(self, half: Half) -> tuple[Holes, ...]:
        """Where its screws stand in a shell that has no round holes for them."""
        return ()

    def notes(self) -> tuple[str, ...]:
        """For the sheet of each shell."""
        return ()

    def added(self, half: Half, wall: float) -> Shape:
        """What it adds to a shell."""
        return ()

    def cut(self, half: Half, wall: float, grip: float, ribs: float) -> Shape:
        """What it takes from a shell whose rim and ribs are so high."""
        return ()


def _sizes(casing: Casing) -> list[ScrewSize]:
    length = casing.body.reach(1) + casing.body.reach(-1)
    return [size for size in map(screw_size, _SIZES) if size.diameter >= min(length / 60 + 2, 24)]


def _findings(
    style: Style[MountedKeys], screws: Screwed, count: int, bending: tuple[float, float]
) -> Findings:
    """Of rated screws, and of metal under a moment for each mm of its thickness."""
    ledge = flange_check(*bending, style.material, style.min_safety)
    values = {
        "hole_diameter": mm(screws.screw.size.clearance_hole),
        "stress": mpa(6 * bending[0] / bending[1] ** 2),
    }
    holes = Findings({"holes": count, **values}, (ledge,))
    return holes + screws.findings.under("screws")


@dataclass(frozen=True, kw_only=True)
class Feet(Mounting):
    """Two legs of that `width` at `places` along X, down to the height `base`, on each shell.

    A sole stands out beyond the floor, with a slot to its screw `arms` away, by the shell's side.
    """

    size: ScrewSize
    places: tuple[float, float]
    width: float
    base: float
    sole: float
    web: float
    arms: Mapping[int, float] = field(default_factory=dict)

    def legs(self, contour: Contour) -> list[Lobe]:
        return [self._leg(contour, x) for x in self.places]

    def _leg(self, contour: Contour, x: float) -> Lobe:
        station = contour.underside(x)[0]
        toes = tuple(circle(complex(x + way * (self.width / 2 - 1), self.base + 1), 1.0) for way in (-1, 1))
        return Lobe(station, toes, lambda point: abs(point.real - x) - self.width / 2)

    def slots(self, half: Half) -> tuple[Holes, ...]:
        assert self.footing
        frame = half.side.frame
        heads = (frame.own_point((x, y, z + self.sole)) for x, y, z in self.footing.points)
        holes = self.footing.screws.clearance_holes([at for at in heads if at[2] > 0], frame.own_vector(DOWN))
        return (replace(holes, label=f"open slots {holes.label}"),)

    def notes(self) -> tuple[str, ...]:
        return (
            f"The feet's open slots are for {self.size.name}. With both shells dowelled together, the four "
            "soles must lie in one plane within 0.1 mm: skim them so, if they do not.",
        )

    def added(self, half: Half, wall: float) -> Shape:
        top = half.depth + wall
        end = top + self.arms[half.side.way] + math.ceil(self.size.head_diameter / 2 + 1)
        soles = (
            rectangle(x - self.width / 2, x + self.width / 2, self.base, self.base + self.sole, 1.0)
            for x in self.places
        )
        return tuple(Pad(half.side.outline(each), top, end, "foot") for each in soles)

    def cut(self, half: Half, wall: float, grip: float, ribs: float) -> Shape:
        return tuple(feature for x in self.places for feature in self._cuts(half, half.depth + wall, x))

    def _cuts(self, half: Half, top: float, x: float) -> Iterator[Pocket]:
        hole, screw = self.size.clearance_hole / 2, top + self.arms[half.side.way]
        slot = [circle(complex(x, z), hole) for z in (self.base - 0.5, self.base + self.sole + 0.5)]
        end = screw + math.ceil(self.size.head_diameter / 2 + 1)
        yield Pocket(half.side.outline(slot), screw - hole, end, f"slot for {self.size.name}")
        radius, contour = self.width / 2 - self.web, self.rim.contour
        under = min(contour.underside(at)[1] for at in (x - radius, x, x + radius))
        # A window that touched the sole's top would pinch the metal to a point.
        low, high = self.base + self.sole + radius + 0.5, math.floor(under - radius)
        if high > low + 1 and 2 * radius >= top / 7.5:
            yield Pocket(
                half.side.outline([circle(complex(x, z), radius) for z in (low, high)]), 0, top, "window"
            )


def _leg_place(wanted: float, way: int, ears: Sequence[Corner], clear: float, underside: np.ndarray) -> float:
    """Along X. A leg stands `clear` beyond the `ears` beside the lowest point, or within if the rim ends."""
    if not ears:
        return wanted
    ear = max(ears, key=lambda each: way * each.x)
    beyond = max(way * wanted, way * ear.x + ear.radius + clear)
    return way * beyond if beyond <= (way * underside).max() else ear.x - way * (ear.radius + clear)


def size_feet(
    style: Style[MountedKeys],
    casing: Casing,
    rim: Rim,
    standing: Mapping[int, list[Strip]],
    ribs: Mapping[int, float],
    ear: ScrewSize,
) -> Mounting:
    """As far apart as the rim is low. A screw stands beyond the `ribs` if something `standing` is over it.

    The soles lie below the ears of the rim, whose screws are of the size `ear`, and so far below any motors
    that a screw and its tool go in under them.
    """
    contour, interior, keys = casing.rim, style.interior, style.keys
    low, high = -contour.reach(-1j), contour.reach(1j)
    points = casing.body.points
    flat = np.abs(np.angle(np.roll(points, -1) - points)) < _STEEPEST
    under = points[flat & (points.imag < low + max(0.25 * (high - low), 20.0))].real
    if not under.size or np.ptp(under) < 0.5 * np.ptp(points.real):
        under = points[flat].real

    # An ear may yet come anywhere on the rim that is free.
    free = [
        point.imag
        for index, point in enumerate(contour.points.tolist())
        if all(rim.apart(contour.station_of(index), at) >= half for at, half in rim.taken)
    ]
    ears = [lobe.corners[0].y - lobe.corners[0].radius for lobe in rim.screws]
    clear = min(low, *ears, min(free) - keys.tool_over(ear) / 2 - ear_radius(ear, keys.min_wall)) - 2.5
    overhead = [point for each in casing.halves if each.pad for point in each.pad.shadow.points.tolist()]
    beside = [lobe.corners[0] for lobe in rim.screws if lobe.corners[0].y < (low + high) / 2]

    def trial(size: ScrewSize) -> Feet:
        width, tool = float(math.ceil(size.head_diameter + 2 * keys.min_wall + 1)), keys.tool_over(size)
        inset, middle = width / 2 + casing.fillet, (under.min() + under.max()) / 2
        half = max(np.ptp(under) / 2 - inset, inset + 2)
        left, right = (
            _leg_place(middle + way * half, way, beside, inset + 2 * casing.fillet, points[flat].real)
            for way in (-1, 1)
        )
        places, half = (float(round(left)), float(round(right))), max((right - left) / 2, inset)
        headroom = 3 * size.diameter + size.head_height + _TOOL_STROKE
        over = (at.imag for at in overhead for x in places if abs(at.real - x) < tool / 2 + 1)
        base = float(math.floor(min(clear, min(over, default=math.inf) - headroom)))
        stance = sum(each.depth + casing.wall + tool / 2 for each in casing.halves)
        lever = interior.side_force * (high - base) / 2
        tension = (1000 * interior.torque + lever) / (4 * half) + 1000 * interior.moment / (2 * stance)
        tension += interior.side_force / 4
        stroke = base + headroom
        corridors = tuple(Strip(complex(x, base), complex(x, stroke), max(tool, width) / 2) for x in places)
        gaps = {
            way: min(one.gap(other) for one in corridors for other in own) for way, own in standing.items()
        }
        arms = {
            way: math.ceil(tool / 2 + 1 + (gap < 0) * (ribs[way] - casing.wall)) for way, gap in gaps.items()
        }
        moment = tension * max(arms.values()) / (width - size.clearance_hole / 2)
        sole = float(
            math.ceil(max(flange_thickness(moment, style.material, style.min_safety), size.diameter))
        )
        screw = screw_of_length(size, sole + 1.5 * size.diameter)
        joint = BoltedJoint(screw, sole, style.material, material("steel"))
        screws = screwed(joint, tension, interior.side_force / 4, min_safety=style.min_safety)
        findings = _findings(style, screws, 4, (moment, sole))
        if beside:
            findings += room("legs", right - left, 2 * inset, "between the feet", "Leave out housing.flush")
        # The webs beside a window sway as a portal does, under a side force on one pair of legs.
        tall = max(*(contour.underside(x)[1] - base - sole for x in places), 0.0)
        sway = (
            _AT_A_WINDOW
            * interior.side_force
            * tall
            / 4
            / sum(each.depth + casing.wall for each in casing.halves)
        )
        web = float(
            math.ceil(max(width / 6, keys.min_wall, flange_thickness(sway, style.material, style.min_safety)))
        )
        ends = [
            each.side.plane + each.side.way * (each.depth + casing.wall + arms[each.side.way])
            for each in casing.halves
        ]
        footing = Footing(screws, tuple((x, y, base) for y in ends for x in places))
        spare = min(arms.values()) - tool / 2
        return Feet(
            rim,
            findings,
            corridors,
            0.0,
            spare,
            footing=footing,
            size=size,
            places=places,
            width=width,
            base=base,
            sole=sole,
            web=web,
            strain=_THROUGH_LEGS * interior.side_force,
            thrust_share=_THRUST_ON_LEGS,
            rocking=_ROCKING_LEGS,
            arms=arms,
        )

    feet = first_passing(map(trial, _sizes(casing)))
    legs = feet.legs(contour)
    taken = []
    for leg in legs:
        start, end = (contour.fillet_station(leg, way, casing.fillet) for way in (-1, 1))
        # Where the rim slopes, an ear beside a leg leans towards it.
        chord = contour.at(end) - contour.at(start)
        lean = 1.5 * keys.tool_over(ear) * abs(chord.imag) / max(abs(chord.real), abs(chord) / 2)
        taken.append(((start + end + math.copysign(lean, -chord.imag)) / 2, (end - start + lean) / 2 + 1))
    return replace(feet, rim=replace(rim, taken=[*taken, *rim.taken], lobes=[*rim.lobes, *legs]))


@dataclass(frozen=True, kw_only=True)
class Lugs(Mounting):
    """Ears on the rim, for bolts through both shells."""

    screws: Screwed
    centers: tuple[complex, ...]

    def cut(self, half: Half, wall: float, grip: float, ribs: float) -> Shape:
        mouths = [half.side.point(center, 0) for center in self.centers]
        return (replace(self.screws, grip=grip).clearance_holes(mouths, Z),)


def size_lugs(style: Style[MountedKeys], casing: Casing, bare: Rim, *_: object) -> Mounting:
    """One towards each corner. Friction under their bolts holds the torque."""
    interior, contour = style.interior, casing.rim

    def trial(size: ScrewSize) -> Lugs:
        rim = replace(bare, taken=list(bare.taken), lobes=list(bare.lobes))
        radius, tool = (
            max(ear_radius(size, style.keys.min_wall), size.diameter),
            style.keys.tool_over(size) + 4,
        )
        corners = (cmath.rect(1, math.radians(angle)) for angle in (45, 135, 225, 315))
        stations = [contour.station_of(int((contour.points / way).real.argmax())) for way in corners]
        # Two lugs at a narrow end leave room between them for one of the joint's screws.
        between = min(4 * (radius + casing.fillet) + 6, contour.length / 5)
        for one, two in ((1, 2), (3, 0)):
            lack = max(between - rim.apart(stations[one], stations[two]), 0) / 2
            stations[one], stations[two] = stations[one] - lack, stations[two] + lack
        ears = (rim.ear(station, radius, tool, contour.length / 4) for station in stations)
        centers = tuple(center_of(ear.corners[0]) for ear in ears if ear)
        arms = np.abs(np.array(centers) - np.mean(centers))
        shear = 1000 * interior.torque / float(arms.sum()) + interior.side_force / len(centers)
        tension = (
            1000 * interior.moment / (contour.reach(1j) + contour.reach(-1j)) / 2 + interior.side_force / 4
        )
        moment = tension * tool / 2 / (2 * radius)
        grip = math.ceil(max(flange_thickness(moment, style.material, style.min_safety), size.diameter))
        screw = screw_of_length(size, 2 * grip + 1.5 * size.diameter)
        joint = BoltedJoint(screw, 2 * grip, style.material, material("steel"))
        # Each lug lies between two tabs, and so has two faces to grip with.
        rated, tab = screwed(joint, tension, shear / 2, min_safety=style.min_safety), size.diameter / 2
        through = replace(rated, screw=screw_of_length(size, 2 * (grip + tab) + 1.25 * size.diameter))
        tabs = f"steel tabs {tab:g} mm thick, one on each side of each lug"
        return Lugs(
            rim,
            _findings(style, rated, len(centers), (moment, grip)),
            bolting=Bolting(through, len(centers), tabs, nuts=True),
            grip=grip,
            strain=_THROUGH_LUGS * interior.side_force,
            tool_gap=2.5,
            screws=Screwed(screw, grip),
            centers=centers,
        )

    return first_passing(map(trial, _sizes(casing)))


@dataclass(frozen=True, kw_only=True)
class Face(Mounting):
    """Tapped holes at `centers` in the face of the output's boss, whose seal's boss is its spigot."""

    pocket: BearingPocket
    screws: Screwed
    centers: tuple[complex, ...]
    depth: float

    def least_top(self, half: Half) -> float:
        return self.depth if self.pocket in half.pockets else 0.0

    def cut(self, half: Half, wall: float, grip: float, ribs: float) -> Shape:
        if self.pocket not in half.pockets:
            return ()
        return (
            self.screws.tapped_holes([half.side.point(at, half.depth + ribs) for at in self.centers], DOWN),
        )


def size_face(
    style: Style[MountedKeys], pocket: BearingPocket, others: list[Strip]
) -> tuple[BearingPocket, Callable[[Rim], Face]]:
    """The output's pocket in a boss that is wide enough for its screws, and their mounting on a rim.

    The holes are turned to stand as far as they can from the `others`, the bores beside it.
    """
    interior, least = style.interior, style.keys.min_wall

    def trial(size: ScrewSize, count: int) -> Face:
        radius = math.ceil(2 * max(pocket.seat.bore / 2 + least, pocket.radius) + size.diameter) / 2
        radius = max(radius, math.ceil((size.head_diameter + 2) / math.sin(math.pi / count)) / 2)
        patterns = (
            [pocket.center + cmath.rect(radius, math.tau * (n + turn / 12) / count) for n in range(count)]
            for turn in range(12)
        )
        centers = max(
            patterns, key=lambda each: min((disc(at, 0).gap(o) for at in each for o in others), default=0)
        )
        shear = 1000 * interior.torque / radius / count
        tension = (2000 * interior.moment / radius + interior.side_force) / count
        screw = screw_of_length(size, 2.6 * size.diameter)
        joint = BoltedJoint(screw, screw.length - 1.6 * size.diameter, material("steel"), style.material)
        moment = tension * size.diameter / (math.tau * radius / count)
        screws = screwed(joint, tension, shear, min_safety=style.min_safety)
        findings = _findings(style, screws, count, (moment, 1.6 * size.diameter))
        findings += Findings(mm.each({"bolt_circle": 2 * radius}))
        wide = replace(pocket, radius=math.ceil(radius + size.diameter / 2 + least), spigot=True)
        beside = min(
            (disc(at, size.diameter / 2).gap(other) for at in centers for other in others), default=least
        )
        findings += room(
            "flange", beside, least, "from its holes to the next bearing", 'Use "foot" or "lugs"'
        )
        return Face(
            Rim(Contour(()), 0, 0),
            findings,
            bolting=Bolting(screws, count, f"a steel plate {joint.grip:.3g} mm thick, from behind"),
            walls=((beside, "beside the flange's holes"),),
            thrust_share=_THRUST_ON_FACE,
            pocket=wide,
            screws=screws,
            centers=tuple(centers),
            depth=screws.tapped_depth + least,
        )

    face = first_passing(trial(screw_size(name), count) for name, count in _ON_A_FACE)
    return face.pocket, lambda rim: replace(face, rim=rim)
