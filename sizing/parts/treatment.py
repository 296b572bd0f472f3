"""A part's heat treatment, which follows from its steel and its surfaces; and its shape before that."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate, pairwise
from string import ascii_letters
from typing import Literal, Protocol, Self, cast, runtime_checkable

import numpy as np

from gearwright.sizing.core.materials import Material
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.blanks import Coned, Threaded
from gearwright.sizing.parts.case_depth import deepest_case, depth_limits, needed_depth
from gearwright.sizing.parts.data_rows import DataRow, Flanks
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.outlines import Outlined
from gearwright.sizing.parts.shapes import Shape, Step, Teeth

Method = Literal["through", "induction", "nitrided", "carburised"]

HARDEST_CUT = 380  # HB of a bar that is still turned and milled as it is bought
_LEAST_CARBON = 0.3  # per cent, for a steel to harden with no more added
_LAND_HARDNESS, _LAND_DEPTH = "45 HRC at least", 0.3  # under a seal's lip, by DIN 3760
_PLAIN_DEPTHS = {"carburised": 0.5, "induction": 1.0, "nitrided": 0.2}  # mm, where there are no teeth
_COARSEST_GROUND = 8  # ISO 1328 grade: a quench spoils cut teeth by about two grades
_SMOOTHEST_CUT = 4.0  # Rz in µm
_SOFT_PLAY = 0.05  # mm of extra stock that a diameter may have
_SHOULDER_STOCK = 0.1
CLEANED = 0.02  # mm at most, off a hub's face when its bore is ground
_ROCKWELL = ((371, 40), (421, 45), (481, 50), (560, 55), (654, 60), (739, 65))  # ASTM E140, from memory
_SHOULDERED = ("bearing seat", "journal", "hub seat")
_WEARING = {"seal land": "seal lands", "journal": "journals"}
_VERBS = {
    "through": "hardened and tempered",
    "induction": "induction hardened",
    "nitrided": "gas nitrided",
    "carburised": "carburised",
}


@runtime_checkable
class Grindable(Protocol):
    """Teeth that can be cut thick, and ground to size."""

    module: float

    def with_stock(self, stock: float) -> Self:
        """The same teeth with that many mm more on each flank, along its normal."""


@dataclass(frozen=True)
class Treatment:
    """What a heat treater is asked for. Lengths are mm, and hardnesses are as a sheet states them.

    `depth` is the least and the most of the case on the finished part; None if it is hardened through.
    `needed_depth` is what the teeth ask for, which is more than the least only if they are too small for it.
    If there are `zones`, they alone are hardened; otherwise all is but the `masked` faces.
    `seat_stock` is the most that is ground off a side of any seat afterwards, and `flank_stock` off a flank.
    The shoulders that stop what sits on those seats lose `shoulder_stock`.
    """

    method: Method
    hardness: str
    core_hardness: str = ""
    depth: tuple[float, float] | None = None
    needed_depth: float = 0.0
    zones: tuple[str, ...] = ()
    masked: tuple[str, ...] = ()
    seat_stock: float = 0.0
    flank_stock: float = 0.0
    shoulder_stock: float = 0.0

    @property
    def ground(self) -> bool:
        """Whether anything is ground after it."""
        return bool(self.seat_stock or self.flank_stock)

    @property
    def too_shallow(self) -> bool:
        """Whether the deepest case that the teeth can take is less than their stress asks for."""
        return self.depth is not None and self.depth[0] < self.needed_depth - 1e-6

    @property
    def depth_before_grinding(self) -> tuple[float, float] | None:
        """As the heat treater measures it: on the teeth, if it has ground ones."""
        stock = self.flank_stock if self.needed_depth else self.seat_stock
        return self.depth and (round(self.depth[0] + stock, 3), round(self.depth[1] + stock, 3))

    @property
    def case(self) -> str:
        """Its depth in words."""
        return f"case {self.depth[0]:g} to {self.depth[1]:g} mm" if self.depth else ""

    def __str__(self) -> str:
        where = f"{' and '.join(self.zones)} " if self.zones else ""
        return f"{where}{_VERBS[self.method]} to {self.hardness}" + f", {self.case}" * bool(self.depth)


def treatment_of(shape: Shape, material: Material) -> Treatment | None:
    """None for a part that is used as it is cut from its stock."""
    if material.family != "steel":
        return None
    roles = {step.role for step in _steps(shape)}
    if material.surface_hardened:
        treatment = _case(shape, material, roles)
    elif (material.hardness or 0) > HARDEST_CUT:
        treatment = Treatment("through", _through_hardness(material.hardness or 0))
    elif "seal land" in roles:
        method: Method = "carburised" if (material.carbon or _LEAST_CARBON) < _LEAST_CARBON else "induction"
        depth = _LAND_DEPTH, 0.6 if method == "carburised" else 1.5
        treatment = Treatment(method, _LAND_HARDNESS, depth=depth, zones=(_WEARING["seal land"],))
    else:
        return None
    if treatment.method == "nitrided":  # It is not quenched, and its case is too thin to grind.
        return treatment
    quenched = material.surface_hardened or treatment.method == "through"
    flanks = [_flank_stock(each) for each in _gears(shape) if quenched and _needs_grinding(each)]
    seats = [seat_stock(step) for step in _steps(shape)]
    return replace(
        treatment,
        seat_stock=max(seats, default=0.0),
        flank_stock=max(flanks, default=0.0),
        shoulder_stock=_SHOULDER_STOCK * bool(_ground_shoulders(shape)),
    )


def _through_hardness(least: float) -> str:
    """From that many HB to a tenth more. Steel so hard is tested by Rockwell's cone."""
    brinell, rockwell = np.array(_ROCKWELL, dtype=float).T
    low, high = np.interp((least, 1.1 * least), brinell, rockwell)
    return f"{least:g} to {1.1 * least:.0f} HB (about {low:.0f}–{high:.0f} HRC)"


