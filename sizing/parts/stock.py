"""The bar, tube, plate or billet that a part is cut from, in sizes that are sold. Lengths are mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from gearwright.sizing.core.materials import Material
from gearwright.sizing.parts.treatment import HARDEST_CUT

Form = Literal["bar", "tube", "plate", "billet", "print"]

# Metric sizes, entered by a model from memory: round bar after EN 10060, and hollow bar after ISO 2938.
BARS = (
    *(4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85),
    *(90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200, 220, 250, 280, 300),
)
TUBES = {
    32: (20, 16),
    36: (25, 20, 16),
    40: (28, 25, 20),
    45: (32, 28, 20),
    50: (36, 32, 25),
    56: (40, 36, 28),
    63: (50, 40, 36, 32),
    71: (56, 45, 36),
    80: (63, 50, 40),
    90: (71, 63, 50),
    100: (80, 71, 56),
    112: (90, 80, 63),
    125: (100, 90, 71),
    140: (112, 100, 80),
    160: (132, 122, 112),
    180: (150, 140, 125),
    200: (160, 140),
    224: (180, 140),
    250: (200,),
}
PLATES = (
    1,
    1.5,
    2,
    2.5,
    3,
    4,
    5,
    6,
    8,
    10,
    12,
    15,
    20,
    25,
    30,
    35,
    40,
    45,
    50,
    60,
    70,
    80,
    90,
    100,
    120,
    150,
)

_FACING = 1.0  # on each face that is machined
_SAWING = 3.0  # on each sawn edge of a plate
_WORTH_SAWING = 1e6  # mm³, which a mill takes a quarter of an hour or more to remove
_DISC = 160  # above this diameter, a part under a quarter as long is cut from plate


@dataclass(frozen=True)
class Stock:
    """One piece of stock. `size` is in ASCII, for any supplier's system, and `volume` in mm³.

    Its `offcut` is the volume that is sawn off before it is milled, and can be used again.
    """

    form: Form
    size: str
    volume: float
    material: Material
    offcut: float = 0.0

    @property
    def text(self) -> str:
        """What to order, and in what state, if the material's name is that of a hardened steel."""
        made_of, state = self.material, ""
        if made_of.hardening == "carburised" or (made_of.hardness or 0) > HARDEST_CUT:
            state = ", supplied annealed"
        elif made_of.hardening != "none" and made_of.hardness:
            state = f", supplied at {made_of.hardness:g} HB"
        return f"{self.form} {self.size}, {made_of.sold_as or made_of.name}{state}"

    @property
    def mass(self) -> float:
        """In kg."""
        return self.material.density * self.volume * 1e-9


def round_stock(diameter: float, length: float, bore: float, material: Material) -> Stock:
    """The least stock that cleans up to a turned part, whose narrowest `bore` is 0 if none goes through.

    Steels that are hardened are not stocked as tube.

    >>> from gearwright.sizing.core.materials import material
    >>> round_stock(40, 146, 0, material("AISI 8620")).text
    'bar dia 45 x 150, AISI 8620, supplied annealed'
    >>> round_stock(40, 8, 32, material("AISI 1045")).text
    'tube 45 OD x 28 ID x 12, AISI 1045'
    """
    allowance = max(1.0, 0.025 * diameter)
    outside, cut = diameter + allowance, math.ceil(length + 4 * _FACING - 1e-6)
    bar = _sold(BARS, outside)
    if material.hardening == "none" and material.family != "plastic":
        tubes = [
            (od, each) for od, bores in TUBES.items() for each in bores if outside <= od <= 1.2 * outside
        ]
        if fitting := [(od, each) for od, each in tubes if each <= bore - 2 * allowance]:
            od, inner = min(fitting, key=lambda tube: tube[0] ** 2 - tube[1] ** 2)
            return Stock(
                "tube", f"{od} OD x {inner} ID x {cut}", _disc(od, cut) - _disc(inner, cut), material
            )
    thickness, sawn = _sold(PLATES, length + 2 * _FACING), math.ceil(diameter + 2 * _SAWING)
    cast = material.family in ("bronze", "cast iron")  # These are not rolled to plate.
    if thickness and not cast and (not bar or diameter > max(_DISC, 4 * length)):
        return Stock("plate", f"{thickness:g} thick, dia {sawn}", _disc(sawn, thickness), material)
    forged = 10 * math.ceil(outside / 10)
    return Stock(
        "bar" if bar else "billet", f"dia {bar or forged:g} x {cut}", _disc(bar or forged, cut), material
    )


def plate_for(thickness: float, *, faced: bool = True) -> float:
    """The thinnest plate that is sold for a part so thick; beyond the thickest, a sawn billet."""
    return _sold(PLATES, thickness + 2 * _FACING * faced) or 10 * math.ceil((thickness + 2 * _SAWING) / 10)


def flat_stock(sizes: Sequence[float], material: Material, *, faced: bool = True) -> Stock:
    """The least plate that holds a box, or a sawn billet. One that is not `faced` may keep its own faces.

    >>> from gearwright.sizing.core.materials import material
    >>> flat_stock((380, 114, 98), material("6061-T6")).text
    'plate 100 x 120 x 386, 6061-T6'
    """
    thin, *others = sorted(round(float(size), 3) for size in sizes)
    width, length = (math.ceil(size + 2 * _SAWING) for size in others)
    thickness = plate_for(thin, faced=faced)
    size = f"{thickness:g} x {width} x {length}"
    return Stock("plate" if thickness in PLATES else "billet", size, thickness * width * length, material)


def sawn_to_outline(stock: Stock, sizes: Sequence[float], hull: tuple[float, float]) -> Stock:
    """A plate that lies across Z, sawn round a convex outline of that area and perimeter if it is worth it.

    >>> from gearwright.sizing.core.materials import material
    >>> plate = flat_stock((400, 400, 98), material("6061-T6"))
    >>> sawn = sawn_to_outline(plate, (400, 400, 98), (math.pi * 200**2, math.pi * 400))
    >>> sawn.text, round(sawn.volume / plate.volume / (math.pi / 4), 3)
    ('plate 100 x 406 x 406 sawn to outline, 6061-T6', 1.0)
    """
    area, perimeter = hull
    whole = math.prod(math.ceil(round(size, 3) + 2 * _SAWING) for size in sizes[:2])
    offcut = stock.volume * (1 - (area + perimeter * _SAWING + math.pi * _SAWING**2) / whole)
    if sizes[2] > min(sizes[:2]) or offcut < _WORTH_SAWING:
        return stock
    return replace(stock, size=f"{stock.size} sawn to outline", volume=stock.volume - offcut, offcut=offcut)


def _sold(sizes: Sequence[float], least: float) -> float | None:
    return next((size for size in sizes if size >= least - 1e-6), None)


def _disc(diameter: float, length: float) -> float:
    return math.pi / 4 * diameter**2 * length
