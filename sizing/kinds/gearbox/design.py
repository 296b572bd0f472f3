"""The keys of a gearbox's design file. Shafts and stages are counted from 1, and shaft 1 is the input."""

from typing import Annotated, Literal

from pydantic import Field

from gearwright.sizing.core.duty import Duty
from gearwright.sizing.core.materials import MaterialChoice
from gearwright.sizing.core.units import Count, Factor, Gap, Length, Number
from gearwright.sizing.drivetrain.estimates import Objective
from gearwright.sizing.drivetrain.topology import LoadCase
from gearwright.sizing.elements.bearings.lubrication import Cleanliness
from gearwright.sizing.elements.bearings.user_table import DesignWithBearings
from gearwright.sizing.elements.gears.cylindrical.keys import StockTeeth
from gearwright.sizing.elements.gears.rating.settings import MeshRating, application_factor
from gearwright.sizing.elements.motors.catalogue import MotorChoice
from gearwright.sizing.housings.table import GearboxHousingKeys
from gearwright.sizing.kinds.gearbox.shaft_inputs import ShaftKeys
from gearwright.sizing.stages.table import AnyStageKeys

MOST_STAGES = 4


class GearboxRating(MeshRating):
    """The safety asked of the whole. The factors of spur and helical gears hold for those alone."""

    min_shaft_safety: Factor = 1.5
    """The least safety of shafts, and of the housing and its screws."""
    min_key_safety: Factor = 1.5
    """Of keys and splines."""
    shaft_application_factor: Annotated[Number, Field(ge=1)] | None = None
    """For shafts, keys and bearings; that of the teeth when left out."""
    oil_cleanliness: Cleanliness | Literal["not counted"] | None = None
    """For the bearings' life, from ISO 4406's –/13/10 to –/21/18. When left out it is "typical": –/17/14, of
    a bath without a filter. "not counted" checks the basic life L10; so does a design that names every
    bearing and leaves this out."""

    @property
    def shaft_factor(self) -> float:
        """The application factor for shafts, keys and bearings."""
        return self.shaft_application_factor or application_factor(self)


class GearboxDesign(DesignWithBearings):
    """A train of one to four stages in a housing."""

    kind: Literal["gearbox"] = "gearbox"
    ratio: Annotated[Number, Field(ge=0.01, le=10_000)] | None = None
    """Input speed over that of the first output, in the selected speed."""
    ratio_tolerance: Annotated[Number, Field(ge=0, le=0.5)] = 0.02
    """The fraction by which the ratio found may differ from `ratio`."""
    minimize: Objective = "mass"
    """What the search makes least: mass, the box round the housing, inertia at the input, or cost."""
    envelope: tuple[Length, Length, Length] | None = None
    """The sides of a box, in any order, that the housing must fit in. The shafts' ends may stand out."""
    center_distance: Length | None = None
    """From the input's axis to the first output's, where the two are parallel."""
    selected_speed: str | None = None
    """The speed that is shown and that `ratio` is for; the first when left out. All are rated."""
    gear_material: MaterialChoice | None = None
    """Of every gear that names none. When left out, AISI 4140 or a harder steel that the search prefers."""
    stock_teeth: StockTeeth | None = None
    """The counts that you own or can buy. External cylindrical gears keep to them, unshifted."""
    shaft_material: MaterialChoice | None = None
    """AISI 1045 when left out. A shaft with a gear cut on it is of the gear's material."""
    print_allowance: Gap = 0
    """Taken off each flank and each wall of a bore, for 3D printing."""
    sheet: Annotated[Length, Field(ge=1, le=25)] | None = None
    """With `process = "laser"`: the thickness that every part is cut from. Sized when left out."""
    kerf: Gap = 0
    """With `process = "laser"`: the whole width of the cut, which the outlines allow for."""
    duty: Duty
    """At shaft 1, or at the first belt or chain. Several inputs share its power equally."""
    rating: GearboxRating = Field(default_factory=GearboxRating)
    stages: Annotated[tuple[AnyStageKeys, ...], Field(min_length=1, max_length=MOST_STAGES)] | None = None
    """As many spur stages as serve best when left out."""
    shafts: Annotated[tuple[ShaftKeys, ...], Field(max_length=3 * MOST_STAGES)] | None = None
    """In order from the input; an empty table leaves a shaft to be sized."""
    housing: GearboxHousingKeys = Field(default_factory=GearboxHousingKeys)
    motor: MotorChoice | None = None
    """On shaft 1: "IEC 112 B5", "IEC 80 B14", "NEMA 23", "56C", "NEO" and others, or a table of its sizes."""
    motor_count: Annotated[Count, Field(le=4)] = 1
    """Each has its own pinion on the first wheel, in an open frame. `duty` is that of all together."""
    load_cases: Annotated[tuple[LoadCase, ...], Field(min_length=1, max_length=12)] | None = None
    """With several outputs: all the power to each in turn when left out."""
