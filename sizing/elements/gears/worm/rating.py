"""Rates a worm set for wear (AGMA 6034) and bending, alone or as arrays of candidates."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from gearwright.sizing.core.duty import STEADY, LoadStep
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import (
    Quantity,
    metres_per_second,
    mm,
    mpa,
    newton_metres,
    newtons,
    pure,
)
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.units import Factor, Number, Stress
from gearwright.sizing.core.working import WorkedStep, Working
from gearwright.sizing.elements.gears.rating.factors import both_ways_factor, tangential_force
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.gears.rating.results import bending_safety
from gearwright.sizing.elements.gears.rating.settings import Service, application_factor
from gearwright.sizing.elements.gears.worm import factors
from gearwright.sizing.elements.gears.worm.factors import Casting
from gearwright.sizing.elements.gears.worm.gear import WormPair

Friction = Annotated[Number, Field(gt=0, le=0.5)]

_RATED_HOURS = 25_000
_FASTEST_ON_SAND_CAST = 12.0  # m/s
_FASTEST_SLIDING = 6000 / factors.FEET_PER_MINUTE


class WormService(Service):
    """How a worm set's teeth are rated. Every factor left out is computed."""

    casting: Casting = "sand"
    """How the wheel's bronze is cast; "chill" stands for forged too."""
    materials_factor: Factor | None = None
    """Cs, with all that the wheel's material adds or takes off."""
    ratio_factor: Factor | None = None
    """Cm."""
    velocity_factor: Factor | None = None
    """Cv."""
    friction: Friction | None = None
    """While running."""
    starting_friction: Friction = factors.BREAK_AWAY_FRICTION
    """At break-away."""
    form_factor: Factor | None = None
    """Lewis's y, on the circular pitch."""
    endurance_strength: Stress | None = None
    """The bending stress that the wheel's teeth bear without end."""


@dataclass(frozen=True)
class WormSizes:
    """What a rating needs of a worm set, in mm and degrees. Arrays that broadcast are many sets at once."""

    module: Values
    starts: Values
    teeth: Values
    worm_diameter: Values
    face_width: Values
    pressure_angle: Values = 20.0
    profile_shift: Values = 0.0

    @property
    def ratio(self) -> Values:
        return self.teeth / self.starts

    @property
    def wheel_diameter(self) -> Values:
        return self.teeth * self.module

    @property
    def center_distance(self) -> Values:
        return (self.worm_diameter + self.wheel_diameter) / 2 + self.profile_shift * self.module

    @property
    def lead_angle(self) -> Values:
        return factors.lead_angle(self.starts, self.module, self.worm_diameter)


def worm_sizes(pair: WormPair) -> WormSizes:
    """The sizes of one pair."""
    worm, wheel = pair.worm, pair.wheel
    given = (worm.module, worm.starts, wheel.teeth, worm.pitch_diameter, wheel.face_width)
    return WormSizes(*given, worm.pressure_angle, wheel.profile_shift)


@dataclass(frozen=True)
class WormLoad:
    """Torque on the wheel in N·m, the worm's speed in rpm, and how often a tooth of the wheel is loaded.

    `steps` are multiples of the torque. Wear is rated at the highest of them, and bending by Miner's rule.
    `reversal` is how fully the torque reverses, from 0 to 1.
    """

    wheel_torque: Values
    worm_speed: float
    cycles: Values
    steps: tuple[LoadStep, ...] = STEADY
    reversal: float = 0.0


@dataclass(frozen=True)
class WormFriction:
    """Sliding speed in m/s, the running friction, and the mesh's efficiencies as fractions."""

    sliding_speed: Values
    friction: Values
    efficiency: Values
    starting_efficiency: Values
    back_driving_efficiency: Values
    back_driving_starting_efficiency: Values
    steps: tuple[WorkedStep, ...]


@dataclass(frozen=True)
class WormRating:
    """Every figure of a rating, in N, N·m, mm and MPa. Forces are nominal, at the running friction.

    `tangential_force` is the wheel's, and the worm's thrust; `worm_tangential_force` is the wheel's thrust.
    `contact_safety` is on stress: the square root of the rated force over the force applied.
    """

    running: WormFriction
    application_factor: float
    materials_factor: Values
    ratio_factor: Values
    velocity_factor: Values
    form_factor: Values
    effective_face_width: Values
    tangential_force: Values
    worm_tangential_force: Values
    separating_force: Values
    max_sliding_speed: float | None
    rated_force: Values
    rated_torque: Values
    contact_stress: Values
    contact_safety: Values
    bending_stress: Values
    bending_strength: Values
    bending_safety: Values
    worm_bending_strength: Values
    worm_bending_safety: Values
    steps: tuple[WorkedStep, ...]


