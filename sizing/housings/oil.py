"""A gearbox's oil bath and its heat balance. In mm, litres, kW and °C."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearwright.sizing.core import quantities as units
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.drivetrain.losses import Heat
from gearwright.sizing.drivetrain.space import axes
from gearwright.sizing.drivetrain.space.axes import Envelope
from gearwright.sizing.drivetrain.space.blocks import Block, face_of
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.housings.keys import Cooling, HousingKeys
from gearwright.sizing.parts.consumables import Consumable, grease, oil, sealant
from gearwright.sizing.parts.shapes import Vector

_DIP = 2.0  # tooth depths
_LEAST_DIP = 0.5
_FULLEST = 0.65  # of the gears' height, where they are too slow to churn
_LEAST_AIR = 0.1  # Mineral oil grows by 5 % from 20 to 90 °C.
_IN_GREASE = 0.75  # about what catalogues allow of a bearing's speed in oil
_FASTEST_DEEP = 5.0  # m/s at the tips
LEAST_SPLASH = 2.0  # m/s at the tips of a gear that dips, below which it throws no oil on to the walls
_FOR_SEALS = 10.0  # g of grease, for their lips and to hold shims in place
_GREASE_DENSITY = 0.9e-3  # g/mm³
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


def oil_level(
    envelopes: Sequence[Envelope], up: Vector, share: float = 0.0, seats: Sequence[BearingSeat] = ()
) -> float:
    """The height along `up` at which the lower gear of every stage dips by two tooth depths.

    If it is too slow to churn much, the lowest of all dips by that `share` of its radius. Where no gear
    throws oil, it rises to those `seats` that leave room for air, and to any that cannot be had sealed.
    It also rises a little for one that is shut off from the splash.
    """
    gears = _lower_gears(envelopes, up)
    lowest = min(gears, key=lambda gear: _span(gear, up)[0])
    slow = not axes.dot(lowest.direction, up) and _tip_speed(lowest) < _FASTEST_DEEP
    levels = [_span(lowest, up)[0] + slow * share * lowest.diameter / 2]
    for gear in gears:
        lying = max(0.75 * gear.length, gear.tooth_depth) if axes.dot(gear.direction, up) else math.inf
        levels.append(_span(gear, up)[0] + min(_DIP * gear.tooth_depth, lying))
    dipping, still = max(levels), all(_tip_speed(gear) < LEAST_SPLASH for gear in gears)
    bottom, top = _span(lowest, up)[0], max(_span(body, up)[1] for body in envelopes)
    for seat in (seat for seat in seats if not axes.dot(seat.axis.direction, up)):
        wet = _wetting_level(seat, up)
        near = (seat.cartridge or seat.sheltered) and wet <= dipping + seat.bearing.outside_diameter / 3
        if near or (still and (seat.bearing.paired or wet <= bottom + _FULLEST * (top - bottom))):
            levels.append(wet)
    return float(math.ceil(max(levels)))


def dips_enough(envelopes: Sequence[Envelope], up: Vector, level: float) -> bool:
    """Whether the lower gear of every stage reaches far enough under that level to be oiled."""
    return all(
        level - _span(gear, up)[0] >= _LEAST_DIP * gear.tooth_depth for gear in _lower_gears(envelopes, up)
    )


def _tip_speed(gear: Envelope) -> float:
    return math.pi * gear.diameter * gear.speed / 60_000


def _lower_gears(envelopes: Sequence[Envelope], up: Vector) -> list[Envelope]:
    gears = sorted((body for body in envelopes if body.tooth_depth), key=lambda body: -_span(body, up)[0])
    return list({gear.stage: gear for gear in gears}.values())


def _span(body: Envelope, up: Vector) -> tuple[float, float]:
    """The heights of its bottom and its top."""
    index, way = face_of(up)
    low, high = axes.extent(body, index)
    return (low, high) if way > 0 else (-high, -low)


def _wetting_level(seat: BearingSeat, up: Vector) -> float:
    """That at which its lowest ball or roller dips to its middle."""
    if axes.dot(seat.axis.direction, up):
        return axes.dot(seat.axis.point(seat.depth), up)
    return axes.dot(seat.axis.origin, up) - seat.bearing.pitch_diameter / 2


def dip_share(body: Envelope, up: Vector, level: float) -> float:
    """The part of a cylinder's height that lies in the oil."""
    low, high = _span(body, up)
    return min(max((level - low) / (high - low), 0.0), 1.0)


def submerged_volume(body: Envelope, up: Vector, level: float) -> float:
    """The mm³ of a cylinder that lie below a height."""
    radius, depth = body.diameter / 2, max(level - _span(body, up)[0], 0.0)
    if axes.dot(body.direction, up):
        return math.pi * radius**2 * min(depth, body.length)
    angle = 2 * math.acos(max(1 - depth / radius, -1.0))
    return radius**2 * (angle - math.sin(angle)) / 2 * body.length


def splash_speed(envelopes: Sequence[Envelope], up: Vector, level: float) -> float:
    """The m/s at the tips of the fastest gear that dips."""
    dipping = (body for body in envelopes if body.tooth_depth and _span(body, up)[0] < level)
    return max(map(_tip_speed, dipping), default=0.0)


