"""One socket's limiter. Units: mm, degrees, N, N·m.

Disc springs press the planet, through a thrust washer, on to a flange of its spindle. Saw teeth on the two
have a gentle ramp that tightens, and a steep one that loosens. The planet itself slides back to ride over.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.quantities import degrees, mm, mpa, newton_metres, newtons
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.selection import first_passing, held_or, room
from gearwright.sizing.elements.bearings.bushes import Bush
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.limiters import saw_tooth as limiter
from gearwright.sizing.elements.limiters.saw_tooth import Drag, SawTeeth
from gearwright.sizing.elements.springs import disc_springs as discs
from gearwright.sizing.elements.springs.disc_springs import DiscSpring, SpringStack
from gearwright.sizing.kinds.wrench.design import WrenchDesign
from gearwright.sizing.kinds.wrench.elements import WEB, bush_coefficient, safety, thrust_radius
from gearwright.sizing.parts.shapes import DogTeeth

HEXAGON_ANGLE = 60.0  # a socket that turns this far by hand meets its nut, however that stands
TRUE_WITHIN = 0.15  # of the tightening torque, for which no torque wrench need follow
_STOPS_AT = 0.95  # of the tightening torque at most, for a limiter that is not so true
_BEST_ANGLE = 40.0  # of the loosening ramp. Steeper, friction spreads it more; gentler, it needs more spring
_SPARE_FORCE = 1.06  # for what the springs lack of their full lift as that ramp lets go
_HEIGHTS = (2.0, 2.5, 3.0, 3.5, 4.0, 5.0)
_TEETH_WIDTHS = (6.0, 9.0)
_BENT = "bending under the springs' force", "Use a stronger steel"
_MOST_DISCS = 12
_CLICKS = 3  # of each limiter in one wheel change


@dataclass(frozen=True)
class Clutch:
    """`teeth` are as when tightening. Each of the slip torques is (least, nominal, greatest).

    On the `bench`, with no tooth force to drag the planet, it slips at less: (loosening, tightening).
    `flange` and `washer` are thicknesses.
    """

    teeth: SawTeeth
    stack: SpringStack
    tightening: tuple[float, ...]
    loosening: tuple[float, ...]
    bench: tuple[float, float]
    flange: float
    washer: float
    findings: Findings

    def dog_teeth(self, base: float, *, sliding: bool) -> DogTeeth:
        """The teeth of the planet or of the spindle. With both at one angle, their steep ramps meet."""
        teeth, steep = self.teeth, round(self.teeth.reversed.ramp, 2)
        sizes = 2 * teeth.inner_radius, 2 * teeth.outer_radius, base, teeth.height, teeth.land, steep
        angle = 0.0 if sliding else 2 * teeth.land + steep
        return DogTeeth(teeth.count, *sizes, -1 if sliding else 1, angle, round(teeth.ramp, 2))


def fitting_springs(design: WrenchDesign, seat: float) -> list[DiscSpring]:
    """The springs that the seat guides, stiffest first."""
    name = design.limiter.spring
    if name is not None and name not in (spring.name for spring in discs.disc_springs()):
        remedy = 'Give a series and a diameter, such as "B 45"'
        raise DesignError("limiter.spring", "is not in the table", remedy)
    fitting = [spring for spring in discs.disc_springs() if 0 < spring.inner_diameter - seat <= 1]
    return [spring for spring in fitting if name in (None, spring.name)]


def size_clutch(
    design: WrenchDesign, planet: CylindricalGear, bush: Bush, seat: float, needed: float
) -> Clutch:
    """The limiter that holds `needed` when its friction is least, for a planet on such bushes."""

    def options() -> Iterator[Clutch]:
        for height in held_or(design.limiter.tooth_height, _HEIGHTS):
            if height < bush.flange_thickness:
                continue
            for spring in fitting_springs(design, seat):
                yield _clutch(design, planet, bush, spring, height, needed)

    if (design.limiter.tooth_height or math.inf) < bush.flange_thickness:
        remedy = f"Use {bush.flange_thickness:g} at least"
        raise DesignError("limiter.tooth_height", "the planet's bush would keep the teeth apart", remedy)
    return first_passing(options())


def _clutch(
    design: WrenchDesign,
    planet: CylindricalGear,
    bush: Bush,
    spring: DiscSpring,
    height: float,
    needed: float,
) -> Clutch:
    given, nuts, spread = design.limiter, design.nuts, design.friction.spread
    gentle, steep = _drag(design, planet, bush, nuts.tighten_torque), _drag(design, planet, bush, needed)
    most = discs.disc_force(spring, discs.GREATEST_DEFLECTION * spring.cone_height)
    radius = 1000 * needed / most / math.tan(math.radians(_BEST_ANGLE + 8))
    teeth = _ring(design, planet, bush, height, radius)

    def arms(teeth: SawTeeth, drag: Drag) -> list[float]:
        return [min(limiter.slip_arm(teeth, drag, 1 + way * spread), 1e4) for way in (-1, 0, 1)]

    # The springs are as strong as the best loosening ramp needs, if they can be; the gentle ramp suits that.
    best = replace(teeth, ramp_angle=given.loosen_angle or _BEST_ANGLE)
    wanted = min(1000 * _SPARE_FORCE * needed / arms(best, steep)[0], most)
    for aim, factor in ((1.0, 1.0), (_STOPS_AT, 1 + spread)):
        angle = limiter.ramp_angle_for(1000 * aim * nuts.tighten_torque / wanted, teeth, gentle, factor)
        # Rounded so that a held loosening ramp gets the force that it needs, or else the springs no more.
        rounded = (math.floor if given.loosen_angle else math.ceil)(2 * angle) / 2
        teeth = replace(teeth, ramp_angle=given.ramp_angle or min(max(rounded, 8.0), 60.0))
        low, middle, high = arms(teeth, gentle)
        force = 1000 * aim * nuts.tighten_torque / (middle if factor == 1 else high)
        if max(high - middle, middle - low) <= TRUE_WITHIN * middle and factor == 1:
            break
    stroke = discs.disc_deflection(spring, force) - discs.LEAST_DEFLECTION * spring.cone_height
    # An even number of discs bears on its inner edge at both ends.
    count = 2 * math.ceil(teeth.lift / 2 / max(stroke, teeth.lift / _MOST_DISCS) - 1e-9)
    stack = SpringStack(spring, given.spring_count or count, force, teeth.lift)

    def letting_go(teeth: SawTeeth) -> float:
        """The springs' force as the steep ramps' crests meet."""
        return force - stack.eased(teeth.reversed.lost_lift)

    for _ in range(3):
        angle = limiter.ramp_angle_for(1000 * needed / letting_go(teeth), teeth, steep, 1 - spread)
        teeth = replace(teeth, back_angle=given.loosen_angle or min(max(math.ceil(4 * angle) / 4, 5.0), 75.0))
    tightening = tuple(force * arm / 1000 for arm in arms(teeth, gentle))
    loosening = tuple(letting_go(teeth) * arm / 1000 for arm in arms(teeth.reversed, steep))
    bench = (
        letting_go(teeth) * arms(teeth.reversed, Drag(thrust=steep.thrust))[1] / 1000,
        force * arms(teeth, Drag(thrust=gentle.thrust))[1] / 1000,
    )
    axial = limiter.axial_force(teeth.reversed, steep, needed)
    steel, least = material(design.spindle.material), design.rating.min_shaft_safety
    weaker = min(steel, material(design.planet.material), key=lambda each: each.yield_strength)
    # The flange and the planet's web are cantilevers from the journal; the washer is a twisted ring.
    bending = max(axial, force) * (2 * teeth.friction_radius / bush.bore - 1) / math.tau
    twist = (thrust_radius(bush) - spring.inner_diameter / 2) / (bush.flange_diameter - spring.inner_diameter)
    flange, on_flange = _plate(design, "flange", steel, bending, 4)
    washer, on_washer = _plate(design, "washer", material(given.material), force * twist / math.pi, 3)
    web = material(design.planet.material).yield_strength * WEB**2 / (6 * bending)
    findings = limiter.saw_teeth_rating(teeth.reversed, weaker, needed, least) + on_flange + on_washer
    findings += safety(design, "web_safety", web, *_BENT, "limiter.bending")
    findings += discs.rate_stack(stack, _CLICKS * design.cycles).under("springs")
    findings += _slip(design, teeth, force, tightening, loosening)
    findings = findings.under("limiter", "limiter") + _room(teeth, spring, planet, bush)
    return Clutch(teeth, stack, tightening, loosening, bench, flange, washer, findings)


def _ring(
    design: WrenchDesign, planet: CylindricalGear, bush: Bush, height: float, radius: float
) -> SawTeeth:
    """Teeth about that radius, within the planet's bush and its roots. Their slopes come later."""
    given, least = design.limiter, bush.flange_diameter / 2 + 0.5
    width = _TEETH_WIDTHS[design.nuts.torque > 400]
    fitting = min(math.floor(planet.root_diameter - 1) / 2, max(math.ceil(radius + width / 2), least + width))
    outer = given.outer_radius or fitting
    inner = given.inner_radius or max(least, outer - width)
    if outer < inner + 1:
        key = "limiter.outer_radius" if given.outer_radius else "limiter.inner_radius"
        raise DesignError(
            key, f"teeth from radius {inner:g} to {outer:g} have no width", "Leave both radii out"
        )
    return SawTeeth(given.teeth, inner, outer, 45, height, design.friction.limiter, play=HEXAGON_ANGLE + 3)


