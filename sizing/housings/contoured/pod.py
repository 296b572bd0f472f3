"""The pod on the back shell that holds a bevel set, and its cartridge. In mm, N and N·m.

The pod is centred in a ring of the floor, and screwed to it from within. It carries the far bearing of the
parallel shaft. The cartridge comes in last, from the side, with its shaft and its gear.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import first_passing, room
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import DOWN, Axis, Envelope, Z
from gearwright.sizing.elements.bearings.mounting import flange_check, flange_thickness
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screw_of_length, screwed
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.housings.contoured.pockets import BearingPocket
from gearwright.sizing.housings.covers import Closure, close_seat
from gearwright.sizing.housings.fasteners import Piece, screw_pieces
from gearwright.sizing.housings.interior import BearingSeat, Cartridge, Interior
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.plan import Side, Strip, circle, disc, in_plan
from gearwright.sizing.housings.rating import Flexure, Wall, plain_flexure
from gearwright.sizing.parts.contours import circle_points, hull
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Corner, Holes, Pad, Shape, Step, Turned, Vector

_SCREWS = ("M5", "M6", "M8", "M10", "M12", "M16", "M20")
_CORNERS = (45, 135, 225, 315)
_WIDEST_PITCH = 16.0  # between screws, in their diameters
_SPIGOT = 4.0
_GUIDED = 0.18  # of its diameter: the length of a cartridge in its bore
_BLOCK_CORNER = 3.0
_NO_POD = "Use housing.pod = false"


@dataclass(frozen=True)
class _Flange:
    """Four screws on a `circle` of that diameter."""

    circle: float
    screws: Screwed
    findings: Findings

    @property
    def points(self) -> tuple[Vector, ...]:
        return circle_points(self.circle, _CORNERS)


def _flange(
    seat: BearingSeat, inside: float, sunk: bool, grip: float, keys: HousingKeys, min_safety: float
) -> _Flange:
    """With the smallest screws that hold a seat's loads. Their heads stand outside the diameter `inside`."""
    made_of = material(keys.material)

    def trial(name: str) -> _Flange:
        size = screw_size(name)
        hole = size.counterbore if sunk else size.clearance_hole
        across = float(math.ceil(max(seat.bore + hole + 2 * keys.min_wall, inside + size.head_diameter + 1)))
        tension = seat.axial_force / 4 + 1000 * seat.tilting_moment / across
        bending = tension * max(across - seat.bore, 1) / 2 / (across / 2)
        thick = max(math.ceil(flange_thickness(bending, made_of, min_safety)), size.diameter + 2)
        thick = float(max(thick, grip - size.head_height - 1))
        screw = screw_of_length(size, thick + 1.6 * size.diameter)
        screws = screwed(BoltedJoint(screw, thick, made_of, made_of), tension, min_safety=min_safety)
        ledge = Findings(checks=(flange_check(bending, thick, made_of, min_safety),))
        return _Flange(across, screws, ledge + screws.findings.under("screws"))

    least = math.pi * (seat.bore + 15) / 4 / _WIDEST_PITCH
    return first_passing(map(trial, (n for n in _SCREWS if screw_size(n).diameter >= min(least, 20))))


@dataclass(frozen=True, kw_only=True)
class PodRing(BearingPocket):
    """The ring in a floor that a pod stands on, `height` high. Its seat has the pod's loads."""

    height: float
    flange: _Flange
    rigid = 0.9  # The pod holds it flat.

    @property
    def bottom(self) -> float:
        return self.height - self.end

    @property
    def opening(self) -> float:
        return (self.flange.circle + self.flange.screws.screw.size.counterbore) / 2

    def bores(self, side: Side, floor: float, ribs: float) -> Shape:
        screws, (x, y, z) = self.flange.screws, side.point(self.center, floor)
        mouths = [(round(x + dx, 6), round(y + dy, 6), z) for dx, dy, _ in self.flange.points]
        sunk = screws.screw.size.counterbore, self.height - screws.grip
        return (
            Holes(((x, y, z),), Z, self.seat.bore, self.height, "pod", "H7", through=True, role="locating"),
            replace(screws.clearance_holes(mouths, Z), depth=self.height, counterbore=sunk),
        )

    def bending_check(self, made_of: Material, min_safety: float) -> Check:
        return self.flange.findings.checks[0]


