"""Sizes an open frame: the thinnest plates, and then the smallest standoffs, that will do. In mm and N.

A plate has one outline and holes right through it, so that a router or a waterjet can cut it.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import get_args

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import litres, mm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import first_passing, held_or
from gearwright.sizing.drivetrain.space.axes import Y, Z
from gearwright.sizing.drivetrain.space.walls import Spacing
from gearwright.sizing.elements.bearings.mounting import flange_check
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screw_of_length, screwed
from gearwright.sizing.elements.joints.screws import ScrewSize, screw_size
from gearwright.sizing.housings.fasteners import bounds_of_pieces
from gearwright.sizing.housings.keys import MountedKeys, ScrewName
from gearwright.sizing.housings.mounts import Bolting, Footing, MotorWall
from gearwright.sizing.housings.oil import heat_balance
from gearwright.sizing.housings.open_frame.motor_holes import MotorHoles, least_plate
from gearwright.sizing.housings.open_frame.standoffs import Standoffs, standoff_diameter
from gearwright.sizing.housings.plan import Contour, Side, circle, in_plan, swept_circles
from gearwright.sizing.housings.rating import Wall, plain_flexure, wall_findings
from gearwright.sizing.housings.style import Housing, Steps, Style
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.shapes import Feature, Holes, Pad

_PLATES = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 15.0, 20.0, 25.0)  # as they are sold
_SEATED = 0.7  # of a bearing's length beyond its flange, at least, lies in its plate
_FASTEST_GREASED = 10.0  # m/s at the tips
_UNDER_MOTORS = 1.24  # on a bore's tilt, as their pinions bend the plate too: by finite elements
_NOTE = "Cut the holes with a fit a little under size, and ream those of both plates together."
_GUARD = "The gears run in the open, on grease: fit a guard, and grease the teeth as they run dry."
_THINNER = "Use a smaller housing.min_wall"


class OpenFrame(Style[MountedKeys]):
    """Each bearing's flange lies inside its plate, so that the plates hold the shafts between them."""

    any_train = True
    holds = ("motor_seats",)
    follows_gears = True
    flanged_bearings = True
    greased = True
    spacing = Spacing(
        bridge=5.0, least=1.0, clearance=1.0, growth=1 / 150, beyond_bearing=2.0, wall_mass=0.9e-5
    )
    most_crossings = 0
    mounts = ("lugs",)

    def size(self) -> Housing:
        keys = self.keys
        keys.require_sound()
        least = max(keys.min_wall, *(_SEATED * seat.depth for seat in self.interior.seats))
        least = max(least, least_plate(self.interior.motor_seats, self.interior.seats))
        plates = held_or(keys.wall, [each for each in _PLATES if each >= least] or [math.ceil(least)])
        sizes = [screw_size(name) for name in held_or(keys.screw, get_args(ScrewName)[:5])]
        return first_passing(_Frame(self, plate, size).housing() for plate in plates for size in sizes)


