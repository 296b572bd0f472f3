"""Sizes and rates a cycloidal drive: its discs, their bearings and eccentric, and both sets of pins."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import arc_minutes, mm, mpa, newton_metres, newtons, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.safety import safety_factor
from gearwright.sizing.core.selection import first_passing, held_or
from gearwright.sizing.core.working import Working
from gearwright.sizing.drivetrain.coaxial import MINUTES, Measures
from gearwright.sizing.drivetrain.shaft_assembly.seats import STOCK_DIAMETERS
from gearwright.sizing.elements.bearings.bare_pins import sliding_friction
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bearings.lubrication import Lubrication
from gearwright.sizing.elements.gears.rating.life import agma_life_curves, flank_strength_factor
from gearwright.sizing.elements.gears.rating.settings import Service, application_factor
from gearwright.sizing.elements.joints.dowels import DOWEL_STEEL
from gearwright.sizing.elements.joints.keys import key_section
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import takes_gear
from gearwright.sizing.elements.reducers.bearings import InnerBearing, inner_bearings
from gearwright.sizing.elements.reducers.carrier import PIN_STEEL
from gearwright.sizing.elements.reducers.cycloid import CycloidDisc, line_contact_stress, pin_force, pin_loads
from gearwright.sizing.elements.reducers.pins import is_made_like
from gearwright.sizing.parts.process.drilled import DRILL_DEPTH
from gearwright.sizing.stages.cycloidal.design import CycloidKeys, DiscKeys

BETWEEN = 0.5  # mm between two discs, and from each to a plate
CIRCLES = tuple(sorted({float(round(30 * 1.05**step)) for step in range(70)}))
PINS = (2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0, 25.0, 30.0)
_SHORTENINGS = (0.7, 0.55, 0.4)
_WIDTHS = (0.07, 0.1, 0.14, 0.2)  # of the pins' circle
UNEVEN = 1.1  # the busiest disc's torque over the mean
_SHAFT_STRESS = 35.0  # MPa, nominal, in the torsion of a keyed shaft
ACROSS = 1.4  # the most that the force on a disc's bearing is, over the part of it that turns the disc
_GROOVE = 0.3  # of a pin's radius by which its groove may fall short of half a circle
_MOST_BEARINGS = 8
_RIGID = 1e4  # times a contact's stiffness
_SLIGHT = 0.01  # N·m
_LIKELY_EFFICIENCY = 0.78  # on bare pins, for a first look
_NOMINAL = Load(1e-6, 1.0, 1.0)


@dataclass(frozen=True)
class Surroundings:
    """What a drive's machine decides.

    `frame` is the material of the ring and the output, and `room` enlarges it. The ring's pins are of `pins`.
    """

    disc: Material
    frame: Material
    service: Service
    lubrication: Lubrication
    min_safety: float
    allowance: float
    motor: Motor | None = None
    room: float = 1.0
    pins: Material = DOWEL_STEEL
    rough: bool = False
    """Whether its holes are only cut, and so further out of place than steel gives under the load."""

    def pin_stiffness(self, width: float) -> float:
        """Of a ring pin's two lines of contact, in N/mm."""
        return width * reduced_modulus(self.disc, self.pins) / 3

    def sharing_stiffness(self, width: float) -> float:
        """That by which the ring's pins share a rated load. On a rough disc of metal, one carries alone."""
        return self.pin_stiffness(width) * (_RIGID if self.rough and self.disc.family != "plastic" else 1)

    @property
    def frame_allowance(self) -> float:
        return self.allowance * is_made_like(self.frame, self.disc)


@dataclass(frozen=True)
class OutputPins:
    """Pins on a `circle`, each in a `hole` of every disc.

    What touches that, a pin or its roller, is `outside`.
    """

    count: int
    circle: float
    diameter: float
    outside: float
    hole: float


