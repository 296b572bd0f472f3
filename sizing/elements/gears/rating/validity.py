"""Where a rating of spur or helical gears is outside its method's range, or rests on an estimate."""

import math
from collections.abc import Iterator

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.elements.gears.rating import plastics
from gearwright.sizing.elements.gears.rating.agma import speed_warnings
from gearwright.sizing.elements.gears.rating.deflection import LEAST_LINE_LOAD
from gearwright.sizing.elements.gears.rating.factors import backup_ratio
from gearwright.sizing.elements.gears.rating.iso import IsoRating
from gearwright.sizing.elements.gears.rating.iso_load import subcritical_limit
from gearwright.sizing.elements.gears.rating.life import LAST_CYCLES
from gearwright.sizing.elements.gears.rating.mesh import Member, Mesh
from gearwright.sizing.elements.gears.rating.results import PairRating
from gearwright.sizing.elements.gears.rating.settings import MeshRating, OiledService
from gearwright.sizing.elements.gears.rating.sliding import SCUFFING_SPEEDS
from gearwright.sizing.elements.oil import GRADES

WIDEST_FACE = 2.0  # diameters of the smaller gear
LEAST_BACKUP = 0.5
_WARM_PLASTIC = 40  # °C


def require_used(rating: MeshRating, *meshes: PairRating) -> None:
    """Refuses a given factor that this method or this kind of drive has no place for."""
    members = {member.name for rated in meshes for member in rated.mesh.members}
    used = meshes[0].worksheet.keys_used
    for key, given in rating.model_dump(exclude_none=True).items():
        if isinstance(given, dict) and key not in members:
            raise DesignError(
                f"rating.{key}", "there is no such gear here", f"Use {' or '.join(sorted(members))}"
            )
        for name in given if isinstance(given, dict) else [key]:
            if name.endswith("_factor") and name not in used:
                path = f"rating.{key}" if name == key else f"rating.{key}.{name}"
                cause = f'method "{rating.method}" has no such factor'
                raise DesignError(path, cause, "Leave it out, or change rating.method")


def mesh_warnings(rated: PairRating, rating: MeshRating) -> Iterator[str]:
    """The warnings on one rated mesh."""
    mesh = rated.mesh
    pair = f"the {mesh.pinion.name} and {mesh.wheel.name}"
    if mesh.contact_ratio < 1:
        yield f"The contact ratio of {pair} is below 1, where the rating does not hold."
    if mesh.contact_ratio > 2:
        yield f"The contact ratio of {pair} is above 2. The rating takes no credit for a third tooth."
    if mesh.face_width > WIDEST_FACE * mesh.small_diameter and not rating.load_distribution_factor:
        yield (
            f"The face of {pair} is over twice the smaller one's diameter, beyond the formula for the load's "
            "distribution. Give rating.load_distribution_factor."
        )
    if not all(member.material.gear_plastic for member in mesh.members):
        yield from (
            _iso_warnings(rated, rating) if isinstance(rated, IsoRating) else _agma_warnings(rated, rating)
        )
    yield from sliding_warnings(rated, rating)
    for member in mesh.members:
        yield from _member_warnings(mesh, member, rating)


def sliding_warnings(rated: PairRating, settings: OiledService) -> Iterator[str]:
    """Where scuffing is not rated although it could occur, or is rated beyond its method's range."""
    speed, families = rated.pitch_line_speed, {member.material.family for member in rated.mesh.members}
    if not rated.scuffing and "plastic" not in families and speed > SCUFFING_SPEEDS[0]:
        yield f"Scuffing is rated for iron and steel only. At {speed:.3g} m/s these flanks may scuff."
    if rated.scuffing and rated.scuffing.least <= rated.scuffing.value < settings.min_scuffing_safety:
        yield (
            f"The safety against scuffing is only {rated.scuffing.value:.2f}. It passes since the method "
            f"holds from {SCUFFING_SPEEDS[0]} m/s up, and slower flanks rather wear. Tip relief helps."
        )
    if rated.scuffing and speed > SCUFFING_SPEEDS[1]:
        yield (
            f"The pitch line runs at {speed:.3g} m/s, and the friction behind scuffing and loss is known up "
            f"to {SCUFFING_SPEEDS[1]} m/s. Such teeth need jets of oil, and their windage is not counted."
        )
    if rated.scuffing and not GRADES[0] <= settings.oil_viscosity <= GRADES[-1]:
        yield f"Oils are known from grade {GRADES[0]} to {GRADES[-1]}, and rating.oil_viscosity lies outside."


def _agma_warnings(rated: PairRating, rating: MeshRating) -> Iterator[str]:
    if not rating.dynamic_factor:
        yield from speed_warnings(rated.pitch_line_speed, rating.quality)
    if rating.quality == 12 and not rating.dynamic_factor:
        yield "Qv 12 is rated with a dynamic factor of 1. AGMA 2001 suggests 1.02 to 1.11 for such gears."
    if rated.mesh.helix_angle > 50:
        yield "The helix angle is above the 50° that AGMA 2001 covers."


