"""What a stage about one axis gives to the frame and the bars of a laminated gearbox. In mm and N."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearwright.sizing.core.materials import Material
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.kinds.gearbox.laminated.bays import Sun
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame
from gearwright.sizing.kinds.gearbox.laminated.kit import Spindle

PAST_BEARING = 24.0  # a bearing, its collar and the spacers on that


class Radii(NamedTuple):
    """Round what stands still, within which no bolt may come, and round what turns outside the former."""

    fixed: float
    inside: float
    swept: float = 0.0


class Joint(NamedTuple):
    """The part that is on a stage's bar over that `length`, and the nominal forces across that bar.

    Each acts so far into the stage. `bore` is the largest diameter that the bar's corners may have.
    """

    name: str
    material: Material
    length: float
    forces: Sequence[tuple[float, complex]]
    bore: float
    engaged: float = 0.0
    """On a motor's shaft, if that is not its length."""


class Site(NamedTuple):
    """The stage of that `number` begins at a `height` on its `driven` bar.

    It has a `driver`, a `motor`, or both. A driver that has no bay `rises` so far beyond its collar.
    """

    number: int
    height: float
    driven: Spindle
    driver: Spindle | None
    motor: Motor | None
    rises: float | None
    topmost: bool


@dataclass(frozen=True)
class FlatStage(ABC):
    """If it can bear its driver, the bearings' faces are a `span` apart."""

    driver: Joint
    driven: Joint
    radii: Radii
    span: float

    @abstractmethod
    def stack(self, frame: Frame, site: Site) -> Sun:
        """Lays its pieces."""
