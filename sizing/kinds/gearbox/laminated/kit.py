"""The pieces of a laminated gearbox, laid one on another in the order in which they are fitted.

Heights are mm above the lower face of the bottom plate, and places are complex numbers in plan.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.drivetrain.space.axes import DOWN, Z
from gearwright.sizing.elements.bearings.catalogue import Bearing
from gearwright.sizing.elements.bodies.bores import Opening
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.joints.dowels import Dowel
from gearwright.sizing.elements.joints.screws import Screw, ScrewSize
from gearwright.sizing.elements.reducers.pins import washer_part
from gearwright.sizing.kinds.gearbox.laminated.shafts import COLLARS, HexShaft
from gearwright.sizing.parts.fitting import FittingStep, Move
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import (
    Bore,
    Corner,
    Feature,
    Hexagon,
    Pad,
    Shape,
    Step,
    Teeth,
    Turned,
    Vector,
)

END_FLOAT = 0.3
_STEEL = "AISI 1018"  # of what is bought and not rated
_HEXAGON = 30.0  # degrees, as a gear's bore has it
_NUTS = {3: 5.5, 4: 7.0, 5: 8.0, 6: 10.0, 8: 13.0, 10: 16.0, 12: 18.0}  # across the flats, ISO 4032


@dataclass(frozen=True)
class Sheet:
    """What every made part is cut from, and the `kerf` that its outline allows for."""

    material: Material
    thickness: float
    kerf: float

    def layers(self, least: float) -> int:
        """How many make up at least so many mm."""
        return max(math.ceil(least / self.thickness - 1e-6), 1)

    def part(self, name: str, *shape: Feature, made_of: Material | None = None) -> Part:
        return Part(name, shape, made_of or self.material, kerf=self.kerf)

    def pad(self, corners: Sequence[Corner]) -> Pad:
        return Pad(tuple(corners), 0.0, self.thickness, "plate")

    def gear(self, name: str, teeth: Teeth, bore: Opening, made_of: Material) -> Part:
        """One layer of a gear."""
        assert isinstance(teeth.gear, CylindricalGear)
        own = replace(teeth, gear=replace(teeth.gear, face_width=self.thickness), start=0.0)
        return self.part(name, own, *bore.features(0.0, self.thickness), made_of=made_of)

    def ring(self, kind: str, flats: float, outside: float) -> Part:
        """A bush or a spacer on hexagon bar."""
        name = f"{kind}-{flats:g}x{outside:g}".replace(".", "_")
        bore = hexagon(flats).features(0.0, self.thickness)
        return self.part(name, self.pad([Corner(0, 0, outside / 2)]), *bore)


def hexagon(flats: float) -> Opening:
    return Opening("hex", flats, None, None, 0.0)


def tube(kind: str, bore: float, outside: float, length: float, words: str) -> Part:
    """A bought sleeve on Z from z = 0."""
    shape = Turned((Step(outside, length),)), Bore((Step(bore, length),))
    size = f"{bore:g}×{outside:g}×{length:g}"
    return Part(
        f"{kind}-" + size.replace("×", "x").replace(".", "_"), shape, material(_STEEL), words.format(size)
    )


def nut(size: ScrewSize) -> Part:
    """On Z from z = 0, bored to the tap drill's size."""
    height, flats = round(0.8 * size.diameter, 1), _NUTS.get(round(size.diameter), 1.6 * size.diameter)
    shape: Shape = Hexagon(flats, 0.0, height), Bore((Step(size.tap_drill, height, thread=size.name),))
    name = "nut-" + "".join(each if each.isalnum() else "_" for each in size.name.lower())
    return Part(name, shape, material(_STEEL), f"hexagon nut {size.name}")


@dataclass(frozen=True)
class Spindle:
    """A shaft with its `number`, its place and its angle. It makes so many `turns` for one of the input."""

    shaft: HexShaft
    number: int
    at: complex
    angle: float
    turns: float

    @property
    def name(self) -> str:
        return f"shaft-{self.number}"

    @property
    def spacer(self) -> float:
        """The diameter of its spacers, which bear on its bearings' inner rings."""
        return round(self.shaft.bearing.shaft_shoulder, 1)

    @property
    def collar(self) -> Part:
        return tube("collar", *COLLARS[self.shaft.flats], "set collar {}, with its screw on a flat")


