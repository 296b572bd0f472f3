"""What a rating of gear teeth finds, for one pair or for arrays of candidates."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import reduce
from typing import Literal

import numpy as np

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.quantities import Quantity, kw, mpa, newton_metres, pure, rpm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.core.working import Working, formula
from gearwright.sizing.elements.gears.rating.mesh import Member, Mesh, Values
from gearwright.sizing.elements.gears.rating.settings import Service, application_factor
from gearwright.sizing.parts.data_rows import Flanks

# The code, the method and the remedy of each way of failing.
_MODES = {
    "bending": ("gear.bending", "root bending", "Use a larger module, a wider face or a stronger material"),
    "contact": ("gear.pitting", "pitting", "Use larger diameters, a wider face or harder flanks"),
    "heat": (
        "gear.heat",
        "the rise of temperature that root and flank bear, over theirs",
        "Use a wider face, more teeth, a metal mate, or grease or oil as rating.lubrication",
    ),
    "wear": (
        "gear.wear",
        "0.2 modules over the mean depth that wears off a flank",
        "Use a larger module or a wider face, or grease as rating.lubrication",
    ),
    "scuffing": (
        "gear.scuffing",
        "ISO/TS 6336-20, flash temperature at the highest running torque and speed",
        "Use more and finer teeth, a wider face, a lower rating.flank_roughness or a cooler oil",
    ),
}


class Worksheet(Working):
    """Hands out each factor, the user's if there is one, and keeps the figures and steps for the report.

    `keys_used` are the keys of `[rating]` that were looked up.
    """

    def __init__(self, service: Service) -> None:
        super().__init__()
        self.service = service
        self.keys_used: set[str] = set()
        self._figures: dict[tuple[str, str], tuple[type[Quantity], Values]] = {}

    def factor(
        self, key: str, computed: Values, member: Member | None = None, unit: type[Quantity] = pure
    ) -> Values:
        """The factor to use for the mesh, or for one member."""
        self.keys_used.add(key)
        table = getattr(self.service, member.name, None) if member else None
        given = getattr(table, key, None) or getattr(self.service, key, None)
        return self.note(key, unit, given or computed, member)

    def note(self, name: str, unit: type[Quantity], value: Values, member: Member | None = None) -> Values:
        """Keeps a value for the report, and returns it."""
        self._figures[member.name if member else "", name] = unit, value
        return value

    def forget(self, member: Member | None, but: tuple[str, ...] = ()) -> None:
        """Drops the figures and steps of one member, or of the mesh, which another method then rates."""
        subject = member.name if member else ""
        self.steps = tuple(step for step in self.steps if step.subject != subject)
        self._figures = {
            key: each for key, each in self._figures.items() if key[0] != subject or key[1] in but
        }

    def findings(self) -> Findings:
        """All that was kept, for a single pair."""
        values = {".".join(filter(None, key)): unit(value) for key, (unit, value) in self._figures.items()}
        return Findings(values, steps=self.steps)


@dataclass(frozen=True)
class MeshForce:
    """The force of a mesh on one gear, in N: along its pitch circle, towards its axis, and along its axis."""

    tangential: float
    radial: float
    axial: float


@dataclass(frozen=True)
class Stressing:
    """A root or a flank, in MPa: its stress in service, and what it bears for its life and at a rare peak."""

    stress: Values
    strength: Values
    static_strength: Values


@dataclass(frozen=True)
class Safety:
    """One gear held against one way of failing: the stress in MPa, the safety, and the least asked for.

    Scuffing is the whole mesh's, and its stress is the contact temperature in °C. Under heat it is the
    root's temperature, and under wear the depth in mm. `standard` is given where it is not the mesh's.
    """

    gear: str
    mode: Literal["bending", "contact", "scuffing", "heat", "wear"]
    at_peak: bool
    stress: Values
    value: Values
    least: Values
    standard: str = ""

    def named(self, ending: str = "safety") -> str:
        """The name in the report of this safety, or of its stress."""
        return f"{self.gear}.{'peak_' if self.at_peak else ''}{self.mode}_{ending}".lstrip(".")


@dataclass(frozen=True)
class GearRating:
    """One gear's safeties in fatigue, against any peak torque, and a plastic's `others`: heat and wear."""

    member: Member
    bending: Safety
    contact: Safety
    peak_bending: Safety | None = None
    peak_contact: Safety | None = None
    others: tuple[Safety, ...] = ()

    @property
    def safeties(self) -> list[Safety]:
        """All that it has. Those of POM and PA66 name their own standard."""
        every = filter(None, (self.bending, self.peak_bending, self.contact, self.peak_contact, *self.others))
        return [replace(each, standard="VDI 2736") if self.others else each for each in every]

    @property
    def bending_safety(self) -> Values:
        """Of the roots, in fatigue."""
        return self.bending.value

    @property
    def contact_safety(self) -> Values:
        """Of the flanks against pitting, on stress."""
        return self.contact.value

    @property
    def peak_bending_safety(self) -> Values:
        """Of the roots under the peak torque; infinite if the duty has none."""
        return self.peak_bending.value if self.peak_bending else np.inf


@dataclass(frozen=True)
class FaceLoad:
    """The mean load on the face in N/mm, with the factors up to Kv, which is `dynamic`.

    `tilt` is what the mismatch of the flanks adds at one end, and `overload` the product of all the factors.
    """

    line_load: Values
    dynamic: Values
    tilt: Values
    overload: Values


@dataclass(frozen=True)
class PairRating:
    """A mesh whose pinion carries `load`. The force in N and the speed in m/s are at the method's circle.

    `mesh` lacks any part of the tips that is relieved too far to touch, which `designed` has.
    `loss_share` is the part of the power that the teeth lose: Ohlendorf's `loss_factor` times the friction.
    """

    mesh: Mesh
    load: Load
    pinion: GearRating
    wheel: GearRating
    tangential_force: Values
    pitch_line_speed: Values
    worksheet: Worksheet
    face: FaceLoad
    _: KW_ONLY
    designed: Mesh | None = None
    loss_factor: Values = 0.0
    loss_share: Values = 0.0
    scuffing: Safety | None = None

    @property
    def safeties(self) -> list[Safety]:
        """The pinion's, the wheel's, and that against scuffing."""
        return [*self.pinion.safeties, *self.wheel.safeties, *filter(None, [self.scuffing])]

    @property
    def reserve(self) -> Values:
        """The least of the safeties, each over its limit: 1 or more passes."""
        return reduce(np.minimum, reserves(self.safeties).values())


@dataclass(frozen=True)
class RatedTeeth(Findings):
    """The report on a pair or stage, with its rated meshes and the efficiency of its teeth alone."""

    meshes: tuple[PairRating, ...] = field(default=(), compare=False, repr=False)
    efficiency: float = 1.0

    def stressed(self, flanks: Flanks, gear: str) -> Flanks:
        """The flanks of the member of that name, in the mesh that asks for the deepest case."""
        loads = [
            (float(own.contact.stress), float(rated.mesh.pitch_curvature_radius))
            for rated in self.meshes
            for own in (rated.pinion, rated.wheel)
            if own.member.name == gear
        ]
        stress, radius = max(loads, key=np.prod, default=(0.0, 0.0))
        return replace(flanks, contact_stress=stress, relative_radius=radius)


UNRATED = RatedTeeth()


def gear_rating(
    member: Member, root: Stressing, flank: Stressing, load: Load, sheet: Worksheet
) -> GearRating:
    """Each strength over its stress. A peak torque is taken to include all shock."""
    name, service = member.name, sheet.service
    sheet.note("allowable_bending_stress", mpa, root.strength, member)
    sheet.note("allowable_contact_stress", mpa, flank.strength, member)
    in_bending = sheet.of(bending_safety, name)(root.strength, root.stress)
    in_contact = sheet.of(contact_safety, name)(flank.strength, flank.stress)
    bending = Safety(name, "bending", False, root.stress, in_bending, service.min_bending_safety)
    contact = Safety(name, "contact", False, flank.stress, in_contact, service.min_contact_safety)
    if not load.peak:
        return GearRating(member, bending, contact)
    overload = load.peak / application_factor(service)

    def at_peak(safety: Safety, stress: Values, strength: Values) -> Safety:
        return Safety(name, safety.mode, True, stress, strength / stress, service.min_peak_safety)

    peak_bending = at_peak(bending, root.stress * overload, root.static_strength)
    peak_contact = at_peak(contact, flank.stress * overload**0.5, flank.static_strength)
    return GearRating(member, bending, contact, peak_bending, peak_contact)


@formula(pure, σ_FP=mpa, σ_F=mpa)
def bending_safety(allowable_bending_stress: Values, bending_stress: Values) -> Values:
    """The safety of a tooth's root.

        S_F = σ_FP/σ_F

    Units: MPa.
    Range: any stress above 0.
    Source: AGMA and ISO alike; Shigley's example 14-4.

    >>> print(f"{bending_safety(248.5, 44.24):.2f}")
    5.62
    """
    return allowable_bending_stress / bending_stress


@formula(pure, σ_HP=mpa, σ_H=mpa)
def contact_safety(allowable_contact_stress: Values, contact_stress: Values) -> Values:
    """The safety of a flank against pitting.

        S_H = σ_HP/σ_H

    Units: MPa.
    Range: it is on stress, and its square is the safety on load.
    Source: AGMA and ISO alike; Shigley's example 14-4.

    >>> print(f"{contact_safety(818.2, 485.1):.2f}")
    1.69
    """
    return allowable_contact_stress / contact_stress


def worst_safeties(ratings: Iterable[PairRating]) -> list[Safety]:
    """The safeties of several meshes. A gear that is in two has its higher stress and its lower safety."""
    worst: dict[tuple[str, str, bool], Safety] = {}
    for safety in (safety for rating in ratings for safety in rating.safeties):
        key = safety.gear, safety.mode, safety.at_peak
        if other := worst.get(key):
            stress, value = np.maximum(other.stress, safety.stress), np.minimum(other.value, safety.value)
            safety = replace(safety, stress=stress, value=value)
        worst[key] = safety
    return list(worst.values())


def reserves(safeties: Iterable[Safety]) -> dict[str, Values]:
    """Each safety over its limit, under the name by which a search reports the one that binds."""
    return {safety.named(): safety.value / safety.least for safety in safeties}


def safety_values(safeties: list[Safety]) -> Findings:
    """The stresses and safeties of a single pair or stage."""
    values = {"contact_stress": mpa(max(s.stress for s in safeties if s.mode == "contact" and not s.at_peak))}
    for safety in safeties:
        if safety.mode in ("bending", "contact"):
            values[safety.named("stress")] = mpa(safety.stress)
        values[safety.named()] = pure(safety.value)
    return Findings(values)


def loss_share(meshes: Iterable[PairRating], load: Load, planets: int = 1) -> Values:
    """The part of the power of `load`, at the input of a pair or stage, that its teeth lose."""
    return sum(planets * rated.load.power / load.power * rated.loss_share for rated in meshes)


def rated_teeth(findings: Findings, meshes: Sequence[PairRating], load: Load, planets: int = 1) -> RatedTeeth:
    """The report on a pair or stage, with the kW that its teeth lose at its nominal `load`."""
    factor = sum(planets * rated.load.power / load.power * rated.loss_factor for rated in meshes)
    lost = float(loss_share(meshes, load, planets))
    findings += Findings({"mesh_loss_factor": pure(factor), "mesh_loss": kw(lost * load.power)})
    return RatedTeeth(**vars(findings), meshes=tuple(meshes), efficiency=1 - lost)


def safety_checks(safeties: list[Safety], load: Load, standards: tuple[str, str]) -> Findings:
    """The checks of a single pair or stage, and its load. `standards` are those for bending and pitting."""
    checks = []
    for safety in safeties:
        code, method, remedy = _MODES[safety.mode]
        if safety.gear:
            method = f"{safety.standard or standards[safety.mode == 'contact']}, {method}"
            method += ", static strength" if safety.at_peak else ", Miner's rule" * (len(load.steps) > 1)
        rated = safety.named(), pure(safety.value), float(safety.least)
        checks.append(Check(*rated, "min", method, remedy, code=code, about=(("gear", safety.gear),)))
    return Findings(
        {"driver_torque": newton_metres(load.torque), "driver_speed": rpm(load.speed)}, tuple(checks)
    )
