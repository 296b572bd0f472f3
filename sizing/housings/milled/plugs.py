"""What screws into a housing's ports: plugs, the breather and the sight glass. In mm."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from gearwright.sizing.core.materials import material
from gearwright.sizing.core.table import read_table
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Hexagon, Shape, Step, Turned

# The longest cavity for each size of the table, but the last two: the glass is larger than the plugs.
_LONGEST = (250, 450, 750, 1200)
_GLASS_THREAD = 9.0
DIPSTICK = 4.0  # its diameter
# Each type's name in an order, its material and its colour.
_TYPES = {
    "plug": ("DIN 908", "steel", (0.78, 0.8, 0.84)),
    "breather": ("breather plug", "6061-T6", (0.75, 0.15, 0.12)),
    "sight-glass": ("oil sight glass", "6061-T6", (0.9, 0.7, 0.2)),
}


@dataclass(frozen=True)
class Plug:
    """A thread of `length` under a collar that stands `collar_height` off the wall."""

    type: str
    diameter: float
    pitch: float
    collar: float
    collar_height: float
    length: float
    socket: float
    rod: float = 0.0
    """The length of a dipstick beyond its thread."""

    @property
    def thread(self) -> str:
        """Its name, such as "M12×1.5"."""
        return f"M{self.diameter:g}×{self.pitch:g}"

    def half_width(self, min_wall: float) -> float:
        """How far from its axis the wall must be flat and whole."""
        return max(self.collar / 2 + 0.5, self.diameter / 2 + min_wall)

    def part(self) -> Part:
        """On Z: its collar stands on z = 0, and its thread, at the tap drill's size, points to −Z."""
        title, made_of, color = _TYPES[self.type]
        shank = Step(self.diameter - self.pitch, self.length, thread=self.thread)
        steps = (Step(DIPSTICK, self.rod),) * (self.rod > 0) + (
            shank,
            Step(self.collar, self.collar_height, chamfer=0.5),
        )
        shape: Shape = (Turned(steps, -self.length - self.rod),)
        if self.socket:
            shape += (Hexagon(self.socket, self.collar_height - self.length / 2, self.length / 2, True),)
        designation = f"{title} {self.thread}, with sealing ring"
        designation += f" and a dipstick, cut to {self.length + self.rod:g} mm under the collar" * (
            self.rod > 0
        )
        return Part(f"{self.type}-m{self.diameter:g}", shape, material(made_of), designation, color=color)


class Plugs(NamedTuple):
    """One housing's set. The breather closes the filling hole."""

    drain: Plug
    breather: Plug
    glass: Plug


def plugs_for(length: float) -> Plugs:
    """The set in proportion to a cavity whose longest side is `length`."""
    index = sum(length > longest for longest in _LONGEST)
    rows = read_table("screw_plugs")[index : index + 3]
    drain, fill, glass = (Plug("plug", *map(float, row.values())) for row in rows)
    return Plugs(
        drain,
        replace(fill, type="breather", collar_height=fill.diameter, socket=0),
        replace(
            glass, type="sight-glass", collar_height=2 * glass.collar_height, length=_GLASS_THREAD, socket=0
        ),
    )