@dataclass(frozen=True)
class Cycloid:
    """A sized drive.

    It has a bearing for each disc, from the output up, and `keys` with every size written in.
    """

    keys: CycloidKeys = field(compare=False)
    disc: CycloidDisc
    bearings: tuple[InnerBearing, ...]
    output: OutputPins
    support: InnerBearing
    """Carries each end of the eccentric, in the output's plate and in the cheek on its pins."""
    bore: float
    on_motor: bool
    plate: float
    around: Surroundings = field(compare=False)
    efficiency: float = field(compare=False)
    measures: Measures = field(compare=False)
    lever: float = field(compare=False)
    """The N on each bearing for each N·m at the input."""
    findings: Findings = field(compare=False, repr=False)

    @property
    def bulk(self) -> float:
        """The volume round it in mm³, with its plates and some of a casing."""
        return (
            math.pi
            / 4
            * (self.disc.pin_circle + 14) ** 2
            * (self.stack + self.plate + self.support.bearing.width + 10)
        )

    @property
    def stack(self) -> float:
        """The height of all its discs."""
        return round(len(self.bearings) * (self.disc.face_width + BETWEEN) - BETWEEN, 6)


@lru_cache(maxsize=64)
def size_cycloid(keys: CycloidKeys, load: Load | None, around: Surroundings) -> Cycloid:
    """The lightest that passes under a load at its input, or else the nearest. `keys` have the lobes."""
    refusals: list[DesignError] = []

    @lru_cache
    def best(circle: float) -> Cycloid | None:
        def sized() -> Iterator[Cycloid]:
            for disc in _discs(keys, circle, around.allowance):
                try:
                    yield _rated(keys, disc, load or _NOMINAL, around)
                except DesignError as error:
                    refusals.append(error)

        with suppress(ValueError):  # None of them can be made.
            return first_passing(sized())
        return None

    circles = list(held_or(keys.pin_circle, CIRCLES))
    # Beyond the bearings' table nothing passes, so the halving starts from one that does.
    coarse = (at for at in range(0, len(circles), 8) if (own := best(circles[at])) and own.findings.ok)
    if (last := next(coarse, None)) is None:
        misses = [own for circle in circles[::8] if (own := best(circle))]
        if not misses:
            raise refusals[0]
        return first_passing(misses)
    place = bisect_left(
        circles, True, max(last - 7, 0), last, key=lambda c: bool((o := best(c)) and o.findings.ok)
    )
    place = min(place + round(8 * math.log(around.room)), len(circles) - 1)
    # A somewhat larger one may be narrower, and lose less.
    near = [own for circle in circles[place : place + 4] if (own := best(circle)) and own.findings.ok]
    found = min(near, key=lambda own: own.bulk / own.efficiency**2, default=best(circles[last]))
    assert found
    return found


def clearance_of(keys: CycloidKeys, circle: float) -> float:
    """The one that is given, or the usual."""
    return round(0.03 + circle / 4000, 3) if keys.clearance is None else keys.clearance


def stoutest_pin(disc: CycloidDisc) -> float:
    """The diameter that leaves the lobes their strength. The disc has no pins yet."""
    apart = disc.pin_circle * math.sin(math.pi / disc.pins)
    return min(0.72 * apart, 1.3 * disc.sharpest if disc.shortening < 1 else 0)


def _discs(keys: CycloidKeys, circle: float, allowance: float) -> Iterator[CycloidDisc]:
    """From the narrowest, with the stoutest pins that have room."""
    assert keys.lobes
    pins, clearance = keys.lobes + 1, clearance_of(keys, circle) + allowance
    widths = list(held_or(keys.face_width, sorted({float(max(round(s * circle), 5)) for s in _WIDTHS})))
    offsets = held_or(keys.eccentricity, [max(round(k * circle / pins / 2, 2), 0.1) for k in _SHORTENINGS])
    for width, offset in product(widths, offsets):
        disc = CycloidDisc(keys.lobes, circle, keys.pin_diameter or 0.0, offset, width, clearance)
        if not keys.pin_diameter:
            room = stoutest_pin(disc)
            disc = replace(disc, pin_diameter=max((each for each in PINS if each <= room), default=PINS[0]))
        ring = 1.15 * (keys.discs or 2) * (width + BETWEEN) + 1.5  # With a dowel of a stock length.
        if width == min(widths) or ring <= DRILL_DEPTH * disc.pin_diameter:
            yield disc


def _swept(disc: CycloidDisc) -> float:
    """The diameter that clears the lobes."""
    return disc.tip_diameter + 2 * disc.eccentricity + 0.5


