"""The grooves and threads on a turned part's outside, and the surfaces that are ground. Lengths are mm."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearwright.sizing.core.materials import Material
from gearwright.sizing.parts.process.cuts import DOWN, UP, Cut, Fault, size_text, too_slender
from gearwright.sizing.parts.process.toothed import flank_cut
from gearwright.sizing.parts.shapes import Bore, Broached, DogTeeth, Shape, Step, Teeth, Turned
from gearwright.sizing.parts.treatment import CLEANED, Treatment, seat_stock

BLADE_DEPTH = 8  # widths of a grooving blade
WHEEL_CORNER = 0.2  # the least radius that a grinding wheel's corner keeps
CHUCKED = 4  # diameters, that a part may stand out of a grinder's chuck

_RUNNING = ("bearing seat", "journal", "seal land")


def groove_cuts(steps: Sequence[Step]) -> Iterator[Cut]:
    """Each step that lies below both its neighbours, and is deeper than a tenth of its width."""
    for before, step, after in zip(steps, steps[1:], steps[2:], strict=False):
        depth = (min(before.end_diameter or before.diameter, after.diameter) - step.diameter) / 2
        if depth > step.length / 10:
            what = f"groove Ø{size_text(step.diameter)} × {size_text(step.length)}"
            fault = too_slender(what, "grooving blade", depth, step.length, BLADE_DEPTH)
            yield Cut(what, "grooving blade", "round", (UP, DOWN), coaxial=True, fault=fault)


def thread_cuts(steps: Sequence[Step]) -> Iterator[Cut]:
    """Each thread on the outside."""
    for step in steps:
        if step.thread:
            yield Cut(step.thread, "threading tool", "round", (UP, DOWN), coaxial=True)


def ground_cuts(shape: Shape, material: Material, treatment: Treatment | None) -> dict[str, tuple[Cut, ...]]:
    """What is ground, by set-up: a steel shaft's fine seats, and whatever has stock for it after a quench."""
    if material.family != "steel":
        return {}
    hard = bool(treatment and treatment.seat_stock)
    outside, inside, flanks = [], [], []
    for feature in shape:
        if isinstance(feature, Turned):
            steps = feature.steps
            for number, step in enumerate(steps):
                if _is_fine(step) or (hard and seat_stock(step)):
                    outside.append(
                        _ground(step, [*steps[max(number - 1, 0) : number], *steps[number + 1 :][:1]])
                    )
        elif isinstance(feature, Bore) and hard:
            inside += [_ground(step, ()) for step in feature.steps if seat_stock(step)]
        elif isinstance(feature, Teeth) and (feature.roughness or (treatment and treatment.flank_stock)):
            flanks.append(flank_cut(shape, feature))
    held, fault = _holding(shape)
    outside[:1] = (replace(cut, fault=cut.fault or fault) for cut in outside[:1])
    stocked = treatment and treatment.shoulder_stock
    shoulders = ", and their shoulders" * bool(stocked)
    faces = "plain face" if any(isinstance(each, DogTeeth) for each in shape) else "faces"
    quenched = bool(treatment and treatment.method in ("carburised", "through") and not treatment.zones)
    splined = any(isinstance(each, Broached) for each in shape)
    face = Cut("face", "wheel", "round", (UP, DOWN), 2)
    setups = {
        f"grind the seats {held}{shoulders}": outside,
        "grind the bore"
        + f", and clean the hub's {faces} by {CLEANED:g} at most" * bool(not outside): inside,
        f"clean the hub's faces by {CLEANED:g} at most, on a splined mandrel": [face]
        * (quenched and splined and not inside),
        "grind the flanks": flanks,
    }
    return {first: tuple(cuts) for first, cuts in setups.items() if cuts}


def _holding(shape: Shape) -> tuple[str, Fault | None]:
    """How a part is held while its seats are ground."""
    bores = [each for each in shape if isinstance(each, Bore)]
    if len({each.direction for each in bores if each.steps[0].role == "centre hole"}) > 1:
        return "between centres", None
    if any(step.fit for each in bores for step in each.steps):
        return "on a mandrel", None
    steps = [step for each in shape if isinstance(each, Turned) for step in each.steps]
    length, diameter = sum(step.length for step in steps), max((step.diameter for step in steps), default=0)
    text = (
        f"a shaft {length:.0f} long is ground with no centre in each end: drill one, or open its bore at 60°"
    )
    return "in a chuck", Fault("access", text) if length > CHUCKED * diameter else None


def fit_grade(fit: str) -> int | None:
    """The IT grade of an ISO 286 class, if there is one.

    >>> fit_grade("k6"), fit_grade("H12"), fit_grade("")
    (6, 12, None)
    """
    digits = "".join(filter(str.isdigit, fit))
    return int(digits) if digits else None


def _is_fine(step: Step) -> bool:
    return step.role in _RUNNING and bool(step.roughness or (fit_grade(step.fit) or 18) <= 6)


def _ground(step: Step, neighbours: Sequence[Step]) -> Cut:
    what = f"Ø{size_text(step.diameter)} {step.fit}".strip()
    fault = None
    if step.fillet < WHEEL_CORNER and any(each.diameter > step.diameter + 1 for each in neighbours):
        text = f"{what} is ground into a sharp corner, where the wheel cannot run out: turn a relief there"
        fault = Fault("run_out", text)
    return Cut(what, "wheel", "round", (UP,), coaxial=True, fault=fault)
