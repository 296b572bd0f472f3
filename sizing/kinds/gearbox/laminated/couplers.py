"""Two flat hubs and three dowels, which join a motor's shaft to a hexagon bar. In mm, N and N·m."""

import cmath
import math
from dataclasses import dataclass
from functools import partial

from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.selection import first_passing
from gearwright.sizing.drivetrain.coaxial import Loose, standing
from gearwright.sizing.elements.bodies.bores import Opening
from gearwright.sizing.elements.gears.cylindrical.doweled_carrier import CREEP_SAFETY
from gearwright.sizing.elements.joints.dowels import Dowel, dowels_of, rate_dowel
from gearwright.sizing.elements.motors.catalogue import Motor
from gearwright.sizing.elements.motors.hubs import hub_findings, hub_opening
from gearwright.sizing.kinds.gearbox.laminated.frame import Frame, Gear, holes, plate_for, under_motor
from gearwright.sizing.kinds.gearbox.laminated.kit import Sheet, Spindle
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Corner

_GAP, _WALL, _COUNT = 1.0, 2.5, 3
_PLAY = 0.3  # of a dowel in the motor's hub, which lets the two axes miss each other
_LEAST_WIDTH = 5.0


@dataclass(frozen=True)
class Coupler:
    """Each hub has that `width`, and its dowels at a `radius`."""

    motor: Motor
    width: float
    radius: float
    pin: Dowel
    findings: Findings

    def stack(self, frame: Frame, bar: Spindle, height: float) -> None:
        """From that height on the bar, up to the motor."""
        kit, motor, sheet = frame.kit, self.motor, frame.kit.sheet
        hub = kit.on(bar, partial(self._hub, "bar", sheet.hexagon(bar.shaft.flats), 0.0), height, self.width)
        low = round(height + self.width + _GAP, 6)
        for at in self._places:
            kit.put(
                Loose("coupler-dowel", self.pin, standing(low - (_GAP + self.pin.length) / 2, at), bar.name)
            )
        kit.step(
            f"Bond {hub} on {bar.name}, and the dowels in that, standing {(self.pin.length + _GAP) / 2:g} mm "
            "proud. They will enter the hub on the motor, without adhesive.",
            fixes=True,
        )
        gear = Gear(partial(self._hub, "motor", hub_opening(motor, sheet.allowance), _PLAY), low, self.width)
        face = max(low + self.width + under_motor(motor), low + motor.shaft_length - frame.thickness([]))
        frame.lay_with_motor([], face, motor, gear, "motor-shaft")

    @property
    def _places(self) -> list[complex]:
        return [cmath.rect(self.radius, math.tau * (n + 0.5) / _COUNT) for n in range(_COUNT)]

    def _hub(self, side: str, bore: Opening, play: float, sheet: Sheet) -> Part:
        outline = sheet.pad([Corner(0, 0, self.radius + self.pin.diameter / 2 + _WALL)])
        drilled = sheet.holes(holes(self._places, self.pin.diameter + play, "for the dowels"))
        return sheet.part(f"coupler-{side}", outline, drilled, *bore.features(0.0, sheet.thickness))


def coupler_for(
    motor: Motor, sheet: Sheet, corners: float, torque: float, least: float, across: float
) -> Coupler:
    """The narrowest that passes a peak torque with the `least` safety, on bar so wide over its `corners`.

    The motor's plate is so far `across`.
    """
    plate = sheet.made_up(plate_for(across, sheet.material))
    room = min(motor.flat_length or math.inf, motor.shaft_length - plate - under_motor(motor))
    width = sheet.made_up(_LEAST_WIDTH)
    while (
        width + sheet.thickness <= room and not hub_findings(motor, torque, width, sheet.material, least).ok
    ):
        width = round(width + sheet.thickness, 6)
    reach = max(corners / 2, hub_opening(motor, sheet.allowance).reach)

    def doweled(pin: Dowel) -> Coupler:
        radius, seat = math.ceil(reach + _WALL + pin.diameter / 2), (pin.length - _GAP) / 2
        # With that play, two of the three carry.
        force, seat = 1000 * torque / radius / (_COUNT - 1), min(seat, 2.5 * pin.diameter)
        rated = rate_dowel(pin, force, sheet.material, seat, arm=_GAP, min_safety=CREEP_SAFETY)
        return Coupler(motor, width, radius, pin, rated.under("coupler.dowels"))

    sold = ([pin for pin in dowels_of(size) if pin.length <= 2 * width + _GAP] for size in (3, 4, 5, 6, 8))
    return first_passing(doweled(each[-1]) for each in sold if each)
