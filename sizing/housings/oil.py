"""A gearbox's oil bath and its heat balance. In mm, litres, kW and °C."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from gearwright.sizing.core import quantities as units
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.drivetrain.losses import Heat
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import Envelope
from gearwright.sizing.drivetrain.space.blocks import Block
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.housings.keys import Cooling, HousingKeys
from gearwright.sizing.parts.consumables import Consumable, grease, oil, sealant

_DIP = 2.0  # tooth depths
_LEAST_DIP = 0.5
_FASTEST_DEEP = 5.0  # m/s at the tips
LEAST_SPLASH = 2.0  # m/s at the tips of a gear that dips, below which it throws no oil on to the walls
_FOR_SEALS = 10.0  # g of grease, for their lips and to hold shims in place
_FASTEST_SPLASH = 15.0  # m/s at the tips
# From the housing to the air, in W/(m²·K): in a large room, and in a stream of about 10 m/s.
_TRANSFER: dict[Cooling, float] = {"natural": 17.0, "fan": 40.0, "cooler": 17.0}
_TO_JACKET = 300.0  # from splashing oil through a wall to water, likewise: an estimate
_COOLANT = 40.0
_PLASTIC_CONDUCTIVITY = 0.25  # W/(m·K)
_HOTTEST = 400.0  # at which the oil's viscosity is still followed
_OIL_HEAT = 1.7  # kJ/(l·K)
_COOLER_DROP = 15.0  # K
WARMEST_PLASTIC = 50.0  # °C, in a plastic casing


def oil_level(envelopes: Sequence[Envelope], share: float = 0.0, seats: Sequence[BearingSeat] = ()) -> float:
    """The height at which the lower gear of every stage dips by two tooth depths.

    If it is too slow to churn much, the lowest of all dips by that `share` of its radius. Where
    no gear throws oil, it also reaches those `seats` on level shafts whose bearings cannot be had sealed.
    """
    gears = _lower_gears(envelopes)
    lowest = min(gears, key=_bottom)
    slow = not lowest.direction[2] and _tip_speed(lowest) < _FASTEST_DEEP
    deep = _bottom(lowest) + slow * share * lowest.diameter / 2
    if all(_tip_speed(gear) < LEAST_SPLASH for gear in gears):
        level = (seat for seat in seats if seat.bearing.paired and not seat.axis.direction[2])
        deep = max([deep, *(seat.axis.origin[2] - seat.bearing.pitch_diameter / 2 for seat in level)])
    return float(math.ceil(max(deep, *(_bottom(gear) + _DIP * gear.tooth_depth for gear in gears))))


def _tip_speed(gear: Envelope) -> float:
    return math.pi * gear.diameter * gear.speed / 60_000


def _lower_gears(envelopes: Sequence[Envelope]) -> list[Envelope]:
    gears = sorted((body for body in envelopes if body.tooth_depth), key=_bottom, reverse=True)
    return list({gear.stage: gear for gear in gears}.values())


def _bottom(body: Envelope) -> float:
    return axes.extent(body, 2)[0]


def dip_share(body: Envelope, level: float) -> float:
    """The part of a cylinder's height that lies in the oil."""
    low, high = axes.extent(body, 2)
    return min(max((level - low) / (high - low), 0.0), 1.0)


def _submerged_volume(body: Envelope, level: float) -> float:
    """The mm³ of a cylinder that lie below a height."""
    radius, depth = body.diameter / 2, max(level - _bottom(body), 0.0)
    if body.direction[2]:
        return math.pi * radius**2 * min(depth, body.length)
    angle = 2 * math.acos(max(1 - depth / radius, -1.0))
    return radius**2 * (angle - math.sin(angle)) / 2 * body.length


@dataclass(frozen=True)
class Bath:
    """A housing's oil. It neither reaches nor splashes the `dry` seats, whose bearings are greased."""

    litres: float
    dry: tuple[BearingSeat, ...]
    consumables: tuple[Consumable, ...]
    findings: Findings


def filled_volume(cavity: Block, level: float) -> float:
    """The mm³ of a cavity below a level."""
    return (math.prod(cavity.sides[:2]) - (4 - math.pi) * cavity.radius**2) * (level - cavity.low[2])


def oil_bath(
    interior: Interior, level: float, floor: float, filled: float, joint: float, fed: Collection[str] = ()
) -> Bath:
    """The bath from the height `floor` up to `level`, below which the empty housing holds `filled` mm³.

    `joint` is the length of the joints that are sealed. `fed` names the seats that a channel leads oil to.
    """
    envelopes = interior.envelopes
    volume = (filled - sum(_submerged_volume(body, level) for body in envelopes)) / 1e6
    dip, name = min(((level - _bottom(g)) / g.tooth_depth, g.name) for g in _lower_gears(envelopes))
    speeds = {body: _tip_speed(body) for body in envelopes if body.tooth_depth}
    splash = max((speed for body, speed in speeds.items() if _bottom(body) < level), default=0.0)
    dry = tuple(
        each for each in interior.seats if each.name not in fed and not _is_oiled(each, level, splash)
    )
    warnings = []
    if (fastest := max(speeds.values())) > _FASTEST_SPLASH:
        warnings.append(
            f"Teeth run at up to {fastest:.0f} m/s, too fast to rely on a bath: spray oil on them."
        )
    if shafts := ", ".join(dict.fromkeys(f"shaft-{seat.shaft}" for seat in dry)):
        warnings.append(
            f"Neither the bath nor its splash reaches every bearing of {shafts}. Those are listed as "
            "sealed, or as packed with grease if they have rollers. They are rated as if in the oil."
        )
    texts = f"of {name}, in tooth depths", "Use a larger gear there"
    check = Check("dip", units.pure(dip), _LEAST_DIP, "min", *texts, code="oil.dip")
    values: dict[str, Value] = {"volume": units.litres(volume), "splash": units.metres_per_second(splash)}
    values |= units.mm.each({"depth": level - floor, "level": level})
    findings = Findings(values, (check,), tuple(warnings)).under("oil")
    return Bath(volume, dry, (oil(interior.heat.grade, volume), sealant(joint), grease(_FOR_SEALS)), findings)