@dataclass(frozen=True)
class Limit:
    """A `Check` whose value and limit may be arrays of candidates."""

    name: str
    unit: type[Quantity]
    value: Values
    limit: Values
    sense: Literal["min", "max"]
    code: str
    method: str
    remedy: str
    gear: str = "wheel"

    @property
    def reserve(self) -> Values:
        """How many times over it is met: 1 or more passes."""
        return self.value / self.limit if self.sense == "min" else self.limit / self.value

    def findings(self) -> Findings:
        """The value and the check of a single set."""
        value, limit = self.unit(self.value), float(self.limit)
        check = Check(self.name, value, limit, self.sense, self.method, self.remedy, code=self.code)
        return Findings({self.name: value}, (check,)).about("gear", self.gear)


def _sliding_and_friction(sizes: WormSizes, worm_speed: float, service: WormService) -> tuple[Values, Values]:
    sliding = factors.sliding_speed(sizes.worm_diameter, sizes.lead_angle, worm_speed)
    at_speed = factors.friction_coefficient(sliding) if worm_speed else service.starting_friction
    return sliding, service.friction or at_speed


def running_efficiency(sizes: WormSizes, worm_speed: float, service: WormService) -> Values:
    """Of the mesh, with the worm driving at a speed in rpm."""
    _, friction = _sliding_and_friction(sizes, worm_speed, service)
    return factors.efficiency(sizes.lead_angle, sizes.pressure_angle, friction)


def worm_friction(sizes: WormSizes, worm_speed: float, service: WormService) -> WormFriction:
    """Friction and efficiency at a speed in rpm, and at break-away."""
    working = Working()
    angles = (
        working.of(factors.lead_angle)(sizes.starts, sizes.module, sizes.worm_diameter),
        sizes.pressure_angle,
    )
    sliding, friction = _sliding_and_friction(sizes, worm_speed, service)
    return WormFriction(
        sliding,
        friction,
        working.of(factors.efficiency)(*angles, friction),
        factors.efficiency(*angles, service.starting_friction),
        factors.back_driving_efficiency(*angles, friction),
        factors.back_driving_efficiency(*angles, service.starting_friction),
        working.steps,
    )


def rate_worm(
    sizes: WormSizes, load: WormLoad, worm_material: Material, wheel_material: Material, service: WormService
) -> WormRating:
    """The rating of one set, or of arrays of them."""
    angles, diameter = (sizes.lead_angle, sizes.pressure_angle), sizes.wheel_diameter
    running = worm_friction(sizes, load.worm_speed, service)
    width = factors.effective_face_width(sizes.face_width, sizes.worm_diameter)
    working = Working()
    force = working.of(tangential_force, "wheel")(load.wheel_torque, diameter)
    tangential, separating, _ = factors.mesh_forces(force, *angles, running.friction)
    overload = application_factor(service) * max(step.torque for step in load.steps)

    casting = service.casting if wheel_material.family != "cast iron" else "sand"
    cs = service.materials_factor or (
        factors.materials_factor(diameter, sizes.center_distance, casting)
        * factors.wear_factor(wheel_material, running.sliding_speed)
    )
    fastest = wheel_material.max_sliding_speed
    if fastest and casting == "sand":
        fastest = min(fastest, _FASTEST_ON_SAND_CAST)
    cm = service.ratio_factor or factors.ratio_factor(sizes.ratio)
    cv = service.velocity_factor or factors.velocity_factor(running.sliding_speed)
    rated = working.of(factors.rated_force, "wheel")(cs, cm, cv, diameter, width)
    wear_safety = working.of(factors.contact_safety, "wheel")(rated, force, overload)

    form = service.form_factor or factors.form_factor(sizes.pressure_angle)
    stress = working.of(factors.bending_stress, "wheel")(
        force, overload, sizes.module, angles[0], width, form
    )
    strength = _strength(wheel_material, load, load.cycles, service.endurance_strength)
    worm_strength = _strength(worm_material, load, load.cycles * sizes.ratio, None)
    return WormRating(
        running=running,
        application_factor=application_factor(service),
        materials_factor=cs,
        ratio_factor=cm,
        velocity_factor=cv,
        form_factor=form,
        effective_face_width=width,
        tangential_force=force,
        worm_tangential_force=tangential,
        separating_force=separating,
        max_sliding_speed=fastest,
        rated_force=rated,
        rated_torque=rated * diameter / 2000,
        contact_stress=factors.contact_stress(
            force * overload, diameter, width, *angles, (worm_material, wheel_material)
        ),
        contact_safety=wear_safety,
        bending_stress=stress,
        bending_strength=strength,
        bending_safety=working.of(bending_safety, "wheel")(strength, stress),
        worm_bending_strength=worm_strength,
        worm_bending_safety=working.of(bending_safety, "worm")(worm_strength, stress),
        steps=working.steps,
    )


