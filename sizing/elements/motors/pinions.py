"""Like motors round one wheel, each with a pinion on its own shaft. In mm, N, N·m and radians."""

import math
from dataclasses import dataclass

import numpy as np

from gearwright.sizing.core.materials import material
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.rating import MOTOR_STEEL, bearing_depth

BETWEEN_MOTORS = 2.0
_WIDEST_FAN = math.radians(200)  # The next stage takes the rest.
_RIM = 1.2 / 2  # of the tips' diameter less the roots'
_PLATE, _PAD = 6.0, 16.0
_BEFORE_PINION = 4.0  # about what lies between it and the wall
_FORCE = 2000 / math.cos(math.radians(25))  # on a tooth, for each N·m and over the pitch diameter


@dataclass(frozen=True)
class MotorPinions:
    """`count` motors, which share the torque equally."""

    motor: Motor
    count: int
    on_pad: bool = False
    """Whether they stand on a shell's thick pad, with their screws' heads sunk, rather than on a plate."""

    @property
    def wall(self) -> float:
        """About how thick that is, before it is sized."""
        return _PAD if self.on_pad else _PLATE

    @property
    def bore(self) -> float:
        """The diameter round a pinion's bore and its keyway."""
        return self.motor.shaft_diameter + 2 * (self.motor.key.hub_depth if self.motor.key else 0.0)

    @property
    def least_distance(self) -> float:
        """From the wheel's axis, at which the motors have room side by side."""
        if self.count == 1:
            return 0.0
        return (self.motor.widest + BETWEEN_MOTORS) / (2 * math.sin(self._widest_step / 2))

    @property
    def _widest_step(self) -> float:
        return min(math.pi, _WIDEST_FAN / max(self.count - 1, 1))

    def fan(self, distance: float) -> tuple[float, ...]:
        """The angle of each about the wheel's axis, from their middle. They stand as close as they can."""
        step = 2 * math.asin(min((self.motor.widest + BETWEEN_MOTORS) / (2 * distance), 1))
        step = min(step, self._widest_step)
        return tuple(step * (number - (self.count - 1) / 2) for number in range(self.count))

    def suits(self, root: Values, pitch: Values, tip: Values, width: Values, torque: float) -> Values:
        """Whether pinions of those sizes have a rim, lie on the shaft, and spare it at one motor's torque."""
        motor, behind = self.motor, bearing_depth(self.motor)
        before = self.wall + _BEFORE_PINION
        widest = max(motor.shaft_length - _PLATE - _BEFORE_PINION, motor.shaft_length / 2)
        arm = np.maximum((before + width / 2 + behind) / (motor.shaft_length / 2 + behind), 1)
        return (
            (root - self.bore >= 2 * _RIM * (tip - root))
            & (_FORCE * torque * arm / pitch <= motor.radial_force)
            & (width <= widest)
        )

    def slope(self, force: float, arm: float) -> float:
        """Of the shaft under a force so far from the motor's face, as a cantilever from its bearing."""
        stiffness = material(MOTOR_STEEL).elastic_modulus * math.pi / 64 * self.motor.shaft_diameter**4
        return force * (arm + bearing_depth(self.motor)) ** 2 / (2 * stiffness)
