"""What a roller chain carries: the ratings of ASME B29.1 and ISO 10823, its tensions and its oiling."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gearwright.sizing.core.duty import KILOWATTS_PER_NEWTON_METRE_RPM
from gearwright.sizing.core.quantities import GRAVITY, degrees, kw, metres_per_second, mm, newtons, pure, rpm
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.core.working import Working, formula
from gearwright.sizing.elements.chains.catalogue import STRAND_FACTORS, Chain
from gearwright.sizing.elements.chains.sprocket import Sprocket
from gearwright.sizing.parts.loops import Loop

SAG = 0.02  # of the span, to which the slack side is set
TABLE_TEETH = (11, 60)
TABLE_SPEEDS = (50.0, 3000.0)  # rpm, between which the formulas were held against the printed table

_HORSEPOWER = 0.7457  # kW
_INCH = 25.4
_FOOT_PER_MINUTE = 0.00508  # m/s
_RATED_HOURS = 15_000
_RATED_LINKS = 100


@dataclass(frozen=True)
class Level:
    """One running load at the driver: torque in N·m, speed in rpm."""

    torque: float
    speed: float

    @property
    def power(self) -> float:
        """The power in kW."""
        return self.torque * self.speed * KILOWATTS_PER_NEWTON_METRE_RPM


@dataclass(frozen=True)
class Service:
    """Every level that the chain must bear for the whole `life` (hours), and a rare `peak_torque` (N·m)."""

    levels: Sequence[Level]
    life: float
    service_factor: float
    peak_torque: float
    min_static_safety: float

    @property
    def top_speed(self) -> float:
        """The driver's greatest speed, in rpm."""
        return max(level.speed for level in self.levels)

    @property
    def top_torque(self) -> float:
        """The driver's greatest running torque, in N·m."""
        return max(level.torque for level in self.levels)


def plate_power(chain: Chain, teeth: int, speed: float) -> float:
    """The power at which one strand's link plates fatigue, on a small sprocket of z teeth.

        H = 0.004*z**1.08*n**0.9*p**(3 - 0.07*p)

    The light No. 41 has 0.0022 for 0.004. Series B, by ISO 10823, has
    z^1.08·n^0.9·99·A·p^(1 − 0.0008p) / 6·10⁷ kW, with p in mm and A the inner plates' section in mm².

    Units: n in rpm, p in inches and H in horsepower; the result in kW.
    Range: 11 to 60 teeth, from 50 rpm.
    Source: ASME B29.1, which tabulates 8.36 hp for the example.

    >>> from gearwright.sizing.elements.chains.catalogue import named_chain
    >>> round(plate_power(named_chain("ANSI 40")[0], 17, 1600) / 0.7457, 1)
    8.4
    """
    running = float(teeth**1.08 * speed**0.9)
    if chain.ansi:
        inches, factor = chain.pitch / _INCH, 0.0022 if chain.name == "ANSI 41" else 0.004
        return float(factor * running * inches ** (3 - 0.07 * inches) * _HORSEPOWER)
    thickness = (chain.link_width - chain.inner_width) / 2.11
    bush = chain.pin * (chain.roller / chain.pin) ** 0.475
    section = 2 * thickness * (0.99 * chain.plate_height - bush)
    return float(running * 99 * section * chain.pitch ** (1 - 0.0008 * chain.pitch) / 6e7)


def impact_power(chain: Chain, teeth: int, speed: float) -> float:
    """The power at which one strand's rollers and bushes fatigue, on a small sprocket of z teeth.

        H = 1000*K_r*(z/n)**1.5*p**0.8

    Units: n in rpm, p in inches and H in horsepower; the result in kW.
    Range: 11 to 60 teeth, 100 links and 15,000 hours.
    Source: ASME B29.1, which tabulates 4.17 hp for the example.

    >>> from gearwright.sizing.elements.chains.catalogue import named_chain
    >>> round(impact_power(named_chain("ANSI 40")[0], 17, 3000) / 0.7457, 1)
    4.2
    """
    return float(1000 * chain.impact * (teeth / speed) ** 1.5 * (chain.pitch / _INCH) ** 0.8 * _HORSEPOWER)


def rated_power(
    chain: Chain, teeth: int, speed: float, links: int = _RATED_LINKS, life: float = _RATED_HOURS
) -> float:
    """The power in kW that all strands carry. A shorter life or longer chain than the tables' adds none.

    Below the tables' least speed the pull is held to what they allow there, and so above their most teeth.
    """
    counted, rated_speed = min(teeth, TABLE_TEETH[1]), max(speed, TABLE_SPEEDS[0])
    strikes = min(1.0, (links / _RATED_LINKS * _RATED_HOURS / life) ** 0.4)
    plates = plate_power(chain, counted, rated_speed) * speed / rated_speed
    return STRAND_FACTORS[chain.strands] * float(min(plates, strikes * impact_power(chain, counted, speed)))


@formula(metres_per_second, z_1=pure, p=mm, n_1=rpm)
def chain_speed(teeth: int, pitch: float, speed: float) -> float:
    """The mean speed of a chain on its driver.

        v = z_1*p*n_1/60000

    Units: mm, rpm and m/s.
    Range: any roller chain.
    Source: ASME B29.1.

    >>> round(chain_speed(17, 12.7, 1000), 2)
    3.6
    """
    return teeth * pitch * speed / 60_000