def pins_stand(disc: CycloidDisc) -> bool:
    """Whether the lobes reach too far for grooves, so that the ring's pins stand free in its floor."""
    return _swept(disc) > disc.pin_circle + _GROOVE * disc.pin_diameter


def ring_bore(disc: CycloidDisc) -> float:
    """The diameter between the pins' grooves, or round pins that stand free."""
    beyond = disc.pin_diameter + 1 if pins_stand(disc) else -_GROOVE * disc.pin_diameter
    return math.ceil(10 * max(_swept(disc), disc.pin_circle + beyond)) / 10


def require_sound(disc: CycloidDisc, keys: CycloidKeys) -> None:
    pitch, most = disc.pin_circle * math.sin(math.pi / disc.pins), disc.pin_circle / disc.pins / 2
    if disc.shortening > 0.95:
        raise DesignError("eccentricity", "the path of the pins would loop", f"Use about {0.7 * most:.2g}")
    if disc.pin_diameter > pitch - 0.3:
        raise DesignError(
            "pin_diameter", f"{disc.pins} such pins have no room", f"Use {0.7 * pitch:.2g} or less"
        )
    if disc.sharpest < 0.02 * disc.pin_diameter:
        remedy = f"Use {1.5 * (disc.sharpest + disc.pin_diameter / 2):.2g} or less, or a smaller eccentricity"
        raise DesignError("pin_diameter", "the pins would undercut the lobes", remedy)
    if pins_stand(disc) and not (keys.pin_diameter and keys.eccentricity):
        cause = "the lobes reach so far that no groove would hold such a pin"
        remedy = f"Use {3.1 * disc.eccentricity + 0.5:.2g} or more, or give it and the eccentricity"
        raise DesignError("pin_diameter", cause, remedy)
    if disc.clearance > disc.eccentricity / 2:
        raise DesignError(
            "clearance", "the lobes would slip past the pins", f"Use {disc.eccentricity / 4:.2g} or less"
        )


def _output_pins(disc: CycloidDisc, bearing: float, rollers: bool | None) -> OutputPins | None:
    """The stoutest that have room between a bearing of that diameter and the roots, as far out as they go."""
    wall = max(disc.pin_circle / 45, 1.2)
    outer, play = disc.root_diameter / 2 - wall, 2 * disc.eccentricity + 2 * disc.clearance
    outside = math.floor(2 * (min(outer - bearing / 2 - wall, 0.17 * disc.pin_circle) - play)) / 2
    rollers = outside >= 6 if rollers is None else rollers
    if outside < (4 if rollers else 2):
        return None
    return pins_of(disc, math.floor(1.45 * outside) / 2 if rollers else outside, outside, wall)


def pins_of(
    disc: CycloidDisc, diameter: float, outside: float, wall: float, outer: float = 0.0
) -> OutputPins:
    """As many as have room, with twice the `wall` between their holes, and it or `outer` to the roots."""
    hole = round(outside + 2 * disc.eccentricity + 2 * disc.clearance, 3)
    circle = math.floor(2 * (disc.root_diameter - 2 * (outer or wall) - hole)) / 2
    count = next(n for n in (10, 8, 6, 4, 3) if n == 3 or circle * math.sin(math.pi / n) >= hole + 2 * wall)
    return OutputPins(count, circle, diameter, outside, hole)


class _Cantilever(NamedTuple):
    """A pin under a force at the end of an `arm`."""

    force: float
    diameter: float
    arm: float

    @property
    def stress(self) -> float:
        return self.force * self.arm / (math.pi * self.diameter**3 / 32)

    @property
    def sag(self) -> float:
        return self.force * self.arm**3 / (3 * DOWEL_STEEL.elastic_modulus * math.pi * self.diameter**4 / 64)

    def pressure(self, depth: float) -> float:
        """At the mouth of a seat that is so deep."""
        return self.force / (self.diameter * depth) * (4 + 6 * self.arm / depth)


def lasting(inner: InnerBearing, force: float, turns: float, load: Load, around: Surroundings) -> Findings:
    """A bearing under that nominal force, which makes so many turns for one of the input."""
    factor = application_factor(around.service)
    running = factor * max(step.torque for step in load.steps)
    return inner.rated(running * force, load.geared(1 / turns), factor, around.lubrication)


