"""A planet carrier: a plate with posts between the planets, a cheek screwed on to them, and pins in both.

Heights count from the plate's face towards the cheek. In mm, N and MPa.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import milliradians, mm, mpa, newtons, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.selection import first_passing, worst_case
from gearwright.sizing.elements.bearings.bare_pins import rubbing_check, sliding_friction
from gearwright.sizing.elements.bearings.lubrication import Lubrication
from gearwright.sizing.elements.joints.screws import ScrewSize, screw_sizes
from gearwright.sizing.elements.reducers.bearings import InnerBearing

PIN_STEEL = "bearing steel"
WASHER = 0.5  # at each end of a planet
PLAY = 0.3  # of a planet between its washers
GAP = 0.6  # from a post to the tips of any gear

_STRAY = 3.5  # by which a lone cage may be shorter than its bore
_STOUTEST = 0.62  # of the smallest root's diameter, for a pin
_FIRST_TRIED, _STRONGER = 6, 1.3  # bearings for one planet, and the step in their ratings after those
_SLIGHT_TILT = 0.25  # mrad, for which a stouter pin is not worth its mass


class ToothForce(NamedTuple):
    """Of one mesh on the busiest planet, at a height above its end: round the carrier, and outwards."""

    height: float
    tangential: float
    radial: float


@dataclass(frozen=True)
class Planets:
    """What a carrier holds: `count` planets of that `length`, `distance` from the axis, and their load.

    `bore` is the widest that leaves them their rims, and `root` and `tip` are their least and greatest
    diameters. The carrier lies between the diameters `within`. `spin` is their duty on their pins, and
    `factor` its application factor. `orbit` is the carrier's turns for one of theirs.
    """

    count: int
    distance: float
    length: float
    bore: float
    root: float
    tip: float
    within: tuple[float, float]
    mass: float
    material: Material
    forces: tuple[ToothForce, ...]
    spin: Load
    orbit: float
    factor: float
    lubrication: Lubrication
    min_safety: float

    @property
    def peak(self) -> float:
        """What multiplies the nominal forces for yield."""
        return max(self.running, self.spin.peak or 0.0)

    @property
    def running(self) -> float:
        """What multiplies them for the bearings' life."""
        return self.factor * max(step.torque for step in self.spin.steps)

    @property
    def whirl(self) -> float:
        """The centrifugal force on one at the top speed."""
        speed = self.orbit * self.spin.speed * self.spin.top_speed * math.pi / 30
        return self.mass * self.distance / 1000 * speed**2

    @property
    def plain_rows(self) -> tuple[float, float]:
        """The heights at which a planet is taken to bear on a bare pin."""
        return self.length / 6, 5 * self.length / 6

    def row_forces(self, rows: Sequence[float]) -> list[complex]:
        """The nominal force at each such height: round the carrier, and outwards as the imaginary part."""
        forces = [(each.height, complex(each.tangential, each.radial)) for each in self.forces]
        whole = sum((force for _, force in forces), 0j)
        if len(rows) == 1:
            return [whole]
        low, high = rows
        upper = sum((force * (height - low) for height, force in forces), 0j) / (high - low)
        return [whole - upper, upper]


@dataclass(frozen=True)
class Posts:
    """Between each two planets, a wall round the screws at `points`, which are for a post centred on +X."""

    size: ScrewSize
    radius: float
    points: tuple[complex, ...]

    @property
    def section(self) -> tuple[float, float]:
        """Its area in mm², and its second moment in mm⁴ against being bent round the axis."""
        span, radius = abs(self.points[0] - self.points[-1]), self.radius
        ends = math.pi * radius**2
        return ends + 2 * radius * span, ends * (radius**2 + span**2) / 4 + radius * span**3 / 6