def _is_oiled(seat: BearingSeat, level: float, splash: float) -> bool:
    """Whether the lowest ball or roller dips to its middle, or else splash runs down its wall."""
    bearing, upright = seat.bearing, bool(seat.axis.direction[2])
    pitch_radius = (bearing.bore + bearing.outside_diameter) / 4
    lowest = seat.axis.point(seat.depth)[2] if upright else seat.axis.origin[2] - pitch_radius
    return level >= lowest or (splash >= LEAST_SPLASH and not upright and not seat.cartridge)


def least_area(keys: HousingKeys, loss: float) -> float:
    """The m² that a round casing needs to shed a loss, in a fan's air unless other cooling is held."""
    rise = max(keys.max_oil_temperature - keys.ambient_temperature, 1)
    transfers = {"natural": _TRANSFER["natural"], "cooler": math.inf, "jacket": _TO_JACKET / 4}
    transfer = transfers.get(keys.cooling or "fan", _TRANSFER["fan"])
    return 1000 * loss * keys.running_share / (transfer * rise)


def heat_balance(
    keys: HousingKeys, area: float, wall: float, losses: Heat, *, greased: bool = False, jacket: float = 0.0
) -> tuple[Cooling, float, Findings]:
    """The cooling that is held, or the least that is enough behind `area` m² of wall; and the oil's °C.

    That is T = Tₐ + P/(k·A), where the loss P falls as the oil thins. Grease cannot go through a cooler.
    Water cools `jacket` m² of the wall.
    """
    plastic = material(keys.material).family == "plastic"
    resistance = wall / 1000 / _PLASTIC_CONDUCTIVITY if plastic else 0.0
    shed = {cooling: area / (1 / transfer + resistance) / 1000 for cooling, transfer in _TRANSFER.items()}
    if (keys.cooling == "jacket" and not jacket) or (keys.cooling == "cooler" and greased):
        cause = "this housing holds no oil" if greased else "only a round casing takes a jacket"
        raise DesignError("housing.cooling", cause, 'Use "fan", or leave it out')
    ambient = keys.ambient_temperature
    if jacket:
        water = jacket / (1 / _TO_JACKET + resistance) / 1000
        shed["jacket"], coolant = shed["natural"] + water, keys.coolant_temperature
        ambient += ((_COOLANT if coolant is None else coolant) - ambient) * water / shed["jacket"]
    rise = keys.max_oil_temperature - ambient
    heat = keys.running_share * sum(losses.most(keys.max_oil_temperature))
    cooling = keys.cooling or next((each for each in shed if heat <= shed[each] * rise), "cooler")
    cooling = "fan" if greased and cooling == "cooler" else cooling  # Only if it was left out.
    cooler = max(heat - shed[cooling] * rise, 0.0) if cooling == "cooler" else 0.0
    low, high = ambient, _HOTTEST
    while not cooler and high - low > 1e-7:
        middle = (low + high) / 2
        heat = keys.running_share * sum(losses.most(middle))
        low, high = (middle, high) if heat > shed[cooling] * (middle - ambient) else (low, middle)
    temperature = units.celsius(round(ambient + (heat - cooler) / shed[cooling], 5))

    values: dict[str, Value] = {
        "cooling": cooling,
        "heat": units.kw(heat),
        "area": units.square_metres(area),
        "heat_transfer": units.watts_per_square_metre_kelvin(1000 * shed[cooling] / area),
        "oil.temperature": temperature,
    }
    warnings: tuple[str, ...] = ()
    if cooling == "fan":
        warnings = ("The housing needs air blown over it at about 10 m/s. The fan is not among the parts.",)
    if cooler:
        flow = 60 * cooler / (_OIL_HEAT * _COOLER_DROP)
        values |= {"cooler.power": units.kw(cooler), "cooler.flow": units.litres_per_minute(flow)}
        warnings = (
            f"The oil needs a cooler of {cooler:.3g} kW and a pump of {flow:.3g} l/min, on the housing's two "
            "spare ports. Neither is among the parts.",
        )
    remedy = (
        'Use less power or running_share, or in a round casing cooling = "cooler"'
        if greased or jacket
        else "Leave housing.cooling out"
    )
    texts = "ambient + heat/(transfer·area), less any cooler", remedy
    check = Check("oil.temperature", temperature, keys.max_oil_temperature, "max", *texts, code="oil.heat")
    return cooling, float(temperature), Findings(values, (check,), warnings)
