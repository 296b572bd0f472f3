"""The input models of the kinds in which cylindrical gears mesh."""

from typing import Annotated, Literal

from pydantic import Field

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.materials import MaterialChoice
from gearwright.sizing.core.units import Count, Factor, Length
from gearwright.sizing.elements.gears.cylindrical.carrier import CarrierKeys
from gearwright.sizing.elements.gears.cylindrical.epicyclic import Shaft
from gearwright.sizing.elements.gears.cylindrical.keys import GEAR_STEEL, AnyMember, DrivenSystem, Member


class GearPairDesign(DrivenSystem):
    """Two gears on parallel axes. The pinion drives."""

    kind: Literal["gear-pair"] = "gear-pair"
    ratio: Factor | None = None
    """The wheel's teeth over the pinion's, for finding them."""
    ratio_tolerance: Factor = 0.02
    """The fraction by which the ratio found may differ from `ratio`."""
    center_distance: Length | None = None
    """The shifts left out are found to suit it."""
    pinion: Member = Field(default_factory=Member)
    """The gear that drives."""
    wheel: AnyMember = Field(default_factory=AnyMember)
    """The gear that is driven."""


class RackKeys(Section):
    """The rack."""

    length: Length | None = None
    """Two turns of the pinion when left out."""
    teeth: Count | None = None
    """In place of the length: whole pitches, so that racks butt together."""
    height: Length | None = None
    """From the back to the tips."""
    face_width: Length | None = None
    """Its own, if not the design's."""
    material: MaterialChoice = GEAR_STEEL
    """A material's name, or a table of your own figures."""


class RackPinionDesign(DrivenSystem):
    """A pinion that drives a rack."""

    kind: Literal["rack-pinion"] = "rack-pinion"
    pinion: Member = Field(default_factory=Member)
    """The gear that drives."""
    rack: RackKeys = Field(default_factory=RackKeys)


class PlanetKeys(Member):
    """The planets. Each runs on a pin the size of its bore."""

    count: Annotated[Count, Field(le=24)] = 3
    """The number of planets."""


class RingKeys(AnyMember):
    """The ring. Its teeth left out are the sun's and two planets'."""

    internal: Literal[True] = True
    """A ring is always internal."""


class PlanetaryDesign(DrivenSystem):
    """One planetary stage."""

    kind: Literal["planetary"] = "planetary"
    fixed: Shaft = "ring"
    """The member that stands still."""
    input: Shaft | None = None
    """The sun when left out, or the ring if the sun is fixed."""
    ratio: Factor | None = None
    """Input speed over output speed, for finding the teeth."""
    ratio_tolerance: Factor = 0.02
    """The fraction by which the ratio found may differ from `ratio`."""
    center_distance: Length | None = None
    """From the sun to each planet. The shifts left out are found to suit it."""
    sun: Member = Field(default_factory=Member)
    """The central gear."""
    planet: PlanetKeys = Field(default_factory=PlanetKeys)
    ring: RingKeys = Field(default_factory=RingKeys)
    carrier: CarrierKeys = Field(default_factory=CarrierKeys)

    @property
    def driver(self) -> Shaft:
        """The member that drives."""
        return self.input or ("ring" if self.fixed == "sun" else "sun")

    @property
    def cheek(self) -> float | None:
        """The thickness of a cut carrier's cheek, if that is not the gears'."""
        return None