def posts_for(planets: Planets) -> Posts | None:
    """The widest that is of use, with a screw at each end; or a round one; None if even that has no room."""
    inner, outer = (each / 2 for each in planets.within)
    neighbour = cmath.rect(planets.distance, math.pi / max(planets.count, 2))
    weak = planets.material.family == "plastic"
    sizes = [each for each in screw_sizes() if each.diameter <= max(outer / (7 if weak else 11), 3)]
    for size in reversed(sizes):
        radius = size.diameter / 2 + max(0.3 * size.diameter, 1.1)
        circle = outer - max(radius, size.head_diameter / 2)
        widest = max(0.45 * planets.length, size.head_diameter)
        for half in (each / 2 for each in range(math.floor(2 * min(widest, 0.6 * circle)), -1, -1)):
            end = complex(math.floor(10 * math.sqrt(circle**2 - half**2)) / 10, half)
            nearest = complex(end.real, min(half, neighbour.imag))
            clear = abs(nearest - neighbour) - radius >= planets.tip / 2 + GAP and end.real - radius >= inner
            if clear and (not half or 2 * half >= size.counterbore + 0.5):
                return Posts(size, radius, (end.conjugate(), end) if half else (end,))
    return None


@dataclass(frozen=True)
class Carrier:
    """Each planet runs on `rows` of a bearing, at those heights above its end, or on the bare pin."""

    planets: Planets
    material: Material
    posts: Posts | None
    pin: float
    inner: InnerBearing | None
    rows: tuple[float, ...]

    @property
    def bore(self) -> float:
        """The planets'."""
        return self.inner.bearing.outside_diameter if self.inner else self.pin

    @property
    def washer(self) -> float:
        """The thickness of each. A lone ball bearing's reach into the bore."""
        lone = self.inner and self.inner.form == "ball" and len(self.rows) == 1
        return round(WASHER + (self.rows[0] - self.inner.bearing.width / 2 if self.inner and lone else 0), 6)

    @property
    def span(self) -> float:
        """From the plate to the cheek."""
        return round(self.planets.length + 2 * WASHER + PLAY, 6)

    @cached_property
    def thicknesses(self) -> tuple[float, float]:
        """Of the plate and of the cheek: what the pins' seats need, and no less than keeps them flat."""
        allowed = self.material.yield_strength / self.planets.min_safety
        plate, cheek = (force / self.pin / allowed for force in self._seat_forces)
        least = self.planets.within[1] / 18
        plate = max(plate, (0.45 if self.posts else 1.0) * self.pin, 1.3 * least, 3)
        cheek = max(cheek, 0.25 * self.pin if self.posts else 0.5 * self.pin, 0.7 * least, self.socket + 1.5)
        return math.ceil(2 * plate) / 2, math.ceil(2 * cheek) / 2

    @property
    def socket(self) -> float:
        """How deep each post sits in a pocket of the cheek, which passes the cheek's share of the load."""
        if not self.posts:
            return 0.0
        area = self._seat_forces[1] * self.planets.min_safety / self.material.yield_strength
        return max(math.ceil(area / self.posts.radius) / 2, 1.0)

    @property
    def friction(self) -> float:
        """The coefficient at the pin."""
        return self.inner.friction if self.inner else sliding_friction(self.planets.material)

    @cached_property
    def _row_forces(self) -> list[complex]:
        return self.planets.row_forces(self.rows)

    @cached_property
    def _loads(self) -> list[tuple[float, complex]]:
        return [
            (row + WASHER + PLAY / 2, force) for row, force in zip(self.rows, self._row_forces, strict=True)
        ]

    @cached_property
    def _on_cheek(self) -> complex:
        return sum((force * height for height, force in self._loads), 0j) / self.span

    @property
    def _seat_forces(self) -> tuple[float, float]:
        whole, planets = sum(self._row_forces), self.planets
        return (
            planets.peak * abs(whole - self._on_cheek) + planets.whirl / 2,
            planets.peak * abs(self._on_cheek) + planets.whirl / 2,
        )

    @cached_property
    def _shifts(self) -> tuple[float, list[float]]:
        """Under the nominal load, how far round the axis the cheek is pushed, and the planet at each row."""
        span, modulus = self.span, self.material.elastic_modulus
        bending = material(PIN_STEEL).elastic_modulus * math.pi * self.pin**4 / 64
        give = span**3 / (3 * bending) + span**2 / (modulus * self.thicknesses[0] ** 3 / 6)
        if self.posts:
            area, moment = self.posts.section
            # Two screws hold the post's top square in part: between a cantilever's 3 and a guided beam's 12.
            give = (span**3 / (3 * len(self.posts.points) * moment) + 3.1 * span / area) / modulus
        windup = self._on_cheek.real * give

        def sag(at: float, height: float) -> float:
            near, far = min(at, height), span - max(at, height)
            return near * far * (span**2 - near**2 - far**2) / (6 * bending * span)

        return windup, [
            windup * at / span
            + sum(force.real * sag(at, height) for height, force in self._loads)
            + (self.inner.give(own.real) if self.inner else 0.0)
            for at, own in self._loads
        ]

    @property
    def tilt(self) -> float:
        """Of a planet under the nominal load, in mrad.

        The carrier's twist counts even where bearings undo it.
        """
        windup, shifts = self._shifts
        slope = (shifts[1] - shifts[0]) / (self.rows[1] - self.rows[0]) if shifts[1:] else windup / self.span
        return round(1000 * max(abs(slope), abs(windup) / self.span / 2), 4)

    @property
    def misalignment(self) -> float:
        """The tilt that its meshes are rated for. On a bare pin a planet is free to settle."""
        return self.tilt if self.inner else 0.0

    @property
    def slack(self) -> tuple[float, float]:
        """Its bearings' own clearance is not counted."""
        return 0.0, 0.0

    @property
    def work(self) -> float:
        """The sum of each nominal force on one pin times its shift, in N·mm."""
        return sum(force.real * shift for force, shift in zip(self._row_forces, self._shifts[1], strict=True))

    @cached_property
    def findings(self) -> Findings:
        """The pin, its seats, the posts and the bearings."""
        planets, span, (plate, cheek) = self.planets, self.span, self.thicknesses
        on_plate = sum(self._row_forces) - self._on_cheek
        moment = max(abs(on_plate) * self._loads[0][0], abs(self._on_cheek) * (span - self._loads[-1][0]))
        stress = (planets.peak * moment + planets.whirl * span / 4) / (math.pi * self.pin**3 / 32)
        twisting = planets.peak * abs(self._on_cheek.real) * span
        if self.posts:
            width = abs(self.posts.points[0].imag) + self.posts.radius
            rooted = twisting * width / self.posts.section[1]
        else:
            stress += twisting / (math.pi * self.pin**3 / 32)
            rooted = 6 * twisting / (self.pin * plate**2)
        pressure = max(
            force / self.pin / t for force, t in zip(self._seat_forces, (plate, cheek), strict=True)
        )
        strength, remedy = self.material.yield_strength, "Use a stronger shaft_material, or larger planets"

        def held(name: str, strength: float, stress: float, method: str, code: str) -> Check:
            safety = pure(safety_factor(strength, stress))
            return Check(name, safety, planets.min_safety, "min", method, remedy, code=code)

        steel = material(PIN_STEEL).yield_strength
        checks = (
            held("pin.yield_safety", steel, stress, "the pin as a beam on both cheeks", "shaft.yield"),
            held("carrier.seat_safety", strength, pressure, "Sy over F/(d·t) at a pin", "carrier.pressure"),
            held("carrier.post_safety", strength, rooted, "a post as a cantilever", "carrier.bending"),
        )
        values: dict[str, Value] = {
            "pin.diameter": mm(self.pin),
            "pin.force": newtons(planets.peak * sum(map(abs, self._row_forces)) + planets.whirl),
            "pin.bending_stress": mpa(stress),
            "carrier.thickness": mm(plate),
            "carrier.cheek_thickness": mm(cheek),
            "carrier.post_stress": mpa(rooted),
            "planet.centrifugal_force": newtons(planets.whirl),
            "planet.tilt": milliradians(self.tilt),
        }
        return Findings(
            values | {check.name: check.value for check in checks}, checks
        ) + self._bearing_findings().under("planet.bearing")

    def _bearing_findings(self) -> Findings:
        planets, spin = self.planets, self.planets.spin
        whirl = planets.whirl / len(self.rows)
        if not self.inner:
            most = planets.running * max(map(abs, self._row_forces)) + whirl
            pressure = most * len(self.rows) / (self.pin * planets.length)
            warning = "The planets run directly on their pins, in grease. Their wear is not rated."
            loading = most * len(self.rows), spin.speed * spin.top_speed, planets.length
            check = rubbing_check(
                "pv", *loading, planets.material, 'Use larger planets, or "needle" or "ball"'
            )
            values: dict[str, Value] = {"designation": "plain", "pressure": mpa(pressure), "pv": check.value}
            return Findings(values, (check,), (warning,))
        cases = []
        for force in dict.fromkeys(self._row_forces):
            loaded = planets.running * force
            radial = math.hypot(loaded.real, abs(loaded.imag) + whirl)
            cases.append(self.inner.rated(radial, spin, planets.factor, planets.lubrication, whirl))
        return worst_case(cases) + Findings({"rows": len(self.rows)})


