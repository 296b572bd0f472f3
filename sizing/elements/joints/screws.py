"""ISO 4762 socket head cap screws: sizes, holes and property classes."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Literal

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.table import read_table

PropertyClass = Literal["8.8", "10.9", "12.9", "A2-70"]

LONGEST_SCREW = 25  # diameters, that are commonly sold

# Least yield and tensile strength in MPa, ISO 898-1 and ISO 3506-1.
_STRENGTHS = {"8.8": (640, 800), "10.9": (940, 1040), "12.9": (1100, 1220), "A2-70": (450, 700)}
_LENGTHS = (5, 6, 8, 10, 12, 16, *range(20, 70, 5), *range(70, 160, 10), 160, 180, 200)


@dataclass(frozen=True)
class ScrewSize:
    """A coarse thread with its head and holes, in mm. `socket` is across the flats."""

    diameter: float
    pitch: float
    tap_drill: float
    clearance_hole: float
    head_diameter: float
    counterbore: float
    socket: float
    socket_depth: float
    shortest: float
    longest: float

    @property
    def name(self) -> str:
        """The thread's name, such as "M6"."""
        return f"M{self.diameter:g}"

    @property
    def head_height(self) -> float:
        """The head's height in mm."""
        return self.diameter

    @property
    def lengths(self) -> tuple[float, ...]:
        """The standard lengths under the head, in mm."""
        return tuple(float(length) for length in _LENGTHS if self.shortest <= length <= self.longest)

    def designation(self, length: float, property_class: str) -> str:
        """The name by which a screw of this size is ordered."""
        return f"ISO 4762 {self.name}×{length:g} {property_class}"

    @property
    def pitch_diameter(self) -> float:
        """d₂ in mm."""
        return self.diameter - 0.649519 * self.pitch

    @property
    def stress_area(self) -> float:
        """The section of the thread that carries tension.

            A_s = π/4*(d - 0.938194*P)**2

        Units: mm and mm².
        Range: ISO metric threads.
        Source: ISO 898-1.

        >>> round(screw_size("M6").stress_area, 1)
        20.1
        """
        return math.pi / 4 * (self.diameter - 0.938194 * self.pitch) ** 2


@dataclass(frozen=True)
class InchScrewSize(ScrewSize):
    """A unified thread, by the name of its `thread`."""

    thread: str

    @property
    def name(self) -> str:
        return self.thread

    @property
    def lengths(self) -> tuple[float, ...]:
        return tuple(
            each for eighths in range(2, 25) if self.shortest <= (each := eighths * 3.175) <= self.longest
        )

    def designation(self, length: float, property_class: str) -> str:
        return f"ASME B18.3 {self.name} × {Fraction(round(length / 3.175), 8)} in"


# ASME B18.3 in mm, for the flanges of inch motors. Entered by a model from memory.
_INCH_SIZES = (
    InchScrewSize(4.826, 0.79375, 4.04, 5.3, 7.92, 9.5, 3.97, 2.3, 6, 51, "#10-32"),
    InchScrewSize(6.35, 1.27, 5.11, 7.0, 9.53, 11.1, 4.76, 3.0, 9, 64, "1/4-20"),
    InchScrewSize(9.525, 1.5875, 7.94, 10.5, 14.27, 15.9, 7.94, 4.6, 12, 77, "3/8-16"),
)


@dataclass(frozen=True)
class Screw:
    """A cap screw; `length` is under the head, in mm."""

    size: ScrewSize
    length: float
    property_class: PropertyClass = "8.8"

    @property
    def designation(self) -> str:
        """The name to order it by."""
        return self.size.designation(self.length, self.property_class)

    @property
    def material(self) -> Material:
        """The steel of its property class."""
        strengths = _STRENGTHS[self.property_class]
        return Material(f"steel {self.property_class}", "steel", 7850, 205000, 0.3, *strengths)

    @property
    def mass(self) -> float:
        """The mass in kg: the head less its socket, and the shank with 2d + 12 mm of thread."""
        size = self.size
        threaded = min(self.length, 2 * size.diameter + 12)
        round_parts = (
            size.head_diameter**2 * size.head_height
            + size.diameter**2 * (self.length - threaded)
            + size.pitch_diameter**2 * threaded
        )
        return 7.85e-6 * (math.pi / 4 * round_parts - math.sqrt(3) / 2 * size.socket**2 * size.socket_depth)


@cache
def screw_sizes() -> tuple[ScrewSize, ...]:
    """Every size, smallest first."""
    rows = read_table("cap_screws")
    return tuple(ScrewSize(**{name: float(text) for name, text in row.items()}) for row in rows)


def screw_size(name: str) -> ScrewSize:
    """The size of that name, such as "M6"."""
    for size in (*screw_sizes(), *_INCH_SIZES):
        if size.name == name.upper():
            return size
    names = ", ".join(size.name for size in screw_sizes())
    raise DesignError("size", f"{name!r} is not a known screw size", f"Use one of {names}")


def cap_screw(name: str, least_length: float, property_class: PropertyClass = "8.8") -> Screw:
    """The shortest standard screw of a size that is at least `least_length` mm long."""
    size = screw_size(name)
    for length in size.lengths:
        if length >= least_length - 1e-9:
            return Screw(size, length, property_class)
    raise DesignError("size", f"no {size.name} screw is {least_length:g} mm long", "Use a larger size")
