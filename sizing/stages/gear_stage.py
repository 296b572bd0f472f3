"""What every type of geared stage shares: its keys, its sizing as a design of its own, and its search."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from itertools import pairwise, product
from typing import Annotated, Any, ClassVar, Generic, Self, TypeVar, cast

import numpy as np
from pydantic import Field

from gearwright.sizing.core.design import Design, Section
from gearwright.sizing.core.duty import Duty, duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import MaterialChoice
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.units import Angle, Count, Factor, Gap, Length, Number
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.estimates import Aim, Bulk, cost_of
from gearwright.sizing.drivetrain.proportions import least_root_diameter, rough_diameter, rough_shoulder
from gearwright.sizing.drivetrain.stage import Link, Stage
from gearwright.sizing.drivetrain.stage_type import Alignment, Choice, Demand, ShaftEnd, StageKeys, StageType
from gearwright.sizing.elements.gears.cylindrical.dimensions import Hand
from gearwright.sizing.elements.gears.cylindrical.keys import (
    INCH,
    MODIFICATIONS,
    DrivenSystem,
    Modification,
    StockTeeth,
)
from gearwright.sizing.elements.gears.cylindrical.modifications import Rated
from gearwright.sizing.elements.gears.play import OVERHANG
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.gears.rating.settings import MOST_MISALIGNMENT, MeshRating
from gearwright.sizing.inputs.validation import validate
from gearwright.sizing.parts.process.toothed import hob_diameter
from gearwright.sizing.search.ranking import Candidates, filled
from gearwright.sizing.search.space import USUAL, WIDE

LEAST_MODULE = 1.0  # mm; finer teeth ask more of a housing's bores than a mill gives
# The spaces of spur and helical teeth that are searched, until one holds a candidate that passes.
BOUNDS = (
    replace(USUAL, teeth=range(15, 46), mates=2, narrowest=6, width_steps=14),
    replace(WIDE, teeth=range(14, 91), narrowest=8, widest=20, width_steps=7, aspect=USUAL.aspect),
    WIDE,
)
_LOOSE_ROOT = 2.2  # how much more root a loose gear needs than a pinion that is cut on its shaft
_NECKS = 3.0  # times their length, by which the necks beside a pinion count, since they also bend
_LEAST_TORQUE = 10.0  # N·m, below which a shaft gets no thinner
_SURE = 1.002  # the arrays' tips and backlash differ by a trace from those of the finished gears
_RATED_MEMBERS = {"pinion", "wheel", "sun", "planet", "ring"}


def _under_all(*spaces: Candidates) -> Candidates | None:
    """One space under each of its loads, with only its least reserve: a search keeps many of these.

    None unless they hold the same modules, as those of likely ones may not.
    """
    if not all(np.array_equal(each.keys["module"], spaces[0].keys["module"]) for each in spaces[1:]):
        return None
    reserve = reduce(np.minimum, (each for space in spaces for each in space.reserves.values()))
    sound = reduce(np.logical_and, (space.sound for space in spaces))
    return replace(spaces[0], reserves={"strength": reserve}, sound=sound)


class _Replayed:
    """Spaces of candidates that are rated when first asked for, and can be gone through again."""

    def __init__(self, spaces: Iterator[Candidates]) -> None:
        self._spaces, self._known, self._refusal = spaces, list[Candidates](), list[DesignError]()

    def __iter__(self) -> Iterator[Candidates]:
        yield from list(self._known)
        if self._refusal:
            raise self._refusal[0]
        try:
            for each in self._spaces:
                self._known.append(each)
                yield each
        except DesignError as error:
            self._refusal.append(error)
            raise


class StageGear(Section):
    """One gear of a stage."""

    teeth: Count | None = None
    """The number of teeth; sized when left out."""
    profile_shift: Number | None = None
    """In modules; positive thickens the teeth."""
    face_width: Length | None = None
    """Its own, if not the stage's. Bevels share one."""
    tip_relief: Modification | None = None
    """Of a cylindrical gear: taken off each flank at the tip; "auto" is the teeth's deflection."""
    crowning: Modification | None = None
    """Of a cylindrical gear: taken off each flank at both ends of the face; "auto" evens the load."""
    material: MaterialChoice | None = None
    """The gearbox's `gear_material` when left out; bronze for a worm's wheel."""


