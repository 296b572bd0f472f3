"""The pieces of a laminated gearbox, laid one on another in the order in which they are fitted.

Heights are mm above the lower face of the bottom plate, and places are complex numbers in plan.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.drivetrain.space.axes import DOWN, Axis
from gearwright.sizing.elements.bodies.bores import Opening
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.joints.screws import ScrewSize
from gearwright.sizing.elements.reducers.pins import washer_part
from gearwright.sizing.kinds.gearbox.laminated.shafts import COLLARS, Collar, HexShaft
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.consumables import RETAINING_COMPOUND, Consumable
from gearwright.sizing.parts.fitting import FittingStep, Move
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import (
    Bore,
    Corner,
    Feature,
    Hexagon,
    Holes,
    Pad,
    Shape,
    Step,
    Teeth,
    Turned,
    Vector,
)

END_FLOAT = 0.3
DOWELS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0)  # the diameters that a search tries
MOST_LAYERS = 4  # of a gear or a disc that is searched
_PRINTED_STEP = 0.2
_FOR_PLASTIC = Consumable("cyanoacrylate, with a polyolefin primer", 5, "mL", 2.0)
_STEEL = "AISI 1018"  # of what is bought and not rated
_HEXAGON = 30.0  # degrees, as a gear's bore has it
_NUTS = {3: 5.5, 4: 7.0, 5: 8.0, 6: 10.0, 8: 13.0, 10: 16.0, 12: 18.0}  # across the flats, ISO 4032


@dataclass(frozen=True)
class Sheet:
    """What every made part is cut from, and the `kerf` that its outline allows for.

    A printer makes each stack of layers `solid`, with an `allowance` off each wall of a bore.
    """

    material: Material
    thickness: float
    kerf: float = 0.0
    allowance: float = 0.0
    solid: bool = False

    @property
    def fixing(self) -> str:
        """How a bearing or a pin is held, as the fitter is told: a cut hole holds no fit."""
        return "Press" if self.solid else "Bond"

    @property
    def adhesive(self) -> tuple[Consumable, ...]:
        """What that takes."""
        return (
            () if self.solid else (_FOR_PLASTIC if self.material.family == "plastic" else RETAINING_COMPOUND,)
        )

    def made_up(self, least: float) -> float:
        """The shortest stack of at least that length."""
        step = _PRINTED_STEP if self.solid else self.thickness
        return round(step * max(math.ceil(least / step - 1e-6), 1), 6)

    def layers(self, length: float) -> tuple["Sheet", int]:
        """What a stack of that length is made of, and how many."""
        return (replace(self, thickness=length), 1) if self.solid else (self, round(length / self.thickness))

    def part(self, name: str, *shape: Feature, made_of: Material | None = None) -> Part:
        return Part(name, shape, made_of or self.material, kerf=self.kerf)

    def pad(self, corners: Sequence[Corner]) -> Pad:
        return Pad(tuple(corners), 0.0, self.thickness, "plate")

    def holes(self, drilled: Holes) -> Holes:
        """The same from its upper face, as deep as they were or else right through."""
        mouths, depth = tuple((x, y, self.thickness) for x, y, _ in drilled.mouths), drilled.depth
        depth = self.thickness if drilled.through else min(depth, self.thickness)
        return replace(drilled, mouths=mouths, direction=DOWN, depth=depth)

    def hexagon(self, flats: float) -> Opening:
        return Opening("hex", round(flats + 2 * self.allowance, 6), None, None, self.allowance)

    def gear(self, name: str, teeth: Teeth, bore: Opening, made_of: Material) -> Part:
        """One layer of a gear."""
        assert isinstance(teeth.gear, CylindricalGear)
        own = replace(teeth, gear=replace(teeth.gear, face_width=self.thickness), start=0.0)
        return self.part(name, own, *bore.features(0.0, self.thickness), made_of=made_of)

    def ring(self, kind: str, flats: float, outside: float) -> Part:
        """A bush or a spacer on hexagon bar."""
        name = f"{kind}-{flats:g}x{outside:g}" + f"x{self.thickness:g}" * self.solid
        outline = self.pad([Corner(0, 0, outside / 2 - self.allowance)])
        return self.part(name.replace(".", "_"), outline, *self.hexagon(flats).features(0.0, self.thickness))


Layer = Callable[[Sheet], Part]


class Stack(NamedTuple):
    """The pieces of one part that lie on each other, named from the lowest."""

    part: Part
    names: Sequence[str]

    @property
    def first(self) -> tuple[str, str]:
        """The names of its part and of its lowest piece."""
        return self.part.name, self.names[0]

    def __str__(self) -> str:
        return f"{len(self.names)} × " * bool(self.names[1:]) + self.part.name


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
    def collar(self) -> Collar:
        return COLLARS[self.shaft.flats]

    @property
    def widest(self) -> float:
        """The diameter round its bearings' flanges and its collars."""
        return max(self.shaft.bearing.flange_diameter, self.collar.outside)

    def frame(self, height: float) -> Axis:
        return standing(height, self.at, self.angle)


