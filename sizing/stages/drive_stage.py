"""What belt and chain stages share. They run outside the housing, with one wheel keyed to a shaft's end."""

import math
from abc import abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

from gearwright.sizing.core.design import Design
from gearwright.sizing.core.duty import Duty
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import GRAVITY, newtons
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.drivetrain.estimates import Aim
from gearwright.sizing.drivetrain.shaft_assembly.hubs import hub_fillet
from gearwright.sizing.drivetrain.stage import Mesh, Side, Stage
from gearwright.sizing.drivetrain.stage_type import Choice, Demand, RatioRange, ShaftEnd, StageKeys, StageType
from gearwright.sizing.elements.belts.design import BeltDriveDesign
from gearwright.sizing.elements.bodies.keys import Hub
from gearwright.sizing.elements.chains.design import ChainDriveDesign
from gearwright.sizing.elements.joints.screws import screw_size
from gearwright.sizing.inputs.validation import validate
from gearwright.sizing.parts.loops import Loop
from gearwright.sizing.parts.process.drilled import DRILL_REACH

# What the gearbox or the stage says, and so `drive` may not.
_NOT_IN_DRIVE = {*Design.model_fields, "duty", "ratio", "center_distance", "efficiency"}
_SET_SCREWS = ((10, "M3"), (14, "M4"), (20, "M5"), (30, "M6"), (45, "M8"), (math.inf, "M10"))
_LARGER_SCREWS = ("M4", "M5", "M6", "M8", "M10", "M12", "M16")
_BEYOND_PITCH = 6.0  # to the rim of a pulley or the tips of a sprocket
_LONGEST_END = 400


class DriveKeys(StageKeys):
    """The keys of a belt or chain stage."""

    drive: dict[str, Any] | None = None
    """Of a belt or chain stage: any key of the kind belt-drive or chain-drive, but the duty."""


class DriveWheel(Protocol):
    """A pulley or a sprocket, in mm. `widths` lie below its face, across it, and between it and the hub."""

    @property
    def teeth(self) -> int: ...
    @property
    def pitch_diameter(self) -> float: ...
    @property
    def hub_length(self) -> float: ...
    @property
    def widths(self) -> tuple[float, float, float]: ...
    @property
    def material(self) -> Material: ...


class Drive(Protocol):
    """A sized belt or chain drive. `loop_mass` is that of the belts or the chain, in kg."""

    @property
    def driver(self) -> DriveWheel: ...
    @property
    def driven(self) -> DriveWheel: ...
    @property
    def ratio(self) -> float: ...
    @property
    def loop(self) -> Loop: ...
    @property
    def efficiency(self) -> float: ...
    @property
    def loop_mass(self) -> float: ...


@dataclass(frozen=True)
class DriveStage(Stage):
    """A stage whose `side` wheel sits on a housed shaft, with its hub outwards. In mm and N.

    That wheel's face begins `stand_off` beyond the shoulder of the shaft's `end`, which it loads by `force`:
    the pull, plus its own weight.
    """

    record: Drive = field(repr=False)
    side: Side
    end: ShaftEnd
    stand_off: float
    force: float
    keys: StageKeys = field(compare=False)
    findings: Findings = field(compare=False, repr=False)

    @property
    def wheel(self) -> DriveWheel:
        """The one on the housed shaft."""
        return self.record.driver if self.side == "driver" else self.record.driven

    @property
    def inertia(self) -> float:
        """At its driver, in kg·m², of both wheels as solid discs, and of the belts or the chain."""
        drive = self.record
        mass = drive.loop_mass + (_disc_mass(drive.driver) + _disc_mass(drive.driven)) / 2
        return mass * (drive.driver.pitch_diameter / 2000) ** 2


OwnDesign = TypeVar("OwnDesign", BeltDriveDesign, ChainDriveDesign)


