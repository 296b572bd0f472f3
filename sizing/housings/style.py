"""What every style of housing takes and gives, so that no other module need know one from another."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Generic, NamedTuple, Self, TypeVar

from gearwright.sizing.core.materials import Material, material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.drivetrain.space.axes import UPRIGHT, Axis
from gearwright.sizing.drivetrain.space.blocks import Block
from gearwright.sizing.drivetrain.space.walls import WITH_COVERS, Reaches, Spacing
from gearwright.sizing.housings.fasteners import Piece
from gearwright.sizing.housings.interior import BearingSeat, Interior
from gearwright.sizing.housings.keys import HousingKeys, StyleKeys
from gearwright.sizing.housings.mounts import Bolting, Footing, MotorWall
from gearwright.sizing.parts.consumables import Consumable
from gearwright.sizing.parts.fitting import carried
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Holes, Shape

Keys = TypeVar("Keys", bound=StyleKeys)


class Steps(NamedTuple):
    """The fitter's steps, in their order."""

    preparing: tuple[str, ...] = ()
    """Before the shafts are built up."""
    opening: tuple[str, ...] = ()
    """To bring each shaft to its seats, with its bearings and, if there is no `covering`, its shims."""
    closing: tuple[str, ...] = ()
    covering: tuple[str, ...] = ()
    """To close the seats, if the shims can be reached from outside. Up to here nothing is sealed for good."""
    sealing: tuple[str, ...] = ()
    """Once the shims are set: sealant, seals and oil."""
    measuring: tuple[str, ...] = ()
    """To measure the depths of blind seats, before the `opening`. A step `sets` the shims that they hide."""


@dataclass(frozen=True)
class Housing:
    """The output of every style, in the frame of its interior and in mm."""

    pieces: tuple[Piece, ...]
    block: Block
    """Round all of it, without the shafts' ends."""
    findings: Findings = field(default_factory=Findings)
    sizes: Mapping[str, object] = field(default_factory=dict)
    """The keys that the style sized. Holding them gives the same housing."""
    footing: Footing | None = None
    reaches: Reaches = field(default_factory=dict)
    """How far beyond each wall's inner face a shaft's end may begin, where that matters."""
    steps: Steps = field(default_factory=Steps)
    temperature: float = 20.0
    """At which its lubricant settles, in °C."""
    running_gap: float = math.inf
    """The least to any envelope, in a style that cannot grow to clear them."""
    consumables: tuple[Consumable, ...] = ()
    """Its oil, sealant and eye bolt. One with no oil is given grease."""
    dry: tuple[BearingSeat, ...] = ()
    """The seats that its oil does not reach."""
    motor_wall: MotorWall | None = None
    bolting: Bolting | None = None
    """What it is mounted by, if it has no `footing`."""
    plate: float = 0.0
    """The thickest stock that a shell is milled from, in mm."""

    @property
    def bedding(self) -> Footing | None:
        """How it is held as one of several coupled units, if it can be."""
        return self.footing or (self.bolting.on_bed if self.bolting else None)

    def named(self, unit: str) -> "Housing":
        """The same, with its findings, its pieces and its made parts named after one unit of several."""

        def renamed(piece: Piece) -> Piece:
            item = piece.item
            if isinstance(item, Part) and not item.bought:
                item = replace(
                    item, name=f"{unit}-{item.name}", mates=tuple(f"{unit}-{n}" for n in item.mates)
                )
            return Piece(f"{unit}-{piece.name}", item, piece.frame)

        names = {piece.name: f"{unit}-{piece.name}" for piece in self.pieces}
        steps = Steps(
            *(tuple(carried(each, lambda n: names.get(n, n)) for each in own) for own in self.steps)
        )
        pieces = tuple(map(renamed, self.pieces))
        return replace(self, pieces=pieces, findings=self.findings.under(unit), steps=steps)


@dataclass(frozen=True)
class Style(ABC, Generic[Keys]):
    """A style of housing. An instance is one housing before it is sized, to `min_safety` against yield."""

    interior: Interior
    keys: Keys
    min_safety: float

    any_train: ClassVar[bool] = False
    """Whether a gearbox may ask for it by `housing.style`, rather than one arrangement of gears."""
    needs_level_shafts: ClassVar[bool] = False
    follows_gears: ClassVar[bool] = False
    """Whether its outline does, so that shafts are folded to make it shorter."""
    spacing: ClassVar[Spacing] = WITH_COVERS
    most_crossings: ClassVar[float] = math.inf
    """How many shafts at right angles to the others it holds."""
    flanged_bearings: ClassVar[bool] = False
    """Whether it holds bearings in plain holes, with their flanges and shims on the walls' inner faces."""
    greased: ClassVar[bool] = False
    """Whether it holds no oil, so that its bearings are sealed."""
    has_pods: ClassVar[bool] = False
    """Whether a small bevel set may stand outside it, in a pod on its back."""
    has_floor_seats: ClassVar[bool] = True
    mounts: ClassVar[tuple[str, ...]] = ("foot",)
    numbered_by_shafts: ClassVar[bool] = False
    """Whether its names already differ from those of any other housing in the machine."""
    holds: ClassVar[tuple[str, ...]] = ()
    """What it can hold beside bearings, by the fields of `Interior`."""

    def __post_init__(self) -> None:
        for name in ("bushes", "passages", "rings", "motor", "motor_seats"):
            if getattr(self.interior, name) and name not in self.holds:
                raise ValueError(f"the style {type(self).__name__} cannot hold the interior's {name}")

    @classmethod
    def swings(cls, asked: bool) -> bool:
        """Whether shafts may be swung off the level in it: where a key `asked` for that, or else unasked."""
        return cls.follows_gears or (asked and not cls.needs_level_shafts)

    @classmethod
    def holds_oil(cls, keys: HousingKeys) -> bool:
        """Whether it has an oil bath, with those keys."""
        return not cls.greased

    @abstractmethod
    def size(self) -> Housing:
        """The housing that passes every check, or the nearest miss. Raises DesignError for a bad key."""

    @property
    def material(self) -> Material:
        """Of its made parts."""
        return material(self.keys.material)

    def holding(self, **sizes: object) -> Self:
        """The same, with more of its keys held."""
        return replace(self, keys=self.keys.model_copy(update=sizes))

    def made(
        self,
        name: str,
        shape: Shape,
        *notes: str,
        frame: Axis = UPRIGHT,
        position: float | None = None,
        mates: tuple[str, ...] = (),
        slots: tuple[Holes, ...] = (),
    ) -> Piece:
        """A made part with the notes of its sheet. Its bores may stray by `position` either way."""
        part = Part(
            name, shape, self.material, notes=notes, position_tolerance=position, mates=mates, slots=slots
        )
        return Piece(name, part, frame)
