"""What the search for a train learns from one that was laid out and failed."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median

from gearwright.sizing.core.results import Check, Findings, Sized
from gearwright.sizing.drivetrain.estimates import Aim, box_of
from gearwright.sizing.drivetrain.stage_type import Alignment
from gearwright.sizing.kinds.gearbox.clearances import ShaftGap
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.given import ENVELOPE, TEETH, Record, alignments_in, units_in
from gearwright.sizing.kinds.gearbox.search import Plan
from gearwright.sizing.kinds.gearbox.train_rating import StageCheck, size_train
from gearwright.sizing.parts.stock import PLATES
from gearwright.sizing.search.space import USUAL
from gearwright.sizing.stages.table import STAGE_TYPES

_TEETH = (*TEETH, "gear.scuffing")
# The power of a safety's lack by which a face is widened. A wider face is loaded less evenly.
_WIDENING, _MOST_WIDENING = {"gear.bending": 1.6, "gear.pitting": 3.2}, 1.3
_MOST_WIDENINGS = 3
_RESERVE = {"gear.bending": 1.012, "gear.pitting": 1.006}  # since new shafts will bend a little otherwise
_LONGER_SPAN = 1.03  # times the bending, under wider gears
_HOPELESS = 3.0  # times the envelope's volume; other gears and a flush housing gain half at most
_FAR_TOO_DEEP = 1.25  # times the thickest plate; other gears make shells a tenth or so shallower
_KEYS = ("key.shear", "key.pressure")
_INNER = ("bearing.life", "bearing.speed", "bush.pv")
_MORE_BENDING = 1.1  # The next train's shafts are not quite the same.
_STUCK = 3  # trains that must fail one check alike
_BEYOND_SCATTER = 3.0  # times its lead over the middle one, by which the best of them still misses
_NO_TEETH = 0.5  # the shortfall of a plan whose gears are far too weak before any shaft bends
_GENTLE_HELIX = 10.0  # degrees
_THICKENED = 1.5  # times min_wall
_ROOMS = (1.15, 1.35, 1.6, 2.0)  # times the shafts' rough diameters


def learnt(aim: Aim, plan: Plan, sized: Sized[Record]) -> Aim:
    """The aim that expects the shafts of as many stages to be as thick as this plan's, and to bend so."""
    found = {
        (len(plan.choices), number): (_MORE_BENDING * angle, offset)
        for number, (angle, offset) in alignments_in(sized.record).items()
    }
    shoulders = {
        (len(plan.choices), mount.stage): max(
            [shaft.bearing.shaft_shoulder, *(gear.seat.collar or 0.0 for gear in shaft.gears)]
        )
        for unit in units_in(sized.record)
        for shaft in unit.shafts
        for mount in shaft.mounts
        if mount.place == 0
    }
    return replace(aim, alignments={**aim.alignments, **found}, shoulders={**aim.shoulders, **shoulders})


def confined(aim: Aim, plan: Plan, sized: Sized[Record]) -> Aim:
    """The aim that keeps within the envelope, by how a plan's rough box compares with its housing."""
    checks = zip(
        sorted(box_of(plan.bulks)), (c for c in sized.findings.checks if c.code == ENVELOPE), strict=True
    )
    return replace(
        aim, sides=tuple(float(max(side + 0.995 * check.limit - check.value, 1)) for side, check in checks)
    )


def corrected(aim: Aim, plan: Plan, sized: Sized[Record]) -> Aim | None:
    """The aim that mends a plan whose shafts are too close or bend, or that outgrows the aim's sides."""
    failing = [check for check in sized.findings.checks if not check.ok and check.code not in _KEYS]
    sides = aim.sides
    if sides and any(check.code == ENVELOPE for check in failing):
        sides = tuple(map(min, sides, confined(aim, plan, sized).sides or ()))
    distances = dict(aim.distances)
    for gap in (check for check in failing if isinstance(check, ShaftGap)):
        for choice in plan.choices:
            if choice.bulk and choice.bulk.parallel and gap.shafts <= {*choice.link.shafts}:
                # In a line of meshes, each has only its share of the whole distance.
                wider = float(choice.bulk.distance) + (gap.limit - gap.value) * (len(choice.link.shafts) - 1)
                key = len(plan.choices), choice.link.number
                distances[key] = max(distances.get(key, 0), wider)
    alignments = dict(aim.alignments)
    if any(check.code in _TEETH for check in failing):
        for key, own in learnt(aim, plan, sized).alignments.items():
            if own[0] > _MORE_BENDING * alignments.get(key, (0, 0))[0]:
                alignments[key] = own
    mended = replace(aim, sides=sides, distances=distances, alignments=alignments)
    return replace(mended, shoulders=learnt(aim, plan, sized).shoulders) if mended != aim else None


def widened(plan: Plan, sized: Sized[Record]) -> Plan | None:
    """The same teeth on wider faces, if nothing else fails and they lack little. Held widths stay.

    The faces are tried on the old shafts, which takes far less time than to lay out new ones. Where those
    bend too much for a wider face to help, there is none.
    """
    wider = (
        None
        if all(c.ok or c.code == ENVELOPE for c in sized.findings.checks)
        else _wider(plan, sized.findings)
    )
    bent = {n: Alignment(_LONGER_SPAN * a, offset) for n, (a, offset) in alignments_in(sized.record).items()}
    assert isinstance(sized.resolved, GearboxDesign)
    for _ in range(_MOST_WIDENINGS):
        if not (wider and bent):
            return wider
        rated = size_train(sized.resolved.model_copy(update=wider.sizes), {}, bent).findings(bent)
        if not any(map(_is_narrow, rated.checks)):
            return wider
        wider = _wider(wider, rated)
    return None


