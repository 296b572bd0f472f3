"""Shares the range of each chain among its sizes, as loosely as closes in the worst case. In mm.

All open limits widen together, in proportion to ISO 286's tolerance unit, so that they are equally hard to
hold. Each stops when a chain that it is in has no more to give, or at the general tolerance. The upper and
the lower limit widen apart, so that the size as drawn always lies within them.
"""

import math
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import replace

from gearwright.sizing.parts.chains import Chain, Link
from gearwright.sizing.parts.linked_sizes import Limits, LinkedSize, tolerance_unit

FINEST = 16  # tolerance units, which is IT7. A chain that needs finer does not close.
# ISO 2768-1, class m: up to this length, this much either way.
GENERAL = ((6, 0.1), (30, 0.2), (120, 0.3), (400, 0.5), (1000, 0.8), (2000, 1.2), (math.inf, 2.0))

_Key = tuple[object, ...]
_Side = tuple[_Key, int]  # a size's lower (0) or upper (1) limit


def allocate(chains: Sequence[Chain]) -> tuple[Chain, ...]:
    """The chains with limits on every size. One that is in several has the same name and limits in each."""
    chains = _with_shared_faces(chains)
    sizes = _distinct_sizes(chains)
    free = {key: size for key, size in sizes.items() if size.limits is None}
    budgets: list[tuple[float, Counter[_Side]]] = []
    for declared, chain in zip(chains, _with_sizes(chains, sizes), strict=True):
        opened = [(_key(link), link.sign > 0) for link in declared.links if _key(link) in free]
        (low, high), (least, most) = chain.reach, chain.aim
        if any(link.selected for link in chain.links):
            least = most = (least + most) / 2  # Its range covers all of the others' spread.
        budgets.append((low - least, Counter((key, int(not widens)) for key, widens in opened)))
        budgets.append((most - high, Counter((key, int(widens)) for key, widens in opened)))
    deviations = _filled(free, budgets)
    for key, size in free.items():
        sizes[key] = replace(size, limits=_limits(size, deviations[key, 0], deviations[key, 1]))
    return _with_sizes(chains, sizes, free)


def _key(link: Link) -> _Key:
    return link.part, link.size.feature * link.bought, *link.size.place


def _with_shared_faces(chains: Sequence[Chain]) -> list[Chain]:
    """A size to an axis that lies in a joint is the length to that joint, where a chain has that too."""
    lengths = {
        _key(link): link.size for chain in chains for link in chain.links if link.size.kind == "length"
    }

    def shared(link: Link) -> Link:
        if link.size.kind != "centres" or link.size.limits:
            return link
        as_length = replace(link, size=replace(link.size, kind="length"))
        return replace(link, size=lengths.get(_key(as_length), link.size))

    return [replace(chain, links=tuple(map(shared, chain.links))) for chain in chains]


def _with_sizes(
    chains: Sequence[Chain], sizes: dict[_Key, LinkedSize], free: Container[_Key] = ()
) -> tuple[Chain, ...]:
    def sized(link: Link) -> Link:
        key = _key(link)
        return replace(link, size=sizes[key], allocated=key in free)

    return tuple(replace(chain, links=tuple(map(sized, chain.links))) for chain in chains)


def _distinct_sizes(chains: Sequence[Chain]) -> dict[_Key, LinkedSize]:
    """Each size once, with any limits that a link gives it, and a name that no other of its part has."""
    sizes: dict[_Key, LinkedSize] = {}
    named: Counter[tuple[str, str]] = Counter()
    for link in (link for chain in chains for link in chain.links):
        key, size = _key(link), link.size
        if key not in sizes:
            named[link.part, size.feature] += 1
            count = named[link.part, size.feature]
            sizes[key] = replace(size, feature=f"{size.feature} ({count})") if count > 1 else size
        elif sizes[key].limits is None:
            sizes[key] = replace(sizes[key], limits=size.limits, fit=size.fit)
    return sizes


def _filled(free: dict[_Key, LinkedSize], budgets: list[tuple[float, Counter[_Side]]]) -> dict[_Side, float]:
    """The deviation of each side. The budget that runs out first settles its sides, and so on."""
    units = {(key, side): tolerance_unit(size.nominal) for key, size in free.items() for side in (0, 1)}
    for side in units:
        general = next(each for longest, each in GENERAL if free[side[0]].nominal <= longest)
        budgets = [*budgets, (general, Counter([side]))]
    settled: dict[_Side, float] = {}

    def level(budget: tuple[float, Counter[_Side]]) -> float:
        room, sides = budget
        taken = sum(settled[side] * count for side, count in sides.items() if side in settled)
        return (room - taken) / sum(units[side] * n for side, n in sides.items() if side not in settled)

    while budgets := [budget for budget in budgets if not budget[1].keys() <= settled.keys()]:
        tightest = min(budgets, key=level)
        for side in sorted((side for side in tightest[1] if side not in settled), key=units.__getitem__):
            settled[side] = _rounded(max(level(tightest), 0.0) * units[side])
    return settled


def _rounded(deviation: float) -> float:
    """Down to a figure that suits a sheet."""
    step = 0.01 if deviation >= 0.05 else 0.005 if deviation >= 0.02 else 0.001
    return round(math.floor(deviation / step + 1e-6) * step, 3)


def _limits(size: LinkedSize, below: float, above: float) -> Limits:
    """No finer than a shop can hold, even if the chain then fails."""
    finest = math.floor(1000 * FINEST * tolerance_unit(size.nominal)) / 1000
    lacking = max(finest - below - above, 0.0) / 2
    return round(-below - lacking, 4) + 0.0, round(above + lacking, 4)
