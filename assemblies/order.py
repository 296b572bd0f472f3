"""What must be ordered for a machine: each part by its process, the consumables, and what they cost."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase

from gearwright.assemblies.as_made import as_cut, as_printed
from gearwright.assemblies.chains.limits import with_chains
from gearwright.assemblies.chains.printed import printed_chain
from gearwright.assemblies.machine import Machine
from gearwright.sizing.core.design import USUAL_ALLOWANCE, Design
from gearwright.sizing.cost.estimate import Estimate, estimate
from gearwright.sizing.parts.consumables import Consumable, grease, merged
from gearwright.sizing.parts.fitting import FittingStep
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.route import is_printed
from gearwright.sizing.parts.shapes import Holes, Revolved, Teeth, Turned
from gearwright.sizing.parts.stock import PLATES

_IN_BEARING = 0.005  # g of grease for each mm² of a bearing's diameter times its width, a makers' rule
_ON_TEETH = 0.9e-3  # g for each mm³ of the ring that the teeth fill


def with_processes(machine: Machine, design: Design) -> Machine:
    """The machine with each part drawn for its process, and with the limits that the process can hold."""
    if not design.process and not design.processes:
        return machine
    made = [part for part in machine.parts.values() if not part.bought]
    in_plastic = any(part.material.family == "plastic" for part in made)
    # A design that is printed as a whole has had its allowance in sizing, even if that is 0.
    sized_in = design.process == "print" or bool(design.print_allowance)
    allowance = design.print_allowance if sized_in else USUAL_ALLOWANCE

    def redrawn(part: Part) -> Part:
        own = [each for pattern, each in (design.processes or {}).items() if is_named(part, pattern)]
        if part.bought or (not own and _stays_machined(part, design, in_plastic)):
            return part
        part = replace(part, process=own[-1] if own else design.process)
        if part.process == "print":
            pieces = machine.quantity(part.name)
            return as_printed(part, pieces, design.printer, allowance, thin_teeth=not sized_in)
        return as_cut(part) if part.process == "laser" == part.route.process else part

    parts = {name: redrawn(part) for name, part in machine.parts.items()}
    printed = {name: machine.parts[name] for name, part in parts.items() if part.process == "print"}
    blanks = (redrawn(blank) for blank in machine.blanks)
    machine = replace(
        machine,
        instances=tuple(replace(each, part=parts[each.part.name]) for each in machine.instances),
        blanks=tuple(blank for blank in blanks if blank.process != "print"),
    )
    chains = [printed_chain(chain, printed, allowance) for chain in machine.chains]
    return with_chains(machine, chains) if printed else machine


def _stays_machined(part: Part, design: Design, in_plastic: bool) -> bool:
    """Metal among printed plastic does. So, among flat parts, does a shaft or a spacer, which is turned."""
    if design.process == "print":
        return in_plastic and part.material.family != "plastic"
    flat = (isinstance(each, Teeth) or (isinstance(each, Holes) and each.mouths[1:]) for each in part.shape)
    plain = isinstance(part.shape[0], Turned) and not any(flat)
    diameter, _, length = part.bounds[1] - part.bounds[0]
    return design.process == "laser" and plain and (length > diameter / 3 or round(length, 3) not in PLATES)


def filament(machine: Machine) -> dict[str, float]:
    """The grams of each plastic that its printed parts take, printed solid."""
    grams: dict[str, float] = {}
    for part in (each.part for each in machine.instances if not each.part.bought):
        if part.material.family == "plastic" and is_printed(part):
            grams[part.material.name] = grams.get(part.material.name, 0.0) + 1000 * part.mass
    return grams


def is_named(part: Part, pattern: str) -> bool:
    """Whether a key of `processes` means this part."""
    return fnmatchcase((part.becomes or part).name, pattern) or (part.of_housing and pattern == "housing")


def consumables(machine: Machine) -> tuple[Consumable, ...]:
    """What its steps and parts need, shims for its chains, filament, and grease if it is housed dry."""
    needs = [each for part in machine.parts.values() for each in part.needs]
    if any(part.of_housing for part in machine.parts.values()) and not any(
        each.unit == "L" for each in needs
    ):
        needs += _grease(machine)
    # The filament's price is in the parts' stock.
    spools = (Consumable(f"{name} filament", math.ceil(g), "g", 0.0) for name, g in filament(machine).items())
    steps = (step for step in machine.assembly_steps if isinstance(step, FittingStep))
    compounds = dict.fromkeys(each for step in steps for each in step.uses)
    return merged([*compounds, *needs, *_shims(machine), *spools])


def machine_estimate(machine: Machine, design: Design) -> Estimate:
    """The cost of one machine, at the design's rates and quantity."""
    counts = [(part, machine.quantity(name)) for name, part in machine.parts.items()]
    return estimate(counts, consumables(machine), design.cost)


def _grease(machine: Machine) -> list[Consumable]:
    grams, plastic = 0.0, False
    meshing = {name for each in machine.engagements for name in (each.first, each.second)}
    for instance in machine.instances:
        part = instance.part
        for feature in part.shape:
            if isinstance(feature, Teeth) and instance.name in meshing:
                gear = feature.gear
                ring = abs(gear.tip_diameter**2 - gear.root_diameter**2) * 0.785 * gear.face_width
                grams, plastic = grams + _ON_TEETH * ring, plastic or part.material.family == "plastic"
            elif isinstance(feature, Revolved) and feature.role == "bearing":
                diameter, _, width = part.bounds[1] - part.bounds[0]
                grams += _IN_BEARING * diameter * width
    return [grease(grams, for_plastic=plastic)] if grams else []


def _shims(machine: Machine) -> Iterator[Consumable]:
    """A set for each link that is chosen at assembly and is no part of the machine."""
    links = (link for chain in machine.chains for link in chain.links if link.selected)
    for link in (link for link in links if link.part not in machine.parts and link.size.kind == "length"):
        sizes = f"{max(link.size.minimum, 0):.2f} to {link.size.maximum:.2f} mm in steps of {link.step:g}"
        yield Consumable(f"{link.part}: a set of shims, {sizes}", 1, "pieces", 6.0)
