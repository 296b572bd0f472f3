"""Chains of sizes: a gap that is a signed sum of parts' sizes, and must stay in a range. In mm."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from gearwright.sizing.core.quantities import mm
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.shapes import Vector

PRINT_ERROR = 0.1  # either way, on any size of a print

_REMEDY = "Its sizes cannot be held finely enough. Give the gears more backlash, or report the design"


@dataclass(frozen=True)
class Link:
    """A size of the part of that name, which widens the gap (`sign` 1) or narrows it (−1).

    A link with a `step` is chosen at assembly, anywhere within its limits and to within that step: a pack
    of shims, or a spacer that is ground to suit. `instance` names the piece, where the part has several.
    `twins` are parts that are finished in one setting with this one, and so have the same size.
    Its limits were `allocated` by its chains, or else came with it.
    """

    part: str
    size: LinkedSize
    sign: Literal[1, -1]
    step: float = 0.0
    instance: str = ""
    bought: bool = False
    twins: tuple[str, ...] = ()
    allocated: bool = False

    @property
    def selected(self) -> bool:
        """Whether it is chosen at assembly."""
        return self.step > 0

    @property
    def extremes(self) -> tuple[float, float]:
        """The least and the most that it adds to the gap."""
        low, high = sorted((self.sign * self.size.minimum, self.sign * self.size.maximum))
        return low, high


@dataclass(frozen=True)
class Backlash:
    """The play on the pitch circle of the mesh `name`, with the thickest and with the thinnest teeth.

    That is with its chain's gap as drawn. It gains `rate` for each mm that the gap gains. The
    gains of all the chains of one mesh add up. A print may take the `reserve` beyond the chain's loose limit.
    """

    name: str
    least: float
    most: float
    rate: float
    reserve: float = 0.0


@dataclass(frozen=True)
class Chain:
    """A gap that must lie from `least` to `most`, with at most one link that is chosen at assembly.

    Where the links lie end to end, they are in that order, and `direction` is the way in the machine that
    a positive one runs.
    """

    name: str
    links: tuple[Link, ...]
    least: float
    most: float
    direction: Vector | None = None
    backlash: Backlash | None = None
    remedy: str = _REMEDY

    def __post_init__(self) -> None:
        if sum(link.selected for link in self.links) > 1:
            raise ValueError(f"the chain {self.name} has more than one link that is chosen at assembly")

    @property
    def nominal(self) -> float:
        """The gap as it is drawn."""
        return round(sum(link.sign * link.size.nominal for link in self.links), 6)

    @property
    def aim(self) -> tuple[float, float]:
        """The range that the sizes must be able to reach: all of it, or one step of a selected link."""
        step, middle = max(link.step for link in self.links), (self.least + self.most) / 2
        return (middle - step / 2, middle + step / 2) if step else (self.least, self.most)

    @property
    def reach(self) -> tuple[float, float]:
        """The gap with all sizes at their worst for each limit, and a selected link at its most helpful."""
        extremes = [link.extremes[:: -1 if link.selected else 1] for link in self.links]
        return sum(low for low, _ in extremes), sum(high for _, high in extremes)

    @property
    def minimum(self) -> float:
        """The least gap in the worst case."""
        selected = any(link.selected for link in self.links)
        return round(min(self.reach[0], self.aim[0]) if selected else self.reach[0], 6)

    @property
    def maximum(self) -> float:
        """The greatest gap in the worst case."""
        selected = any(link.selected for link in self.links)
        return round(max(self.reach[1], self.aim[1]) if selected else self.reach[1], 6)

    @property
    def spare(self) -> float:
        """From the worst gap to the nearer limit; negative if the chain does not close."""
        return round(min(self.minimum - self.least, self.most - self.maximum), 6) + 0.0

    @property
    def ok(self) -> bool:
        """Whether it closes in the worst case."""
        return self.spare >= 0


def chain_findings(chains: Iterable[Chain]) -> Findings:
    """A check that each chain closes, and the least and the most backlash of each mesh that has one."""
    checks = []
    values: dict[str, float] = {}
    for chain in chains:
        method = (
            f"the worst case of {len(chain.links)} sizes, {chain.minimum:g} to {chain.maximum:g} mm, "
            f"within {chain.least:g} to {chain.most:g} mm"
        )
        name, spare = f"chains.{chain.name}", mm(chain.spare)
        checks.append(Check(name, spare, 0, "min", method, chain.remedy, code="assembly.chain"))
        if play := chain.backlash:
            low, high = sorted(play.rate * (gap - chain.nominal) for gap in (chain.minimum, chain.maximum))
            name = f"{play.name}.backlash".lstrip(".")
            values[f"{name}_least"] = values.get(f"{name}_least", play.least) + low
            values[f"{name}_most"] = values.get(f"{name}_most", play.most) + high
    return Findings({name: mm(round(value, 4)) for name, value in values.items()}, tuple(checks))
