"""The keys of a housing."""

from typing import Annotated, Literal

from pydantic import Field

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import MaterialChoice
from gearwright.sizing.core.units import Length, Number
from gearwright.sizing.elements.joints.screws import ScrewSize
from gearwright.sizing.parts.shapes import Vector

Cooling = Literal["natural", "fan", "cooler", "jacket"]
Mount = Literal["foot", "lugs", "flange"]
ScrewName = Literal["M4", "M5", "M6", "M8", "M10", "M12", "M16", "M20", "M24"]


class StyleKeys(Section):
    """The keys that every style reads."""

    style: str | None = None
    material: MaterialChoice = "6061-T6"
    """A material's name, or a table of your own figures."""


class HousingKeys(StyleKeys):
    """The keys of a housing round gears."""

    min_wall: Annotated[Length, Field(ge=1, le=50)] = 3.0
    """The least metal anywhere: in a wall, between two holes, or from a hole to a face."""
    wall: Annotated[Length, Field(ge=1, le=200)] | None = None
    """Where no bearing or screw needs more; sized for the cavity and the bearings' loads when left out."""
    screw: ScrewName | None = None
    """Of the joints between the halves or the plates."""
    tool_diameter: Annotated[Length, Field(le=200)] | None = None
    """Kept free over every screw, for its length and 30 mm more. As wide as its head when left out."""
    cooling: Cooling | None = None
    """The first of still air, a fan and an oil cooler that is enough when left out. A round casing takes a
    cooler only if that is asked for, and it alone can have a water "jacket"."""
    lubricant: Literal["grease", "oil"] | None = None
    """In a round casing: grease when left out, but oil with a cooler or a jacket. In a contoured housing: oil
    when left out, but grease under several motors."""
    down: Literal["-z", "+z", "-x", "+x", "-y", "+y"] = "-z"
    """The mounting position: the direction of the model that points to the ground. The parallel shafts run
    along y, from the input's end at -y, so "-y" and "+y" stand them upright. It sets the oil's level, the
    places of the plugs, and how each bearing gets its oil."""
    coolant_temperature: Annotated[Number, Field(ge=-40, le=120)] | None = None
    """Of the water in a jacket, °C; 40 when left out."""
    ambient_temperature: Annotated[Number, Field(ge=-60, le=150)] = 20.0
    """°C."""
    max_oil_temperature: Annotated[Number, Field(ge=0, le=200)] = 90.0
    """°C."""
    running_share: Annotated[Number, Field(gt=0, le=1)] = 1.0
    """The part of each few minutes that the gearbox runs, which scales its heat."""

    @property
    def thin_wall(self) -> float:
        """The wall of a style that follows its gears closely, in mm."""
        return self.wall or self.min_wall

    @property
    def up(self) -> Vector:
        """The direction that points away from the ground."""
        x, y, z = (float(name == self.down[1]) * (1 if self.down[0] == "-" else -1) + 0.0 for name in "xyz")
        return x, y, z

    @property
    def oiled(self) -> bool:
        """Whether a round casing holds oil."""
        cooled = self.cooling in ("cooler", "jacket")
        if cooled and self.lubricant == "grease":
            raise DesignError("housing.lubricant", f"grease carries no heat to a {self.cooling}", 'Use "oil"')
        return cooled or self.lubricant == "oil"

    def require_sound(self) -> None:
        """Refuses keys that contradict each other."""
        if self.wall and self.wall < self.min_wall:
            raise DesignError(
                "housing.wall", f"is less than min_wall, {self.min_wall:g} mm", "Raise it, or lower that"
            )
        if self.max_oil_temperature <= self.ambient_temperature:
            raise DesignError(
                "housing.max_oil_temperature", "is not above the ambient temperature", "Raise it"
            )

    def tool_over(self, screw: ScrewSize) -> float:
        """The diameter of the room over a screw's head, in mm."""
        return max(self.tool_diameter or 0.0, screw.head_diameter)


class MountedKeys(HousingKeys):
    """The keys of a housing that can be bolted down in several ways."""

    mount: Mount | None = None
    """Feet; lugs on the rim, for bolts between two tabs; or a flange of tapped holes round the output.
    When left out, feet, or lugs if only those fit the `envelope`; an open frame has lugs."""
    flush: bool | None = None
    """Whether a contoured housing keeps its screws off its top and bottom, and has no deep sump, which makes
    it about 20 mm lower. When left out, only if the `envelope` needs that."""
    pod: bool | None = None
    """Whether a bevel set stands in a pod on the back of a contoured housing, which keeps its shells shallow.
    When left out, wherever the set is small enough and nothing else needs that place."""
