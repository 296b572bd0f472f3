"""Sizes a contoured housing: the thinnest wall, and then the smallest screws, that will do. In mm and N."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import get_args

import numpy as np

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import first_passing, held_or, room, worst_case
from gearwright.sizing.drivetrain.space.walls import Spacing
from gearwright.sizing.elements.joints.screws import ScrewSize, screw_size
from gearwright.sizing.housings.contoured import floor as floors
from gearwright.sizing.housings.contoured import mounting
from gearwright.sizing.housings.contoured.casing import (
    Casing,
    Half,
    beyond_block,
    block_strip,
    cavity_circles,
)
from gearwright.sizing.housings.contoured.lifting import with_lifting_ear
from gearwright.sizing.housings.contoured.motor_pad import MotorPad
from gearwright.sizing.housings.contoured.oiling import Oiling
from gearwright.sizing.housings.contoured.pockets import BearingPocket, bearing_pocket
from gearwright.sizing.housings.contoured.pod import Pod
from gearwright.sizing.housings.contoured.rim import Joint, JointDuty, Rim, size_joint, with_end_screws
from gearwright.sizing.housings.contoured.shell import parted_for_plates, shell_shape
from gearwright.sizing.housings.contoured.steps import fitting_steps
from gearwright.sizing.housings.covers import Closure, close_seat, seal_part
from gearwright.sizing.housings.fasteners import Piece, bounds_of_pieces
from gearwright.sizing.housings.interior import BearingSeat
from gearwright.sizing.housings.keys import HousingKeys, MountedKeys, ScrewName
from gearwright.sizing.housings.mounts import MotorWall
from gearwright.sizing.housings.oil import grease_pack, heat_balance
from gearwright.sizing.housings.plan import Contour, Side, disc, in_plan
from gearwright.sizing.housings.rating import Flexure, Wall, plain_flexure, wall_findings
from gearwright.sizing.housings.style import Housing, Style
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Shape
from gearwright.sizing.parts.stock import plate_for

_THICKER = (1.0, 1.15, 1.35, 1.6, 1.8, 2.0, 2.3, 2.6, 3.0, 3.5, 4.2, 5.3)  # times the least wall
_SLENDEREST_WALL, _WIDEST_FLOOR = 28.0, 150.0  # a side's height, and the cavity's diagonal, over the wall
_CUTTER_REACH = 14.0  # the depth that a cutter mills, over its radius
_BEYOND_SEAL = 2.0  # to the shoulder of a shaft's end
_THINNER = "Use a smaller housing.min_wall or housing.screw, or another housing.style"
_OIL_TIGHT = "The motors' faces are in the oil's splash: order them with shaft seals, and seal their flanges."
_NOTES = (
    "Mill the joint, the cavity, the seats and the dowels' holes in one setting. Turn it over on dowels.",
)


class Contoured(Style[MountedKeys]):
    """Each parallel shaft stands in a blind pocket of each shell. One shaft may lie in their joint."""

    any_train = True
    spacing = Spacing(
        bridge=6.0,
        least=3.0,
        clearance=2.0,
        growth=1 / 150,
        beyond_bearing=18.0,
        dip=1 / 3,
        wall_mass=1.25e-5,
    )
    follows_gears = True
    most_crossings = 1
    holds = ("motor_seats",)
    has_pods = True
    has_floor_seats = False
    mounts = ("foot", "lugs", "flange")

    @classmethod
    def holds_oil(cls, keys: HousingKeys) -> bool:
        return keys.lubricant != "grease"

    @cached_property
    def oil(self) -> Oiling | None:
        """Its bath, if it has one."""
        return Oiling(self.interior, self.keys, self.spacing.dip) if self.holds_oil(self.keys) else None

    def size(self) -> Housing:
        keys, cavity = self.keys, self.interior.cavity
        keys.require_sound()
        usual = max(cavity.sides[1] / 2 / _SLENDEREST_WALL, math.hypot(*cavity.sides) / _WIDEST_FLOOR)
        least = max(keys.min_wall, math.floor(2 * usual) / 2)
        walls = held_or(keys.wall, (least, *(math.ceil(2 * least * each) / 2 for each in _THICKER[1:])))
        trial = first_passing(self._trials([*walls]))
        joint = trial.joint()
        if joint.screws.screw.size != self.screws[0]:  # Larger ears need longer legs.
            return self.holding(screw=joint.screws.screw.size.name).size()
        return trial.housing(joint)

    def _trials(self, walls: Sequence[float]) -> Iterator["_Trial"]:
        """Without those that are too thin even if stiffness grew as the square of the wall."""
        least = 0.0
        for wall in walls:
            if wall >= min(least, walls[-1]):
                yield (trial := _Trial(self, wall))
                (tilt,) = (each for each in trial.findings.checks if each.code == "housing.tilt")
                least = wall * math.sqrt(tilt.value / tilt.limit)

    @property
    def screws(self) -> list[ScrewSize]:
        """Those to try in the joint, from the smallest that is in proportion."""
        *smaller, largest = map(screw_size, held_or(self.keys.screw, get_args(ScrewName)))
        least = 3 + math.hypot(*self.interior.cavity.sides) / 220
        return [*(size for size in smaller if size.diameter >= least), largest]


class _Trial:
    """The shells with one thickness of wall. `findings` are those that another could mend."""

    def __init__(self, style: Contoured, wall: float) -> None:
        self.style, self.wall, self.keys, self.interior = style, wall, style.keys, style.interior
        self.oil = style.oil
        casing, self.ports_placed = self._casing()
        self.casing = self._standing_out(casing)
        casing, bare = self.casing, self._bare_rim()
        if self.face:
            self.mounting: mounting.Mounting = self.face[1](bare)
        elif self.keys.mount == "lugs":
            self.mounting = mounting.size_lugs(style, casing, bare)
        else:
            standing = {
                half.side.way: [
                    *floors.standing(half, casing.closures),
                    *floors.spine(half, wall, casing.fillet).strips,
                ]
                for half in casing.halves
            }
            tops = {half.side.way: floors.least_top(half) for half in casing.halves}
            self.mounting = mounting.size_feet(style, casing, bare, standing, tops, style.screws[0])
        self.mounting = with_lifting_ear(style, casing, self.mounting)
        self.floors = floors.size_floors(
            self.interior, casing, self.mounting, style.material, style.min_safety
        )
        flexures = [*(each for floor in self.floors for each in floor.flexures), *self._side_flexures()]
        flexures += [casing.pod.flexure] if casing.pod else []
        self.findings = wall_findings(flexures, style.material, style.min_safety)

    def _standing_out(self, casing: Casing) -> Casing:
        """With each closure's block further out than the rim beside it, which would else cover it."""
        closures = []
        for closure in casing.closures:
            origin, way = in_plan(closure.seat.axis.origin), in_plan(closure.seat.axis.direction)
            rim = casing.cavity.reach(way) - (origin / way).real + self.wall + casing.band
            covered = rim > closure.wall - 0.01
            closures.append(self._closure(closure.seat, math.ceil(rim) + 1.0) if covered else closure)
        return replace(casing, closures=tuple(closures))

    def _closure(self, seat: BearingSeat, wall: float | None = None) -> Closure:
        closure = close_seat(seat, wall or self.wall, self.keys, self.style.min_safety)
        while closure.wall < closure.least_wall:
            closure = close_seat(seat, closure.least_wall, self.keys, self.style.min_safety)
        return closure

    def _pockets(self) -> tuple[list[BearingPocket], Pod | None]:
        """Those of the parallel shafts. A pod's ring stands in for the one in that pod."""
        seats, keys, safety = self.interior.seats, self.keys, self.style.min_safety
        pockets = [
            bearing_pocket(seat, self.wall, keys, safety, fed=bool(self.oil and self.oil.feeds(seat)))
            for seat in seats
            if seat.axis.direction[1]
        ]
        for index, pocket in enumerate(pockets):
            if pocket.seat.sheltered:
                (crossing,) = (seat for seat in seats if seat.cartridge)
                pod = Pod(self.interior, crossing, pocket, self.wall, keys, safety)
                return [*pockets[:index], pod.ring, *pockets[index + 1 :]], pod
        return pockets, None

    def _casing(self) -> tuple[Casing, Findings]:
        interior, wall, block = self.interior, self.wall, self.interior.cavity
        pockets, pod = self._pockets()
        crossing = [] if pod else [seat for seat in interior.seats if not seat.axis.direction[1]]
        closures = tuple(map(self._closure, crossing))
        output = max(
            pockets, key=lambda each: (bool(each.seal), each.seat.shaft, each.seat.axis.direction[1])
        )
        self.face = None
        if self.keys.mount == "flange":
            if not output.seal:
                raise DesignError(
                    "housing.mount", "no parallel shaft stands out for a flange", 'Use "foot" or "lugs"'
                )
            bores = [disc(each.center, each.opening) for each in pockets if each.center != output.center]
            self.face = mounting.size_face(self.style, output, bores)
            pockets[pockets.index(output)] = self.face[0]
        plane = crossing[0].axis.origin[1] if crossing else float(round(block.middle[1]))
        halves: tuple[Half, ...] = tuple(
            Half(
                Side(way, output.center, plane),
                round(way * (block.at((1, way)) - plane), 6),
                tuple(each for each in pockets if each.seat.axis.direction[1] == way),
            )
            for way in (-1, 1)
        )
        if interior.motor_seats:
            front, figures = halves[0], (self.style.material, self.keys.min_wall, self.style.min_safety)
            pad = MotorPad(interior.motor_seats, front.pockets, floors.least_top(front), *figures)
            halves = replace(front, pad=pad), halves[1]
        deepest = max(half.depth + floors.least_top(half) for half in halves)
        fillet = float(max(math.ceil(deepest / _CUTTER_REACH), 3))
        circles = list(cavity_circles(interior, pockets, crossing, wall, fillet + 1))
        circles += self.oil.sump(Contour.round(circles)) if self.oil else []
        bare = Casing(Contour.round(circles), wall, fillet, halves, closures, pod)
        self.cooling, self.temperature, self.heat = heat_balance(
            self.keys, _outer_area(bare), wall, interior.heat, greased=not self.oil
        )
        if not self.oil:
            return bare, Findings()

        obstacles = [
            [*floors.spine(half, wall, fillet).strips, *map(block_strip, closures)] for half in halves
        ]
        obstacles[1] += [pod.shadow] if pod else []
        obstacles[0] += [
            disc(in_plan(each.axis.origin), each.motor.widest / 2) for each in interior.motor_seats
        ]
        # The ports are on the side that neither a motor nor a flange covers.
        free = int(not self.face or bool(interior.motor_seats) or output.seat.axis.direction[1] < 0)
        # A drain beside a block that lies lowest comes out as far as its middle: no cutter need pass there.
        for spare in (0.0, bare.cutter_gap):
            beyond = [beyond_block(each, spare) for each in closures]
            found = self.oil.ports(bare, [own + beyond for own in obstacles], free, self.cooling == "cooler")
            if all(map(all, found)):
                break
        halves = tuple(
            replace(half, ports=tuple(filter(None, own))) for half, own in zip(halves, found, strict=True)
        )
        rooms = [port.room(wall, fillet + 1) for half in halves for port in half.ports]
        texts, wanted = ("ports with a free place", "Use a smaller housing.min_wall"), sum(map(len, found))
        check = Check("ports", len(rooms), wanted, "min", *texts, code="layout.room", prevents_build=True)
        casing = replace(bare, cavity=Contour.round([*circles, *rooms]), halves=halves)
        return casing, Findings(checks=(check,)).under("room.housing")

    @cached_property
    def _bores(self) -> list[tuple[float, float]]:
        """The stretch of the rim under each cover."""
        rim = self.casing.rim
        faces = (in_plan(each.seat.axis.point(each.wall)) for each in self.casing.closures)
        stations = (rim.station_of(int(np.abs(rim.points - each).argmin())) for each in faces)
        return [(at, each.half_width + 6) for at, each in zip(stations, self.casing.closures, strict=True)]

    def _bare_rim(self) -> Rim:
        casing = self.casing
        rim = Rim(casing.rim, 0.0 if casing.closures else casing.band, casing.fillet, list(self._bores))
        return with_end_screws(rim, self.style.screws[0], self.keys) if self.keys.flush else rim

    def _side_flexures(self) -> Iterator[Flexure]:
        """A block is held by the side wall, which curves and is as stiff as a flat one thrice as thick."""
        span = sum(half.depth for half in self.casing.halves) / 2 + self.wall
        for closure in self.casing.closures:
            wall = Wall(
                self.style.material,
                min(3 * self.wall, closure.wall),
                closure.half_width,
                max(span, closure.half_width),
            )
            yield plain_flexure(closure.seat, wall)

    def joint(self) -> Joint:
        """With the smallest screws that hold."""
        interior, casing, style = self.interior, self.casing, self.style
        pulls = [
            (ones[0].center, max(each.seat.axial_force for each in ones))
            for ones in zip(*(half.pockets for half in casing.halves), strict=True)
        ]
        for seat, half in ((each.seat, each.half_width) for each in casing.closures):
            pulls.append(
                (in_plan(seat.axis.origin), seat.radial_force + 1000 * seat.tilting_moment / (2 * half))
            )
        shear = max(seat.radial_force for seat in interior.seats)
        duty = JointDuty(pulls, shear, 1000 * interior.torque, self._bores, self.mounting.grip)
        return first_passing(
            size_joint(self.mounting.rim, size, duty, self.keys, style.material, style.min_safety)
            for size in style.screws
        )

    def housing(self, joint: Joint) -> Housing:
        """Its pieces, and all of its findings."""
        self.casing, self.floors = parted_for_plates(self.casing, self.floors, self.mounting)
        casing, style = self.casing, self.style
        pieces = [
            style.made(
                each.half.name,
                shell_shape(casing, each, joint, self.mounting, each.half.side.way > 0),
                *_NOTES,
                *self.mounting.notes(),
                frame=each.half.side.frame,
                slots=self.mounting.slots(each.half),
                mates=tuple(half.name for half in casing.halves if half != each.half and casing.closures),
            )
            for each in self.floors
        ]
        made = [each.item for each in pieces if isinstance(each.item, Part)]
        pieces += self._fittings(joint)
        bath = self.oil.bath(casing) if self.oil else grease_pack(self.interior, casing.rim.length)
        block = shells = bounds_of_pieces(pieces)
        if pod := casing.pod:
            pieces += [*pod.pieces(style.material), *_cover_pieces([pod.closure], style.material)]
            block = bounds_of_pieces(pieces)
        sides = mm.each(dict(zip(("length", "width", "height"), block.sides, strict=True)))
        named = {
            "style": str(self.keys.style),
            "mount": self.keys.mount or "foot",
            "down": self.keys.down,
            "position": f"shafts {'upright' if self.keys.up[1] else 'level'}, drain lowest"
            if self.oil
            else "any",
        }
        findings = Findings({**named, "wall": mm(self.wall), **sides}) + joint.findings.under("joint")
        plate = max(plate_for(float(np.ptp(each.bounds[:, 2]))) for each in made)
        findings += Findings({"plate": mm(plate)})
        findings += self._cover_findings(joint).under("covers") + self.mounting.findings.under("feet")
        findings += bath.findings + self.heat + self.findings + self._gap_findings()
        if pad := casing.halves[0].pad:
            findings += pad.findings(casing.body).under("motors") + Findings(
                warnings=(_OIL_TIGHT,) * bool(self.oil)
            )
        findings += self._covered_ports()
        findings += pod.findings.under("pod") if pod else Findings()
        # A wheel on a shaft's end passes over all that stands on its side, feet and plugs too; but not a pod.
        reaches = {
            half.side.frame.direction: half.side.way * (shells.at((1, half.side.way)) - half.side.plane)
            - half.depth
            for half in casing.halves
        }
        reaches |= {each.seat.axis.direction: each.reach + 1 for each in casing.covered}
        return Housing(
            tuple(pieces),
            block,
            findings.under("housing") + self.ports_placed + self._room_findings(),
            {"wall": self.wall, "screw": joint.screws.screw.size.name, "cooling": self.cooling},
            self.mounting.footing,
            {way: float(math.ceil(reach + _BEYOND_SEAL - 1e-6)) for way, reach in reaches.items()},
            fitting_steps(casing, joint, self.keys.down, bath.litres),
            temperature=self.temperature,
            consumables=bath.consumables,
            dry=bath.dry,
            plate=plate,
            motor_wall=MotorWall(0, pad.thickness, pad.screws) if pad else None,
            bolting=self.mounting.bolting,
        )

    def _fittings(self, joint: Joint) -> Iterator[Piece]:
        """The screws, dowels, seals, plugs and covers."""
        front, pin = self.casing.halves[0].side, joint.dowels.pin
        for number, at in enumerate(joint.screw_points, 1):
            yield Piece(f"screw-joint-{number}", joint.screws.screw, front.axis(at, joint.screws.grip))
        for number, at in enumerate(joint.dowel_points, 1):
            yield Piece(f"dowel-joint-{number}", pin, front.axis(at, -pin.length / 2))
        for floor in self.floors:
            half = floor.half
            for pocket in half.pockets:
                if pocket.seal:
                    place = half.side.axis(
                        pocket.center, half.depth + pocket.top(floor.top) - pocket.seal.width
                    )
                    yield Piece(f"seal-{pocket.seat.name}", seal_part(pocket.seal), place)
                if pocket.nose:
                    face = half.side.axis(
                        pocket.center, half.depth + pocket.top(floor.top) + pocket.nose.length
                    )
                    yield from pocket.nose.pieces(face, self.style.material)
            yield from (port.piece(half.side, half.depth, self.wall) for port in half.ports)
        yield from _cover_pieces(self.casing.closures, self.style.material)

    def _covered_ports(self) -> Findings:
        """A warning if a motor stands before any."""
        covered = [
            port.name.replace("-", " ")
            for half in self.casing.halves
            for port in half.ports
            for seat in self.interior.seats
            if seat.motor_covers(half.side.axis(port.center, half.depth), port.plug.collar)
        ]
        warning = f"The motor stands before the {', '.join(covered)}: to change the oil, take off its bell."
        return Findings(warnings=(warning,) * bool(covered))

    def _cover_findings(self, joint: Joint) -> Findings:
        """A shell is its own bearings' cover, and the joint's screws hold their thrust."""
        pockets = (pocket for half in self.casing.halves for pocket in half.pockets)
        ledge = min(
            (each.bending_check(self.style.material, self.style.min_safety) for each in pockets),
            key=lambda each: each.margin,
        )
        own = joint.held.under("screws") + Findings(checks=(ledge,))
        return worst_case([own, *(closure.cover.findings for closure in self.casing.covered)])

    def _gap_findings(self) -> Findings:
        walls = [(self.wall, "the plain wall"), *self.mounting.walls]
        for half in self.casing.halves:
            for one, two in combinations(half.pockets, 2):
                bridge = abs(one.center - two.center) - (one.seat.bore + two.seat.bore) / 2
                walls.append(
                    (bridge, f"between the seats of bearing-{one.seat.name} and bearing-{two.seat.name}")
                )
        walls += [(each.cover.least_wall, f"in cover-{each.seat.name}") for each in self.casing.covered]
        (wall, thinnest), remedy = min(walls), "Use a smaller housing.tool_diameter"
        tool = mm(min(self.mounting.tool_gap, 0.5))
        checks = (
            Check(
                "least_wall",
                mm(round(wall, 5)),
                self.keys.min_wall,
                "min",
                thinnest,
                _THINNER,
                code="housing.wall",
            ),
            Check(
                "tool_gap",
                tool,
                0,
                "min",
                "from a screw's tool to the wall beside it",
                remedy,
                code="housing.tool_room",
            ),
        )
        return Findings({"least_wall": mm(wall)}, checks)

    def _room_findings(self) -> Findings:
        """A plug's head must clear the bosses, and a foot's screw."""
        gaps = (
            port.strip.gap(other)
            for floor in self.floors
            for port in floor.half.ports
            for other in floor.ribs.strips
        )
        found = room(
            "housing.outside", min(gaps, default=0.0), 0, "between a plug and a boss or rib", _THINNER
        )
        return (
            found + self.casing.pod.room(self.floors[1].top, self.casing.halves[1].pockets)
            if self.casing.pod
            else found
        )


def _cover_pieces(closures: Sequence[Closure], made_of: Material) -> Iterator[Piece]:
    covers: dict[Shape, Part] = {}
    for closure in closures:
        yield from closure.pieces(made_of, covers)
        for number, own in enumerate(map(closure.seat.axis.shifted, closure.cover.points), 1):
            name = f"screw-cover-{closure.seat.name}-{number}"
            yield Piece(name, closure.cover.screws.screw, own.at(closure.top))


def _outer_area(casing: Casing) -> float:
    """In m². The ribs and bosses add a quarter to each floor."""
    width = sum(half.depth + casing.wall for half in casing.halves)
    return (2 * 1.25 * casing.body.area() + casing.body.length * width) / 1e6
