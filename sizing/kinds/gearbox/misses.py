"""What is told of a duty that no train meets: the nearest miss, and a change that was tried and cures it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.duty import duty_load
from gearwright.sizing.core.results import Findings, Sized
from gearwright.sizing.core.selection import shortfall
from gearwright.sizing.drivetrain.demands import duty_at
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.given import TEETH

_AS_NEAR = 0.02  # of shortfall, within which the train with the fewest failing checks is the nearest
_WEAK = -0.25  # a margin
_HELD_IN_A_GEARBOX = ("envelope", "center_distance")
_HELD_IN_A_STAGE = ("center_distance", "module", "diametral_pitch", "face_width")
_HELD_IN_A_SHAFT = ("bearing", "second_bearing", "end_diameter", "end_length", "bore")
_HELD_IN_A_HOUSING = ("wall", "screw", "cooling")
_LIGHTER = (0.5, 0.15)
_MOST_CHANGES = 3

Table = TypeVar("Table", bound=Section)
Record = TypeVar("Record")


def nearest_miss(misses: Sequence[Sized[Record]], cure: str = "") -> Sized[Record]:
    """The one that lacks least, with a warning that names what binds, and the `cure` if there is one."""
    misses = [sized for sized in misses if sized.record] or misses
    least = min(shortfall(sized.findings) for sized in misses)
    near = (sized for sized in misses if shortfall(sized.findings) <= least + _AS_NEAR)
    missed = min(near, key=lambda sized: sum(not check.ok for check in sized.findings.checks))
    # Teeth that are far too weak are the cause of whatever else fails round them.
    worst = min(missed.findings.checks, key=lambda c: (c.code not in TEETH or c.margin > _WEAK, c.margin))
    warning = (
        f"No train meets the duty. This one came nearest: {worst.name} is {worst.value:.4g} "
        f"against {worst.limit:.4g}. {cure}"
    )
    found = Findings({"search.passing": 0}, warnings=(warning.strip(),))
    return replace(missed, findings=missed.findings + found)


def tried_cure(
    design: GearboxDesign, passes: Callable[[GearboxDesign], bool], closed: GearboxDesign | None
) -> str:
    """The first of a few changes with which the design `passes`, in words; empty if none does.

    `closed` is the design without its user's open frame, if leaving that out gives it a closed housing.
    """
    changes = _changes(design, closed)
    return next((f"A train passes {words}." for words, eased in changes if passes(eased)), "")


def _changes(design: GearboxDesign, closed: GearboxDesign | None) -> Iterator[tuple[str, GearboxDesign]]:
    """Ever more of what it holds is left to be sized, and then its load is lightened."""
    load = duty_load(design.duty)
    lighter = (
        (
            f"with {share:.0%} of the torque, {share * load.torque:.3g} N·m at the input",
            design.model_copy(update={"duty": duty_at(design.duty, share * load.torque, load.speed)}),
        )
        for share in _LIGHTER
    )
    housed = [("in a closed housing, without housing.style", closed)] if closed else []
    return islice((*_freed(design), *housed, *lighter), _MOST_CHANGES)


def _freed(design: GearboxDesign) -> Iterator[tuple[str, GearboxDesign]]:
    names: list[str] = []

    def without(table: Table, keys: Sequence[str], at: str = "") -> Table:
        held = [key for key in keys if getattr(table, key, None)]
        names.extend(at + key for key in held)
        return table.model_copy(update=dict.fromkeys(held))

    stages = [
        without(each, _HELD_IN_A_STAGE[:1], f"stages.{n}.") for n, each in enumerate(design.stages or (), 1)
    ]
    freed = without(design, _HELD_IN_A_GEARBOX).model_copy(update={"stages": tuple(stages) or None})
    if count := len(names):
        yield f"without {', '.join(names)}", freed
    stages = [without(each, _HELD_IN_A_STAGE[1:], f"stages.{n}.") for n, each in enumerate(stages, 1)]
    shafts = [
        without(each, _HELD_IN_A_SHAFT, f"shafts.{n}.") for n, each in enumerate(design.shafts or (), 1)
    ]
    tables: dict[str, object] = {"stages": tuple(stages) or None, "shafts": tuple(shafts) or None}
    tables["housing"] = without(design.housing, _HELD_IN_A_HOUSING, "housing.")
    freed = without(freed, ("gear_material",)).model_copy(update=tables)
    if len(names) > count:
        yield f"without {', '.join(names)}", freed
