"""An open loop round two circles: the path of a belt or a chain. Lengths are mm, angles degrees, forces N.

The driver's centre is the origin and the driven one's lies on +X. Both turn anticlockwise, so the loop
runs anticlockwise too, and the span on the +Y side, which the driver draws in, is the tight one.
"""

import cmath
import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Loop:
    """Two pitch circles and the distance between their centres, which exceeds their radii's difference."""

    driver_diameter: float
    driven_diameter: float
    center_distance: float

    @property
    def slope(self) -> float:
        """The angle of the +Y span to the line of centres; positive where the driven circle is the larger."""
        return math.degrees(
            math.asin((self.driven_diameter - self.driver_diameter) / 2 / self.center_distance)
        )

    @property
    def span(self) -> float:
        """The length of each straight."""
        return self.center_distance * math.cos(math.radians(self.slope))

    @property
    def wraps(self) -> tuple[float, float]:
        """The angles of contact on the driver and on the driven circle."""
        return 180 - 2 * self.slope, 180 + 2 * self.slope

    @property
    def arcs(self) -> tuple[float, float]:
        """The lengths in contact with the driver and with the driven circle."""
        driver, driven = map(math.radians, self.wraps)
        return driver * self.driver_diameter / 2, driven * self.driven_diameter / 2

    @property
    def length(self) -> float:
        """The exact length of the loop."""
        return 2 * self.span + sum(self.arcs)

    def point(self, distance: float) -> tuple[complex, complex]:
        """The place x + iy and the unit direction of travel, `distance` on from where it meets the driver.

        From there it runs round the driver, along the slack span, round the driven circle, and back.
        """
        distance %= self.length
        normal = cmath.rect(1, math.radians(90 + self.slope))
        circles = (0.0, self.driver_diameter / 2), (self.center_distance, self.driven_diameter / 2)
        for (center, radius), arc in zip(circles, self.arcs, strict=True):
            normal *= cmath.rect(1, min(distance, arc) / radius)
            place = center + normal * complex(radius, max(distance - arc, 0))
            distance -= arc + self.span
            if distance <= 0:
                break
        return place, 1j * normal

    def pull(self, tight: float, slack: float) -> complex:
        """The force x + iy of both spans on the driver's shaft. The driven shaft bears its opposite.

        For clockwise running, take the conjugate. Leave the centrifugal tension out: no shaft feels it.
        """
        direction = cmath.rect(1, math.radians(self.slope))
        return tight * direction + slack * direction.conjugate()


@dataclass(frozen=True)
class TakeUp:
    """A loop whose centres must follow its length.

    A new one may be `shorter` or `longer` than drawn, and then gains `stretch`. Its trade's `allowance` is
    how far the centres should close and open; its wheels touch once they have closed by `room`.
    """

    loop: Loop
    shorter: float
    longer: float
    stretch: float
    allowance: tuple[float, float] = (0.0, 0.0)
    room: float = math.inf

    @property
    def rate(self) -> float:
        """What the centres gain for each mm of length."""
        return self.loop.center_distance / self.loop.span / 2

    @property
    def new(self) -> tuple[float, float]:
        """The deviations of the centres at which a new one is tight."""
        return -self.rate * self.shorter, self.rate * self.longer

    @property
    def worn(self) -> float:
        """What they gain in service."""
        return self.rate * self.stretch

    @property
    def travel(self) -> tuple[float, float]:
        """How far the centres must close and open: the allowance, or more if its length asks for that."""
        closing, opening = (math.ceil(2 * each) / 2 for each in (-self.new[0], self.new[1] + self.worn))
        return min(max(self.allowance[0], closing), self.room), max(self.allowance[1], opening)


def loop_of_length(driver_diameter: float, driven_diameter: float, length: float) -> Loop:
    """The loop of that exact length. Raises ValueError if it would not go round the larger circle."""
    if length <= math.pi * max(driver_diameter, driven_diameter) * (1 + 1e-9):
        raise ValueError(f"a loop of {length:g} mm does not go round the larger circle")
    # The length is convex in the distance, so Newton's method closes on it from above.
    loop = Loop(driver_diameter, driven_diameter, length / 2)
    for _ in range(100):
        step = (loop.length - length) * loop.center_distance / (2 * loop.span)
        loop = Loop(driver_diameter, driven_diameter, loop.center_distance - step)
        if step < 1e-12 * length:
            break
    return loop
