"""The round housing of a line of stages: turned bodies, with what stands still of a
stage, its ring, clamped between each two.

The screws of a joint come down through the upper body and the ring into the lower body. Joints that follow
each other are set half a pitch apart. Heights are mm on Z, and the seats are listed from the top.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import NamedTuple, cast

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import litres, mm, mpa, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.coaxial import Anchor, standing
from gearwright.sizing.drivetrain.space.axes import DOWN, ORIGIN, Axis, Z
from gearwright.sizing.drivetrain.space.blocks import Block
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.seals import Seal
from gearwright.sizing.elements.joints.bolted import BoltedJoint
from gearwright.sizing.elements.joints.fastening import Screwed, screw_of_length, screwed
from gearwright.sizing.elements.joints.screws import PropertyClass, ScrewSize, screw_sizes
from gearwright.sizing.elements.motors.rating import flange_screws
from gearwright.sizing.housings.coaxial.flexure import flexures, least_wall, web_stress
from gearwright.sizing.housings.coaxial.oil import oil_ports, water_jacket
from gearwright.sizing.housings.covers import seal_part
from gearwright.sizing.housings.fasteners import BellFoot, Piece, screw_pieces
from gearwright.sizing.housings.keys import HousingKeys
from gearwright.sizing.housings.mounts import Footing, SunMotor
from gearwright.sizing.housings.oil import WARMEST_PLASTIC, heat_balance
from gearwright.sizing.housings.rating import wall_findings
from gearwright.sizing.housings.style import Housing, Steps, Style
from gearwright.sizing.parts.consumables import RETAINING_COMPOUND, oil, sealant
from gearwright.sizing.parts.contours import circle_points
from gearwright.sizing.parts.fitting import FittingStep, Move, one_by_one
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.drilled import DRILL_DEPTH, DRILL_REACH, TAP_RUN_OUT
from gearwright.sizing.parts.shapes import Bore, Holes, Role, Shape, Step, Turned, Vector

_SPIGOT = 2.0  # how far a body's lip reaches over a ring
_OIL_SHARE = 0.18  # of the cavities: a third of what the parts leave free
_GREASED = "The round casing's stages run in grease, between sealed (2RS) bearings."
_OILED = "The round casing has no breather: fill it no more than a third, and lay its axis level."


class _Web(NamedTuple):
    """The heights between which a body holds two bearings, or the motor; and any seal beyond them."""

    top: float
    bottom: float
    bearing: Bearing | None
    seal: tuple[Seal, Axis] | None = None

    @property
    def ends(self) -> tuple[float, float]:
        """The top and the bottom, with the seal."""
        if not self.seal:
            return self.top, self.bottom
        face = self.seal[1].point(self.seal[0].width)[2]
        return max(self.top, face), min(self.bottom, face)

    @property
    def bore(self) -> float:
        """The widest."""
        return (
            self.seal[0].outside_diameter
            if self.seal
            else self.bearing.outside_diameter
            if self.bearing
            else 0.0
        )


@dataclass(frozen=True)
class _Bolting:
    """The `count` screws of each joint, on one `circle`, and those from a steel plate into the `flange`.

    The first joint has none on X if it is `turned`.
    """

    size: ScrewSize
    screws: list[Screwed]
    flange: Screwed
    count: int
    circle: float
    ring_diameter: float
    turned: bool

    @property
    def findings(self) -> Findings:
        rated = (each.findings.under(f"ring-{number}.screws") for number, each in enumerate(self.screws, 1))
        return sum(rated, self.flange.findings.under("flange.screws"))

    def points(self, joint: int, height: float, turn: float = 0.0) -> tuple[Vector, ...]:
        """The screws' places in the joint of that index, in a part that is turned by so many degrees."""
        half = (joint + self.turned) % 2 / 2
        return circle_points(
            self.circle, (360 * (n + half) / self.count - turn for n in range(self.count)), height
        )


def _clear_of(motor: SunMotor | None) -> float:
    """The diameter across the sides of a motor, which must leave the way to four screws free."""
    return max(motor.bought.flange_diameter, motor.bought.body_diameter) + 1 if motor else 0.0


def _halves(size: float) -> float:
    """Up to the next half millimetre."""
    return math.ceil(round(2 * size, 6)) / 2


