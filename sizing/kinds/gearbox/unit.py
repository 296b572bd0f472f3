"""One gear unit: a train that fits a single housing, laid out and housed."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.selection import has_room
from gearwright.sizing.drivetrain.space.axes import Z
from gearwright.sizing.drivetrain.space.blocks import Block
from gearwright.sizing.drivetrain.space.walls import Reaches
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.elements.motors.catalogue import motor_of
from gearwright.sizing.housings.style import Housing
from gearwright.sizing.housings.table import STYLES, USUAL_STYLES
from gearwright.sizing.kinds.gearbox.bearing_choice import NoBearingError
from gearwright.sizing.kinds.gearbox.bevel_pod import without_pod
from gearwright.sizing.kinds.gearbox.coaxial_layout import lay_out_coaxial
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import shaft_duties
from gearwright.sizing.kinds.gearbox.gear_shaft import GearShaft
from gearwright.sizing.kinds.gearbox.motor_bell import CoupledMotor, carrying, couple_motor, reaches_past_foot
from gearwright.sizing.kinds.gearbox.shaft_layout import Layout, lay_out_between_walls
from gearwright.sizing.parts.stock import PLATES

_DOWELS = ("dowel.pressure", "dowel.shear")


@dataclass(frozen=True)
class Gearbox:
    """The train, its shafts and what they carry, and the housing."""

    train: Train
    layout: Layout
    housing: Housing
    motor: CoupledMotor | None = None
    outgrown_plate: float = field(default=0.0, compare=False)
    """If its housing stands in for contoured shells, the plate that those would take, mm."""

    @property
    def shafts(self) -> tuple[GearShaft, ...]:
        """From the input, less a motor's own."""
        return self.layout.shafts

    @property
    def block(self) -> Block:
        """The block round the housing, without the shafts' ends."""
        return self.housing.block

    @property
    def turning_mass(self) -> float:
        """Of the gears and shafts, kg."""
        return self.layout.mass

    @property
    def inertia(self) -> float:
        """Of the gears and shafts at shaft 1, kg·m²."""
        return self.layout.inertia


def lay_out(design: GearboxDesign, train: Train, reaches: Reaches | None = None) -> Sized[Layout]:
    """The train's shafts, bearings and gear bodies. There is no record while a `room` check fails."""
    coaxial = any(stage.link.site == "coaxial" for stage in train.stages)
    try:
        return (
            lay_out_coaxial(design, train) if coaxial else lay_out_between_walls(design, train, reaches or {})
        )
    except NoBearingError as error:
        return Sized(design, None, error.findings)


def _in_place_of(shells: Housing, wall: float | None) -> Sequence[str]:
    """The styles to try for shells that fail, or are deeper than any plate. Only small ones are split.

    With a held `wall`, only their dowels count: another style would hide that it is too thin.
    """
    if not has_room(shells.findings):
        return USUAL_STYLES[1:]
    failing = any(not each.ok and (not wall or each.code in _DOWELS) for each in shells.findings.checks)
    return USUAL_STYLES[2:] if failing or shells.plate > PLATES[-1] else ()


def size_unit(
    design: GearboxDesign,
    train: Train,
    name: str = "",
    reaches: Reaches | None = None,
    worth_housing: Callable[[Layout], bool] | None = None,
) -> Sized[Gearbox]:
    """One of several units has a `name`, which its housing's findings and parts take.

    The shafts are sized with ample ends, and these are then moved to just beyond the housing's covers.
    If that takes them further out and they fail, all is sized once more for those `reaches`.
    A layout that is not `worth_housing` gives no record.
    """
    asked, laid = design, lay_out(design, train, reaches)
    if not laid.record or (worth_housing and not worth_housing(laid.record)):
        return Sized(laid.resolved, None, laid.findings)
    assert isinstance(laid.resolved, GearboxDesign)
    interior, first = laid.record.interior, laid.record.shafts[0]
    motor = motor_of(design.motor) if design.motor and first.number == 1 else None
    duty = shaft_duties(design, train, ())[first.number]
    if motor:
        interior = carrying(interior, motor, duty, first)
    style = STYLES[laid.record.style](interior, laid.resolved.housing, design.rating.min_shaft_safety)
    housing = style.size()
    if not (design.housing.pod or housing.findings.ok) and any(seat.sheltered for seat in interior.seats):
        return size_unit(without_pod(design), train, name)
    unasked = laid.record.style == USUAL_STYLES[0] and not design.housing.style
    for plainer in _in_place_of(housing, design.housing.wall) if unasked and not interior.motor_seats else ():
        plain = design.housing.model_copy(update={"style": plainer})
        with suppress(DesignError):
            other = size_unit(design.model_copy(update={"housing": plain}), train, name, None, worth_housing)
            if other.findings.ok or not has_room(housing.findings):
                return replace(
                    other, record=other.record and replace(other.record, outgrown_plate=housing.plate)
                )
    if design.housing.up != Z and (name or (design.housing.oiled and not style.any_train)):
        cause = "coupled units stand on their bed" if name else "a round casing with oil has one position"
        raise DesignError("housing.down", cause, "Leave it out")
    if name and not housing.bedding:
        key, cause = (
            "mount" if design.housing.mount else "style",
            "coupled units stand on a bed, by their feet",
        )
        raise DesignError(f"housing.{key}", cause, "Leave it out")
    design = laid.resolved.model_copy(update={"housing": style.holding(**housing.sizes).keys})
    coupled = None
    if has_room(housing.findings) and housing.reaches:
        passed, true = laid.findings.ok, reaches_past_foot(housing, first) if motor else housing.reaches
        laid = lay_out_between_walls(design, train, true)
        if passed and not laid.findings.ok and not reaches:
            return size_unit(asked, train, name, true)
    if has_room(housing.findings) and laid.record and motor:
        coupled, housing = couple_motor(design, motor, duty, laid.record.shafts[0], housing)
        laid = replace(laid, record=replace(laid.record, interior=interior))
    housing = housing.named(name) if name and not style.numbered_by_shafts else housing
    findings = (
        laid.findings + housing.findings.about("housing") + (coupled.findings if coupled else Findings())
    )
    if laid.record and laid.record.motors and housing.motor_wall:
        findings += laid.record.motors.findings(housing.motor_wall.thickness)
    record = Gearbox(train, laid.record, housing, coupled) if laid.record and has_room(findings) else None
    resolved = laid.resolved.model_copy(update={"housing": design.housing})
    return Sized(resolved, record, findings)