@dataclass(frozen=True)
class _Frame:
    """Plates of that thickness, with a standoff and a mounting hole towards each corner."""

    style: OpenFrame
    thickness: float
    size: ScrewSize

    @property
    def sides(self) -> list[Side]:
        cavity, origin = self.style.interior.cavity, in_plan(self.style.interior.seats[-1].axis.origin)
        return [Side(way, origin, cavity.at((1, way))) for way in (-1, 1)]

    @property
    def motors(self) -> MotorHoles | None:
        style, seats = self.style, self.style.interior.motor_seats
        return MotorHoles(seats, self.thickness, style.material, style.min_safety) if seats else None

    @property
    def _passage(self) -> float:
        """The front plate's holes. Behind motors, the mounting screws' heads must pass through them."""
        return self.size.head_diameter + 0.5 if self.style.interior.motor_seats else self.size.clearance_hole

    def places(self) -> tuple[list[complex], list[complex]]:
        """Of the standoffs and of the mounting holes, just clear of all that turns."""
        interior, keys = self.style.interior, self.style.keys
        swept = [
            each for body in interior.envelopes for each in swept_circles(body, interior.clearance + 1, 0)
        ]
        swept += [circle(in_plan(seat.axis.origin), seat.bore / 2 + keys.min_wall) for seat in interior.seats]
        swept += [circle(in_plan(s.axis.origin), s.motor.widest / 2 + 1) for s in interior.motor_seats]
        contour, radius = Contour.round(swept), standoff_diameter(self.size) / 2
        corners = (cmath.rect(1, math.radians(angle)) for angle in (40, 140, 220, 320))
        stations = [contour.station_of(int((contour.points / way).real.argmax())) for way in corners]
        apart = radius + keys.tool_over(self.size) / 2 + 1
        holes = (station + way * apart for station, way in zip(stations, (1, -1, 1, -1), strict=True))
        posts, mounts = ([_rounded(contour.at(each, radius)) for each in own] for own in (stations, holes))
        return posts, mounts

    def housing(self) -> Housing:
        style, interior, keys = self.style, self.style.interior, self.style.keys
        posts, mounts = self.places()
        standoffs = Standoffs(
            self.size, tuple(posts), interior.cavity.sides[1], self.thickness, style.material
        )
        lobe = max(standoffs.diameter / 2, standoffs.spigot / 2 + keys.min_wall + 0.1)
        bosses = [
            circle(in_plan(s.axis.origin), s.bore / 2 + max(keys.min_wall, 0.12 * s.bore))
            for s in interior.seats
        ]
        motors = self.motors
        bosses += [
            circle(at, hole / 2 + keys.min_wall + 0.1) for at, hole in (motors.circles if motors else ())
        ]
        ears = [circle(each, max(lobe, self._passage / 2 + keys.min_wall + 0.1)) for each in mounts]
        outline = Contour.round([*bosses, *(circle(each, lobe) for each in posts), *ears])
        # The frame is bolted by one plate, so half of its loads cross the standoffs to that one.
        shear = (1000 * interior.torque / _arms(posts) + interior.side_force / len(posts)) / 2
        thrust = max(seat.axial_force for seat in interior.seats) / 2
        screws, joint = standoffs.findings(shear, thrust, style.min_safety)
        pieces = [
            style.made(
                f"plate-{side.name}",
                tuple(self._plate(side, outline, standoffs, mounts)),
                _NOTE,
                frame=side.frame,
                mates=tuple(f"plate-{other.name}" for other in self.sides if other != side),
            )
            for side in self.sides
        ]
        pieces += standoffs.pieces(self.sides, screws)
        block = bounds_of_pieces(pieces)
        # Both faces of each plate meet the air, and the gears fan it.
        cooling, temperature, heat = heat_balance(
            keys, 5 * outline.area() / 1e6, self.thickness, interior.heat, greased=True
        )
        sizes = {"wall": self.thickness, **dict(zip(("length", "width", "height"), block.sides, strict=True))}
        findings = Findings(
            {
                "style": str(keys.style),
                "mount": "lugs",
                "position": "any",
                **mm.each(sizes),
                "oil.volume": litres(0),
            }
        )
        bolting, mounted = self._mounting(mounts, lobe, standoffs)
        findings += joint.under("joint") + mounted.under("feet") + heat
        findings += (
            self._wall_findings(posts, standoffs.racking(shear))
            + self._gap_findings(standoffs, mounts)
            + self._warnings()
        )
        findings += motors.findings(posts).under("motor") if motors else Findings()
        return Housing(
            tuple(pieces),
            block,
            findings.under("housing"),
            {"wall": self.thickness, "screw": self.size.name, "cooling": cooling},
            reaches={
                side.frame.direction: self._reach(side, screws.screw.size.head_height) for side in self.sides
            },
            steps=self._steps(len(posts), screws),
            temperature=temperature,
            motor_wall=MotorWall(0, self.thickness, motors.screws) if motors else None,
            bolting=bolting,
        )

    def _reach(self, side: Side, heads: float) -> float:
        """A belt on a shaft's end passes over the screws' `heads`."""
        own = (
            seat.depth for seat in self.style.interior.seats if seat.axis.direction == side.frame.direction
        )
        return float(math.ceil(max(self.thickness + heads, *own) + 1))

    def _plate(
        self, side: Side, outline: Contour, standoffs: Standoffs, mounts: Sequence[complex]
    ) -> Iterator[Feature]:
        def holes(centers: Sequence[complex], diameter: float, label: str, fit: str) -> Holes:
            return Holes(
                tuple(side.point(each, 0) for each in centers),
                Z,
                diameter,
                self.thickness,
                label,
                fit,
                through=True,
            )

        yield Pad(side.outline(outline.corners), 0, self.thickness, "plate")
        for seat in self.style.interior.seats:
            if seat.axis.direction == side.frame.direction:
                own = holes(
                    [in_plan(seat.axis.origin)], seat.bore, f"bearing {seat.bearing.designation}", "H7"
                )
                yield replace(own, role="bearing seat")
        if motors := self.motors:
            yield from motors.features(side, standoffs.length)
        yield replace(holes(standoffs.centers, standoffs.spigot, "standoff", "H8"), role="locating")
        if side.way < 0 and motors:
            yield holes(mounts, self._passage, "passage for a screw's head", "")
        else:
            own = holes(mounts, self.size.clearance_hole, f"for {self.size.name}", "")
            yield replace(own, role="screw holes")

    def _wall_findings(self, posts: Sequence[complex], racking: float) -> Findings:
        """A plate is taken as a disc that reaches its furthest post. `racking` tilts every shaft as well."""
        seats, made_of, flexures = self.style.interior.seats, self.style.material, []
        bent = _UNDER_MOTORS if self.style.interior.motor_seats else 1.0
        for seat in seats:
            span = max(abs(each - in_plan(seat.axis.origin)) for each in posts)
            beside = [each for each in seats if each.axis.direction == seat.axis.direction]
            own = plain_flexure(seat, Wall(made_of, self.thickness, seat.bore / 2, span), beside)
            flexures.append(own._replace(tilt=(own.tilt + racking) * bent))
        return wall_findings(flexures, made_of, self.style.min_safety)

    def _mounting(
        self, mounts: Sequence[complex], lobe: float, standoffs: Standoffs
    ) -> tuple[Bolting, Findings]:
        """One plate is bolted flat to a steel bracket, and friction holds the torque."""
        style, interior = self.style, self.style.interior
        shear = 1000 * interior.torque / _arms(mounts) + interior.side_force / len(mounts)
        tension = 2000 * interior.moment / _arms(mounts) + interior.side_force / len(mounts)
        screw = screw_of_length(self.size, self.thickness + 1.5 * self.size.diameter)
        joint = BoltedJoint(screw, self.thickness, style.material, material("steel"))
        ledge = flange_check(
            tension * self.size.head_diameter / (4 * lobe), self.thickness, style.material, style.min_safety
        )
        holes = Findings({"holes": len(mounts), "hole_diameter": mm(self.size.clearance_hole)}, (ledge,))
        screws = screwed(joint, tension, shear, min_safety=style.min_safety)
        face = interior.cavity.high[1] + self.thickness
        proud = [(at, standoffs.diameter + 1) for at in standoffs.centers]
        proud += [(in_plan(s.axis.origin), s.bore + 1) for s in interior.seats if s.axis.direction == Y]
        proud += self.motors.passages(standoffs.length) if self.motors else []
        openings = tuple(((at.real, face, at.imag), float(math.ceil(size))) for at, size in proud)
        on_bed = Footing(
            screws, tuple((at.real, face, at.imag) for at in mounts), openings=openings, plate="plate-back"
        )
        bolting = Bolting(
            screws, len(mounts), "a tapped steel bracket, flat against one plate", on_bed=on_bed
        )
        return bolting, holes + screws.findings.under("screws")

    def _gap_findings(self, standoffs: Standoffs, mounts: Sequence[complex]) -> Findings:
        keys = self.style.keys
        holes = list(
            dict.fromkeys(
                (in_plan(seat.axis.origin), seat.bore)
                for seat in self.style.interior.seats
                if seat.axis.direction == Y
            )
        )
        holes += [
            *((at, standoffs.spigot) for at in standoffs.centers),
            *((at, self._passage) for at in mounts),
            *(motors.circles if (motors := self.motors) else ()),
        ]
        wall = min(
            self.thickness, *(abs(a - b) - (one + two) / 2 for (a, one), (b, two) in combinations(holes, 2))
        )
        tool = (
            min(abs(a - b) for a in mounts for b in standoffs.centers)
            - (standoffs.diameter + keys.tool_over(self.size)) / 2
        )
        beside = "from a mounting screw's tool to a standoff", "Use a smaller housing.tool_diameter"
        checks: tuple[Check, ...] = (
            Check(
                "least_wall",
                mm(round(wall, 5)),
                keys.min_wall,
                "min",
                "in a plate",
                _THINNER,
                code="housing.wall",
            ),
            Check("tool_gap", mm(round(tool, 5)), 0, "min", *beside, code="housing.tool_room"),
        )
        interior = self.style.interior
        if motors:
            least = least_plate(interior.motor_seats, interior.seats)
            texts = "that leaves nothing standing out under a motor", "Use a thicker housing.wall"
            checks += (Check("motor.plate", mm(self.thickness), least, "min", *texts, code="housing.wall"),)
        return Findings({"least_wall": mm(wall)}, checks)

    def _warnings(self) -> Findings:
        gears = (each for each in self.style.interior.envelopes if each.tooth_depth)
        fastest = max(math.pi * each.diameter * each.speed / 60_000 for each in gears)
        thrown = f"Teeth run at up to {fastest:.0f} m/s, and will throw their grease off."
        return Findings(warnings=(_GUARD, thrown) if fastest > _FASTEST_GREASED else (_GUARD,))

    def _steps(self, count: int, screws: Screwed) -> Steps:
        numbers = range(1, count + 1)
        shafts = tuple(dict.fromkeys(f"shaft-{seat.shaft}" for seat in self.style.interior.seats))

        def screwed_on(side: str) -> list[Move]:
            return one_by_one(
                (f"{each}-{side}-{n}" for n in numbers for each in ("washer", "screw")), "plate-back"
            )

        torque = f"{screws.tightening_torque:.2g} N·m"
        opening = (
            FittingStep(
                f"Screw the standoffs to plate-back, to {torque}.",
                *one_by_one((f"standoff-{n}" for n in numbers), "plate-back", Y),
                *screwed_on("back"),
            ),
            FittingStep(
                "Hold the shafts in mesh, and press their bearings into plate-back.",
                Move(shafts, "plate-back", Y),
            ),
        )
        closing = FittingStep(
            f"Press plate-front on to the bearings and the standoffs, and screw it to {torque}.",
            Move(("plate-front",), "plate-back", Y),
            *screwed_on("front"),
        )
        return Steps((), opening, (closing,), sealing=("Brush grease on to the teeth.",))


def _rounded(point: complex) -> complex:
    return complex(round(2 * point.real) / 2, round(2 * point.imag) / 2)


def _arms(points: Sequence[complex]) -> float:
    """The sum of their distances from their middle."""
    middle = sum(points) / len(points)
    return sum(abs(each - middle) for each in points)