class DriveStageType(StageType[DriveKeys], Generic[OwnDesign]):
    """A belt or a chain. It is sized whenever the train is, since its wheel must suit the shaft's end."""

    keys_model = DriveKeys
    ratios = RatioRange(1 / 3, 2, 2)
    site = "outside"
    unused_keys = ("driver", "driven", "speed", "loose")
    keys_hint = "Leave it out. The keys of a belt-drive or a chain-drive go in the table `drive`"
    design_model: type[OwnDesign]

    @abstractmethod
    def shared_keys(self) -> dict[str, Any]:
        """The keys of `design` that follow from the machine's."""

    @abstractmethod
    def size_alone(self, design: OwnDesign) -> Sized[Any]:
        """The drive as a design of its own."""

    @abstractmethod
    def pull(self, record: Any, duty: Duty) -> float:
        """The force on each shaft that the shaft is rated for, in N."""

    @cached_property
    def design(self) -> OwnDesign:
        """The stage as a design of its own, without a duty."""
        table = self.keys.drive or {}
        for name in table.keys() & _NOT_IN_DRIVE:
            raise DesignError(f"drive.{name}", "it belongs to the stage or to the gearbox", "Give it there")
        own = self.keys.model_dump(include={"ratio", "center_distance"}, exclude_none=True)
        try:
            return validate(self.design_model, table | own)
        except DesignError as error:
            raise at_stage_key(error) from None

    @property
    def held_ratio(self) -> float | None:
        wheels = self.design.driver, self.design.driven
        first, second = (wheel.teeth or getattr(wheel, "pitch_diameter", None) for wheel in wheels)
        return second / first if first and second else self.design.ratio

    @property
    def is_given(self) -> bool:
        return True

    def choose(self, demand: Demand, before: tuple[Choice, ...], aim: Aim) -> Choice:
        """Standard wheels give only some ratios, and the gears are chosen for the one that is found."""
        if demand.closes and demand.link.number > 1:
            return Choice(self.keys, demand.link, demand.ratio, 1.0)
        stage = self.size(demand, ShaftEnd())
        keys = self.keys if self.held_ratio else self.keys.model_copy(update={"ratio": stage.record.ratio})
        return Choice(keys, demand.link, stage.record.ratio, stage.efficiency_at(0))

    def size(self, demand: Demand, end: ShaftEnd) -> DriveStage:
        """While the end's diameter is not known, the wheel on it has no hub."""
        side: Side = "driven" if demand.link.number == 1 else "driver"
        # Without the rounding by which a searched train and the same one given would differ.
        highest = (float(f"{max(each):.12g}") for each in zip(*demand.loads, strict=True))
        duty = duty_at(self.shared.duty, *highest)
        update = {"duty": duty, "ratio": self.design.ratio or demand.ratio, **self.shared_keys()}
        if "ratio_tolerance" not in self.design.model_fields_set:
            update["ratio_tolerance"] = max(self.shared.ratio_tolerance, 1e-6)
        try:
            sized, stand_off, end = self._on_end(self.design.model_copy(update=update), side, end)
        except DesignError as error:
            raise at_stage_key(error) from None
        record = sized.record
        assert record
        pull, weight = self.pull(record, duty), GRAVITY * _disc_mass(getattr(record, side))
        mesh = Mesh(turns=1 / record.ratio, efficiency=self.keys.efficiency or record.efficiency)
        table = sized.resolved.model_dump(mode="json", exclude=_NOT_IN_DRIVE, exclude_none=True)
        keys = self.keys.model_copy(update={"drive": table})
        findings = sized.findings + Findings(newtons.each({"shaft_load": pull, "wheel_weight": weight}))
        return DriveStage(
            demand.link, (mesh,), (), record, side, end, stand_off, pull + weight, keys, findings
        )

    def rate(self, stage: Stage, duty: Duty) -> Findings:
        assert isinstance(stage, DriveStage)
        return stage.findings

    def resolved(self, stage: Stage) -> StageKeys:
        assert isinstance(stage, DriveStage)
        return stage.keys

    def _on_end(self, design: OwnDesign, side: Side, end: ShaftEnd) -> tuple[Sized[Any], float, ShaftEnd]:
        """The drive with that wheel bored and flush with the shaft's tip, its stand-off, and its end."""

        def with_wheel(design: Any, **keys: object) -> Sized[Any]:
            return self.size_alone(
                design.model_copy(update={side: getattr(design, side).model_copy(update=keys)})
            )

        wheel, diameter = getattr(design, side), end.diameter
        if not diameter:
            if wheel.bore and not 6 <= wheel.bore <= 250:
                raise DesignError(f"{side}.bore", "a shaft's end is 6 to 250 mm thick", "Leave it out")
            bare = dict.fromkeys(("hub", "web", "lightening_holes", "bolt_circle"))
            return with_wheel(design, keyway=False, **bare), 0.0, ShaftEnd(wheel.bore)
        if wheel.bore not in (None, diameter):
            raise DesignError(
                f"{side}.bore", f"the shaft's end_diameter is {diameter:g}", "Leave one of them out"
            )
        if wheel.keyway not in (True, False, "DIN 6885"):
            raise DesignError(f"{side}.keyway", "the shaft has a key to DIN 6885", "Leave it out")
        given = wheel.hub or Hub()

        def with_screw(screw: str) -> Sized[Any]:
            hub = given.model_copy(update={"set_screw": screw})
            return with_wheel(design, bore=diameter, keyway=True, hub=hub)

        sized = with_screw(screw := given.set_screw or set_screw_for(diameter))
        radius = getattr(sized.record, side).pitch_diameter / 2 + _BEYOND_PITCH
        if not given.set_screw and (larger := set_screw_for(diameter, radius)) != screw:
            sized = with_screw(larger)
        hub = getattr(sized.resolved, side).hub
        below, face, above = getattr(sized.record, side).widths
        stand_off = math.ceil(hub_fillet(diameter) + 1 + below)
        # The shaft is rated with the pull at the middle of its end, so the face's may lie no further out.
        least = max(stand_off + face + above + hub.length, 2 * stand_off + face)
        length = end.length or 5.0 * math.ceil(max(least, 1.7 * diameter, 20) / 5)
        if not least - 1e-6 <= length <= _LONGEST_END:
            cause = f"this wheel needs a shaft's end {least:.1f} long, and has {min(length, _LONGEST_END):g}"
            raise DesignError(side, cause, "Leave out the shaft's end_length, or use a narrower drive")
        if not given.length:
            flush = hub.model_copy(update={"length": round(length - stand_off - face - above, 6)})
            filled = with_wheel(sized.resolved, hub=flush)
            sized = replace(filled, findings=replace(filled.findings, warnings=sized.findings.warnings))
        return sized, stand_off, ShaftEnd(diameter, length)


def set_screw_for(diameter: float, reach: float = 0.0) -> str:
    """The thread that locks a hub on a shaft of that diameter. It is larger if its drill must `reach` far."""
    usual = screw_size(next(name for most, name in _SET_SCREWS if diameter < most))
    larger = (each for each in map(screw_size, _LARGER_SCREWS) if usual.diameter < each.diameter < diameter)
    return next((each for each in (usual, *larger) if DRILL_REACH * each.tap_drill >= reach), usual).name


def at_stage_key(error: DesignError) -> DesignError:
    """An error of the drive's own design, at the key that the stage has for it."""
    if error.key.split(".")[0] == "duty":
        return DesignError("type", error.cause, error.remedy)
    return (
        error
        if error.key in DriveKeys.model_fields.keys() - DriveStageType.unused_keys
        else error.under("drive")
    )


def _disc_mass(wheel: DriveWheel) -> float:
    """Of a wheel as a solid disc of its pitch diameter, in kg."""
    return wheel.material.density * 1e-9 * math.pi / 4 * wheel.pitch_diameter**2 * wheel.widths[1]