class GearKeys(StageKeys):
    """The keys of any geared stage."""

    module: Length | None = None
    """Normal; axial for a worm, and at the heel for bevels."""
    diametral_pitch: Factor | None = None
    """Teeth per inch, in place of the module."""
    face_width: Length | None = None
    """Sized when left out."""
    pressure_angle: Angle = 20.0
    """The normal pressure angle."""
    helix_angle: Angle | None = None
    """Of a helical stage; 15° when left out, or 10° where less thrust makes a contoured housing lighter."""
    hand: Hand | None = None
    """The driving gear's. Unless given, a spiral's is "left", and a helix opposes the thrust on its shaft."""
    backlash: Gap | None = None
    """The play of each mesh along the pitch circle."""
    tool_tip_radius: Annotated[Number, Field(ge=0)] | None = None
    """In modules."""
    stock_teeth: StockTeeth | None = None
    """Of cylindrical gears: the counts to keep to, unshifted, in place of the gearbox's."""
    rating: dict[str, Any] | None = None
    """Any key of `[rating]` that this type of gear has as a kind of its own; it replaces the gearbox's."""


class PairKeys(GearKeys):
    """The keys of a stage in which a pinion drives a wheel."""

    pinion: StageGear | None = None
    wheel: StageGear | None = None


Keys = TypeVar("Keys", bound=GearKeys)
OwnDesign = TypeVar("OwnDesign", bound=Design)


