"""The keys of epicyclic stages, and such a stage as a design of its own."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.units import Count
from gearwright.sizing.elements.bearings.lubrication import Lubrication
from gearwright.sizing.elements.gears.cylindrical.designs import PlanetaryDesign, PlanetKeys, RingKeys
from gearwright.sizing.elements.gears.cylindrical.keys import Member
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.reducers.trains import Fixed
from gearwright.sizing.stages.gear_stage import GearKeys, StageGear


class StagePlanet(StageGear):
    """The planets of a stage."""

    count: Annotated[Count, Field(le=8)] | None = None
    """The number of planets. When left out, the best of 3 to 5; or 3 if all the teeth are given."""
    bearing: str | None = None
    """In each planet: "needle", "ball", "plain" for none, or a size such as "K10x13x13" or "608"."""


class PlanetaryKeys(GearKeys):
    """The keys of a planetary stage."""

    fixed: Fixed | None = None
    """The member of a planetary stage that stands still: "ring" when left out, or "carrier", whose ring is
    then the output and turns the other way."""
    floating: bool | None = None
    """Whether the sun floats in a splined sleeve, so that the planets share the load better. When left out,
    if that is lighter; a stage that is fully given does not float."""
    sun: StageGear | None = None
    planet: StagePlanet | None = None
    ring: StageGear | None = None


class SteppedKeys(PlanetaryKeys):
    """The keys of a stage whose planets have a second set of teeth."""

    planet_2: StageGear | None = None
    """The planets' second step. It meshes with `ring`, or in a Wolfrom stage with `ring_2`."""


class WolfromKeys(SteppedKeys):
    """The keys of a Wolfrom stage."""

    ring_2: StageGear | None = None
    """The ring that a Wolfrom stage drives."""


class BorneKeys(PlanetKeys):
    """Planets with a choice of bearing."""

    bearing: str | None = None


class EpicyclicDesign(PlanetaryDesign):
    """The gears of any epicyclic stage."""

    floating: bool = False
    planet: BorneKeys = Field(default_factory=BorneKeys)
    planet_2: Member | None = None
    ring_2: RingKeys | None = None
    sheet: float | None = None

    @property
    def cheek(self) -> float | None:
        return self.sheet


@dataclass(frozen=True)
class Setting:
    """What a stage's machine decides: its carrier's metal, its lubricant, and any motor for its sun.

    Its casing is as wide as it needs itself if it is the `last`.
    """

    carrier: Material
    lubrication: Lubrication
    min_safety: float
    motor: Motor | None = None
    last: bool = True