def _iso_warnings(rated: IsoRating, rating: MeshRating) -> Iterator[str]:
    mesh, line_load, resonance = rated.mesh, rated.line_load, rated.resonance_ratio
    if not 15 <= mesh.pressure_angle <= 25 or mesh.helix_angle > 30:
        yield "ISO 6336 is proven only for pressure angles of 15° to 25° and helix angles up to 30°."
    # A tooth is thicker than π/2 modules by 2·tan α for each unit of shift.
    thickening = sum(member.tooth.thickness - math.pi / 2 for member in mesh.members)
    if not -0.6 <= thickening / (2 * math.tan(mesh.normal_angle)) <= 2:
        yield "ISO 6336's formula for the teeth's stiffness holds for shifts that sum to −0.5 to 2."
    if subcritical_limit(line_load) < resonance < 1.5:
        yield f"The teeth mesh near resonance, at {resonance:.2f} of their natural frequency."
    if line_load < LEAST_LINE_LOAD:
        yield (
            f"The teeth carry {line_load:.3g} N/mm. Below {LEAST_LINE_LOAD:g}, ISO 6336 takes its "
            "dynamic and face load factors at that load, and lightly loaded teeth may rattle."
        )
    if rating.pinion_offset and not (rating.load_distribution_factor or rating.shaft_misalignment):
        yield "KHβ is for a pinion midway between its bearings. Give rating.shaft_misalignment."
    plain = not any(member.tip_relief or member.crowning for member in mesh.members)
    if rating.edition == 2019 and mesh.helix and plain:
        yield (
            "ISO 6336-2:2019 raises the contact stress of helical teeth by up to 10 % if their flanks are "
            'not modified, which is left out here. Give both gears tip_relief = "auto".'
        )


def _plastic_warnings(mesh: Mesh, member: Member, rating: MeshRating) -> Iterator[str]:
    name, pom = member.name, member.material.gear_plastic == "POM"
    running = {"grease": "greased", "oil": "in oil", "dry": "dry"}[rating.lubrication]
    yield (
        f"The {name} is rated by VDI 2736, {running} at {plastics.surroundings(rating):.3g} °C, as moulded "
        "or machined." + " That has no curve for POM's flanks, so PA66's stands in." * pom
    )
    if not rating.wear_coefficient and not (pom and rating.lubrication == "dry"):
        yield f"The {name}'s wear is not checked: VDI 2736 has it for dry POM. Give rating.wear_coefficient."
    elif not rating.wear_coefficient and mesh.mate(member).material.family != "steel":
        yield f"The {name}'s wear is that against smooth steel. With another mate it may be far more."
    if member.cycles > plastics.CYCLES[1]:
        yield f"The {name} sees {member.cycles:.1e} load cycles, and VDI 2736's curves are extended past 1e8."
    if mesh.face_width > plastics.WIDEST * mesh.module:
        yield f"VDI 2736 ends at faces of {plastics.WIDEST:g} modules, so the {name}'s load is uneven."


def _member_warnings(mesh: Mesh, member: Member, rating: MeshRating) -> Iterator[str]:
    material, name = member.material, member.name
    if material.gear_plastic:
        yield from _plastic_warnings(mesh, member, rating)
    elif material.family == "plastic":
        yield (
            f"The {name} is {material.name}, for which VDI 2736 has no data. Its rating is a cautious "
            f"estimate for greased teeth below {_WARM_PLASTIC} °C, without heat, wear or creep. "
            "Test it under load."
        )
        if rating.lubrication == "dry":
            yield f"The {name} runs dry, and may wear or melt long before its estimate is reached. Grease it."
        if rating.temperature is not None and rating.temperature > _WARM_PLASTIC:
            yield f"At {rating.temperature:g} °C the {name} is weaker than rated. Give its hot strengths."
    elif material.family == "aluminium":
        yield f"No standard rates aluminium teeth. The {name}'s rating is a cautious estimate."
    elif rating.method == "iso" and not (material.iso_bending_strength and material.iso_contact_strength):
        yield (
            f"The {name}'s material has no limits to ISO 6336-5, so its AGMA strengths stand in. "
            "Give iso_bending_strength and iso_contact_strength."
        )
    elif rating.method == "agma" and material.family != "steel":
        yield f"AGMA 2001 has life curves for steel only. The {name} takes the lowest of them."
    if member.tooth.teeth < 0:
        yield f"The {name}'s internal teeth are rated in bending as a rack's, whose roots are thinner."
    thin = member.tooth.teeth < 0 and rating.method == "iso" and member.rim < 1.75 * mesh.module
    if thin or backup_ratio(mesh, member) < LEAST_BACKUP:
        yield f"The {name}'s rim is only {member.rim:.3g} mm thick, too thin for the rim factor to hold."
    if member.cycles > LAST_CYCLES and not material.gear_plastic:
        yield f"The {name} sees {member.cycles:.1e} load cycles. The life curves are extended past 1e10."