def _drag(design: WrenchDesign, planet: CylindricalGear, bush: Bush, torque: float) -> Drag:
    """The planet slides on its bushes and along the sun's teeth, both under the tooth force."""
    force = 2000 * torque / planet.base_diameter  # It is also within a factor of two of the thrust.
    flange = bush_coefficient(design, force / bush.thrust_area)
    journal = bush_coefficient(design, force / (2 * bush.bore * bush.bearing_length))
    sliding = 2 * (design.friction.gears + journal) / planet.base_diameter
    return Drag(sliding, flange * thrust_radius(bush), journal * bush.bore / planet.base_diameter)


def _plate(
    design: WrenchDesign, name: str, steel: Material, moment: float, least: int
) -> tuple[int, Findings]:
    """The thickness that bears twice a moment in N·mm for each mm of breadth, and its check."""
    margin = max(2, design.rating.min_shaft_safety)
    thickness = max(math.ceil(math.sqrt(6 * moment * margin / steel.yield_strength)), least)
    factor = steel.yield_strength * thickness**2 / (6 * moment)
    return thickness, safety(design, f"{name}_safety", factor, *_BENT, "limiter.bending")


def _slip(
    design: WrenchDesign,
    teeth: SawTeeth,
    force: float,
    tightening: tuple[float, ...],
    loosening: tuple[float, ...],
) -> Findings:
    """The slip torques, what they mean for the user, and the play that lets a socket find its nut."""
    names, wanted = ("least_slip_torque", "slip_torque", "greatest_slip_torque"), design.nuts.tighten_torque
    area = math.pi * (teeth.outer_radius**2 - teeth.inner_radius**2)
    values: dict[str, Value] = {
        **newton_metres.each(dict(zip(names, tightening, strict=True))),
        **newton_metres.each({f"loosen.{name}": each for name, each in zip(names, loosening, strict=True)}),
        "spring_force": newtons(force),
        "face_pressure": mpa(force * math.cos(math.radians(teeth.ramp_angle)) / area),
        "teeth": teeth.count,
        **degrees.each({"ramp_angle": teeth.ramp_angle, "loosen.ramp_angle": teeth.back_angle}),
        "lift": mm(teeth.lift),
    }
    low, _, high = tightening
    advice = (
        f"Set on the bench, the limiters tighten to {low:.0f} to {high:.0f} N·m, as their friction varies."
    )
    if high < wanted:
        advice += f" That stops short of {wanted:g} N·m: finish every nut with a torque wrench."
    method = "degrees that a socket turns by hand, from ramp to ramp"
    play, remedy = degrees(teeth.free_play), "Use 3 teeth or fewer, lower ones, or steeper ramps"
    check = Check("free_play", play, HEXAGON_ANGLE, "min", method, remedy, code="limiter.play")
    return Findings(values, (check,), (advice,))


def _room(teeth: SawTeeth, spring: DiscSpring, planet: CylindricalGear, bush: Bush) -> Findings:
    inside = teeth.inner_radius - bush.flange_diameter / 2
    outside = planet.root_diameter / 2 - teeth.outer_radius
    radii, fewer = "Leave the limiter's radii out", "Use fewer teeth or steeper ramps"
    (between,) = room("limiter_teeth", teeth.free_play, 1, "angle between the halves' teeth", fewer).checks
    springs = planet.tip_diameter - spring.outer_diameter
    return (
        room("limiter_inside", inside, 0.25, "gap from the planet's bush to the saw teeth", radii)
        + room("limiter_outside", outside, 0.25, "saw teeth within the planet's root", radii)
        + Findings(checks=(replace(between, value=degrees(between.value)),))
        + room("springs", springs, 1, "springs within the planet's tips", "Use a thinner spindle")
    )
