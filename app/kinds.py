"""The table of kinds. Modules are named, not imported, so that a command loads only what it needs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from gearwright.sizing.core.design import Design
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Sized
from gearwright.sizing.inputs.validation import quoted, suggestion

if TYPE_CHECKING:
    from gearwright.assemblies.machine import Machine


@dataclass(frozen=True)
class Kind:
    """Where a kind's model and functions are, as `module:name` in their layer.

    The terminal and the page open with the values of `answer`, then those of `headline`, as far as the
    report has them. In `headline`, `*` matches any text and `?` one character. A kind that is
    `in_sections` has several elements, each of which gets its own block of the page's calculation.
    One that can be made `in_plastic` is, where it is printed and names no material.
    """

    model: str
    sizing: str
    assembly: str
    headline: tuple[str, ...]
    answer: tuple[str, ...] = ("ratio", "output.torque", "output.speed", "efficiency")
    in_sections: bool = False
    in_plastic: bool = True

    def design_model(self) -> type[Design]:
        """The input model."""
        model: type[Design] = resolve_name(f"gearwright.sizing.{self.model}")
        return model

    def size(self, design: Design) -> Sized[Any]:
        """Sizes what the design leaves out, and rates all of it."""
        size: Callable[[Design], Sized[Any]] = resolve_name(f"gearwright.sizing.{self.sizing}")
        return size(design)

    def assemble(self, record: object) -> Machine:
        """The parts of a sized record, in their places and with the limits that their chains need."""
        from gearwright.assemblies.chains.limits import with_limits

        assemble: Callable[[object], Machine] = resolve_name(f"gearwright.assemblies.{self.assembly}")
        return with_limits(assemble(record))


_GEARS = ("module", "face_width", "*.teeth", "*.profile_shift", "*.pitch_diameter")
_MESH = (*_GEARS, "contact_ratio", "*.bending_safety", "*.contact_safety")
_PAIR = ("center_distance", *_MESH)
_LOOP = ("center_distance", "*.teeth", "*.pitch_diameter", "length", "pull")
_OUTPUTS = ("output", "outputs.2", "outputs.3", "outputs.4")
_WHEEL = ("*.teeth", "*.pitch_diameter", "*.tip_diameter", "*.root_diameter")

KINDS = {
    "gear": Kind(
        "kinds.gear:GearDesign",
        "kinds.gear:size_gear",
        "gear:assemble_gear",
        (*_GEARS, "*.tip_diameter", "*.root_diameter", "*.span", "*.span_teeth", "*.over_pins"),
    ),
    "gear-pair": Kind(
        "kinds.gear_pair:GearPairDesign",
        "kinds.gear_pair:size",
        "gear_pair:assemble_gear_pair",
        _PAIR,
    ),
    "rack-pinion": Kind(
        "kinds.rack_pinion:RackPinionDesign",
        "kinds.rack_pinion:size_rack_pinion",
        "rack_pinion:assemble_rack_pinion",
        (*_MESH, "mounting_distance", "rack.length"),
        ("travel_per_turn", "tangential_force", "pitch_line_speed"),
    ),
    "planetary": Kind(
        "kinds.planetary:PlanetaryDesign",
        "kinds.planetary:size",
        "planetary:assemble_planetary",
        _PAIR,
    ),
    "cycloidal": Kind(
        "kinds.cycloidal:CycloidalDesign",
        "kinds.cycloidal:size",
        "cycloidal:assemble_cycloidal",
        ("lobes", "pin_circle", "pin_diameter", "eccentricity", "face_width", "pin_force", "*_safety"),
    ),
    "bevel-pair": Kind(
        "kinds.bevel_pair:BevelPairDesign",
        "kinds.bevel_pair:size",
        "bevel_pair:assemble_bevel_pair",
        (*_MESH, "cone_distance", "*.pitch_angle"),
    ),
    "worm-set": Kind(
        "kinds.worm_set:WormSetDesign",
        "kinds.worm_set:size",
        "worm_set:assemble_worm_set",
        (*_PAIR, "lead_angle"),
    ),
    "shaft": Kind(
        "kinds.shaft:ShaftDesign",
        "kinds.shaft:size_shaft",
        "shaft:assemble_shaft",
        (
            "length",
            "supports.?.diameter",
            "supports.?.bearing.designation",
            "loads.?.diameter",
            "loads.?.key.designation",
            "supports.?.radial_force",
            "max_bending_moment",
            "max_deflection",
            "fatigue_safety",
            "critical_speed",
        ),
        in_sections=True,
    ),
    "bearing-housing": Kind(
        "kinds.bearing_housing:BearingHousingDesign",
        "kinds.bearing_housing:size_bearing_housing",
        "housing:assemble_housing",
        (
            "bearing.designation",
            "bearing.dynamic_rating",
            "bearing.life",
            "housing.center_height",
            "housing.bolt_spacing",
            "bolts.designation",
        ),
        in_sections=True,
    ),
    "wrench": Kind(
        "kinds.wrench.design:WrenchDesign",
        "kinds.wrench.sizing:size_wrench",
        "wrench.wrench:assemble_wrench",
        (
            "operator.force",
            "operator.turns",
            "operator.time",
            "seized.safety",
            "socket.designation",
            "limiter.slip_torque",
            "limiter.loosen.slip_torque",
            "worm_set.module",
            "worm_set.*.teeth",
            "spur.module",
            "spur.*.teeth",
        ),
        in_sections=True,
        in_plastic=False,
    ),
    "gearbox": Kind(
        "kinds.gearbox.sizing:GearboxDesign",
        "kinds.gearbox.sizing:size_gearbox",
        "gearbox.gearbox:assemble_gearbox",
        (
            "inertia",
            "turning_mass",
            "stages.?.module",
            "stages.?.face_width",
            "stages.*.teeth",
            "stages.?.lobes",
            "output_backlash",
            "torsional_stiffness",
            "back_drive_torque",
            "shafts.?.bearing",
        ),
        (
            "ratio",
            *(f"{output}.{each}" for output in _OUTPUTS for each in ("torque", "speed")),
            "efficiency",
        ),
        in_sections=True,
    ),
    "chain-drive": Kind(
        "kinds.chain_drive:ChainDriveDesign",
        "kinds.chain_drive:size_chain_drive",
        "chain_drive:assemble_chain_drive",
        ("chain", "strands", "links", *_LOOP),
    ),
    "belt-drive": Kind(
        "kinds.belt_drive:BeltDriveDesign",
        "kinds.belt_drive:size_belt_drive",
        "belt_drive:assemble_belt_drive",
        ("designation", "belts", "width", *_LOOP, "shaft_load"),
    ),
    "sprocket": Kind(
        "kinds.sprocket:SprocketDesign",
        "kinds.sprocket:size_sprocket",
        "wheels:assemble_sprocket",
        ("chain", "strands", "pitch", *_WHEEL, "*.tooth_width", "*.over_rollers"),
    ),
    "pulley": Kind(
        "kinds.pulley:PulleyDesign",
        "kinds.pulley:size_lone_pulley",
        "wheels:assemble_pulley",
        ("section", "belts", "width", *_WHEEL, "*.outside_diameter", "*.face_width"),
    ),
    "cvt-drive": Kind(
        "kinds.cvt_drive.sizing:CvtDriveDesign",
        "kinds.cvt_drive.sizing:size_cvt_drive",
        "cvt_drive:assemble_cvt_drive",
        (
            "top_ratio",
            "vehicle.top_speed_kmh",
            "vehicle.tractive_force",
            "vehicle.gradeability",
            "shafts.?.torque",
            "*_chain.chain",
            "*_chain.strands",
            "*.teeth",
            "freewheels.*.model",
        ),
        in_sections=True,
        in_plastic=False,
    ),
    "radiator": Kind(
        "kinds.radiator.sizing:RadiatorDesign",
        "kinds.radiator.sizing:size_radiator",
        "radiator:assemble_radiator",
        ("*r_squared", "effectiveness", "core.width", "core.height", "core.depth", "inlet.*"),
        ("capacity",),
        in_plastic=False,
    ),
}


def find_kind(name: object) -> Kind:
    """The kind of that name."""
    if name is None:
        raise DesignError("kind", "missing", f"Add one of {', '.join(KINDS)}")
    if not isinstance(name, str) or name not in KINDS:
        raise DesignError("kind", f"{quoted(name)} is unknown", suggestion(str(name), KINDS))
    return KINDS[name]
