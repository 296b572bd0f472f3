"""A machine as data: its parts, where each piece sits, and how it moves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearwright.assemblies.placement import Matrix
from gearwright.sizing.parts.chains import Chain
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.regions import Floats
from gearwright.sizing.parts.volumes import shape_bounds


@dataclass(frozen=True, eq=False)
class Instance:
    """One placed piece.

    `turns` is signed revolutions about the part's own Z for one of the input, relative to the instance
    it `rides_on`, if any. `travel` is mm along its own X for one revolution of the input.
    A chain's link or a belt is shown standing still: `runs_on` names the wheels that carry it round.
    """

    name: str
    part: Part
    matrix: Matrix
    turns: float = 0.0
    rides_on: str | None = None
    travel: float = 0.0
    runs_on: tuple[str, ...] = ()


@dataclass(frozen=True)
class Engagement:
    """Two instances whose teeth mesh. `cycle` is the revolutions of the input that pass one tooth."""

    first: str
    second: str
    cycle: float


@dataclass(frozen=True)
class Machine:
    """Placed pieces, the meshes between them, and the steps that put them together.

    `blanks` are stages in the making of a part: written as files, but neither placed nor weighed.
    A step that moves pieces is a `FittingStep`. The `chains` of sizes get their limits from `with_limits`.
    """

    instances: tuple[Instance, ...]
    engagements: tuple[Engagement, ...] = ()
    assembly_steps: tuple[str, ...] = ()
    blanks: tuple[Part, ...] = ()
    chains: tuple[Chain, ...] = ()

    @cached_property
    def parts(self) -> dict[str, Part]:
        """Each part once, by name, in order of first use."""
        parts: dict[str, Part] = {}
        for instance in self.instances:
            if parts.setdefault(instance.part.name, instance.part) != instance.part:
                raise ValueError(f"two different parts are named {instance.part.name}")
        return parts

    def quantity(self, part_name: str) -> int:
        """How many pieces of a part the machine has."""
        return sum(instance.part.name == part_name for instance in self.instances)

    def bounds(self, *, with_motors: bool) -> Floats:
        """The low and the high corner of the box round it, in mm. A gear fills its tip circle."""
        placements: dict[str, list[Matrix]] = {}
        for instance in self.instances:
            if with_motors or not instance.part.of_motor:
                placements.setdefault(instance.part.name, []).append(instance.matrix)
        boxes = [shape_bounds(self.parts[name].shape, np.array(each)) for name, each in placements.items()]
        return np.array([np.min(boxes, axis=(0, 1)), np.max(boxes, axis=(0, 1))])