def wants_feed(seat: BearingSeat, up: Vector, level: float, splash: float) -> bool:
    """Whether it lies above the oil, in a wall that splash runs down."""
    upright = axes.dot(seat.axis.direction, up)
    return level < _wetting_level(seat, up) and splash >= LEAST_SPLASH and not (upright or seat.sheltered)


@dataclass(frozen=True)
class Bath:
    """A housing's oil. It has no way to the `dry` seats, whose bearings are greased."""

    litres: float
    dry: tuple[BearingSeat, ...]
    consumables: tuple[Consumable, ...]
    findings: Findings


class Sump(NamedTuple):
    """An empty housing, from the height `floor` along `up`: it holds `filled` mm³ to `level`, and `whole`."""

    up: Vector
    floor: float
    level: float
    filled: float
    whole: float


def block_sump(cavity: Block, up: Vector, level: float) -> Sump:
    """That of a rectangular cavity."""
    floor, ceiling = sorted(axes.dot(corner, up) for corner in (cavity.low, cavity.high))
    whole = (math.prod(cavity.sides[:2]) - (4 - math.pi) * cavity.radius**2) * cavity.sides[2]
    return Sump(up, floor, level, whole * min((level - floor) / (ceiling - floor), 1), whole)


def oil_bath(interior: Interior, sump: Sump, joint: float, fed: Collection[str] = ()) -> Bath:
    """`joint` is the length of the joints that are sealed. `fed` names the seats that have a drilled feed."""
    envelopes, up, level = interior.envelopes, sump.up, sump.level
    volume, free = (
        (empty - sum(submerged_volume(body, up, height) for body in envelopes)) / 1e6
        for empty, height in ((sump.filled, level), (sump.whole, math.inf))
    )
    dip, name = min(((level - _span(g, up)[0]) / g.tooth_depth, g.name) for g in _lower_gears(envelopes, up))
    splash = splash_speed(envelopes, up, level)

    def supply(seat: BearingSeat) -> str:
        if level >= _wetting_level(seat, up):
            return "bath"
        if not wants_feed(seat, up, level, splash):
            return "grease"
        return "feed" if seat.name in fed else "grease" if seat.cartridge else "splash"

    dry = tuple(seat for seat in interior.seats if supply(seat) == "grease")
    warnings = []
    if (fastest := max(_tip_speed(body) for body in envelopes if body.tooth_depth)) > _FASTEST_SPLASH:
        warnings.append(
            f"Teeth run at up to {fastest:.0f} m/s, too fast to rely on a bath: spray oil on them."
        )
    if shafts := ", ".join(dict.fromkeys(f"shaft-{seat.shaft}" for seat in dry)):
        warnings.append(
            f"Neither the bath nor its splash reaches every bearing of {shafts}. Those are listed as "
            "sealed, or as packed with grease if they have rollers. They are rated as if in the oil."
        )
    dipping = f"of {name}, in tooth depths", "Use a larger gear there"
    over = "over the oil, as a share of it, for its expansion and foam", "Use another housing.down"
    checks = (
        Check("dip", units.pure(dip), _LEAST_DIP, "min", *dipping, code="oil.dip"),
        Check("air", units.pure(free / max(volume, 1e-6) - 1), _LEAST_AIR, "min", *over, code="oil.air"),
        grease_check(dry),
    )
    values: dict[str, Value] = {"volume": units.litres(volume), "splash": units.metres_per_second(splash)}
    values |= units.mm.each({"depth": level - sump.floor, "level": level})
    values |= {f"bearing-{seat.name}": supply(seat) for seat in interior.seats}
    findings = Findings(values, checks, tuple(warnings)).under("oil")
    return Bath(volume, dry, (oil(interior.heat.grade, volume), sealant(joint), grease(_FOR_SEALS)), findings)


def grease_pack(interior: Interior, joint: float) -> Bath:
    """In place of a bath: sealed bearings, and enough grease to fill the teeth's spaces thrice."""
    gears = [body for body in interior.envelopes if body.tooth_depth]
    spaces = sum(math.pi * each.diameter * each.tooth_depth * each.length / 2 for each in gears)
    grams = math.ceil(3 * _GREASE_DENSITY * spaces + _FOR_SEALS)
    warnings = [
        "The gears run in grease, and are rated as if in oil. Renew it whenever the housing is opened."
    ]
    if (fastest := max(map(_tip_speed, gears))) > _FASTEST_DEEP:
        warnings.append(f"Teeth run at up to {fastest:.0f} m/s, and throw grease off: use a tacky one.")
    findings = Findings(checks=(grease_check(interior.seats),), warnings=tuple(warnings)).under("oil")
    return Bath(0.0, interior.seats, (sealant(joint), grease(grams)), findings)


def grease_check(dry: Sequence[BearingSeat]) -> Check:
    """Counts the seats that get no oil, and whose bearings turn too fast for grease."""
    fast = [f"bearing-{s.name}" for s in dry if s.speed > _IN_GREASE * s.bearing.greatest_speed]
    method = f"bearings that no oil reaches, and that run above {_IN_GREASE:.0%} of their limit in oil"
    remedy = f"Use a housing.down that puts {' and '.join(fast) or 'them'} in the oil, or a smaller bearing"
    return Check("starved_bearings", len(fast), 0, "max", method, remedy, code="oil.bearings")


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
