"""Gives each made part of a machine the limits that its chains need."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from gearwright.assemblies.chains.cylinders import cylinders_of
from gearwright.assemblies.chains.spigots import dowel_chains, spigot_chains
from gearwright.assemblies.machine import Machine
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.chains_allocation import allocate
from gearwright.sizing.parts.linked_sizes import STOCK_LIMITS, LinkedSize
from gearwright.sizing.parts.part import Part


def with_limits(machine: Machine) -> Machine:
    """The machine with the chains of its spigots and dowels too, all allocated, and each part's `sizes`."""
    cylinders = cylinders_of(machine.instances)
    # A piece may have been given another part since its chain was declared, as a sealed bearing is.
    names = {each.name: each.part.name for each in machine.instances}
    declared = (
        replace(chain, links=tuple(replace(k, part=names.get(k.instance, k.part)) for k in chain.links))
        for chain in machine.chains
    )
    return with_chains(machine, (*declared, *spigot_chains(cylinders), *dowel_chains(cylinders)))


def with_chains(machine: Machine, declared: Sequence[Chain]) -> Machine:
    """The machine with those chains, allocated, and with each part's `sizes`."""
    chains = allocate(declared)
    sizes: defaultdict[str, dict[str, LinkedSize]] = defaultdict(dict)
    links = [link for chain in chains for link in chain.links if not link.bought]
    for link in links:
        sizes[link.part][link.size.feature] = link.size
    for link in links:
        for twin in link.twins:
            sizes[twin].setdefault(link.size.feature, link.size)
    fitted = {(link.part, link.size) for link in links if link.selected}
    parts = {
        name: _limited(part, tuple(sizes[name].values()), fitted) if sizes[name] else part
        for name, part in machine.parts.items()
    }
    instances = tuple(replace(each, part=parts[each.part.name]) for each in machine.instances)
    return replace(machine, instances=instances, chains=chains)


def _limited(part: Part, sizes: tuple[LinkedSize, ...], fitted: set[tuple[str, LinkedSize]]) -> Part:
    """A size that is `fitted` at assembly must arrive at its longest.

    Where a shorter one is faced first, the longer must still clean up once that has taken all that it may.
    """
    stocks: dict[LinkedSize, float] = {}
    taken = 0.0
    for size in sorted((each for each in sizes if (part.name, each) in fitted), key=lambda one: one.nominal):
        stocks[size] = round(size.maximum - size.nominal + taken, 6)
        taken += size.maximum - size.minimum + STOCK_LIMITS[1]
    return replace(part, sizes=tuple(replace(size, stock=stocks.get(size)) for size in sizes))