def _is_narrow(check: Check) -> bool:
    return check.code in _WIDENING and check.value < _RESERVE[check.code] * check.limit


def _wider(plan: Plan, findings: Findings) -> Plan | None:
    failing = [
        check for check in findings.checks if _is_narrow(check) or not (check.ok or check.code == ENVELOPE)
    ]
    factors: dict[int, float] = {}
    for check in failing:
        if not isinstance(check, StageCheck) or check.code not in _WIDENING or check.value <= 0:
            return None
        lack = _RESERVE[check.code] * check.limit / check.value
        factors[check.stage] = max(factors.get(check.stage, 1), lack ** _WIDENING[check.code])
    choices, given = list(plan.choices), plan.design.stages or ()
    weak = {check.stage for check in failing if isinstance(check, StageCheck) and not check.ok}
    for number, factor in factors.items():
        choice = choices[number - 1]
        width: float | None = getattr(choice.keys, "face_width", None)
        wider, bulk = float(math.ceil(factor * (width or 0))), choice.bulk
        free = width and not getattr(given[number - 1], "face_width", None) and factor <= _MOST_WIDENING
        if (
            free
            and bulk
            and bulk.parallel
            and wider <= USUAL.aspect * min(bulk.driver.pitch, bulk.driven.pitch)
        ):
            keys = choice.keys.model_copy(update={"face_width": wider})
            choices[number - 1] = replace(choice, keys=keys, bulk=replace(bulk, width=wider))
        elif number in weak:
            return None
    return replace(plan, choices=tuple(choices)) if factors else None


def beyond_mending(misses: Iterable[Sized[Record]]) -> bool:
    """Whether two trains fail in the same keys and nothing else. The duty loads those, whatever the gears.

    Or whether two fail in the same bearing within a stage, whose own search has tried every size.
    """
    faults = [[check for check in sized.findings.checks if not check.ok] for sized in misses]
    inner = [c.name for checks in faults for c in checks if isinstance(c, StageCheck) and c.code in _INNER]
    keys = [tuple(c.name for c in checks) for checks in faults if all(c.code in _KEYS for c in checks)]
    return len(set(keys)) < len(keys) or len(set(inner)) < len(inner)


def stuck_on(misses: Sequence[Sized[Record]]) -> bool:
    """Whether several trains all fail one check, by far more than they differ in it.

    The teeth, the room and the envelope do not count, since the search has its own ways to mend those.
    """
    if len(misses) < _STUCK:
        return False
    lacks: dict[str, list[float]] = {}
    for check in (check for sized in misses for check in sized.findings.checks if _is_given_fault(check)):
        lacks.setdefault(check.name, []).append(-check.margin)
    return any(
        len(each) >= len(misses) and min(each) > _BEYOND_SCATTER * (median(each) - min(each))
        for each in lacks.values()
    )


def _is_given_fault(check: Check) -> bool:
    return not (check.ok or check.prevents_build or check.code in (*_TEETH, ENVELOPE))


def has_no_teeth(plan: Plan, sized: Sized[Record]) -> bool:
    """Whether the best gears that the held sizes allow are far too weak, as their layout confirms."""
    weak = any(check.code in TEETH and not check.ok for check in sized.findings.checks)
    return weak and plan.shortfall > _NO_TEETH


def with_less_thrust(design: GearboxDesign, sized: Sized[Record]) -> GearboxDesign | None:
    """The design with a gentler helix wherever that is left out, if shells were thickened or given up."""
    assert isinstance(sized.resolved, GearboxDesign)
    housing, stages = sized.resolved.housing, design.stages or ()
    gentler = tuple(
        keys.model_copy(update={"helix_angle": _GENTLE_HELIX})
        if getattr(STAGE_TYPES[keys.type], "helical", None) and getattr(keys, "helix_angle", None) is None
        else keys
        for keys in stages
    )
    thick = housing.style == "contoured" and (housing.wall or 0) >= _THICKENED * housing.min_wall
    thick = thick or any(unit.outgrown_plate for unit in units_in(sized.record))
    return design.model_copy(update={"stages": gentler}) if thick and gentler != stages else None


def without_shells(design: GearboxDesign, sized: Sized[Record]) -> GearboxDesign:
    """The design in the style of housing that a train took, if no train like it will fit contoured shells."""
    units = units_in(sized.record)
    if len(units) != 1 or units[0].outgrown_plate < _FAR_TOO_DEEP * PLATES[-1]:
        return design
    return design.model_copy(
        update={"housing": design.housing.model_copy(update={"style": units[0].layout.style})}
    )


def far_too_large(sized: Sized[Record]) -> bool:
    """Whether no train for its duty will come within its envelope."""
    return math.prod(c.value / c.limit for c in sized.findings.checks if c.code == ENVELOPE) > _HOPELESS


def roomier(aim: Aim) -> Aim | None:
    """The aim with more room for every shaft; None once it has had the most."""
    return next((replace(aim, room=room) for room in _ROOMS if room > aim.room), None)
