"""The keys of a cycloidal drive, as a stage and as a kind."""

from typing import Annotated

from pydantic import Field

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.materials import MaterialChoice
from gearwright.sizing.core.units import Count, Gap, Length


class DiscKeys(Section):
    """The discs of a cycloidal drive."""

    material: MaterialChoice | None = None
    """In a gearbox its `gear_material`, and else AISI 4140, when left out."""
    bearing: str | None = None
    """On the eccentric: "needle", "ball", or a size such as "K20x24x10", "HK1612" or "6804"."""


class CycloidKeys(Section):
    """The sizes of a cycloidal drive.

    An eccentric drives, the ring of pins stands, and the output turns back.
    """

    lobes: Annotated[Count, Field(ge=5, le=150)] | None = None
    """Of each cycloidal disc, which is the ratio. The ring has one pin more."""
    pin_circle: Annotated[Length, Field(ge=10, le=2000)] | None = None
    """The diameter through the centres of the ring's pins."""
    pin_diameter: Annotated[Length, Field(ge=1, le=100)] | None = None
    """Of the ring's pins, which roll in grooves; or, under 3.1 times a given eccentricity, stand free."""
    eccentricity: Annotated[Length, Field(ge=0.1)] | None = None
    """From the input's axis to a disc's."""
    discs: Annotated[Count, Field(le=3)] | None = None
    """Two when left out, which balance each other."""
    face_width: Length | None = None
    """Sized when left out."""
    clearance: Gap | None = None
    """Taken off a disc's outline and its holes' walls; 0.03 plus 1/4000 of `pin_circle` when left out.
    In a laminated gearbox it is then 0.2."""
    rollers: bool | None = None
    """Whether the output's pins carry rollers, which lose less. When left out, if they have room."""
    eccentric_bore: Annotated[Length, Field(ge=6, le=200)] | None = None
    """For the input's keyed shaft, unless the eccentric sits on a motor's own."""
    disc: DiscKeys | None = None

    @property
    def own_keys(self) -> "CycloidKeys":
        """These alone, of a table that has others too."""
        return CycloidKeys.model_construct(**{name: getattr(self, name) for name in CycloidKeys.model_fields})