@dataclass(frozen=True)
class Pod:
    """Round the `crossing` seat and the `pocket` at its end, with that `wall`."""

    interior: Interior
    crossing: BearingSeat
    pocket: BearingPocket
    wall: float
    keys: HousingKeys
    min_safety: float

    @cached_property
    def closure(self) -> Closure:
        """That of the cartridge's outer end."""
        return close_seat(replace(self.crossing, cartridge=None), 0.0, self.keys, self.min_safety)

    @property
    def _collar(self) -> float:
        """The diameter of the cartridge under its cover."""
        corners = self.closure.cover.outline
        return float(math.ceil(2 * max(math.hypot(each.x, each.y) + each.radius for each in corners)))

    @cached_property
    def mouth(self) -> _Flange:
        """The cartridge's flange."""
        return _flange(self.crossing, self._collar, False, 0.0, self.keys, self.min_safety)

    @property
    def _guided(self) -> float:
        """The depth of the face that this lies on."""
        return float(math.ceil(max(_GUIDED * self.crossing.bore, 10)))

    @cached_property
    def _mouth_outline(self) -> tuple[Corner, ...]:
        size, least = self.mouth.screws.screw.size, self.keys.min_wall
        lobe = math.ceil(max(size.head_diameter + 1, size.clearance_hole + 2 * least)) / 2
        land = Corner(0, 0, math.ceil(self.crossing.bore / 2 + max(least, 4)))
        return hull([*(Corner(x, y, lobe) for x, y, _ in self.mouth.points), land])

    @property
    def _half_width(self) -> float:
        return float(math.ceil(max(each.x + each.radius for each in self._mouth_outline)))

    @cached_property
    def radius(self) -> float:
        """Of its cavity."""
        floor, clearance = self.interior.cavity.high[1], self.interior.clearance
        own = (
            body.diameter / 2 + clearance
            for body in self.interior.envelopes
            if body.direction[1] and axes.extent(body, 1)[1] > floor + 1e-6
        )
        return float(math.ceil(max(*own, self.crossing.bore / 2 + 1, self.pocket.radius - self.wall + 0.5)))

    @cached_property
    def side(self) -> Side:
        """Its frame, on the face that it stands on."""
        return Side(
            1, self.pocket.center, float(math.floor(self.crossing.axis.origin[1] - self._half_width - 1))
        )

    @cached_property
    def ring(self) -> PodRing:
        """What it asks of the back shell."""
        own, floor = self.pocket.seat, self.interior.cavity.high[1]
        origin = own.axis.origin[0], floor, own.axis.origin[2]
        assert self.crossing.cartridge
        count = max(len(own.forces), len(self.crossing.forces))

        def cases(values: tuple[Vector, ...]) -> np.ndarray:
            return np.array([values[case * len(values) // count] for case in range(count)])

        at_end, at_side = cases(own.forces), cases(self.crossing.forces)
        arms = np.subtract(
            [own.axis.point(own.depth - own.bearing.load_center), self.crossing.axis.origin], origin
        )
        moments = (np.cross(arms[0], at_end) + np.cross(arms[1], at_side)) / 1000
        moments = (moments + cases(self.crossing.cartridge.moments)) * (1, 0, 1)
        forces = tuple((x, abs(y), z) for x, y, z in (at_end + at_side).tolist())
        opening = 2 * math.ceil(self.radius + self.keys.min_wall)
        loads = Cartridge(
            0.0, opening, 0.0, self.crossing.cartridge.gear, tuple(map(tuple, moments.tolist()))
        )
        seat = replace(own, axis=replace(own.axis, origin=origin), forces=forces, cartridge=loads)
        height = self.side.plane - floor
        flange = _flange(seat, 0.0, True, min(height, 20), self.keys, self.min_safety)
        radius = math.ceil((flange.circle + flange.screws.screw.size.counterbore) / 2 + self.keys.min_wall)
        return PodRing(seat, radius, self.wall, None, height=height, flange=flange)

    @property
    def shadow(self) -> Strip:
        """What its block and its cartridge pass over."""
        end = in_plan(self.crossing.axis.point(self.closure.reach))
        return Strip(self.pocket.center, end, self._half_width)

    @property
    def cavity(self) -> Envelope:
        """From the floor's inner face."""
        return self.side.frame.cylinder("pod", -self.ring.height, self._depth, 2 * self.radius)

    @property
    def _depth(self) -> float:
        return round(self.pocket.seat.axis.origin[1] - self.side.plane, 6)

    @property
    def flexure(self) -> Flexure:
        """Of its end, which its wall holds up."""
        made_of, pocket = material(self.keys.material), self.pocket
        end = Wall(made_of, 2 * self.wall, pocket.radius, self.radius + self.wall)
        return plain_flexure(pocket.seat, end)

    @property
    def findings(self) -> Findings:
        """Of its two flanges, and of the metal between their holes."""
        base, mouth = self.ring.flange, self.mouth
        own, other = (each.screws.screw.size.diameter / 2 for each in (base, mouth))
        aside, apex = base.circle / math.sqrt(8), self.crossing.axis.origin[1] - self.side.plane
        to_bore = math.hypot(aside - own, max(apex - base.screws.tapped_depth, 0)) - self.crossing.bore / 2
        ends = abs(
            in_plan(self.crossing.axis.point(self._guided - mouth.screws.tapped_depth)) - self.pocket.center
        )
        across = mouth.circle / math.sqrt(8)
        apart = (
            ends - aside - own,
            abs(aside - across) - own - other,
            apex - across - other - base.screws.tapped_depth,
        )
        least = min(to_bore, max(apart), math.hypot(ends, across - other) - self.radius)
        findings = base.findings.under("base") + mouth.findings.under("cartridge")
        findings += room("holes", least, 1.5, "between its holes, and from them to its cavity", _NO_POD)
        return findings + room("ring", self.ring.height, base.screws.grip + 2, "under it", _NO_POD)

    def room(self, ribs: float, pockets: Sequence[BearingPocket]) -> Findings:
        """On a floor whose ribs reach that depth, among those pockets. It limits the hubs on their shafts."""
        others = [each for each in pockets if each != self.ring]
        gaps = [self.ring.height - ribs]
        gaps += [abs(each.center - self.ring.center) - each.opening - self.ring.radius for each in others]
        warnings = []
        for each in (each for each in others if each.seal):
            free = min(
                self.shadow.gap(disc(each.center, 0)), abs(each.center - self.ring.center) - self.ring.radius
            )
            gaps.append(free - each.radius)
            warnings.append(
                f"What sits on the back end of shaft-{each.seat.shaft} must be under "
                f"Ø{2 * math.floor(free - 2)} to clear the pod. For a larger wheel, give that shaft's "
                "radial_force, or housing.pod = false."
            )
        found = room("housing.pod", min(gaps), 0, "between the pod and the bosses beside it", _NO_POD)
        return found + Findings(warnings=tuple(warnings))

    @property
    def screw_names(self) -> tuple[list[str], list[str]]:
        """Those that hold it, and those that hold its cartridge."""
        first, second = ([f"screw-{name}-{n}" for n in range(1, 5)] for name in ("pod", "cartridge"))
        return first, second

    def pieces(self, made_of: Material) -> Iterator[Piece]:
        """Itself, its cartridge, and their screws."""
        name, face, base = self.crossing.name, self.crossing.axis.at(self._guided), self.ring.flange
        note = "Bore the spigot, the cavity and the bearing's seat in one setting."
        yield Piece("pod", Part("pod", self._shape(face), made_of, notes=(note,)), self.side.frame)
        yield Piece(f"cartridge-{name}", Part(f"cartridge-{name}", self._cartridge(), made_of), face)
        inwards = Axis(self.side.frame.origin, self.side.frame.outward(-1))
        yield from screw_pieces("screw-pod", base.screws, base.points, inwards)
        yield from screw_pieces("screw-cartridge", self.mouth.screws, self.mouth.points, face)

    def _shape(self, face: Axis) -> Shape:
        side, frame, pocket, base = self.side, self.side.frame, self.pocket, self.ring.flange
        way, half = in_plan(face.direction), self._half_width
        far = abs(in_plan(face.origin) - pocket.center)
        body = circle(pocket.center, max(self.radius + self.wall, self.ring.seat.bore / 2))
        block = (
            circle(pocket.center + way * complex(far - _BLOCK_CORNER, each * half), _BLOCK_CORNER)
            for each in (-1, 1)
        )
        corners, top = [body, *block], self._depth + 2 * self.wall
        lobe = math.ceil(base.screws.screw.size.diameter / 2 + self.keys.min_wall)
        lobes = [circle(pocket.center + cmath.rect(base.circle / 2, math.radians(a)), lobe) for a in _CORNERS]
        land = circle(pocket.center, self.ring.seat.bore / 2 + 5)
        sole, mouth = base.screws.tapped_depth + 2, _rounded(frame.own_point(face.origin))
        inward, seat = frame.own_vector(face.outward(-1)), self.crossing.bore
        depth = round(far - math.sqrt(self.radius**2 - seat**2 / 4) + 0.5, 3)
        spigot = Step(self.ring.seat.bore, _SPIGOT, "spigot", "h6", chamfer=0.5, role="locating")
        ribs = max(pocket.bottom + pocket.end, 2 * self.wall + 1)
        top = max(top, mouth[2] + half)
        return (
            Pad(side.outline(hull([*corners, *lobes, land])), 0, sole, "base"),
            Pad(side.outline(hull(corners)), sole, top, "body"),
            Pad(side.outline([circle(pocket.center, pocket.radius)]), top, self._depth + ribs, "boss"),
            Turned((spigot,), -_SPIGOT),
            Bore((Step(2 * self.radius, self._depth + _SPIGOT, "cavity"),), (0.0, 0.0, -_SPIGOT)),
            *pocket.bores(side, self._depth, ribs),
            base.screws.tapped_holes(base.points, Z),
            Holes((mouth,), inward, seat, depth, "cartridge", "H7", through=True, role="locating"),
            self.mouth.screws.tapped_holes(
                [_rounded(frame.own_point(each)) for each in face.points(self.mouth.points)], inward
            ),
        )

    def _cartridge(self) -> Shape:
        """With the pod's face at z = 0."""
        sleeve, bearing, screws = self.crossing.cartridge, self.crossing.bearing, self.closure.cover.screws
        assert sleeve
        end, flange = self.closure.face - self._guided, self.mouth.screws.grip
        start = round(min(sleeve.depth - sleeve.lip, 0) - self._guided, 6)
        collar = max(end - screws.tapped_depth - self.keys.min_wall, flange)
        tube = math.ceil(
            bearing.outside_diameter + 2 * max(self.keys.min_wall, 0.08 * bearing.outside_diameter)
        )
        steps = Step(tube, collar - flange, "tube"), Step(self._collar, end - collar, "collar")
        depth = round(self.closure.face - sleeve.depth, 6)
        seat = Step(bearing.outside_diameter, depth, "bearings", "H7", chamfer=0.5, role="bearing seat")
        lip = Step(bearing.outer_ring_bore, round(end - start - depth, 6), "lip", role="shoulder")
        return (
            Pad(self._mouth_outline, 0, flange, "flange"),
            Turned((Step(self.crossing.bore, -start, "in the pod", "h6", role="locating"),), start),
            Turned(tuple(each for each in steps if each.length > 0), flange),
            Bore((seat, lip), (0, 0, end), DOWN),
            self.mouth.screws.clearance_holes(self.mouth.points, Z),
            screws.tapped_holes([(x, y, end) for x, y, _ in self.closure.cover.points], DOWN),
        )


def _rounded(point: Vector) -> Vector:
    x, y, z = (round(each, 6) + 0.0 for each in point)
    return x, y, z