@dataclass
class Kit:
    """The pieces so far, with the meshes between them and the fitter's steps."""

    sheet: Sheet
    pieces: list[Loose] = field(default_factory=list)
    contacts: list[tuple[str, str, float]] = field(default_factory=list)
    steps: list[FittingStep] = field(default_factory=list)
    _moves: list[Move] = field(default_factory=list)
    _counts: Counter[str] = field(default_factory=Counter)

    def put(self, piece: Loose, way: Vector = DOWN, onto: str = "", *, alone: bool = False) -> str:
        """Fits a piece that way on to the first, or another. Its name gains a number unless `alone`."""
        self._counts[piece.name] += 1
        name = piece.name if alone else f"{piece.name}-{self._counts[piece.name]}"
        if self.pieces and onto != name:
            self.move(name, way, onto)
        self.pieces.append(replace(piece, name=name))
        return name

    def move(self, name: str, way: Vector = DOWN, onto: str = "") -> None:
        self._moves.append(Move((name,), onto or self.pieces[0].name, way))

    def step(self, words: str) -> None:
        """Tells the fitter of all that was put since the last."""
        self.steps.append(FittingStep(words, *self._moves))
        self._moves.clear()

    def stack(self, piece: Loose, count: int, way: Vector = DOWN, onto: str = "") -> list[str]:
        """So many layers of a piece, upwards from where it stands. They are named from the lowest."""
        rises = [n * self.sheet.thickness for n in range(count)][:: 1 if way == DOWN else -1]
        names = [self.put(replace(piece, frame=piece.frame.at(rise)), way, onto) for rise in rises]
        return names[:: 1 if way == DOWN else -1]

    def on(
        self, spindle: Spindle, part: Part, height: float, count: int = 1, way: Vector = DOWN
    ) -> list[str]:
        """Layers of a part that turn with a shaft."""
        return self.stack(
            Loose(part.name, part, standing(height, spindle.at, spindle.angle), spindle.name), count, way
        )

    def bar(self, spindle: Spindle, low: float, high: float) -> None:
        flats, length = spindle.shaft.flats, round(high - low, 1)
        words = f"hexagon bar {flats:g} across its flats, sawn to {length:g}"
        part = Part(
            spindle.name, (Hexagon(flats, 0.0, length, angle=_HEXAGON),), spindle.shaft.material, words
        )
        self.put(
            Loose(part.name, part, standing(low, spindle.at, spindle.angle), None, spindle.turns), alone=True
        )

    def spacers(self, spindle: Spindle, height: float, count: int) -> None:
        self.on(spindle, self.sheet.ring("spacer", spindle.shaft.flats, spindle.spacer), height, count)

    def bush_length(self, spindle: Spindle, flange: float) -> float:
        """From the stack between two plates out through a bearing. `flange` is the thickest there."""
        own = spindle.shaft.bearing
        return self.sheet.thickness * self.sheet.layers(
            flange + END_FLOAT + own.width - own.flange_width + 0.2
        )

    def bearing(self, spindle: Spindle, face: float, way: int, flange: float) -> None:
        """With its bush and any shim, in a plate whose inner `face` looks up (`way` 1) or down."""
        own, length = spindle.shaft.bearing, self.bush_length(spindle, flange)
        seat, stack = face + way * own.flange_width, face + way * (flange + END_FLOAT / 2)
        lack, bush = (
            round(flange - own.flange_width, 2),
            self.sheet.ring("bush", spindle.shaft.flats, own.bore),
        )
        items: list[tuple[Part | Bearing | Screw | Dowel, str, float]] = [
            (own, f"bearing-{spindle.number}", seat)
        ]
        if lack >= END_FLOAT:
            items.append(
                (washer_part(own.bore, spindle.spacer, lack), f"shim-{spindle.number}", seat + way * lack)
            )
        self.on(spindle, bush, stack - length * (way > 0), self.sheet.layers(length))
        for item, name, height in items[::way]:
            self.put(Loose(name, item, standing(height, spindle.at, 0.0, -way)))

    def collar(self, spindle: Spindle, face: float, way: int) -> None:
        """Against a face, above it (`way` 1) or below."""
        width = COLLARS[spindle.shaft.flats][2]
        self.on(spindle, spindle.collar, face - width * (way < 0), way=DOWN if way > 0 else Z)
