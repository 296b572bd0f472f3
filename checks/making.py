"""Whether a machine's parts can be made by the tools that their routes state. It needs no solids."""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

import numpy as np

from gearwright.assemblies.machine import Machine
from gearwright.assemblies.order import consumables, filament, is_named
from gearwright.checks.pairing import none_of
from gearwright.sizing.core.design import Design
from gearwright.sizing.core.quantities import grams, mm, pure
from gearwright.sizing.core.results import Check, Findings, Value
from gearwright.sizing.housings.lifting import HEAVIEST_BY_HAND
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.cuts import FaultKind, size_text
from gearwright.sizing.parts.process.drilled import TAP_RUN_OUT, thread_depth
from gearwright.sizing.parts.process.route import is_printed
from gearwright.sizing.parts.shapes import Holes, Pocket, Teeth, Turned

_NAMED = 4  # faults or parts in one message
_HEAVY, _WASTEFUL = 25.0, 8.0  # kg of stock, and that over the mass of its part
_ON_AXIS = 0.1  # mm


def making_findings(machine: Machine) -> Findings:
    """One check for each kind of fault, over every part that is cut; and whether the whole can be lifted."""
    cut = [part for part in machine.parts.values() if not part.bought and part.route.process != "print"]
    faults = [(fault.kind, f"{part.name}: {fault.text}") for part in cut for fault in part.route.faults]
    faults += [("thread", text) for text in dict.fromkeys(_bottoming_screws(machine))]

    def check(kind: FaultKind, method: str, code: str) -> Check:
        texts = [text for found, text in faults if found == kind]
        remedy = f"In {_listed(texts, '. In ')}" if texts else "Change the part that is named here"
        return none_of(f"making.{kind}", texts, method, remedy, code=code)

    checks = (
        check("access", "faces that no tool can come at", code="making.access"),
        check("overhang", "cuts that are too deep for their drill, bar or end mill", code="making.overhang"),
        check("corner", "inside corners that are sharper than an end mill leaves", code="making.corner"),
        check("run_out", "cuts with no room for a hob, broach or wheel to run out", code="making.run_out"),
        check(
            "thread",
            f"threads and screws that end within {TAP_RUN_OUT} pitches of a drill's depth",
            code="making.thread",
        ),
    )
    return Findings(
        checks=checks if cut else (),
        warnings=(
            *_cut_warnings(cut),
            *_case_warnings(cut),
            *_stock_warnings(cut),
            *_lifting_warnings(machine),
        ),
    )


def process_findings(machine: Machine, design: Design) -> Findings:
    """The filament and the settings of what is printed, and where a part does not suit its process."""
    made = [part for part in machine.parts.values() if not part.bought]
    printed = [part for part in made if is_printed(part)]
    asked = [part for part in made if part.process == "laser"]
    flat = [part for part in asked if part.route.process == "laser"]
    texts = {
        "Printed, since they are of a filament, but drawn as machined, with fits, threads and overhangs: {}. "
        'Set process = "print" to have them designed for a printer.': [p for p in printed if not p.process],
        "Printed, but rated as the solid material that is named, which a print is not: {}. Name a filament, "
        "such as PETG, as the material.": [part for part in printed if not part.material.filament],
        "No insert has room in some threads of {}. Their holes have the tap drill's size: tap them, or let "
        "the screw form its thread, and tighten gently.": [p for p in printed if p.process and _is_tapped(p)],
        "Machined, as they are turned from bar: {}.": [
            part for part in made if not part.process and design.process in ("print", "laser")
        ],
        "Teeth are rated as if hobbed, and a beam's edge is rougher and tapered: {}. Leave a wider margin.": [
            part for part in flat if any(isinstance(each, Teeth) for each in part.shape)
        ],
        "Cut by laser, and then machined where a thread, a seat or a pocket needs it: {}.": [
            part for part in flat if any(each.station in ("mill", "broach") for each in part.route.setups)
        ],
    }
    warnings = [text.format(_names(parts)) for text, parts in texts.items() if parts]
    for pattern in design.processes or ():
        if not any(is_named(part, pattern) for part in made):
            warnings.append(
                f"No made part is named {pattern!r}, so its process is unused; a gear that is cut on a "
                f"shaft goes by the shaft's. They are {_names(made)}."
            )
    ordered = [*machine.parts, *(each.name for each in consumables(machine))]
    for pattern in design.cost.prices or ():
        if not any(fnmatchcase(name, pattern) for name in ordered):
            warnings.append(f"Nothing in bom.csv is named {pattern!r}, so its price is unused.")
    bulky = [part for part in asked if part not in flat]
    check = none_of(
        "laser.flat",
        bulky,
        "parts that are asked of a laser, but are not of one thickness with straight teeth",
        f"Make {_names(bulky) or 'each part'} flat, with no hub or helix, or give it its own process, "
        f'as in processes.{bulky[0].name if bulky else "pinion"} = "machine"',
        code="laser.flat",
    )
    return Findings(_print_values(machine, design), (check,) * bool(asked), tuple(warnings))