@dataclass
class Kit:
    """The pieces so far, with the meshes between them, their chains of sizes and the fitter's steps."""

    sheet: Sheet
    pieces: list[Loose] = field(default_factory=list)
    contacts: list[tuple[str, str, float]] = field(default_factory=list)
    chains: list[Chain] = field(default_factory=list)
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

    def step(self, words: str, *, fixes: bool = False) -> None:
        """Tells the fitter of all that was put since the last. One that `fixes` pieces may take adhesive."""
        self.steps.append(FittingStep(words, *self._moves, uses=self.sheet.adhesive * fixes))
        self._moves.clear()

    def stack(
        self,
        layer: Layer,
        length: float,
        frame: Axis,
        riding: tuple[str | None, float] = (None, 0.0),
        way: Vector = DOWN,
        onto: str = "",
    ) -> Stack:
        """Layers upwards from a frame. They may be `riding` on a piece, and turning on that."""
        sheet, count = self.sheet.layers(length)
        part, order = layer(sheet), 1 if way == DOWN else -1
        frames = [frame.at(n * sheet.thickness) for n in range(count)][::order]
        return Stack(
            part, [self.put(Loose(part.name, part, at, *riding), way, onto) for at in frames][::order]
        )

    def on(self, spindle: Spindle, layer: Layer, height: float, length: float) -> Stack:
        """Layers that turn with a shaft."""
        return self.stack(layer, length, spindle.frame(height), (spindle.name, 0.0))

    def mesh(self, one: Stack, other: Stack, cycle: float) -> None:
        """Layer by layer. Their play repeats in so many turns of the input."""
        self.contacts += [(*names, abs(cycle)) for names in zip(one.names, other.names, strict=True)]

    def bar(self, spindle: Spindle, low: float, high: float) -> None:
        flats, length = spindle.shaft.flats, round(high - low, 1)
        words = f"hexagon bar {flats:g} across its flats, sawn to {length:g}"
        shape = (Hexagon(flats, 0.0, length, angle=_HEXAGON),)
        part = Part(spindle.name, shape, spindle.shaft.material, words)
        self.put(Loose(part.name, part, spindle.frame(low), None, spindle.turns), alone=True)

    def spacers(self, spindle: Spindle, height: float, length: float) -> Stack:
        flats = spindle.shaft.flats
        return self.on(spindle, lambda sheet: sheet.ring("spacer", flats, spindle.spacer), height, length)

    def bearing(self, spindle: Spindle, face: float, way: int, flange: float, bush: float) -> None:
        """With its `bush` and any shim, in a plate whose inner `face` looks up (`way` 1) or down.

        `flange` is the thickest on that plate.
        """
        own, flats = spindle.shaft.bearing, spindle.shaft.flats
        seat, stack = face + way * own.flange_width, face + way * (flange + END_FLOAT / 2)
        items = [Loose(f"bearing-{spindle.number}", own, standing(seat, spindle.at, 0.0, -way))]
        if (lack := round(flange - own.flange_width, 2)) >= END_FLOAT:
            shim = washer_part(own.bore, spindle.spacer, lack)
            items.append(
                Loose(f"shim-{spindle.number}", shim, standing(seat + way * lack, spindle.at, 0.0, -way))
            )
        self.on(spindle, lambda sheet: sheet.ring("bush", flats, own.bore), stack - bush * (way > 0), bush)
        for item in items[::way]:
            self.put(item)

    def collar(self, spindle: Spindle, height: float, way: Vector = DOWN) -> None:
        """Upwards from that height."""
        part = tube("collar", *spindle.collar, "set collar {}, with its screw on a flat")
        self.put(Loose(part.name, part, spindle.frame(height), spindle.name), way)
