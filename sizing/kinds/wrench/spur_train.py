"""The sun and its planets, one on each nut's axis. Units: mm, N·m, kg."""

import math
from dataclasses import dataclass

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.materials import material
from gearwright.sizing.core.quantities import mm, pure
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.selection import room
from gearwright.sizing.elements.bearings.bushes import Bush
from gearwright.sizing.elements.gears.cylindrical.members import accuracy_grade, mesh_rows
from gearwright.sizing.elements.gears.cylindrical.mesh_checks import pair_findings
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.gears.cylindrical.rating import pair_mesh, rated_mesh_findings
from gearwright.sizing.elements.gears.rating.safeties import mesh_safeties
from gearwright.sizing.elements.gears.rating.settings import MemberFactors, MeshRating
from gearwright.sizing.kinds.wrench.design import WrenchDesign
from gearwright.sizing.kinds.wrench.elements import CLEARANCE
from gearwright.sizing.parts.data_rows import DataRow, DataRows, Flanks

MEMBERS = ("sun", "planet")
SUN_OVERHANG = 1.25  # beyond the planets' faces at each end, in the middle of their lift
LEAST_CLUTCH_WIDTH = 4.0  # radial, of the saw teeth on a planet's face
LEAST_SUN_ROOT = 22.0
SUN_SPEED = 2.0  # rpm; at a hand's speed the dynamic factor hardly depends on it
LARGER = "The nuts stand too close for their torque: lower it, or halve nuts.count and turn every other nut"


@dataclass(frozen=True)
class SpurTrain:
    """The rated train. `sun_torque` drives all the planets.

    `reserve` is how many times that torque the teeth bear without lasting damage. `flanks` has what the
    hardening of each member must give.
    """

    pair: CylindricalPair
    sun_torque: float
    reserve: float
    flanks: tuple[Flanks, ...]
    findings: Findings


def spur_room(design: WrenchDesign, pair: CylindricalPair, bush: Bush) -> Findings:
    """Whether the planets clear each other, and both gears are large enough for what they carry."""
    gap = design.nuts.spacing(pair.center_distance) - pair.wheel.tip_diameter
    planet = "root diameter that holds the spindle's bush and the limiter's teeth"
    sun = "root diameter that holds the central shaft's journal"
    return (
        room("between_planets", gap, CLEARANCE, "gap between the tips of neighbouring planets", LARGER)
        + room("planet_root", pair.wheel.root_diameter, least_planet_root(bush), planet, LARGER)
        + room("sun_root", pair.pinion.root_diameter, LEAST_SUN_ROOT, sun, LARGER)
    )


def least_planet_root(bush: Bush) -> float:
    """The root diameter that leaves room for saw teeth round the flange of the planet's bush."""
    return bush.flange_diameter + 2 * LEAST_CLUTCH_WIDTH + 2


def mesh_data(design: WrenchDesign, train: SpurTrain, member: int) -> DataRows:
    """The rows that tell the maker of the sun (0) or a planet (1) of its grade and its mate."""
    pair = train.pair
    mate = f"{MEMBERS[1 - member]}, {(pair.wheel, pair.pinion)[member].teeth} teeth"
    accuracy = DataRow("Accuracy", accuracy_grade(design.rating), flanks=train.flanks[member])
    return accuracy, *mesh_rows(mate, pair.center_distance, pair.backlash)


def mesh_efficiency(pair: CylindricalPair, friction: float) -> float:
    """1 − μ·π·(1/z₁ + 1/z₂)·(1 − ε + ε²/2): Ohlendorf's loss factor, with approach equal to recess."""
    overlap = pair.contact_ratio
    teeth = 1 / pair.pinion.teeth + 1 / pair.wheel.teeth
    return 1 - friction * math.pi * teeth * (1 - overlap + overlap**2 / 2)


def rate_spur_train(
    design: WrenchDesign, pair: CylindricalPair, bush: Bush, planet_torque: float
) -> SpurTrain:
    """Bending and contact with every planet delivering `planet_torque`."""
    count, efficiency = design.nuts.count, mesh_efficiency(pair, design.friction.gears)
    torque = planet_torque / pair.ratio / efficiency
    cycles = design.cycles * pair.ratio * count, design.cycles
    rims = math.inf, (pair.wheel.root_diameter - bush.outside_diameter) / 2
    mesh = pair_mesh(
        pair, MEMBERS, (material(design.sun.material), material(design.planet.material)), cycles, rims
    )
    load = Load(torque, SUN_SPEED, cycles[0], peak=1.0)
    rating = spur_rating(design)
    rated = mesh_safeties(mesh, load, rating)
    teeth = rated_mesh_findings(rated, rating)
    findings = pair_findings(pair, MEMBERS) + teeth + Findings({"efficiency": pure(efficiency)})
    error, method = (
        mm(abs(pair.center_distance - design.nuts.radius)),
        "distance of each socket from the nuts' pitch circle",
    )
    remedy = (
        "Leave out the profile shifts, or choose teeth whose centre distance is half of nuts.pitch_circle"
    )
    position = Check(
        "socket.position_error", error, 0.01, "max", method, remedy, code="layout.center_distance"
    )
    gears = rated.pinion, rated.wheel
    reserve = min(
        min(float(gear.peak_bending_safety), float(gear.peak_contact.value) ** 2)
        for gear in gears
        if gear.peak_contact
    )
    flanks = tuple(teeth.stressed(Flanks(rating.quality, rating.flank_roughness), name) for name in MEMBERS)
    report = Findings({position.name: error}, (position,)) + findings.under("spur", "stage")
    return SpurTrain(pair, count * torque, reserve, flanks, report)


def spur_rating(design: WrenchDesign) -> MeshRating:
    """The user's rating, with the factor for reversed bending scaled to the torque that reverses."""
    factor = 1 - 0.3 * design.nuts.reversal
    members = {}
    for name in MEMBERS:
        given = getattr(design.rating, name) or MemberFactors()
        members[name] = given.model_copy(
            update={"reversed_bending_factor": given.reversed_bending_factor or factor}
        )
    return design.rating.model_copy(update=members)