class GearTeethType(StageType[Keys], Generic[Keys, OwnDesign]):
    """A stage of gears, once they are given."""

    design_model: type[OwnDesign]
    members: ClassVar[Mapping[str, type[Section]]] = {"pinion": StageGear, "wheel": StageGear}
    """The table of each gear, the driving one first."""
    helical: ClassVar[bool | None] = False
    """Whether its teeth have a helix angle; None if they may or may not."""
    bored_root: ClassVar[float] = 1.0
    """How much more root its gears need than a pinion that is cut on its shaft."""
    unused_keys: ClassVar[tuple[str, ...]] = ("speed", "loose", "direction")

    @abstractmethod
    def size_alone(self, design: OwnDesign) -> Sized[Any]:
        """The gears as a design of their own, rated if it has a duty."""

    @abstractmethod
    def stage(self, link: Link, record: Any) -> Stage:
        """The wheels and meshes of what `size_alone` gave."""

    @property
    def steel_members(self) -> tuple[str, ...]:
        """The gears that take the machine's `gear_material`."""
        return tuple(self.members)

    @property
    def rating_keys(self) -> set[str]:
        """The keys of the machine's rating that hold for this type of gear."""
        return set(MeshRating.model_fields)

    def completed(self, driver_hand: Hand | None) -> tuple[Keys, Hand | None]:
        tables = {name: getattr(self.keys, name) or table() for name, table in self.members.items()}
        return self.keys.model_copy(update=tables), None

    @property
    def takes_gear_material(self) -> bool:
        """Stock gears do not: a search may not make them of a harder steel."""
        stocked = "stock_teeth" in self.design_model.model_fields and (
            self.keys.stock_teeth or self.shared.stock_teeth
        )
        return not stocked and any(not getattr(self.keys, name).material for name in self.steel_members)

    @property
    def counts(self) -> tuple[int | None, ...]:
        """The teeth that are given, for each member."""
        return tuple(getattr(self.keys, name).teeth for name in self.members)

    @property
    def held_ratio(self) -> float | None:
        driver, *_, driven = self.counts
        return driven / driver if driver and driven else None

    @property
    def is_given(self) -> bool:
        keys = self.keys
        widths = all(keys.face_width or getattr(keys, name).face_width for name in self.members)
        return bool(widths and self.held_ratio and (keys.module or keys.diametral_pitch))

    def design_keys(self) -> dict[str, Any]:
        """The tables of `design`."""
        keys, shared = self.keys, self.shared
        if self.helical not in (None, bool(keys.helix_angle)):
            remedy = "Use more than 0" if self.helical else 'Leave it out, or use type = "helical"'
            raise DesignError("helix_angle", f"it does not suit a stage of type {keys.type}", remedy)
        given = keys.model_dump(include=set(self.design_model.model_fields), exclude_none=True)
        if "stock_teeth" in self.design_model.model_fields:
            given["stock_teeth"] = keys.stock_teeth or shared.stock_teeth
        elif keys.stock_teeth:
            raise DesignError("stock_teeth", f"a {keys.type} stage is cut as a set", "Give its teeth instead")
        if keys.diametral_pitch and not keys.module:
            given["module"] = INCH / given.pop("diametral_pitch")
        for name in self.steel_members if shared.gear_material else ():
            given[name].setdefault("material", shared.gear_material)
        if shared.backlash and "backlash" in self.design_model.model_fields:
            given.setdefault("backlash", shared.backlash)
        rated = self.rating_keys - (_RATED_MEMBERS - self.members.keys())
        return given | {
            "ratio_tolerance": shared.ratio_tolerance or 1e-9,
            "print_allowance": shared.print_allowance,
            "rating": shared.rating.model_dump(include=rated, exclude_none=True) | (keys.rating or {}),
        }

    @cached_property
    def design(self) -> OwnDesign:
        """The stage as a design of its own, without a duty."""
        return validate(self.design_model, self.design_keys())

    def size(self, demand: Demand, end: ShaftEnd) -> Stage:
        """Under its heaviest load, which sets its loss and any modifications of its flanks."""
        duty = self._of_one_mesh(duty_at(self.shared.duty, *max(demand.loads)))
        design = self._overhanging(self.design).model_copy(update={"duty": duty})
        return self.stage(demand.link, self.size_alone(design).record)

    def _of_one_mesh(self, duty: Duty) -> Duty:
        """Pinions on several motors share the torque, and each tooth of their wheel meets them all."""
        if not (pinions := self.shared.pinions):
            return duty
        load = duty_load(duty)
        own = duty_at(duty, load.torque / pinions.count, load.speed)
        return own.model_copy(update={"life": duty.life * pinions.count})

    def rate(self, stage: Stage, duty: Duty) -> Findings:
        design = self._overhanging(type(self)(self.resolved(stage), self.shared).design)
        findings = self.size_alone(design.model_copy(update={"duty": self._of_one_mesh(duty)})).findings
        widths = (getattr(design, name).face_width or self.keys.face_width or 0 for name in self.members)
        if self.overhanging and any(abs(a - b) < 2 * OVERHANG - 1e-6 for a, b in pairwise(widths)):
            warning = (
                f"The gears of stage {stage.link.number} differ by less than {2 * OVERHANG:g} mm in width, "
                f"so at their limits up to {OVERHANG:g} mm of the rated width may be out of mesh."
            )
            findings += Findings(warnings=(warning,))
        return findings

    @property
    def overhanging(self) -> str | None:
        """The member whose face stands beyond its mates' at both ends, if the type has one."""
        return None

    def _overhanging(self, design: OwnDesign) -> OwnDesign:
        """The design with that member widened, unless its width is held or it is a stock gear."""
        name, stock = self.overhanging, self.keys.stock_teeth or self.shared.stock_teeth
        if not name or stock or getattr(design, name).face_width or not self.keys.face_width:
            return design
        mates = (getattr(design, each).face_width for each in self.members if each != name)
        if any(width and width >= self.keys.face_width + 2 * OVERHANG for width in mates):
            return design
        wider = getattr(design, name).model_copy(update={"face_width": self.keys.face_width + 2 * OVERHANG})
        return design.model_copy(update={name: wider})

    @property
    def follows_alignment(self) -> bool:
        return any(getattr(getattr(self.keys, name), "crowning", None) == "auto" for name in self.members)

    def aligned(self, alignment: Alignment) -> Self:
        if not any(alignment) or self.site != "walls" or "shaft_misalignment" not in self.rating_keys:
            return self
        given, rating = self.keys.rating or {}, cast(DrivenSystem, self.design).rating
        found = {
            "shaft_misalignment": max(rating.shaft_misalignment, min(alignment.angle, MOST_MISALIGNMENT)),
            "pinion_offset": max(rating.pinion_offset, alignment.offset),
        }
        return type(self)(self.keys.model_copy(update={"rating": given | found}), self.shared)

    def resolved(self, stage: Stage) -> Keys:
        tables = {name: getattr(self.keys, name) for name in self.members}
        for name, key in product(tables, MODIFICATIONS):
            if getattr(tables[name], key, None) == "auto":
                meshes = cast(Rated, stage.record).rated.meshes
                member = next(m for each in meshes for m in each.mesh.members if m.name == name)
                tables[name] = tables[name].model_copy(update={key: getattr(member, key)})
        return self.keys.model_copy(update=tables)


