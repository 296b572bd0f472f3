"""The ground pins of a carrier, their seats, and the washers on them. In mm."""

import math

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.elements.reducers.carrier import PIN_STEEL
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Bore, Holes, Shape, Step, Turned, Vector


def pin_part(name: str, diameter: float, length: float, *, needles: bool = False) -> Part:
    """A bought hard pin on Z from z = 0, of the whole mm within a length.

    One that `needles` run on is finished as a raceway.
    """
    chamfer, roughness = round(min(diameter / 20, 0.5), 2), 0.2 if needles else 0.4
    step = Step(
        diameter,
        math.floor(length + 1e-6),
        "journal",
        "h5",
        chamfer=chamfer,
        role="journal",
        roughness=roughness,
    )
    words = f"ground pin {diameter:g} h5 × {step.length:g}, 60 HRC, Ra {roughness:g}"
    return Part(name, (Turned((step,)),), material(PIN_STEEL), words, color=(0.78, 0.8, 0.84))


def is_made_like(holder: Material, gear: Material) -> bool:
    """Whether a gear's print allowance holds for another part, as it does but for metal beside plastic."""
    return holder.family == "plastic" or gear.family != "plastic"


def pin_seats(
    mouths: tuple[Vector, ...], way: Vector, diameter: float, depth: float, allowance: float
) -> Holes:
    """The holes through a plate that such pins are pressed into. `allowance` opens each wall."""
    fit = "" if allowance else "P7"
    return Holes(
        mouths, way, diameter + 2 * allowance, depth, "pin seats", fit, through=True, role="locating"
    )


def washer_part(pin: float, outside: float, thickness: float) -> Part:
    """A bought thrust washer for a pin of that diameter, on Z from z = 0."""
    shape = Turned((Step(outside, thickness),)), Bore((Step(pin + 0.1, thickness),))
    size = f"{pin:g}×{outside:g}×{thickness:g}"
    name = "washer-" + size.replace("×", "x").replace(".", "_")
    return Part(name, shape, material("spring steel"), f"hardened shim washer {size}", color=(0.8, 0.68, 0.3))


def blind_seats(
    mouths: tuple[Vector, ...], way: Vector, diameter: float, depth: float, thickness: float
) -> Shape:
    """Printed seats whose floors stop their pins.

    In a plate of any `thickness`, a way for a punch behind each leaves only a narrow ledge to bridge.
    """
    seats = Holes(mouths, way, diameter, round(depth, 6), "pin seats", "H7", role="locating")
    punch = Holes(mouths, way, round(0.7 * diameter, 1), thickness, "for a punch", through=True)
    return (seats, punch) if thickness else (seats,)
