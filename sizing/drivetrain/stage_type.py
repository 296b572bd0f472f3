"""What every type of stage offers, so that no other module need know one type from another."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Annotated, ClassVar, Generic, NamedTuple, Self, TypeVar

from pydantic import Field

from gearwright.sizing.core.design import Process, Section
from gearwright.sizing.core.duty import Duty
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import MaterialChoice
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.units import Angle, Count, Factor, Length, Number
from gearwright.sizing.drivetrain.estimates import Aim, Bulk
from gearwright.sizing.drivetrain.stage import Link, Side, Site, Stage
from gearwright.sizing.elements.bearings.lubrication import Lubrication
from gearwright.sizing.elements.gears.cylindrical.dimensions import Hand
from gearwright.sizing.elements.gears.rating.settings import MeshRating
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.pinions import MotorPinions


class StageKeys(Section):
    """The keys that place a stage in its train. Each type adds its own."""

    type: str = "spur"
    """The type of stage."""
    driver: Count | None = None
    """The shaft that drives; the one that the stage before drives when left out. The next new shaft is a
    further input, and needs `driven`."""
    driven: Count | None = None
    """The next new shaft when left out."""
    speed: str | None = None
    """The name of the one selectable speed in which this stage is engaged."""
    loose: Side | None = None
    """The shaft on which its gear runs loose in the other speeds; the driven one when left out."""
    ratio: Factor | None = None
    """Of this stage alone. It or the teeth are needed where the gearbox's `ratio` does not pass through."""
    efficiency: Annotated[Number, Field(gt=0, le=1)] | None = None
    """With its shaft's bearings; computed when left out."""
    center_distance: Length | None = None
    """Between the axes of the driving and the driven shaft."""
    direction: Angle | None = None
    """Anticlockwise from straight up: of a belt's or chain's far wheel, facing the shaft's end; of a gear
    stage's driven shaft from its driver, facing the input's end. Gears lie level when it is left out."""


Keys = TypeVar("Keys", bound=StageKeys)


class Warming(NamedTuple):
    """A round casing runs from `ambient` to `hottest` °C, which it reaches with that `area` in m² a kW."""

    ambient: float
    hottest: float
    area: float


@dataclass(frozen=True)
class SharedKeys:
    """What a machine gives to all of its stages.

    `shaft_factor` is the application factor for shafts. A round casing needs `cooling_area` m² for each kW
    of loss.
    """

    duty: Duty
    rating: MeshRating
    shaft_factor: float
    ratio_tolerance: float
    print_allowance: float
    gear_material: MaterialChoice | None
    shaft_material: MaterialChoice | None
    cooling_area: float
    lubrication: Lubrication
    """Of the bearings within a stage."""
    min_safety: float
    """Of its parts against yield."""
    motor: Motor | None = field(default=None, kw_only=True)
    """For the one stage whose sun or eccentric may sit on that motor's own shaft."""
    last: bool = field(default=True, kw_only=True)
    """Whether no later stage can widen its casing."""
    stock_teeth: tuple[int, ...] | None = None
    pinions: MotorPinions | None = None
    """For the one stage whose driving gears sit on motors' shafts."""
    process: Process | None = None
    backlash: float | None = None
    """Of a stage that gives none, where the housing needs more than is advised."""
    warming: Warming | None = None
    """Unless the oil's temperature is held."""


@dataclass(frozen=True)
class Demand:
    """What is asked of one stage: a ratio within a tolerance, and each (N·m, rpm) at its driving wheel.

    `shaft_torque` is the most in its driving shaft, which makes `turns` for one of shaft 1. A stage that
    `closes` the ratio makes up for the errors of all the others.
    """

    link: Link
    ratio: float
    tolerance: float
    closes: bool
    loads: tuple[tuple[float, float], ...]
    shaft_torque: float
    turns: float


@dataclass(frozen=True)
class Choice:
    """What a search chose for a stage. `shortfall` is 0 if it passes; `rated` counts the candidates.

    A stage outside the housing has no `bulk`.
    """

    keys: StageKeys
    link: Link
    ratio: float
    efficiency: float
    bulk: Bulk | None = None
    center_distance: float = 0.0
    shortfall: float = 0.0
    rated: int = 0
    summary: str = ""


@dataclass(frozen=True)
class ShaftEnd:
    """The end of the housed shaft that a stage outside the housing sits on, in mm, as far as it is known."""

    diameter: float | None = None
    length: float | None = None


class Alignment(NamedTuple):
    """How a stage's gears stand under the nominal torque.

    `angle` is the mrad between their axes in the plane of action, and `offset` the pinion's distance from
    the middle of its bearings, as a fraction of their span.
    """

    angle: float = 0.0
    offset: float = 0.0


class RatioRange(NamedTuple):
    """The ratios that the search gives a stage while another can take the rest."""

    least: float
    usual: float
    most: float


class StageType(ABC, Generic[Keys]):
    """A type of stage. An instance is one such stage as a design gives it, before it is sized."""

    keys_model: ClassVar[type[StageKeys]]
    ratios: ClassVar[RatioRange]
    site: ClassVar[Site] = "walls"
    turns_corner: ClassVar[bool] = False
    shaft_count: ClassVar[int] = 2
    unused_keys: ClassVar[tuple[str, ...]] = ()
    """Those of `StageKeys` that mean nothing for this type."""
    least_oil_grade: ClassVar[int] = 0
    stands_for: ClassVar[tuple[str, ...]] = ()
    """The types among which the search chooses in its place, if any."""
    keys_hint: ClassVar[str] = "Leave it out, or change the type"

    def __init__(self, keys: Keys, shared: SharedKeys) -> None:
        self.keys, self.shared = keys, shared

    def require_own_keys(self) -> None:
        """Refuses a key that belongs to another type of stage."""
        own = self.keys_model.model_fields.keys() - self.unused_keys
        for name, value in self.keys:
            if name not in own and value != type(self.keys).model_fields[name].default:
                raise DesignError(name, f"a stage of type {self.keys.type} has none", self.keys_hint)

    def completed(self, driver_hand: Hand | None) -> tuple[Keys, Hand | None]:
        """The keys with their defaults written in, and the hand of a helical gear on the driven shaft."""
        return self.keys, None

    @property
    def takes_gear_material(self) -> bool:
        """Whether any of its gears is of the machine's `gear_material`."""
        return False

    @property
    @abstractmethod
    def held_ratio(self) -> float | None:
        """The ratio, if the keys leave no freedom in it."""

    @property
    @abstractmethod
    def is_given(self) -> bool:
        """Whether it can be sized without a search of the whole train."""

    @abstractmethod
    def choose(self, demand: Demand, before: tuple[Choice, ...], aim: Aim) -> Choice:
        """Its best candidate, beside the stages that were chosen before it."""

    @abstractmethod
    def size(self, demand: Demand, end: ShaftEnd) -> Stage:
        """The stage, once it `is_given`."""

    @abstractmethod
    def rate(self, stage: Stage, duty: Duty) -> Findings:
        """Its dimensions and its rating, under a duty at its driver."""

    @property
    def follows_alignment(self) -> bool:
        """Whether any of its sizes depends on how its shafts bend."""
        return False

    @property
    def crowned(self) -> StageKeys:
        """Its keys with the crowning that it needs, if it can have any and holds none."""
        return self.keys

    def aligned(self, alignment: Alignment) -> Self:
        """The same stage, to be sized and rated on shafts that bend so."""
        return self

    def resolved(self, stage: Stage) -> StageKeys:
        """The keys with all that `size` found written in."""
        return self.keys