class GearStageType(GearTeethType[Keys, OwnDesign]):
    """One with the usual search. Candidates' `sizes` are by design key, as arrays or as one's numbers."""

    @abstractmethod
    def candidates(self, design: OwnDesign) -> Iterator[Candidates]:
        """Rated candidates of usual proportions, and then those of any."""

    @abstractmethod
    def bulk(self, sizes: Mapping[str, Values], torques: tuple[Values, Values], turns: float) -> Bulk:
        """The room that candidates take, on shafts that are sized for those torques."""

    def ratio_of(self, sizes: Mapping[str, Values]) -> Values:
        """The ratio of candidates."""
        return sizes["wheel.teeth"] / sizes["pinion.teeth"]

    def choose(self, demand: Demand, before: tuple[Choice, ...], aim: Aim) -> Choice:
        """The cheapest candidate that is strong enough and leaves room; or strong enough; or nearest."""
        alignment = Alignment(*aim.alignments.get((aim.stages, demand.link.number), ()))
        key = repr(
            (self.keys, self.shared.gear_material, demand.ratio, demand.tolerance, demand.loads, alignment)
        )
        if key not in aim.rated:
            asked = {"ratio": demand.ratio, "ratio_tolerance": max(demand.tolerance, 1e-9)}
            duties, design = (
                [self._of_one_mesh(duty_at(self.shared.duty, *load)) for load in demand.loads],
                self.aligned(alignment).design,
            )
            every = [self.candidates(design.model_copy(update=asked | {"duty": duty})) for duty in duties]
            aim.rated[key] = _Replayed(filter(None, map(_under_all, *every)))
        tried = []
        for each in aim.rated[key]:
            tried.append(self._judged(each, demand, before, aim))
            if tried[-1][0].passing.size:
                break
        fallbacks = [tried[-1][0], *(strong for _, strong in tried)]
        space = next((each for each in fallbacks if each.passing.size), tried[0][1])
        index = space.best
        sizes = space.pick(space.keys, index)
        figures = {"sound": space.sound, "distance": space.center_distance, "efficiency": space.efficiency}
        sound, distance, efficiency = space.pick(figures, index).values()
        shortfall = max(1 - float(space.reserve[index]), 0) + (not sound) + 0.01 * (space is not fallbacks[0])
        bulk = self._bulk(sizes, demand, aim)
        efficiency = self.keys.efficiency or (efficiency if 0 < efficiency <= 1 else 1.0)
        if self.keys.diametral_pitch:
            del sizes["module"]
        keys, rated = filled(self.keys, sizes), sum(strong.count for _, strong in tried)
        teeth = "/".join(map(str, type(self)(keys, self.shared).counts))
        summary = f"{teeth} m {keys.module:g}" if keys.module else f"{teeth} P {keys.diametral_pitch:g}"
        return Choice(keys, demand.link, bulk.ratio, efficiency, bulk, distance, shortfall, rated, summary)

    def least_reserve(self, aim: Aim) -> float:
        """What a candidate's safeties must be, over their limits."""
        return 1.0

    def cost(self, space: Candidates, bulk: Bulk, before: Sequence[Bulk], aim: Aim) -> Values:
        """What each candidate adds to the aim's measure, weighted by the search's own preferences."""
        added = cost_of([*before, bulk], aim) - (cost_of(before, aim) if before else 0)
        return np.abs(added) * space.cost / space.volume

    def has_room(self, bulk: Bulk, demand: Demand, before: Sequence[Choice], aim: Aim) -> Values:
        """Whether each candidate can be housed: here, whether the gears' roots carry their shafts."""
        room: Values = True
        for disc, side in ((bulk.driver, "driver"), (bulk.driven, "driven")):
            needed = _LOOSE_ROOT if demand.link.loose == side else self.bored_root
            if self.shared.process in ("print", "laser"):  # Each is keyed, and from a laser it has no hub.
                needed = max(needed, _LOOSE_ROOT)
                room = room & ((self.shared.process == "print") | (bulk.width >= rough_diameter(disc.torque)))
            if side == "driver" and (pinions := self.shared.pinions):
                torque = self.shared.shaft_factor * demand.shaft_torque / pinions.count
                room = pinions.suits(disc.root, disc.pitch, disc.tip, bulk.width, torque)
                room = room & (bulk.distance >= pinions.least_distance)
            else:
                room = room & (disc.root >= needed * least_root_diameter(disc.torque))
        return room

    def _judged(
        self, space: Candidates, demand: Demand, before: Sequence[Choice], aim: Aim
    ) -> tuple[Candidates, Candidates]:
        """A space priced for the machine: with the rules of room, and without them."""
        keys, sound, bulk = self.keys, space.sound, self._bulk(space.keys, demand, aim)
        if keys.ratio:
            sound = sound & (np.round(np.abs(bulk.ratio / keys.ratio - 1), 12) <= self.shared.ratio_tolerance)
        cost = self.cost(space, bulk, [choice.bulk for choice in before if choice.bulk], aim)
        reserves = {"strength": space.reserves["strength"] / (_SURE * self.least_reserve(aim))}
        strong = replace(space, cost=cost, reserves=reserves, sound=sound)
        coarse = bool(keys.module or keys.diametral_pitch) | (space.keys["module"] >= LEAST_MODULE)
        return replace(strong, sound=sound & coarse & self.has_room(bulk, demand, before, aim)), strong

    def _bulk(self, sizes: Mapping[str, Values], demand: Demand, aim: Aim) -> Bulk:
        # A shaft's diameter goes with the cube root of its torque.
        driver, driven = (
            aim.room**3 * np.maximum(self.shared.shaft_factor * torque, _LEAST_TORQUE)
            for torque in (demand.shaft_torque, max(demand.loads)[0] * self.ratio_of(sizes))
        )
        bulk = self.bulk(sizes, (driver, driven), demand.turns)
        if not bulk.parallel:
            return bulk
        # A pinion whose roots lie below its shaft's shoulders needs room beside it for its hob to run out.
        shoulder = aim.shoulders.get((aim.stages, demand.link.number)) or rough_shoulder(driver)
        height, hob = np.maximum(shoulder - bulk.driver.root, 0) / 2, hob_diameter(sizes["module"])
        necks = _NECKS * 2 * np.sqrt(height * np.maximum(hob - height, 0))
        return replace(bulk, shaft_length=np.maximum(bulk.shaft_length, bulk.width + necks))