def rolling_carriers(
    planets: Planets, bearings: Sequence[InnerBearing], made_of: Material
) -> Iterator[Carrier]:
    """With each of those bearings that has room. A planet that its meshes tip needs two rows."""
    posts, length = posts_for(planets), planets.length
    tipped = len({round(force.height, 6) for force in planets.forces}) > 1
    for inner in bearings:
        own = inner.bearing
        if own.outside_diameter > planets.bore or own.width > length:
            continue
        if 2 * own.width <= length:
            yield Carrier(planets, made_of, posts, own.bore, inner, (own.width / 2, length - own.width / 2))
        elif not tipped and (inner.form != "cage" or length - own.width <= _STRAY):
            yield Carrier(planets, made_of, posts, own.bore, inner, (length / 2,))


def best_carrier(options: Sequence[Carrier]) -> Carrier:
    """The one with the thinnest pin that passes and hardly tilts; or else the stiffest that passes."""

    planets = options[0].planets

    def order(carrier: Carrier) -> tuple[bool, bool, float]:
        assert carrier.inner
        ball = carrier.inner.form == "ball"
        return ball, carrier.pin > _STOUTEST * carrier.planets.root, max(carrier.tilt, _SLIGHT_TILT)

    def may_last(carrier: Carrier) -> bool:
        assert carrier.inner
        heaviest = planets.peak * max(map(abs, carrier._row_forces)), planets.whirl / len(carrier.rows)
        return carrier.inner.bearing.static_rating >= max(heaviest)

    def tried() -> Iterator[Carrier]:
        """After the first few, only those with much stronger bearings."""
        strongest = 0.0
        likely = sorted([each for each in options if may_last(each)] or options[-1:], key=order)
        for place, carrier in enumerate(likely):
            assert carrier.inner
            rating = carrier.inner.bearing.dynamic_rating * len(carrier.rows)
            if place < _FIRST_TRIED or rating > _STRONGER * strongest:
                strongest = max(strongest, rating)
                yield carrier

    return first_passing(tried())


def plain_carrier(planets: Planets, made_of: Material) -> Carrier:
    """With planets that run on their pins, which are the stoutest that leave them their rims."""
    stoutest = max(min(planets.bore, 0.6 * planets.root), 0.3 * planets.root)
    pin = float(math.floor(stoutest)) if stoutest >= 3 else math.floor(10 * stoutest) / 10
    carrier = Carrier(planets, made_of, posts_for(planets), pin, None, planets.plain_rows)
    if planets.material.family == "plastic" and pin > 4:  # A thin steel pin loses less, and weighs less.
        thin = replace(carrier, pin=float(max(math.ceil(0.3 * pin), 4)))
        return thin if thin.findings.ok else carrier
    return carrier
