"""What a machine needs that is no solid of its own: oil, grease, sealant and loose items."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal


@dataclass(frozen=True)
class Consumable:
    """A line of the order. `price` is a usual one for each unit, in US dollars."""

    name: str
    quantity: float
    unit: Literal["L", "mL", "g", "pieces"]
    price: float


THREAD_LOCKER = Consumable("thread-locking compound, medium strength", 5, "mL", 1.0)
RETAINING_COMPOUND = Consumable("retaining compound, high strength", 5, "mL", 1.0)


def oil(grade: float, litres: float) -> Consumable:
    """One filling of gear oil, to the next 0.05 l."""
    return Consumable(f"gear oil ISO VG {grade:g}", math.ceil(20 * litres) / 20, "L", 9.0)


def grease(grams: float, *, for_plastic: bool = False) -> Consumable:
    """Grease, to the next 5 g. Mineral oil cracks some plastics."""
    name = "PTFE or silicone grease NLGI 2" if for_plastic else "lithium grease NLGI 2 EP"
    return Consumable(name, 5 * math.ceil(grams / 5), "g", 0.03)


def sealant(joint_length: float) -> Consumable:
    """A bead of 2 mm along joints of that many mm, to the next 5 ml."""
    return Consumable("anaerobic flange sealant", 5 * math.ceil(math.pi * joint_length / 5000), "mL", 0.4)


def merged(consumables: Iterable[Consumable]) -> tuple[Consumable, ...]:
    """One line for each name, in order of first use."""
    lines: dict[str, Consumable] = {}
    for each in consumables:
        before = lines[each.name].quantity if each.name in lines else 0
        lines[each.name] = replace(each, quantity=round(before + each.quantity, 6))
    return tuple(lines.values())