def end_share(disc: CycloidDisc, count: int, width: float) -> float:
    """The part of one disc's force that a bearing of that width takes at an end of the eccentric."""
    pitch = disc.face_width + BETWEEN
    return (
        math.sqrt(count * (count - 1) / 2) * pitch / (count * pitch + width) + UNEVEN - 1
        if count > 1
        else 0.5
    )


def reduced_modulus(*materials: Material) -> float:
    """Of two that touch."""
    return 1 / sum((1 - each.poisson_ratio**2) / each.elastic_modulus for each in materials)


def lasting_contact(made_of: Material, load: Load) -> float:
    """The stress that lasts at the highest step, in a contact that each turn of the input loads once."""
    if not made_of.contact_strength:
        raise DesignError(
            "disc.material", f"{made_of.name} has no contact strength", "Give its contact_strength"
        )
    life = float(flank_strength_factor(agma_life_curves(made_of)[1], load.revolutions, load.steps))
    return life * math.sqrt(max(step.torque for step in load.steps)) * made_of.contact_strength


def lobes_last(disc: CycloidDisc, count: int, load: Load, around: Surroundings) -> bool:
    """A first look at the contact of so many discs on bare pins, with the `room` to spare."""
    modulus = reduced_modulus(around.disc, around.pins)
    running = application_factor(around.service) * max(step.torque for step in load.steps)
    torque = around.room * running * load.torque * disc.teeth * _LIKELY_EFFICIENCY
    made = replace(disc, clearance=disc.clearance - around.allowance)
    loads = pin_loads(
        made, torque * (UNEVEN / count if count > 1 else 1), around.sharing_stiffness(disc.face_width)
    )
    stress = line_contact_stress(loads.hardest[0], disc.face_width, loads.hardest[1], modulus)
    return stress <= lasting_contact(around.disc, load) / around.service.min_contact_safety


def _support(
    disc: CycloidDisc, count: int, bore: float, largest: Bearing, load: Load, around: Surroundings
) -> tuple[InnerBearing, Findings]:
    """The smallest bearing of at least that bore for the eccentric's ends, which hold the discs' couple.

    It stays within the `largest` bearing that a disc may have, if any does.
    """
    force = ACROSS * 1000 * load.torque / disc.eccentricity / count
    rated = inner_bearings(None, around.frame, "")[-1], Findings()
    options = (
        each
        for each in inner_bearings(None, around.frame, "")
        if each.bearing.bore >= bore and each.form != "cage"
    )
    for inner in sorted(
        options, key=lambda each: (each.bearing.outside_diameter + each.bearing.bore, each.bearing.width)
    ):
        small = inner.bearing.bore + 2 * disc.eccentricity + 0.2 <= largest.bore
        if rated[1].checks and not (small and inner.bearing.outside_diameter <= largest.outside_diameter):
            continue
        own = force * end_share(disc, count, inner.bearing.width)
        if inner.bearing.static_rating >= own or not rated[1].checks:
            rated = (
                inner,
                lasting(inner, own, disc.pins / disc.teeth, load, around).under("eccentric.bearing"),
            )
            if rated[1].ok or inner.bearing.outside_diameter > 0.6 * disc.pin_circle:
                break
    return rated