def _lengths(steps: Iterable[Step]) -> tuple[Step, ...]:
    """Those that have a length, with plain neighbours of one diameter as one."""
    kept: list[Step] = []
    for step in (replace(each, length=round(each.length, 9)) for each in steps if each.length > 1e-6):
        if kept and replace(kept[-1], length=step.length) == step:
            step = replace(step, length=round(step.length + kept.pop().length, 9))
        kept.append(step)
    return tuple(kept)


class Coaxial(Style[HousingKeys]):
    """Each body holds the two bearings of a shaft, or the motor. The last is the mounting flange."""

    numbered_by_shafts = True
    holds = ("rings", "motor")

    def size(self) -> Housing:
        """The housing with the smallest and fewest screws whose friction holds every ring's torque."""
        seats, rings, motor = self.interior.seats, self.interior.rings, self.interior.motor
        if not self.keys.wall:
            widest = max(max(ring.cavities) for ring in rings)
            wall = max(least_wall(seats, self.material, self.min_safety), math.floor(widest / 40) / 2)
            if wall > self.keys.min_wall:
                return self.holding(wall=wall).size()
        bolting, first, webs = first_passing(self._boltings()), 1 if motor else seats[0].shaft, self._webs
        names = [f"casing-{first + index}" for index in range(len(webs))]
        bodies = [self._body(index, web, bolting) for index, web in enumerate(webs)]
        radius, findings = self._diameter(bolting) / 2, Findings()
        pieces, steps, sealing = [], [], []
        for index, (ring, screws) in enumerate(zip(rings, bolting.screws, strict=True)):
            pieces.append(self._ring(index, ring, bolting))
            joint = screw_pieces(f"screw-{ring.number}", screws, bolting.points(index, ring.face(-1)))
            pieces += joint
            above, below = names[index : index + 2]
            steps.append(
                FittingStep(
                    f"{'Put sealant on' if self.interior.seals else 'Grease all that turns within'} "
                    f"{ring.part.name}. Lower {above} on to it, turning its shaft until that enters. "
                    f"Tighten to {screws.tightening_torque:.2g} N·m.",
                    *one_by_one((above, *(each.name for each in joint)), below, DOWN),
                )
            )
        if motor:
            screws = self._motor_screws(motor)
            bodies[0] += self._motor_seat(motor, screws)
            face = Axis(ORIGIN, Z if motor.bought.flange_thickness else DOWN)
            pieces += screw_pieces("motor-screw", screws, motor.bought.screw_points(), face)
            findings += screws.findings.under("motor.screws")
        wetted, volume, floor = 0.0, 0.0, rings[0].face(1)
        if self.interior.seals:
            ports, plugs = oil_ports(2 * radius, rings[0].cavities[1], floor)
            plugs = [replace(each, name=f"{names[0]}-{each.name}") for each in plugs]
            seals = [
                Piece(f"seal-{first + n}", seal_part(w.seal[0]), w.seal[1])
                for n, w in enumerate(webs)
                if w.seal
            ]
            bodies[0], volume = (*bodies[0], *ports), self._oil_volume
            pieces += (*seals, *plugs)
            sealing.append(
                FittingStep(
                    f"Press in both seals, lips inwards. Fill it with {1000 * volume:.0f} mL of oil, and "
                    "plug both ports, or pipe them to the cooler.",
                    *(Move((each.name,), names[0], each.frame.outward(-1)) for each in (*seals, *plugs)),
                )
            )
        if self.keys.cooling == "jacket":
            jacket, wetted = water_jacket(2 * radius, floor, self._shoulder(bolting), self.material, first)
            pieces.append(jacket)
            radius = float(cast(Part, jacket.item).bounds[1, 0])
            words = f"Bond the jacket to {names[0]} with a retaining compound, clear of the oil's ports."
            # A motor's bell may leave it only the way from the output, which the plugs would bar.
            sealing.insert(0, FittingStep(words, Move((jacket.name,), names[0]), uses=(RETAINING_COMPOUND,)))
        outside, holes, footing = self._flange(webs[-1], bolting)
        tapped = bolting.screws[-1].tapped_holes(
            bolting.points(len(rings) - 1, rings[-1].face(-1)), DOWN, holes.depth if holes.through else None
        )
        bodies[-1] = (outside, bodies[-1][1], tapped, holes)
        casings = [self.made(name, shape) for name, shape in zip(names, bodies, strict=True)]
        if seats[0].bell:
            casings[0] = replace(casings[0], bell_foot=self._bell_foot(webs[0], bolting))
        block = Block("", (-radius, -radius, round(webs[-1].ends[1], 6)), (radius, radius, webs[0].ends[0]))
        temperature, heat = self._heat_balance(2 * radius, block.sides[2], wetted)
        walls = wall_findings(
            flexures(seats, self.keys.thin_wall, self.material), self.material, self.min_safety
        )
        oiled = Findings({"oil.volume": litres(volume)} if volume else {})
        own = (bolting.findings + heat + walls + self._web_findings + oiled).under(
            "casing" if first == 1 else names[0]
        )
        joints = 2 * math.pi * bolting.circle * len(rings)
        return Housing(
            (*casings, *pieces),
            block,
            own + findings,
            footing=footing,
            steps=Steps(closing=tuple(reversed(steps)), sealing=tuple(sealing)),
            temperature=temperature,
            consumables=(oil(self.interior.heat.grade, volume), sealant(joints)) if volume else (),
        )

    @property
    def _webs(self) -> list[_Web]:
        seats, motor, seals = self.interior.seats, self.interior.motor, self.interior.seals
        webs = [_Web(0.0, -motor.plate, None)] if motor else []
        for upper, lower in zip(seats[::2], seats[1::2], strict=True):
            webs.append(_Web(upper.axis.origin[2], lower.axis.origin[2], upper.bearing))
        for index, seal in zip((0, -1), seals, strict=False):
            webs[index] = webs[index]._replace(seal=seal)
        return webs

    @property
    def _oil_volume(self) -> float:
        """In litres."""
        spaces = zip(self.interior.rings, self._webs[1:], strict=True)
        inside = sum(
            ring.cavities[0] ** 2 * (ring.face(1) - web.top)
            + ring.cavities[1] ** 2 * (ring.ceiling - ring.face(1))
            for ring, web in spaces
        )
        return round(_OIL_SHARE * math.pi / 4 * inside / 1e6, 4)

    def _web_stress(self, thickness: float) -> float:
        boss = self._webs[-1].bore + 4 * self.keys.thin_wall
        return web_stress(self.interior.moment, boss, self.interior.rings[-1].cavities[0], thickness)

    @property
    def _floor(self) -> float:
        """The thickness of the last body's web, which takes the moment on the output."""
        needed = math.sqrt(self._web_stress(1.0) * self.min_safety / self.material.yield_strength)
        return max(2 * self.keys.thin_wall, _halves(1.5 * needed))

    @property
    def _web_findings(self) -> Findings:
        stress, texts = (
            self._web_stress(self._floor),
            ("the web round the output's bearings", "Use a thicker wall"),
        )
        safety = pure(safety_factor(self.material.yield_strength, stress))
        check = Check("web_safety", safety, self.min_safety, "min", *texts, code="housing.bending")
        return Findings({"web_stress": mpa(stress)}, (check,)) if stress else Findings()

    def _bell_foot(self, web: _Web, bolting: _Bolting) -> BellFoot:
        """On the first body, with ways to its bearing and its screws."""
        size, top = bolting.size, web.ends[0]
        floor = top + _SPIGOT
        ways = (
            Bore((Step(web.bore + 2, _SPIGOT, "way to the bearing"),), (0.0, 0.0, floor), DOWN),
            Holes(bolting.points(0, floor), DOWN, size.counterbore, _SPIGOT, "way to the screws"),
        )
        return BellFoot(Axis(ORIGIN, Z), bolting.circle + size.counterbore + 1, top, floor, floor, (), ways)

    def _boltings(self) -> Iterator[_Bolting]:
        rings, motor, edge = self.interior.rings, self.interior.motor, self._edge
        inside = max(max(max(ring.cavities) + 2 * edge, ring.inside) for ring in rings)
        bore = max(_clear_of(motor), rings[0].neck + 2 * edge, self._webs[0].bore + 2 * edge)
        bore = max(bore, self._boss(self._webs[-1]))  # The nose lies within the mounting screws.
        # A lone stage's screws have their heads over its cavity. Those of more are sunk beside the cavities.
        sunk = bool(rings[1:] or motor)
        classes: tuple[PropertyClass, ...] = (
            ("8.8",) if self.material.family == "plastic" else ("8.8", "12.9")
        )
        for size in screw_sizes():
            circle = _halves(
                max(inside + (size.counterbore if sunk else size.clearance_hole), bore + size.counterbore)
            )
            if size.diameter < circle / 40 and size != screw_sizes()[-1]:
                continue
            outside = _halves(circle + max((size.counterbore + 1) * sunk, size.clearance_hole + 2 * edge))
            most = math.pi * circle / (size.counterbore + size.diameter + 2 * edge)
            counts = (n for n in (4, 6, 8, 12, 16, 24) if n == 4 or (n <= most and not motor))
            for count, grade in product(counts, classes):
                shears = [2000 * ring.torque / circle / count for ring in rings]
                tension = 4000 * self.interior.moment / circle / count
                # The moment on the output goes from the last body straight into the mounting.
                screws = [
                    self._ring_screws(
                        size, grade, ring, shear, tension * bool(self.interior.seats[0].bell), sunk
                    )
                    for ring, shear in zip(rings, shears, strict=True)
                ]
                # The flange's screws stand as far into the last body as those of its ring.
                screw = replace(
                    screw_of_length(size, max(8, outside / 12) + screws[-1].engagement), property_class=grade
                )
                joint = BoltedJoint(
                    screw, screw.length - screws[-1].engagement, material("steel"), self.material
                )
                flange = screwed(joint, tension, shears[-1], min_safety=self.min_safety)
                bolting = _Bolting(size, screws, flange, count, circle, outside, bool(self.interior.seals))
                if self._is_drilled(bolting) or size == screw_sizes()[-1]:
                    yield bolting

    def _is_drilled(self, bolting: _Bolting) -> bool:
        """Whether drills reach down to the screws' heads, and past the nose to the mounting holes."""
        rings, size, web = self.interior.rings, bolting.size, self._webs[-1]
        tallest = max((upper.face(-1) - lower.face(1) for upper, lower in pairwise(rings)), default=0.0)
        tallest = max(tallest, self._shoulder(bolting) + _SPIGOT - rings[0].height - bolting.screws[0].grip)
        _, holes, footing = self._flange(web, bolting)
        beside = bolting.circle - (footing.bore or 0.0) < 4 * size.tap_drill
        reach = holes.depth + (holes.mouths[0][2] - web.ends[1]) * beside
        bell = self.interior.seats[0].bell
        if bell and bell.length + tallest > DRILL_REACH * size.counterbore:
            return False
        return tallest <= DRILL_DEPTH * size.counterbore and reach <= DRILL_REACH * size.tap_drill

    def _ring_screws(
        self, size: ScrewSize, grade: PropertyClass, ring: Anchor, shear: float, tension: float, sunk: bool
    ) -> Screwed:
        """A screw through at least 1.2 diameters of the upper body. Plastic needs a longer thread."""
        made_of, over = self.material, math.ceil(1.2 * size.diameter)
        grip = ring.thickness + (
            over if sunk else max(over, ring.ceiling + 2 * self.keys.thin_wall - ring.face(1))
        )
        screw = screw_of_length(size, grip + (3.0 if made_of.family == "plastic" else 1.8) * size.diameter)
        joint = BoltedJoint(replace(screw, property_class=grade), round(grip, 6), made_of, made_of)
        return screwed(joint, tension, shear, min_safety=self.min_safety)

    def _motor_screws(self, motor: SunMotor) -> Screwed:
        """From inside into a tapped face, or through a plain flange into blind holes."""
        bought = motor.bought
        blind = motor.plate - 1 - TAP_RUN_OUT * bought.screw_size.pitch
        wall = blind if bought.flange_thickness else motor.grip
        return flange_screws(bought, wall, self.material, motor.torque, self.min_safety)

    def _heat_balance(self, diameter: float, length: float, jacket: float) -> tuple[float, Findings]:
        keys, area, greased = (
            self.keys,
            math.pi * diameter * (diameter / 2 + length) / 1e6,
            not self.interior.seals,
        )
        if self.interior.plastic_gears or self.material.family == "plastic":
            keys = self.holding(max_oil_temperature=min(keys.max_oil_temperature, WARMEST_PLASTIC)).keys
        _, temperature, heat = heat_balance(
            keys, area, keys.thin_wall, self.interior.heat, greased=greased, jacket=jacket
        )
        sizes = mm.each({"diameter": diameter, "length": length})
        return temperature, Findings(sizes, warnings=(_GREASED if greased else _OILED,)) + heat

    def _seat(self, diameter: float, length: float, label: str, role: Role) -> Step:
        """A bore with a fit, or one that is opened for printing."""
        play = 2 * self.interior.print_allowance
        return Step(diameter + play, length, f"seat of {label}", "" if play else "H7", role=role)

    def _holes(
        self, screws: Screwed, mouths: tuple[Vector, ...], way: Vector, depth: float, grip: float
    ) -> Holes:
        """Clearance holes through that depth, counterbored down to the last `grip` of it."""
        size, sunk = screws.screw.size, round(depth - grip, 9)
        return replace(
            screws.clearance_holes(mouths, way),
            diameter=size.clearance_hole + 2 * self.interior.print_allowance,
            depth=round(depth, 9),
            counterbore=(size.counterbore, sunk) if sunk > 1e-6 else None,
        )

    def _ring(self, index: int, ring: Anchor, bolting: _Bolting) -> Piece:
        mouths = bolting.points(index, ring.thickness, ring.angle)
        holes = self._holes(bolting.screws[index], mouths, DOWN, ring.thickness, ring.thickness)
        part = replace(ring.part, shape=(*ring.shaped(bolting.ring_diameter), holes))
        return Piece(part.name, part, standing(ring.height, 0j, ring.angle))

    @property
    def _spigot(self) -> float:
        return min(_SPIGOT, *(math.floor(ring.thickness * 4) / 10 for ring in self.interior.rings))

    @property
    def _edge(self) -> float:
        """The least metal beside a screw's hole, and in a lip."""
        return max(self.keys.min_wall, math.floor(max(max(r.cavities) for r in self.interior.rings) / 25) / 4)

    def _diameter(self, bolting: _Bolting) -> float:
        return bolting.ring_diameter + 2 * (self._edge + self.interior.print_allowance)

    def _outside(self, bolting: _Bolting, length: float) -> Step:
        return Step(self._diameter(bolting), round(length, 9), chamfer=min(0.5, round(self._edge / 4, 1)))

    def _boss(self, web: _Web, neck: float = 0.0) -> float:
        """The diameter round a web's bearings."""
        return float(math.ceil(max(web.bore + 4 * self.keys.thin_wall, neck + 2 * self.keys.thin_wall)))

    def _shoulder(self, bolting: _Bolting) -> float:
        """The height up to which the first body has its full diameter.

        Beyond, it is a boss round its bearings.
        """
        ring, web = self.interior.rings[0], self._webs[0]
        height = max(ring.ceiling + 2 * self.keys.thin_wall, ring.height + bolting.screws[0].grip)
        narrow = self._boss(web, ring.neck) < bolting.circle - bolting.size.counterbore
        return (
            round(height, 9)
            if narrow and web.bearing and not self.interior.seats[0].bell and height < web.top - 2
            else web.ends[0]
        )

    def _body(self, index: int, web: _Web, bolting: _Bolting) -> Shape:
        """The body above the ring of that index."""
        rings, (high, low), bearing = self.interior.rings, web.ends, web.bearing
        seat = self._seat(bolting.ring_diameter, self._spigot, "the ring", "locating")
        upper: tuple[Step, ...] = ()
        features: Shape = ()
        if index:
            face = rings[index - 1].face(-1)
            high, upper = face + seat.length, (seat, Step(rings[index - 1].cavities[0], face - web.top))
            features += (bolting.screws[index - 1].tapped_holes(bolting.points(index - 1, face), DOWN),)
        if bearing:
            outer = self._seat(bearing.outside_diameter, bearing.width, bearing.designation, "bearing seat")
            lip = math.floor(bearing.housing_shoulder), web.top - web.bottom - 2 * bearing.width
            above, below = (
                Step(web.bore, length, "seat of the seal", "H7", role="seal seat")
                for length in (web.ends[0] - web.top, web.bottom - low)
            )
            upper += (above, outer, Step(*lip, "lip", role="shoulder"), outer, below)
        if index < len(rings):
            ring, screws, face = rings[index], bolting.screws[index], rings[index].face(1)
            low, top = face - seat.length, high if index else self._shoulder(bolting)
            ceiling = min(ring.ceiling, web.bottom) if bearing else web.bottom
            cavity = seat, Step(ring.cavities[1], ceiling - face), Step(ring.neck, web.bottom - ceiling)
            features = (
                Bore(_lengths(cavity), (0.0, 0.0, low), Z),
                *features,
                self._holes(
                    screws, bolting.points(index, top), DOWN, top - face, screws.grip - ring.thickness
                ),
            )
            boss = Step(self._boss(web, ring.neck), high - top, "boss", fillet=1.0, chamfer=0.5)
            outside = _lengths((self._outside(bolting, top - low), boss))
        else:
            outside = (self._outside(bolting, high - low),)
        bores = [Bore(_lengths(upper), (0.0, 0.0, high), DOWN)] if upper else []
        return Turned(outside, low), *bores, *features

    def _flange(self, web: _Web, bolting: _Bolting) -> tuple[Turned, Holes, Footing]:
        """The last body's outside and mounting holes.

        Its spigot is the barrel round its cavity, or else its nose. A print has none, and lies on that face.
        """
        ring, wall, size, bottom = self.interior.rings[-1], self.keys.thin_wall, bolting.size, web.ends[1]
        seat, inside, depth = (
            ring.face(-1),
            bolting.circle - size.counterbore,
            bolting.screws[-1].tapped_depth,
        )
        floor = max(web.top - self._floor, bottom)
        barrel = math.ceil(max(ring.cavities[0] + 2 * wall, self._boss(web)))
        fit = "" if self.interior.print_allowance else "h7"
        spigot = Step(
            math.floor(min(self._boss(web), inside)),
            0,
            "spigot",
            fit,
            fillet=0.5,
            chamfer=0.5,
            role="locating",
        )
        face, steps = min(seat - depth - wall, floor), []
        through = barrel <= inside and seat - depth > floor + 3 and not self.interior.printed
        if through:
            depth = math.ceil(bolting.screws[-1].engagement + 0.5)
            face, nose = (
                seat - depth,
                replace(spigot, label="", fit="", role="free", length=floor - bottom),
            )
            spigot = replace(spigot, diameter=barrel, length=face - floor)
            steps = (
                [nose, spigot]
                if nose.diameter < barrel - 2 and nose.length > 1.5
                else [replace(spigot, length=face - bottom)]
            )
        elif face > bottom + 1.5 and not self.interior.printed:
            steps = [replace(spigot, length=face - bottom)]
        else:
            face, spigot = bottom, replace(spigot, diameter=math.floor(inside))
            depth = min(depth, math.floor(seat - face - wall))
        outside = Turned(
            _lengths((*steps, self._outside(bolting, seat + self._spigot - face))), round(bottom, 9)
        )
        mouths = bolting.points(len(self.interior.rings), face)
        holes = Holes(
            mouths,
            Z,
            size.tap_drill,
            depth,
            "mounting",
            thread=size.name,
            through=through,
            role="screw holes",
        )
        return outside, holes, Footing(bolting.flange, mouths, spigot.diameter)

    def _motor_seat(self, motor: SunMotor, screws: Screwed) -> Shape:
        """The pilot's seat, the way for the sun's hub, and the screws' holes, which are sunk from inside."""
        diameter = motor.bought.pilot_diameter + 0.1 + 2 * self.interior.print_allowance
        low = self.interior.rings[0].face(1) - self._spigot
        pilot = Step(diameter, motor.bought.pilot_length + 0.2, "seat of the motor's pilot", role="locating")
        holes = self._holes(screws, motor.bought.screw_points(low), Z, -low, screws.grip)
        bore = Bore((pilot, Step(motor.hub + 2, round(motor.plate - pilot.length, 9))), ORIGIN, DOWN)
        if motor.bought.flange_thickness:
            holes = replace(screws.tapped_holes(motor.bought.screw_points(), DOWN), depth=motor.plate - 1)
        return bore, replace(holes, label="for the motor", role="free")
