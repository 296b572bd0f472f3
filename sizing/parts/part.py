"""A part: its features, its material, and what follows from them without the CAD kernel."""

import pickle
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pkgutil import resolve_name
from typing import Any, Self

import numpy as np

from gearwright.sizing.core.design import Process
from gearwright.sizing.core.materials import Material
from gearwright.sizing.parts.consumables import Consumable
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.process.route import Route, route_of
from gearwright.sizing.parts.regions import Floats
from gearwright.sizing.parts.shapes import Holes, Shape
from gearwright.sizing.parts.treatment import Treatment, soft_height, soft_shape, treatment_of, with_cleaning
from gearwright.sizing.parts.volumes import shape_bounds, shape_volume


@dataclass(frozen=True)
class Part:
    """One line of the parts list.

    A bought part has a standard `designation` and, where its solid is simplified, its `true_mass` (kg).
    `notes` go on the dimension sheet. `color` is red, green and blue from 0 to 1; else the material's.
    `kerf` is the width of the beam or wire (mm) that the cut outline allows for.
    `position_tolerance` is how far (mm, either way) the centres of its fitted bores and holes may stray.
    A motor and its own shaft are `of_motor`, and are left out of the machine's size.
    `process` is the one that the design asks for, if any. A part with a `sheet` thickness (mm) is folded.
    `sizes` are those of a made part that are links in the machine's chains, each with its limits.
    A blank or a soft state is a stage in the making of the part that it `becomes`.
    `needs` are what must be ordered with it, for all its pieces together.
    Its `mates` are the parts that it is screwed to while the seats of their shafts are bored.
    Its `slots` stand for open slots that it is mounted by, and cut nothing.
    A bought part that is `cut_to_order` is in no catalogue, so its supplier gets its outline.
    One that is `welded` has a plate for each of its pads.
    Both ends of one that is `lapped` are lapped parallel, and those of a `spacer` ground so.
    """

    name: str
    shape: Shape
    material: Material
    designation: str = ""
    true_mass: float | None = None
    notes: tuple[str, ...] = ()
    color: tuple[float, float, float] | None = None
    kerf: float = 0.0
    position_tolerance: float | None = None
    of_motor: bool = False
    process: Process | None = None
    sheet: float = 0.0
    sizes: tuple[LinkedSize, ...] = ()
    becomes: "Part | None" = None
    needs: tuple[Consumable, ...] = ()
    of_housing: bool = False
    mates: tuple[str, ...] = ()
    slots: tuple[Holes, ...] = ()
    cut_to_order: bool = False
    welded: bool = False
    lapped: bool = False
    spacer: bool = False

    @property
    def bought(self) -> bool:
        """Whether the part is bought rather than made."""
        return bool(self.designation)

    @cached_property
    def treatment(self) -> Treatment | None:
        """The heat treatment that it has had once it is made; None if it needs none, or is bought."""
        return None if self.bought or self.becomes else treatment_of(self.shape, self.material)

    @property
    def condition(self) -> str:
        """The state of its material, and any hard case, in a line."""
        if self.becomes and self.becomes.treatment:
            return "not yet hardened"
        treatment, words = self.treatment, [self.material.treatment]
        if treatment and treatment.depth:
            words.append(treatment.case if self.material.surface_hardened else str(treatment))
        return "; ".join(filter(None, words))

    @cached_property
    def soft_state(self) -> Self | None:
        """The part as it goes to be hardened, named `<name>-soft`, if it is ground afterwards."""
        if not (self.treatment and self.treatment.ground):
            return None
        shape = soft_shape(self.shape, self.treatment)
        moved = partial(soft_height, self.shape, self.treatment)
        sizes = tuple(size.with_heights(moved) for size in self.sizes if size.kind != "diameter")
        sizes = tuple(with_cleaning(size, self.shape, self.treatment) for size in sizes)
        return replace(self, name=f"{self.name}-soft", shape=shape, sizes=sizes, becomes=self)

    @cached_property
    def volume(self) -> float:
        """In mm³, from the features, to about 1 %."""
        return shape_volume(self.shape)

    @property
    def mass(self) -> float:
        """Of one piece, in kg."""
        return self.material.density * self.volume * 1e-9 if self.true_mass is None else self.true_mass

    @cached_property
    def bounds(self) -> Floats:
        """The low and the high corner of the box round what its features add, in mm in its own frame."""
        return shape_bounds(self.shape, np.eye(4)[None])

    @cached_property
    def route(self) -> Route:
        """How it is made: its process, its stock and its set-ups in order. Not for a bought part."""
        return route_of(self)

    @property
    def made_with(self) -> tuple[str, ...]:
        """Its mates, if its route has a set-up that it shares with them."""
        return self.mates if any(setup.parts > 1 for setup in self.route.setups) else ()

    @cached_property
    def solid(self) -> Any:
        """The exact `cadquery.Solid` in its own frame, in mm. This alone loads the kernel, by name."""
        if packed := vars(self).pop("_packed_solid", None):
            return pickle.loads(packed)
        return resolve_name("gearwright.geometry.solids:build_solid")(self.shape)

    def keep_solid(self, packed: bytes) -> None:
        """Takes its solid, pickled, from whoever made it. It is unpacked only where it is used."""
        vars(self)["_packed_solid"] = packed