def _rated(keys: CycloidKeys, disc: CycloidDisc, load: Load, around: Surroundings) -> Cycloid:
    """That disc with the smallest bearing that lasts."""
    require_sound(disc, keys)
    count, motor, factor = keys.discs or 2, around.motor, application_factor(around.service)
    running = factor * max(step.torque for step in load.steps)
    peak, offset = max(running, load.peak or 0.0), disc.eccentricity
    on_motor = bool(motor and not keys.eccentric_bore and takes_gear(motor, math.inf, 0.0))
    if motor and on_motor:
        bore, slotted = motor.shaft_diameter, motor.key.hub_depth if motor.key else 0.0
    else:
        least = around.room * math.cbrt(5100 * peak * load.torque / _SHAFT_STRESS)
        bore = keys.eccentric_bore or next(
            (each for each in STOCK_DIAMETERS if each >= least), STOCK_DIAMETERS[-1]
        )
        slotted = key_section(bore).hub_depth
    listed = inner_bearings(keys.disc.bearing if keys.disc else None, around.disc, "disc.bearing")
    journal = bore + 2 * slotted + max(2.4, 0.12 * bore)
    support, supported = _support(disc, count, journal, listed[-1].bearing, load, around)
    least = support.bearing.bore + 2 * offset + 0.2
    fitting = [
        each for each in listed if each.bearing.bore >= least and each.bearing.width <= disc.face_width
    ]
    fitting.sort(key=lambda each: (each.bearing.outside_diameter, -each.bearing.dynamic_rating))
    force = running * 1000 * load.torque / offset / count
    fitting = [each for each in fitting if each.bearing.static_rating >= force] or fitting[-1:]

    def options() -> Iterator[Cycloid]:
        for inner in fitting[:_MOST_BEARINGS]:
            bearings = [inner] * count
            if count == 3:  # The middle one goes on over an outer eccentric.
                every = inner_bearings(None, around.disc, "")
                wide = (e for e in every if e.bearing.bore >= inner.bearing.bore + 3.6 * offset + 0.2)
                bearings[1:2] = [each for each in wide if each.bearing.width <= disc.face_width][:1]
            widest = max(each.bearing.outside_diameter for each in (*bearings, support))
            if len(bearings) == count and (output := _output_pins(disc, widest, keys.rollers)):
                drive = Candidate(disc, tuple(bearings), output, support, load, around, running, peak)
                own = drive.sized(keys, bore, on_motor)
                yield own if load is _NOMINAL else replace(own, findings=own.findings + supported)

    with suppress(ValueError):
        return first_passing(options())
    if (
        keys.pin_circle
        and load.torque > _SLIGHT
        and not (keys.disc and keys.disc.bearing and keys.eccentric_bore)
    ):
        # A disc that is given and overloaded is rated with the strongest bearings that have room.
        lighter = _rated(keys, disc, replace(load, torque=load.torque / 2), around).keys
        if lighter.disc != keys.disc or lighter.eccentric_bore != keys.eccentric_bore:
            held = {"disc": lighter.disc, "eccentric_bore": lighter.eccentric_bore}
            return _rated(keys.model_copy(update=held), disc, load, around)
    cause = "a bearing on the eccentric and the output's pins have no room in the disc"
    raise DesignError(
        "pin_circle", cause, "Use a larger one, a face_width of 5 or more, or leave out disc.bearing"
    )


class Seats(NamedTuple):
    """Of flat plates that lie a further `gap` from the discs: how deep the `output` and the `ring` hold pins.

    The ring's pins span between two such plates.
    """

    gap: float
    output: float
    ring: float