def _strength(material: Material, load: WormLoad, cycles: Values, endurance: float | None) -> Values:
    endurance = (endurance or factors.endurance_strength(material)) * both_ways_factor(load.reversal)
    equivalent = cycles * factors.damage_share(material, load.steps, endurance)
    return factors.bending_strength(material, equivalent, endurance)


def friction_findings(running: WormFriction, service: WormService) -> Findings:
    """Friction and efficiency under their names in the report."""
    fractions = {
        "friction": running.friction,
        "efficiency": running.efficiency,
        "starting_efficiency": running.starting_efficiency,
        "back_driving_efficiency": running.back_driving_efficiency,
        "back_driving_starting_efficiency": running.back_driving_starting_efficiency,
        "starting_friction": service.starting_friction,
    }
    return Findings(
        {"sliding_speed": metres_per_second(running.sliding_speed), **pure.each(fractions)},
        steps=running.steps,
    )


def tooth_limits(rating: WormRating, service: WormService) -> Iterator[Limit]:
    """The limits on the sliding and the wear of the wheel, and on the bending of both members."""
    if fastest := rating.max_sliding_speed:
        method = "the limit of the wheel's material as it is cast"
        remedy = "Use a chill-cast tin bronze, a smaller worm or a lower speed"
        sliding = rating.running.sliding_speed
        yield Limit(
            "sliding_speed", metres_per_second, sliding, fastest, "max", "worm.material", method, remedy
        )
    method = "AGMA 6034: √(Cs·Cm·Cv·d^0.8·Fe / 75.948, over the force applied)"
    remedy = "Use a larger wheel, a larger worm with a wider face, or a chill-cast bronze"
    least = service.min_contact_safety
    yield Limit(
        "wheel.contact_safety", pure, rating.contact_safety, least, "min", "worm.wear", method, remedy
    )
    method, least = (
        "Lewis and Buckingham: strength at the life's cycles over W / (pn·Fe·y)",
        service.min_bending_safety,
    )
    for gear, safety, remedy in (
        ("wheel", rating.bending_safety, "Use a larger module or a stronger bronze"),
        ("worm", rating.worm_bending_safety, "Use a larger module or a stronger steel"),
    ):
        yield Limit(
            f"{gear}.bending_safety", pure, safety, least, "min", "gear.bending", method, remedy, gear
        )


