"""The backlash of a mesh at its limits, and how far its gears may be out of place. In mm."""

import math
from dataclasses import dataclass

from gearwright.sizing.elements.gears.bevel.gear import BevelGear
from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.gears.involute import default_backlash, thickness_tolerance
from gearwright.sizing.elements.gears.worm.gear import WormPair

OVERHANG = 1.5  # of the wider gear's face beyond its mate's, at each end
MOUNTING_ERROR = 0.05  # either way: of a bevel along its axis, and of a worm wheel's middle from its worm
_SHARE = 0.5  # of the least backlash that the centres may take up; the rest is for run-out and warmth


@dataclass(frozen=True)
class Play:
    """The backlash on the pitch circle with the thickest and the thinnest teeth, as the gears are drawn.

    It gains `rates` for each mm that the centres part, or for each that either bevel draws back. The
    centres may be `closer` or `further` than drawn by so much. They could loosen by a `reserve` more
    before the teeth lost their contact.
    """

    least: float
    most: float
    rates: tuple[float, ...]
    closer: float = 0.0
    further: float = 0.0
    reserve: float = 0.0

    @property
    def extremes(self) -> tuple[float, float]:
        """The least and the most backlash, with the gears as far out of place as they may be."""
        gains = sorted(sum(self.rates) * miss for miss in (-self.closer, self.further))
        return self.least + gains[0], self.most + gains[1]


def backlash_rate(pressure_angle: float) -> float:
    """The backlash that a mesh gains as its centres part.

        Δj_t = 2*Δa*tan(α_wt)

    Units: the working transverse pressure angle in radians; mm for each mm.
    Range: changes that are small beside the module.
    Source: ISO 21771.

    >>> round(backlash_rate(math.radians(20)), 3)
    0.728
    """
    return 2 * math.tan(pressure_angle)


def cylindrical_play(pair: CylindricalPair, share: float = _SHARE) -> Play:
    """The centres may take that `share` of the backlash.

    They may add twice that share of the backlash that is advised, but must leave a contact ratio of 1.
    """
    gear, rate = pair.pinion, backlash_rate(pair.working_angle)
    angles = gear.normal_angle, gear.helix
    thinner = sum(
        thickness_tolerance(each.pitch_diameter, gear.module, *angles) for each in (gear, pair.wheel)
    )
    advised = float(default_backlash(pair.center_distance, gear.module, *angles))
    base_pitch = math.pi * gear.base_diameter / gear.teeth
    in_contact = (pair.contact_ratio + pair.overlap_ratio - 1) * base_pitch * math.sin(pair.working_angle)
    tighter = share * max(pair.backlash, 0.0) / rate
    looser = max(min(2 * share * advised / rate, in_contact), 0.0)
    closer, further = (looser, tighter) if pair.wheel.internal else (tighter, looser)
    reserve = max(in_contact - looser, 0.0)
    return Play(pair.backlash, pair.backlash + thinner, (pair.wheel.sign * rate,), closer, further, reserve)


def worm_play(pair: WormPair) -> Play:
    """On the wheel's pitch circle."""
    worm = pair.worm
    angle, lead = math.radians(worm.pressure_angle), math.radians(worm.lead_angle)
    thinner = sum(
        thickness_tolerance(each.pitch_diameter, worm.module, angle, lead) for each in (worm, pair.wheel)
    )
    advised = float(default_backlash(pair.center_distance, worm.module, angle, lead))
    rate = backlash_rate(angle) / math.cos(lead)
    return Play(worm.play, worm.play + thinner, (rate,), _SHARE * worm.play / rate, advised / rate)


def bevel_play(pinion: BevelGear, wheel: BevelGear) -> Play:
    """At the heel. A gear that draws back parts the teeth by the sine of its pitch angle."""
    tooth, gears = pinion.tooth, (pinion, wheel)
    angles = float(tooth.normal_angle), float(tooth.spiral_angle)
    least = math.pi * pinion.module - float(sum(each.tooth.thickness for each in gears))
    thinner = sum(thickness_tolerance(each.pitch_diameter, each.module, *angles) for each in gears)
    rates = tuple(
        backlash_rate(angles[0]) / math.cos(angles[1]) * math.sin(each.tooth.pitch) for each in gears
    )
    return Play(least, least + thinner, rates, MOUNTING_ERROR, MOUNTING_ERROR)