def _ground_shoulders(shape: Shape) -> dict[float, int]:
    """The height of each shoulder beside a ground seat, and the way along Z that it faces.

    One that has clutch teeth on it is out of the wheel's reach.
    """
    found = {}
    for turned in (each for each in shape if isinstance(each, shapes.Turned)):
        heights = accumulate(step.length for step in turned.steps)
        for (lower, upper), height in zip(pairwise(turned.steps), heights, strict=False):
            rise = (upper.diameter - (lower.end_diameter or lower.diameter)) / 2
            seat, collar, way = (lower, upper, -1) if rise > 0 else (upper, lower, 1)
            if (
                seat.role in _SHOULDERED
                and seat_stock(seat)
                and abs(rise) > seat.fillet + collar.chamfer + 0.2
            ):
                found[round(turned.start + height, 4)] = way
    toothed = {round(each.base, 4) for each in shape if isinstance(each, shapes.DogTeeth)}
    return {height: way for height, way in found.items() if height not in toothed}


def soft_height(shape: Shape, treatment: Treatment, height: float) -> float:
    """Where a face of the finished shape lies before it is ground."""
    return round(height + treatment.shoulder_stock * _ground_shoulders(shape).get(round(height, 4), 0), 9)


def with_cleaning(size: LinkedSize, shape: Shape, treatment: Treatment) -> LinkedSize:
    """A soft length over a hub, whose faces are only cleaned, keeps that much above its least."""
    hub = not any(
        seat_stock(step) for each in shape if isinstance(each, shapes.Turned) for step in each.steps
    )
    if not (hub and treatment.seat_stock and size.limits and size.kind == "length"):
        return size
    bores = (sum(step.length for step in each.steps) for each in shape if isinstance(each, shapes.Bore))
    low, high = size.limits
    over = size.nominal >= max(bores, default=math.inf) - 1e-6
    return replace(size, limits=(round(min(low + 2 * CLEANED, (low + high) / 2), 4), high)) if over else size


def _case(shape: Shape, material: Material, roles: set[shapes.Role]) -> Treatment:
    method = cast(Method, material.hardening)
    needed, deepest, gears = 0.0, math.inf, _gears(shape)
    for teeth in gears:
        module, flanks = _module(teeth), flanks_of(teeth) or Flanks()
        needed = max(needed, needed_depth(method, module, flanks.contact_stress, flanks.relative_radius))
        deepest = min(deepest, deepest_case(method, module))
    plain = _PLAIN_DEPTHS[method]
    depth = depth_limits(needed, deepest) if gears else depth_limits(plain, 2 * plain)
    core = f"{material.hardness:g} HB at least" if material.hardness else ""
    treatment = Treatment(method, material.case_hardness, core, depth, needed)
    if method != "induction":
        splines = (each for each in shape if isinstance(each, Teeth) and each not in gears)
        masked = ["splines" for each in splines if deepest_case(method, _module(each)) < depth[1]]
        # Nothing is ground after nitriding, which would swell a seat by as much as its tolerance.
        fitted = (step for step in _steps(shape) if seat_stock(step) and step.role not in _WEARING)
        masked += ["fitted seats and bores"] * (method == "nitrided" and any(fitted))
        return replace(treatment, masked=tuple(dict.fromkeys((*_masked(shape), *masked))))
    zones = ["flanks and roots"] * bool(gears) + [name for role, name in _WEARING.items() if role in roles]
    zones += ["clutch teeth"] * any(isinstance(each, shapes.DogTeeth) for each in shape)
    return replace(treatment, zones=tuple(zones))


def _masked(shape: Shape) -> Iterator[str]:
    """The faces that a hard case would make brittle: sharp corners, and the thin wall round a bore."""
    for feature in shape:
        match feature:
            case shapes.Keyseat():
                yield "keyseats"
            case shapes.Keyway():
                yield "keyways"
            case shapes.Broached():
                yield "internal splines"
            case shapes.Bore((Step(diameter, length, role="free"),)) if length > 2 * diameter:
                yield "the bore (by plugs)"
            case shapes.Holes() if feature.thread:
                yield "threads"
    for step in _steps(shape):
        if step.thread:
            yield "threads"
        elif step.role == "groove":
            yield "grooves"


