"""A gearbox whose gears are all given: its train rated, laid out on shafts and bearings, and housed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import kg, kg_square_metres, mm
from gearwright.sizing.core.results import Check, Findings, Sized
from gearwright.sizing.drivetrain.stage_type import Alignment, ShaftEnd
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.kinds.gearbox import end_drives, lubrication
from gearwright.sizing.kinds.gearbox.coupled_units import Tandem, coupled_shafts, size_coupled_units
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import shaft_keys
from gearwright.sizing.kinds.gearbox.end_drives import MountedDrive
from gearwright.sizing.kinds.gearbox.motor_drive import drives_a_wheel, driving_motor
from gearwright.sizing.kinds.gearbox.shaft_layout import Layout
from gearwright.sizing.kinds.gearbox.train_rating import SizedTrain, housed_part, size_train
from gearwright.sizing.kinds.gearbox.unit import Gearbox, size_unit
from gearwright.sizing.stages.drive_stage import DriveStage

ENVELOPE = "layout.envelope"  # the code of its checks
TEETH = ("gear.bending", "gear.pitting")  # the codes of checks that no other housing or oil would pass
_SIDES = ("shortest", "middle", "longest")
_FREE_ROUNDS = 3  # after these the shafts' ends keep their diameters, which ends the sizing


@dataclass(frozen=True)
class DrivenGearbox:
    """The whole train, its housed gears, and the belts or chains on their shafts."""

    train: Train
    gears: Gearbox | Tandem
    drives: tuple[MountedDrive, ...]
    inertia: float
    """Of all that turns, at the input, in kg·m²."""


Record = Gearbox | Tandem | DrivenGearbox


def units_in(record: Record | None) -> tuple[Gearbox, ...]:
    """Each housing of a gearbox, with what turns in it."""
    if isinstance(record, DrivenGearbox):
        return units_in(record.gears)
    return record.units if isinstance(record, Tandem) else (record,) if record else ()


def alignments_in(record: Record | None) -> dict[int, Alignment]:
    """That of each stage on parallel shafts, by its number."""
    return {number: each for unit in units_in(record) for number, each in unit.layout.alignments.items()}


def size_given_gearbox(
    design: GearboxDesign, temperature: float | None = None, *, screened: bool = False
) -> Sized[Record]:
    """Sizes in rounds, until what each round takes from the one before is settled.

    Belts and chains pull on the shafts, whose ends set their wheels' bores. The shafts' bending sizes any
    crowning. The bearings are sized for the oil's `temperature` in °C, which their friction helps to set.
    If `screened`, teeth that are too weak on their shafts are not housed: there is no record.
    """
    held = design.rating.temperature is not None
    temperature = lubrication.first_temperature(design) if temperature is None else temperature
    ends: dict[int, ShaftEnd] = {}
    bent: dict[int, Alignment] = {}
    for attempt in count():
        design = design if held else lubrication.at_temperature(design, temperature)
        sized = size_train(design, ends, bent)
        crowning = attempt == 0 and any(stage.follows_alignment for stage in sized.types)
        screen = _Screen(sized) if screened and attempt == 0 and not crowning else None
        housed, drives, design = _housed(design, sized, attempt == 0 or attempt >= _FREE_ROUNDS, screen)
        if screen and screen.weak:
            return Sized(housed.resolved, None, screen.weak + housed.findings)
        assert isinstance(housed.resolved, GearboxDesign)
        found = {
            drive.link.number: ShaftEnd(
                shaft_keys(housed.resolved, shaft).end_diameter, shaft_keys(design, shaft).end_length
            )
            for shaft, drive in drives.items()
        }
        housings = [unit.housing for unit in units_in(housed.record)]
        warmth = temperature if held else lubrication.next_temperature(design, housings, attempt == 0)
        bent = alignments_in(housed.record)
        if not housed.record or (found == ends and warmth == temperature and not crowning):
            break
        ends, temperature = found, warmth

    assert isinstance(housed.resolved, GearboxDesign)
    train, resolved = sized.train, end_drives.without_pulls(housed.resolved, design, drives)
    resolved = resolved.model_copy(update={"motor": design.motor})
    findings = sized.findings(bent) + housed.findings
    if not (record := housed.record):
        return Sized(resolved, None, findings)
    inertia, mounted, units = record.inertia, [], units_in(record)
    for shaft, drive in drives.items():
        unit = units[0 if drive.side == "driven" else -1]
        placed, own = end_drives.mount(drive, unit, shaft, design.rating.min_key_safety)
        if design.motor and drive.side == "driven":
            motor, rated = driving_motor(design, drive, unit, train.load.torque)
            placed, own = replace(placed, motor=motor), own + rated
        mounted.append(placed)
        findings += own
        inertia += drive.inertia * train.turns(drive.link.driver) ** 2
    findings += Findings({"inertia": kg_square_metres(inertia), "turning_mass": kg(record.turning_mass)})
    findings += lubrication.loss_findings(design, train, units) + envelope_findings(
        design, record.block.sides
    )
    return Sized(
        resolved, DrivenGearbox(train, record, tuple(mounted), inertia) if mounted else record, findings
    )


@dataclass
class _Screen:
    """Tells whether a train's teeth are strong enough on a layout's shafts, and keeps their rating if not."""

    train: SizedTrain
    weak: Findings | None = None

    def __call__(self, layout: Layout) -> bool:
        rated = self.train.findings(layout.alignments)
        self.weak = rated if any(each.code in TEETH and not each.ok for each in rated.checks) else None
        return not self.weak


def _housed(
    design: GearboxDesign, sized: SizedTrain, hold_ends: bool, screen: _Screen | None
) -> tuple[Sized[Gearbox | Tandem], dict[int, DriveStage], GearboxDesign]:
    """The gears in their housings, the belts and chains by their shafts, and the design as it now stands."""
    gears = housed_part(sized.train)
    # Several motors stand on an open frame or in grease, and a worm behind them needs a bath of its own.
    apart = design.housing.style == "open" or any(
        each.crossed and not each.overhangs for each in gears.stages
    )
    coupled = coupled_shafts(gears, design.motor_count > 1 and apart)
    drives = end_drives.drives_by_shaft(sized.train, len(coupled))
    if len(design.shafts or ()) > (shafts := len(gears.shafts) + len(coupled)):
        raise DesignError(
            "shafts", f"the train has {shafts} shafts", "Leave the others out, or give the stages"
        )
    if hold_ends:  # At first, a drive has a bore only if one is given.
        design = end_drives.with_ends_held(design, drives)
    pulled = end_drives.with_pulls(design.model_copy(update={"stages": sized.resolved.stages}), drives)
    pulled = pulled.model_copy(update={"motor": None}) if drives_a_wheel(design) else pulled
    housed = (
        size_coupled_units(pulled, gears, coupled)
        if coupled
        else size_unit(pulled, gears, worth_housing=screen)
    )
    return housed, dict(drives), design


def envelope_findings(design: GearboxDesign, sides: Sequence[float]) -> Findings:
    """The box round the housing, without the shafts' ends, against the envelope turned to suit it."""
    named = mm.each(dict(zip(_SIDES, sorted(sides), strict=True)))
    texts = "the box round the housing, without the shafts' ends", "Use harder gears, or a larger envelope"
    limits = zip(named.items(), sorted(design.envelope or ()), strict=False)
    checks = tuple(Check(name, side, limit, "max", *texts, code=ENVELOPE) for (name, side), limit in limits)
    return Findings(named, checks).under("envelope")