def worm_findings(
    sizes: WormSizes, load: WormLoad, worm_material: Material, wheel_material: Material, service: WormService
) -> Findings:
    """Rates one set: every factor, the checks on wear and bending, and where the method does not hold."""
    rating = rate_worm(sizes, load, worm_material, wheel_material, service)
    values = {
        "application_factor": pure(rating.application_factor),
        "materials_factor": pure(rating.materials_factor),
        "ratio_factor": pure(rating.ratio_factor),
        "velocity_factor": pure(rating.velocity_factor),
        "form_factor": pure(rating.form_factor),
        "reversed_bending_factor": pure(both_ways_factor(load.reversal)),
        "effective_face_width": mm(rating.effective_face_width),
        "tangential_force": newtons(rating.tangential_force),
        "separating_force": newtons(rating.separating_force),
        "rated_force": newtons(rating.rated_force),
        "contact_stress": mpa(rating.contact_stress),
        "wheel.torque": newton_metres(load.wheel_torque),
        "wheel.rated_torque": newton_metres(rating.rated_torque),
        "wheel.cycles": pure(load.cycles),
        "wheel.bending_stress": mpa(rating.bending_stress),
        "wheel.bending_strength": mpa(rating.bending_strength),
        "worm.tangential_force": newtons(rating.worm_tangential_force),
        "worm.bending_stress": mpa(rating.bending_stress),
        "worm.bending_strength": mpa(rating.worm_bending_strength),
    }
    if worm_material.contact_strength:
        values["worm.contact_safety"] = pure(worm_material.contact_strength / rating.contact_stress)
    findings = friction_findings(rating.running, service)
    findings += Findings(values, (), _warnings(sizes, load, rating, worm_material), steps=rating.steps)
    return (
        sum((limit.findings() for limit in tooth_limits(rating, service)), findings)
        + _material_findings("wheel", wheel_material, bool(wheel_material.worm_wear_factor), service)
        + _material_findings("worm", worm_material, worm_material.family == "steel", service)
        + Findings(warnings=_tin_free_warnings(wheel_material, rating, service))
    )


def _material_findings(member: str, material: Material, is_rated: bool, service: WormService) -> Findings:
    """A failing check if the member is of a material that has no rating, unless Cs is given."""
    if is_rated:
        return Findings()
    known = "steel" if member == "worm" else "bronze, brass or iron"
    rule = f"The rating holds for a {member} of {known}, not for {material.name}"
    if service.materials_factor:
        return Findings(warnings=(f"{rule}: wear rests on the materials factor given.",))
    remedy = f"Make the {member} of {known}, or give a materials_factor from tests of your own"
    check = Check(f"{member}.rated_material", pure(0), 1.0, "min", rule, remedy, code="worm.material")
    return Findings(checks=(check,))


def _tin_free_warnings(wheel: Material, rating: WormRating, service: WormService) -> tuple[str, ...]:
    """Nothing for a wheel that is as good as tin bronze, as a hard bronze is at a crawl."""
    if service.materials_factor or factors.wear_factor(wheel, rating.running.sliding_speed) > 0.95:
        return ()
    return (
        f"The wear of a wheel of {wheel.name} is estimated from tin bronze's. Its friction may be up to half "
        "as much again as that shown.",
    )


def _warnings(
    sizes: WormSizes, load: WormLoad, rating: WormRating, worm_material: Material
) -> tuple[str, ...]:
    least, most = factors.worm_diameter_range(sizes.center_distance)
    steepest = factors.greatest_lead_angle(sizes.pressure_angle)
    cases = (
        (
            load.cycles * sizes.ratio > 60 * load.worm_speed * _RATED_HOURS * 1.001,
            f"AGMA 6034 rates wear for about {_RATED_HOURS:,} h: a longer life needs more contact safety.",
        ),
        (
            any(step.sense < 0 for step in load.steps),
            "The worm is taken to drive in both senses. A wheel that drives it bears more for the same "
            "torque at the worm: enter such a level as the torque with which the worm would lift that load.",
        ),
        (
            not least <= sizes.worm_diameter <= most,
            f"The worm's pitch diameter, {sizes.worm_diameter:.4g} mm, is outside the "
            f"{least:.3g} to {most:.3g} that AGMA 6022 advises for its centre distance.",
        ),
        (
            sizes.lead_angle > steepest,
            f"The worm's lead angle, {sizes.lead_angle:.1f}°, is over the {steepest:.0f}° advised for its "
            "pressure angle.",
        ),
        (
            not 3 <= sizes.ratio <= 100,
            f"AGMA 6034 rates ratios from 3 to 100: its ratio factor is extrapolated to {sizes.ratio:.4g}.",
        ),
        (
            rating.running.sliding_speed > _FASTEST_SLIDING,
            f"The worm slides faster than the {_FASTEST_SLIDING:.0f} m/s up to which AGMA 6034 holds.",
        ),
        (
            not 14.5 <= sizes.pressure_angle <= 30,
            "The worm wheel's form factor is known for pressure angles of 14.5° to 30° only.",
        ),
        (
            worm_material.family == "steel" and not worm_material.surface_hardened,
            f"AGMA 6034 assumes a surface-hardened, ground worm: one of {worm_material.name} wears the wheel "
            "sooner than rated.",
        ),
    )
    return tuple(text for applies, text in cases if applies)
