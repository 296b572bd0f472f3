"""A planet carrier for a printer or a laser: two flat plates, joined by bought dowels alone. In mm and N."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import newtons
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing, held_or
from gearwright.sizing.elements.bodies.body import BodySpace, SizedBody, size_body
from gearwright.sizing.elements.gears.cylindrical.carrier import PIN_SAFETY, Carrier, CarrierKeys
from gearwright.sizing.elements.gears.cylindrical.designs import PlanetaryDesign
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.joints.dowels import DOWEL_STEEL, Dowel, dowels_of, rate_dowel
from gearwright.sizing.parts.contours import hull
from gearwright.sizing.parts.shapes import Bore, Corner, Holes, Pad, Shape, Step

CREEP_SAFETY = 3.0  # on the yield of a plastic under a load that stays
PLANET_PLAY = 0.6  # along its pin
_DIAMETERS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0)
_CUT_CLEARANCE = 0.1  # on the diameter of a planet's bore, from a laser


@dataclass(frozen=True)
class Pinning:
    """A dowel, `seat` deep in a plate of that `thickness`, that ends flush with a `cheek` so thick."""

    pin: Dowel
    seat: float
    thickness: float
    cheek: float
    reach: float
    findings: Findings


@dataclass(frozen=True)
class DoweledCarrier(Carrier):
    """Its `pin` has no shape of its own. The `cheek` runs from z = 0, and lies `reach` over the plate."""

    pinning: Pinning
    cheek: Shape


def running_clearance(design: PlanetaryDesign) -> float:
    """Between a planet and its pin, on the diameter."""
    return design.printer.running_clearance if design.process == "print" else _CUT_CLEARANCE


def carrier_keys(design: PlanetaryDesign) -> CarrierKeys:
    """With the planets' material if they name none, so that all comes from one spool or one sheet."""
    keys = design.carrier
    if keys.web or keys.lightening_holes:
        key = "web" if keys.web else "lightening_holes"
        raise DesignError(f"carrier.{key}", "a carrier's plate is plain", "Leave it out")
    given = "material" in keys.model_fields_set
    return keys if given else keys.model_copy(update={"material": design.planet.material})


def choose_pinning(
    design: PlanetaryDesign, planet: CylindricalGear, width: float, force: float, arm: float | None = None
) -> Pinning:
    """The thinnest dowel, and then the shortest, for planets of that `width` that each bear a peak force.

    It is rated as a cantilever, with no help from the cheek. The force has that `arm`, or acts midway.
    """
    widest, held = planet.root_diameter - 2 * planet.full_rim, design.planet.bore
    least = 0.0 if force else 0.2 * planet.root_diameter
    usual = [each for each in _DIAMETERS if least <= each <= max(widest, _DIAMETERS[0])]
    found: list[Pinning] = []
    # Thick dowels are not sold short enough for thin sheets.
    thinner = [each for each in reversed(_DIAMETERS) if each < least and each <= widest]
    for diameter in held_or(held, [*usual, *thinner]):
        with suppress(DesignError):
            found += () if found and diameter in thinner else _pinnings(design, diameter, width, force, arm)
    if not found:
        cause = f"no dowel {f'of Ø{held:g} ' if held else ''}suits these planets and their carrier"
        remedy = f"Use one of {', '.join(f'{each:g}' for each in _DIAMETERS)} that is sold long enough"
        raise DesignError("planet.bore", cause, f"{remedy}, or a narrower face")
    return first_passing(found)


def _pinnings(
    design: PlanetaryDesign, diameter: float, width: float, force: float, arm: float | None
) -> Iterator[Pinning]:
    """A printed plate has blind seats, whose floors stop the pins. A cut one is as thick as the gears."""
    keys, printed, reach = carrier_keys(design), design.process == "print", width + PLANET_PLAY
    plate = material(keys.material)
    cut = design.cheek or width, 0.0
    cheek, floor = (max(3.0, round(0.6 * diameter, 1)), 6 * design.printer.layer) if printed else cut
    held = keys.thickness or (None if printed else width)
    seats = {pin: round(pin.length - cheek - reach, 6) for pin in dowels_of(diameter)}
    if held:
        suited = [pin for pin, seat in seats.items() if held / 2 <= seat + floor <= held + 1e-6][-1:]
    else:
        # A pin bends, so that much more than two diameters of its seat bear nothing.
        deep = [pin for pin, seat in seats.items() if 1.25 * diameter <= seat <= 1.25 * diameter + 5]
        suited = deep[:1] + [pin for pin in deep[1:] if seats[pin] <= 2.2 * diameter]
    for pin in suited:
        least = CREEP_SAFETY if plate.family == "plastic" else PIN_SAFETY
        rated = rate_dowel(
            pin, force, plate, min(seats[pin], 2.2 * diameter), arm=arm or reach / 2, min_safety=least
        )
        findings = (Findings({"force": newtons(force)}) + rated).under("pin")
        yield Pinning(pin, seats[pin], held or round(seats[pin] + floor, 6), cheek, reach, findings)


def doweled_carrier(
    design: PlanetaryDesign, pinning: Pinning, centers: tuple[complex, ...], room: tuple[float, float]
) -> tuple[DoweledCarrier, SizedBody[CarrierKeys]]:
    """The carrier for planets at `centers`. It has `room` between the tips of the sun and of the ring."""
    keys, diameter, thickness = carrier_keys(design), pinning.pin.diameter, pinning.thickness
    circle, wall, blind = 2 * abs(centers[0]), max(0.8 * diameter, 2.4), design.process == "print"
    boss = math.floor(min(diameter + 2 * wall, room[1] - 1.5 - circle) * 5) / 10
    inside = math.ceil(2 * (room[0] + 1.5)) / 2

    def outline(core: float, top: float) -> Pad:
        """Round the pins' bosses, and a circle of that diameter."""
        bosses = (Corner(round(each.real, 9), round(each.imag, 9), boss) for each in centers)
        return Pad(hull([*bosses, Corner(0, 0, min(core / 2, circle / 2 + boss - 0.5))]), 0.0, top, "plate")

    def seats(top: float, depth: float, through: bool) -> Holes:
        mouths = tuple((round(each.real, 9), round(each.imag, 9), top) for each in centers)
        return Holes(
            mouths, (0, 0, -1.0), diameter, depth, "pin seats", "H7", through=through, role="locating"
        )

    space = BodySpace(circle - diameter, 0.0, thickness, 0.0, True, limit="the pins' seats, which start at")
    body = size_body(
        keys.model_copy(update={"thickness": thickness}), space, "carrier", design.print_allowance
    )
    hub = body.resolved.hub.diameter or 0.0 if body.resolved.hub else 0.0
    core = max(hub + 1, (keys.bore or 0.0) + 4 * wall, inside + 2 * wall)
    plate = (
        outline(core, thickness),
        *body.features,
        seats(thickness, pinning.seat if blind else thickness, not blind),
    )
    ring = outline(inside + 2 * wall, pinning.cheek), Bore((Step(inside, pinning.cheek),))
    cheek = *ring, seats(pinning.cheek, pinning.cheek, True)
    sizes = thickness, pinning.reach, diameter
    return DoweledCarrier(plate, (), *sizes, material(keys.material), DOWEL_STEEL, pinning, cheek), body