def _print_values(machine: Machine, design: Design) -> dict[str, Value]:
    printer, spools = design.printer, filament(machine)
    values: dict[str, Value] = {
        "print.filament": grams(round(sum(spools.values()), 1)),
        "print.nozzle": mm(printer.nozzle),
        "print.layer_height": mm(printer.layer),
        "print.perimeters": printer.perimeters,
        "print.infill": pure(1),
        "print.first_layer_chamfer": mm(round(printer.foot_chamfer[0], 6)),
    }
    return values if spools else {}


def _is_tapped(part: Part) -> bool:
    return any(isinstance(each, Holes) and each.thread for each in part.shape)


def _bottoming_screws(machine: Machine) -> Iterator[str]:
    """Screws whose ends lie in a blind hole, beyond its full thread."""
    tips = [
        (instance.part.name, instance.matrix @ (0.0, 0.0, feature.start, 1.0))
        for instance in machine.instances
        for feature in instance.part.shape[:1]
        if isinstance(feature, Turned) and feature.steps[0].thread
    ]
    for instance in machine.instances if tips else ():
        part = instance.part
        tapped = [each for each in part.shape if isinstance(each, Holes) and each.thread and not each.through]
        for holes in () if part.bought else tapped:
            own = (np.linalg.inv(instance.matrix) @ np.array([tip for _, tip in tips]).T)[:3].T
            offsets, direction = own[:, None] - np.array(holes.mouths), np.array(holes.direction)
            depths = offsets @ direction
            inside = np.linalg.norm(offsets - depths[..., None] * direction, axis=2) < _ON_AXIS
            beyond = inside & (depths > thread_depth(holes) + 1e-6) & (depths < holes.depth + holes.diameter)
            for screw, hole in zip(*np.nonzero(beyond), strict=True):
                yield (
                    f"{part.name}: {tips[screw][0]} enters by {size_text(depths[screw, hole])} mm, and a tap "
                    f"leaves {thread_depth(holes):g} of full thread: drill deeper, or use a shorter screw"
                )


def _cut_warnings(parts: Sequence[Part]) -> Iterator[str]:
    return (f"In {part.name}: {cut.caution}." for part in parts for cut in part.route.cuts if cut.caution)


def _stock_warnings(parts: Sequence[Part]) -> Iterator[str]:
    hogged = [
        part
        for part in parts
        if part.of_housing and part.route.stock.mass > max(_HEAVY, _WASTEFUL * part.mass)
    ]
    if hogged:
        stock, left = sum(part.route.stock.mass for part in hogged), sum(part.mass for part in hogged)
        plates = ' housing.style = "plates" takes less stock, but is heavier.'
        yield (
            f"It takes {stock:.0f} kg of stock to mill the {left:.1f} kg of {_names(hogged)}. For several "
            "machines, ask a foundry, and give its alloy as housing.material."
        ) + plates * any(map(_is_hollowed, hogged))


def _is_hollowed(part: Part) -> bool:
    """Whether a housing's cavity is milled out of it, as it is not from a plate."""
    return any(isinstance(each, Pocket) and each.houses for each in part.shape)


def _case_warnings(parts: Sequence[Part]) -> Iterator[str]:
    for part in parts:
        if (treatment := part.treatment) and treatment.depth and treatment.too_shallow:
            yield (
                f"In {part.name}: the teeth need a case of {treatment.needed_depth:.2f} mm, but take only "
                f"{treatment.depth[0]:g}, so their core may fail first. Use a larger module or a wider face."
            )


def _lifting_warnings(machine: Machine) -> Iterator[str]:
    housing = [part for part in machine.parts.values() if part.of_housing]
    if not housing or not machine.engagements:
        return
    mass = sum(instance.part.mass for instance in machine.instances if not instance.part.of_motor)
    eyes = (
        each for part in housing for each in part.shape if isinstance(each, Holes) and each.role == "lifting"
    )
    if mass > HEAVIEST_BY_HAND and not any(eyes):
        yield f"It weighs {mass:.0f} kg and has no lifting eye: sling it round the housing, never by a shaft."


def _names(parts: Sequence[Part]) -> str:
    return ", ".join(part.name for part in parts)


def _listed(texts: Sequence[str], joint: str) -> str:
    more = f". There are {len(texts) - _NAMED} more" if len(texts) > _NAMED else ""
    return joint.join(texts[:_NAMED]) + more