@dataclass(frozen=True)
class Candidate:
    """One candidate under its load. `running` and `peak` multiply the nominal torque."""

    disc: CycloidDisc
    bearings: tuple[InnerBearing, ...]
    output: OutputPins
    support: InnerBearing
    load: Load
    around: Surroundings
    running: float
    peak: float
    seats: Seats | None = None

    def sized(self, keys: CycloidKeys, bore: float, on_motor: bool) -> Cycloid:
        disc, output, around, load, count = self.disc, self.output, self.around, self.load, len(self.bearings)
        lobes, offset, width, inner = disc.teeth, disc.eccentricity, disc.face_width, self.bearings[0]
        made = replace(disc, clearance=disc.clearance - around.allowance)  # A print fills its allowance.
        modulus = reduced_modulus(around.disc, around.pins)
        stiffness = around.pin_stiffness(width)

        # The losses, as shares of the output's power, from the forces of an even share of the torque.
        ideal = load.torque * lobes / count
        even, friction = pin_loads(made, ideal, stiffness), sliding_friction(around.disc)
        on_holes = 8000 * ideal / (math.pi * output.circle)
        on_bearing = math.hypot(1000 * ideal / (offset * lobes), on_holes + even.inwards)
        rubbing = friction * (even.rubbing + on_holes * offset * disc.pins * output.diameter / output.outside)
        lost = (rubbing + inner.friction * on_bearing * inner.bearing.bore / 2 * disc.pins) / (1000 * ideal)
        efficiency = 1 / (1 + lost)

        torque, uneven, working = ideal * efficiency, UNEVEN if count > 1 else 1.0, Working()
        shared = working.of(pin_force)(torque, lobes, offset)
        loads = pin_loads(made, self.running * uneven * torque, around.sharing_stiffness(width))
        contact = working.of(line_contact_stress, "disc")(loads.hardest[0], width, loads.hardest[1], modulus)
        # Play leaves fewer of the output's pins to carry: a fifth more than 4·T/(n·r), or else one alone.
        mean = 8000 * torque / (output.count * output.circle)
        on_pin = uneven * (max(1.2 * mean, 2000 * torque / output.circle) if around.rough else 1.2 * mean)
        in_hole = line_contact_stress(
            self.running * on_pin,
            width,
            output.outside * output.hole / (2 * (output.hole - output.outside)),
            reduced_modulus(around.disc, DOWEL_STEEL),
        )
        seats, standing = self.seats, pins_stand(disc) and not self.seats
        arm = count * (width + BETWEEN) - width / 2 + (seats.gap if seats else 0.0)
        on_ring = self.peak / self.running * float(loads.forces.max())
        pins = {"output_pins": _Cantilever(self.peak * on_pin, output.diameter, arm)}
        pins |= {"ring.pins": _Cantilever(on_ring, disc.pin_diameter, arm)} if standing else {}
        least, frame = around.min_safety, around.frame.yield_strength
        # Under the bearing's seat stays a floor, which joins the plate to a shaft that may be thinner.
        floor = max(self.support.bearing.outside_diameter / 4, 3)
        plate = float(math.ceil(max(1.1 * output.diameter, self.support.bearing.width + floor)))
        while plate < 2.5 * output.diameter and any(least * e.pressure(plate) > frame for e in pins.values()):
            plate += 1
        plate = seats.output if seats else plate

        larger, seated = (
            "Use a larger pin_circle, a wider face or a harder disc",
            "Sy over F/(d·s)·(4 + 6·arm/s)",
        )
        steel, rows = material(PIN_STEEL).yield_strength, []
        for name, pin in pins.items():
            rows.append((f"{name}.yield_safety", steel, pin.stress, least, "a cantilever", "shaft.yield"))
            rows.append(
                (f"{name}.seat_safety", frame, pin.pressure(plate), least, seated, "carrier.pressure")
            )
        span = count * (width + BETWEEN) + BETWEEN + 2 * seats.gap if seats else 0.0
        spanning = _Cantilever(on_ring / 2, disc.pin_diameter, span / 2)  # Each half, under a force midway.
        if seats:
            edge = 4 * on_ring / (disc.pin_diameter * seats.ring)
            rows.append(
                (
                    "ring.pins.yield_safety",
                    steel,
                    spanning.stress,
                    least,
                    "a beam on two plates",
                    "shaft.yield",
                )
            )
            rows.append(
                ("ring.pins.seat_safety", frame, edge, least, "Sy over 4·F/(d·s)", "carrier.pressure")
            )
        elif not standing:
            groove = on_ring / (0.5 * disc.pin_diameter * width)
            rows.append(("ring.groove_safety", frame, groove, least, "Sy over 2·F/(d·b)", "carrier.pressure"))
        rows += self._flank_rows("contact_safety", contact, "cycloid.contact")
        rows += self._flank_rows("hole_safety", in_hole, "cycloid.hole")
        checks = tuple(
            Check(name, pure(safety_factor(strength, stress)), limit, "min", method, larger, code=code)
            for name, strength, stress, limit, method, code in rows
        )
        on_bearing *= efficiency
        names = ("disc.bearing", "disc.middle_bearing")[: 1 + (count == 3)]
        bearing = sum(
            (
                lasting(each, uneven * on_bearing, disc.pins / lobes, load, around).under(name)
                for name, each in zip(names, self.bearings, strict=False)
            ),
            Findings(),
        )

        play, most = (
            2 * each.clearance * (1 / (offset * lobes) + 2 / output.circle) for each in (made, disc)
        )
        sag = _Cantilever(mean, output.diameter, arm).sag + mean / stiffness
        give = inner.give(on_bearing) + _Cantilever(shared, disc.pin_diameter, arm).sag * standing
        give += spanning._replace(force=shared / 2).sag
        twist = even.twist * efficiency + 2 * sag / output.circle + give / (offset * lobes)
        measures = Measures((play, 1.25 * most), twist / (count * torque), 1 - lost)
        sizes = {
            "pin_circle": disc.pin_circle,
            "pin_diameter": disc.pin_diameter,
            "eccentricity": offset,
            "face_width": width,
        }
        sizes["clearance"] = round(made.clearance, 6)
        values: dict[str, Value] = {
            "ratio": pure(lobes),
            "lobes": lobes,
            "pins": disc.pins,
            "discs": count,
            **mm.each(sizes),
        }
        values |= {
            "shortening": pure(disc.shortening),
            "disc.material": around.disc.name,
            "output_pins.count": output.count,
        }
        values |= mm.each(
            {
                "disc.tip_diameter": disc.tip_diameter,
                "disc.root_diameter": disc.root_diameter,
                "disc.least_radius": disc.sharpest,
                "eccentric_bore": bore,
                "output_pins.circle": output.circle,
                "output_pins.diameter": output.diameter,
                "output_pins.hole": output.hole,
            }
        )
        findings = Findings(values | {"output_backlash": arc_minutes(MINUTES * play)})
        if load is not _NOMINAL:
            forces = {
                "pin_force": shared,
                "rated_pin_force": float(loads.forces.max()),
                "output_pins.force": self.running * on_pin,
            }
            stresses = {
                "disc.contact_stress": contact,
                "disc.hole_stress": in_hole,
                "output_pins.bending_stress": pins["output_pins"].stress,
            }
            findings += Findings({**newtons.each(forces), **mpa.each(stresses)}, checks, steps=working.steps)
            findings += bearing + measures.of_stage + measures.braking(load, efficiency) + self._balance()
            findings += _estimate(around.disc)
        table = (keys.disc or DiscKeys()).model_copy(update={"bearing": inner.bearing.designation})
        held = {"discs": count, "rollers": output.outside > output.diameter, "disc": table}
        keys = keys.model_copy(update=sizes | held | {"eccentric_bore": None if on_motor else bore})
        lever = on_bearing / load.torque
        return Cycloid(
            keys,
            disc,
            self.bearings,
            output,
            self.support,
            bore,
            on_motor,
            plate,
            around,
            efficiency,
            measures,
            lever,
            findings,
        )

    def _flank_rows(
        self, name: str, stress: float, code: str
    ) -> list[tuple[str, float, float, float, str, str]]:
        """A contact that each turn of the input loads once, at its highest running stress."""
        made_of, load, service = self.around.disc, self.load, self.around.service
        method = "Hertz, against the allowable stress and life factor of AGMA 2001"
        strength = lasting_contact(made_of, load)
        rows = [(f"disc.{name}", strength, stress, service.min_contact_safety, method, code)]
        if load.peak:
            stress *= math.sqrt(self.peak / self.running)
            static = agma_life_curves(made_of)[1].static * (made_of.contact_strength or 0.0)
            rows.append((f"disc.peak_{name}", static, stress, service.min_peak_safety, "Hertz, static", code))
        return rows

    def _balance(self) -> Findings:
        """What the orbits leave at the top speed: a force from one disc, and from more only a couple."""
        disc, output, count = self.disc, self.output, len(self.bearings)
        area = disc.pitch_diameter**2 - output.count * output.hole**2
        mass = self.around.disc.density * math.pi / 4 * area * disc.face_width / 1e9
        force = mass * disc.eccentricity / 1000 * (self.load.speed * self.load.top_speed * math.pi / 30) ** 2
        couple = force * (disc.face_width + BETWEEN) / 1000 * math.sqrt(count * (count - 1) / 2)
        values = {
            "unbalanced_force": newtons(force * (count == 1)),
            "unbalanced_moment": newton_metres(couple),
        }
        warning = f"One disc is not balanced, and shakes with {force:.2g} N. Use discs = 2."
        return Findings(values, warnings=(warning,) * (count == 1))


def _estimate(made_of: Material) -> Findings:
    """A warning for discs whose contact no standard rates."""
    warning = (
        f"No standard rates discs of {made_of.name}. Their rating is an estimate for greased lobes, without "
        "heat or wear. Test them under load."
    )
    return Findings(warnings=(warning,) * (made_of.family in ("plastic", "aluminium")))