def _steps(shape: Shape) -> list[Step]:
    return [step for each in shape if isinstance(each, shapes.Turned | shapes.Bore) for step in each.steps]


def _gears(shape: Shape) -> list[Teeth]:
    """The teeth that roll under load. A spline's count only where there are no others."""
    teeth = [each for each in shape if isinstance(each, Teeth)]
    return [each for each in teeth if flanks_of(each) or isinstance(each.gear, Threaded)] or teeth


def _module(teeth: Teeth) -> float:
    gear = teeth.gear
    return gear.pitch_diameter / gear.teeth if isinstance(gear, Outlined) else cast(Grindable, gear).module


def flanks_of(teeth: Teeth) -> Flanks | None:
    """What the rating took of these teeth, if it says."""
    return next((row.flanks for row in teeth.mesh_data if row.flanks), None)


def _needs_grinding(teeth: Teeth) -> bool:
    if not isinstance(teeth.gear, Grindable):
        return False
    if teeth.roughness or isinstance(teeth.gear, Threaded):
        return True
    flanks = flanks_of(teeth)
    return bool(flanks and (flanks.grade <= _COARSEST_GROUND or flanks.roughness < _SMOOTHEST_CUT))


def _flank_stock(teeth: Teeth) -> float:
    """In mm on each flank: a rule of thumb that grows with the teeth and with the gear's distortion."""
    module = _module(teeth)
    return round(min(0.05 + 0.015 * module + teeth.gear.pitch_diameter / 5000, 0.08 * module), 2) or 0.01


def seat_stock(step: Step) -> float:
    """In mm on each side of a seat that is ground after a quench; 0 for a surface that is not."""
    grade = int(step.fit.lstrip(ascii_letters) or 99)
    if step.thread or step.end_diameter is not None or (grade > 7 and not step.roughness):
        return 0.0
    return 0.1 if step.diameter <= 18 else 0.15 if step.diameter <= 80 else 0.2


def flank_roughness(teeth: Teeth, material: Material) -> float | None:
    """The greatest Ra in µm of flanks that must be finer than they are cut. A worm's would file its wheel."""
    if teeth.roughness or not isinstance(teeth.gear, Threaded) or material.family != "steel":
        return teeth.roughness
    return 0.4 if material.surface_hardened else 0.8


def soft_shape(shape: Shape, treatment: Treatment) -> Shape:
    """The shape as it goes to be hardened, with the grinding stock on its seats, shoulders and flanks.

    The floor of a key's slot stays where it is.
    """

    def rough(step: Step, way: int) -> Step:
        if not (stock := seat_stock(step)):
            return step
        limits = (0.0, _SOFT_PLAY) if way > 0 else (-_SOFT_PLAY, 0.0)
        diameter = round(step.diameter + 2 * way * stock, 6)
        step = replace(step, undercut=step.undercut and round(step.undercut + stock, 6), stock=stock)
        return replace(step, diameter=diameter, fit="", roughness=None, diameter_limits=limits)

    def stock_at(diameter: float, height: float) -> float:
        for turned in (each for each in shape if isinstance(each, shapes.Turned)):
            tops = accumulate(step.length for step in turned.steps)
            for step, top in zip(turned.steps, tops, strict=True):
                if step.diameter == diameter and 0 <= turned.start + top - height <= step.length:
                    return seat_stock(step)
        return 0.0

    def soft(feature: shapes.Feature) -> shapes.Feature:
        match feature:
            case shapes.Turned():
                turned = feature.with_heights(partial(soft_height, shape, treatment))
                return replace(turned, steps=tuple(rough(step, 1) for step in turned.steps))
            case shapes.Bore(steps):
                return replace(feature, steps=tuple(rough(step, -1) for step in steps))
            case shapes.Keyseat(diameter, _, depth, start, length):
                stock = stock_at(diameter, start + length / 2)
                return replace(feature, shaft_diameter=diameter + 2 * stock, depth=round(depth + stock, 6))
            case shapes.Keyway(diameter, _, depth):
                stock = max(
                    (seat_stock(each) for each in _steps(shape) if each.diameter == diameter), default=0.0
                )
                return replace(feature, bore_diameter=diameter - 2 * stock, depth=round(depth + stock, 6))
            case Teeth(Grindable() as gear) if treatment.flank_stock and _needs_grinding(feature):
                thick = cast(shapes.Toothed, gear.with_stock(treatment.flank_stock))
                words = f"up to {treatment.flank_stock:g} on each flank, within the sizes above"
                hob = "; use a pre-grinding hob" * (not isinstance(gear, Threaded | Coned))
                return Teeth(thick, feature.start, (DataRow("Grinding stock", words + hob),))
        return feature

    return tuple(map(soft, shape))
