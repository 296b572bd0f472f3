"""A size of a part that is a link in a chain, and so carries limits of its own. In mm."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from gearwright.sizing.parts.shapes import Vector

Limits = tuple[float, float]  # the lower and the upper deviation
STOCK_LIMITS = (0.0, 0.2)  # of a length as it is delivered to the fitter

SizeKind = Literal[
    "length",  # between two parallel faces
    "centres",  # from the axis of a bore or a hole to another, or to a face
    "diameter",  # of a spigot or its bore
    "offset",  # by which two axes that should meet or be one may miss; its nominal size is 0
]


@dataclass(frozen=True)
class LinkedSize:
    """`feature` is its row in the inspection table. With no `limits`, its chains will allocate them.

    It is measured from `start` to `end` in the part's own frame: points in the planes of its two faces, on
    its two axes, or at the ends of a diameter. An offset's points lie one on each axis.
    """

    feature: str
    nominal: float
    limits: Limits | None = None
    kind: SizeKind = "length"
    start: Vector = (0.0, 0.0, 0.0)
    end: Vector = (0.0, 0.0, 0.0)
    fit: str = ""
    """The ISO 286 class that the limits are those of, if any."""
    stock: float | None = None
    """What the shop leaves on it, if the fitter faces it to size. Its limits are then the fitter's."""

    @property
    def minimum(self) -> float:
        return round(self.nominal + (self.limits or (0, 0))[0], 6)

    @property
    def maximum(self) -> float:
        return round(self.nominal + (self.limits or (0, 0))[1], 6)

    @property
    def grade(self) -> float:
        """The ISO 286 grade of its tolerance, as a real number: five grades are a factor of ten.

        >>> round(LinkedSize("hub", 40.0, (-0.05, 0.05)).grade)
        10
        """
        return 6 + 5 * math.log10(
            max(self.maximum - self.minimum, 1e-4) / (10 * tolerance_unit(self.nominal))
        )

    def with_heights(self, moved: Callable[[float], float]) -> "LinkedSize":
        """A length along Z once its faces have `moved`; any other size as it is."""
        if self.kind != "length" or abs(abs(self.end[2] - self.start[2]) - self.nominal) > 1e-4:
            return self
        start, end = ((x, y, moved(z)) for x, y, z in (self.start, self.end))
        return replace(self, nominal=round(abs(end[2] - start[2]), 6), start=start, end=end)

    @property
    def place(self) -> tuple[object, ...]:
        """What is equal in two sizes of one part that are the same size, whatever they are called."""
        if self.kind != "length" or self.start == self.end:
            ends = sorted(tuple(round(each, 4) for each in point) for point in (self.start, self.end))
            return self.kind, self.feature * (self.start == self.end), *ends
        low, high = sorted(tuple(round(each, 6) for each in point) for point in (self.start, self.end))
        way = [(b - a) / math.dist(low, high) for a, b in zip(low, high, strict=True)]
        levels = (sum(a * b for a, b in zip(point, way, strict=True)) for point in (low, high))
        return self.kind, *(round(each, 3) for each in (*way, *levels))


def tolerance_unit(nominal: float) -> float:
    """ISO 286's factor i, by which sizes of one grade are equally hard to hold. IT6 is ten of them.

        i = 0.45*D**(1/3) + 0.001*D

    Units: D in mm gives i in µm; it is returned in mm.
    Range: 3 to 500 mm. A smaller size is taken as 3 mm.
    Source: ISO 286-1, whose IT6 for 30 to 50 mm is 16 µm.

    >>> round(10_000 * tolerance_unit(math.sqrt(30 * 50)))
    16
    """
    size = max(nominal, 3.0)
    return (0.45 * math.cbrt(size) + 0.001 * size) / 1000