def lubrication(chain: Chain, speed: float) -> str:
    """The least oiling that the ratings assume, at a chain speed in m/s."""
    if not chain.industrial:
        return "by hand, as its maker advises"
    inches, feet = chain.pitch / _INCH, speed / _FOOT_PER_MINUTE
    if feet <= 175 * inches**-0.77:
        return "type A, manual or drip"
    return "type B, oil bath or slinger disc" if feet <= 1520 * inches**-0.6 else "type C, pumped oil stream"


def chain_pull(driver: Sprocket, torque: float) -> float:
    """The tension in N that a torque in N·m puts in the tight span: 2T/d."""
    return 2000 * torque / driver.pitch_diameter


def sag_tension(chain: Chain, loop: Loop) -> float:
    """The tension in N with which a level span hangs at its set sag."""
    return chain.mass_per_metre * GRAVITY * loop.span / 1000 / (8 * SAG)


def shaft_force(driver: Sprocket, loop: Loop, torque: float) -> complex:
    """The force x + iy on the driver's shaft in N, with the driven one on +X. That one bears its opposite."""
    hanging = sag_tension(driver.chain, loop)
    return loop.pull(chain_pull(driver, torque) + hanging, hanging)


def small_speed(driver: Sprocket, driven: Sprocket, speed: float) -> float:
    """The small sprocket's speed when the driver turns at `speed`, in rpm."""
    return speed * driver.teeth / min(driver.teeth, driven.teeth)


def power_check(driver: Sprocket, driven: Sprocket, links: int, service: Service) -> Check | None:
    """The rating, if the chain has one, against the design power at the level that comes nearest to it."""
    chain, teeth = driver.chain, min(driver.teeth, driven.teeth)
    if not chain.industrial:
        return None
    rated, power = min(
        (
            (rated_power(chain, teeth, small_speed(driver, driven, at.speed), links, service.life), at.power)
            for at in service.levels
        ),
        key=lambda pair: pair[0] / pair[1],
    )
    method = (
        f"{'ASME B29.1' if chain.ansi else 'ISO 10823'}: the lesser of link-plate and roller-impact fatigue, "
        "times the strand factor, against the power times the service factor, in kW"
    )
    remedy = "Give a larger chain, more strands or more teeth, or leave them out"
    design_power = service.service_factor * power
    return Check("rated_power", kw(rated), design_power, "min", method, remedy, code="chain.power")


def rate_chain(driver: Sprocket, driven: Sprocket, loop: Loop, links: int, service: Service) -> Findings:
    """The chain's rating, forces and oiling."""
    chain, power = driver.chain, power_check(driver, driven, links, service)
    torque, working = service.top_torque, Working()
    speed = working.of(chain_speed)(driver.teeth, chain.pitch, service.top_speed)
    centrifugal, hanging = chain.mass_per_metre * speed**2, sag_tension(chain, loop)
    safety = pure(chain.breaking_force / (chain_pull(driver, service.peak_torque) + centrifugal + hanging))
    force = shaft_force(driver, loop, torque)
    values: dict[str, Value] = {
        "chain_speed": metres_per_second(speed),
        "pull": newtons(chain_pull(driver, torque)),
        "centrifugal_tension": newtons(centrifugal),
        "sag_tension": newtons(hanging),
        "shaft_load": newtons(abs(force)),
        "shaft_load_angle": degrees(math.degrees(math.atan2(force.imag, force.real))),
        "static_safety": safety,
        "lubrication": lubrication(chain, speed),
    }
    method = "least tensile strength over the peak pull, with the centrifugal and sag tensions"
    remedy, least = "Give a larger chain or more teeth", service.min_static_safety
    static = Check("static_safety", safety, least, "min", method, remedy, code="chain.static")
    if power is None:
        warning = (
            f"The chain, {chain.name}, has no power rating: only its tensile strength is checked, at "
            f"{chain.strength:g} kN. Give the launch torque as duty.peak_torque, and ask its maker "
            "about fatigue and wear."
        )
        return Findings(values, (static,), (warning,), steps=working.steps)
    rated = {
        "service_factor": pure(service.service_factor),
        "design_power": kw(power.limit),
        "rated_power": power.value,
    }
    warnings = _beyond_the_table(driver, driven, service)
    return Findings({**rated, **values}, (power, static), warnings, steps=working.steps)


def _beyond_the_table(driver: Sprocket, driven: Sprocket, service: Service) -> tuple[str, ...]:
    teeth, name = min(driver.teeth, driven.teeth), driver.chain.name
    speeds = [small_speed(driver, driven, level.speed) for level in service.levels]
    (fewest, most), (slowest, fastest) = TABLE_TEETH, TABLE_SPEEDS
    cases = {
        f"The ratings of {name} start at {fewest} teeth: their formula is carried down to {teeth}.": (
            teeth < fewest
        ),
        f"The ratings of {name} end at {most} teeth, and {teeth} are rated as {most}.": teeth > most,
        f"The ratings of {name} start at {slowest:g} rpm: below that, the pull is held to what they allow "
        "there.": min(speeds) < slowest,
        f"Above {fastest:g} rpm {name} is rated by the formula alone. Ask its maker about galling of "
        "the pins.": max(speeds) > fastest,
    }
    return tuple(warning for warning, applies in cases.items() if applies)
