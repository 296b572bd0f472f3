"""The shifts and tips of arrays of cylindrical pairs, by the rules that `pair.meshed` applies to one.

Lengths are in modules unless said otherwise. An internal gear's teeth and diameters are negative.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gearwright.sizing.core.arrays import remembered
from gearwright.sizing.elements.gears import involute
from gearwright.sizing.elements.gears.cylindrical.dimensions import BasicRack
from gearwright.sizing.elements.gears.involute import ToothAngles
from gearwright.sizing.elements.gears.rating.mesh import Member, Mesh, Tooth, Values, cut_tooth

LEAST_TIP = 0.3  # modules of tip land, before backlash
LEAST_CONTACT_RATIO = 1.2
LEAST_HELICAL_CONTACT_RATIO = 1.05
SHIFT_STEP = 0.01
_GREATEST_SHIFT = 0.8
_RING_TIP_ROOM = 0.05  # modules by which a ring's tips must clear the pinion's
_FILLET_OVERRUN = 0.001  # modules of roll; rack A's own tips run a trace past the start of its fillet
_BISECTIONS = 12


@dataclass(frozen=True)
class ToothSystem(ToothAngles):
    """What all candidates share, in mm and degrees. `extra_thinning` is normal, on each tooth."""

    pressure_angle: float = 20.0
    helix_angle: float = 0.0
    herringbone: bool = False
    rack: BasicRack = field(default_factory=BasicRack)
    backlash: float | None = None
    tip_chamfer: float = 0.0
    extra_thinning: float = 0.0

    @property
    def angles(self) -> tuple[float, float]:
        """The normal pressure angle and the helix angle, in radians."""
        return self.normal_angle, self.helix

    def pitch_diameter(self, teeth: Values) -> Values:
        """The reference diameter."""
        return involute.pitch_diameter(teeth, 1, self.helix)

    def least_shift(self, teeth: Values) -> Values:
        """The shift below which a gear is undercut; none for an internal one."""
        depth = self.rack.form_dedendum(self.pressure_angle)
        return np.where(
            teeth > 0, involute.least_shift(teeth, depth, self.transverse_angle, self.helix), -np.inf
        )

    def shift_sum_at(self, teeth_sum: Values, centers: Values) -> Values:
        """The sum of the shifts that an unsigned centre distance needs."""
        reference = np.abs(self.pitch_diameter(teeth_sum)) / 2
        angle = involute.working_angle(centers, reference, self.transverse_angle)
        return involute.shift_sum(teeth_sum, angle, *self.angles)

    def backlash_at(self, module: Values, center_distance: Values) -> Values:
        """The given backlash, or the default for a centre distance; all in mm."""
        if self.backlash is not None:
            return self.backlash
        return involute.default_backlash(center_distance, module, *self.angles)


@dataclass(frozen=True)
class Layout:
    """Pairs of a pinion and its wheel. The pinion's tips are shortened by at least `least_shortening`."""

    system: ToothSystem
    teeth: tuple[Values, Values]
    shifts: tuple[Values, Values]
    least_shortening: Values = 0.0

    @cached_property
    def pitches(self) -> list[Values]:
        """The pinion's reference diameter and the wheel's."""
        return [self.system.pitch_diameter(count) for count in self.teeth]

    @cached_property
    def bases(self) -> tuple[Values, Values]:
        """Their base diameters."""
        pinion, wheel = (pitch * np.cos(self.system.transverse_angle) for pitch in self.pitches)
        return pinion, wheel

    @cached_property
    def least_shifts(self) -> list[Values]:
        """Those below which they are undercut."""
        return [self.system.least_shift(count) for count in self.teeth]

    @cached_property
    def working_angle(self) -> Values:
        """αwt; a small one where the teeth are too thin ever to close, which no sound pair is."""
        angle = involute.working_pressure_angle(sum(self.teeth), sum(self.shifts), *self.system.angles)
        return np.nan_to_num(angle, nan=0.01)

    @cached_property
    def centers(self) -> Values:
        """The centre distance; negative for an internal pair."""
        reference = self.system.pitch_diameter(sum(self.teeth)) / 2
        return involute.center_distance(reference, self.system.transverse_angle, self.working_angle)

    @cached_property
    def shortening(self) -> Values:
        """What comes off both tips to keep the root clearance."""
        reference = self.system.pitch_diameter(sum(self.teeth)) / 2
        return involute.tip_shortening(self.centers, reference, 1, sum(self.shifts))

    def shared_as(self, *shifts: Values) -> "Layout":
        """With the same sum of shifts shared otherwise, which leaves the centres as they are."""
        other = Layout(self.system, self.teeth, (shifts[0], shifts[1]), self.least_shortening)
        kept = "pitches", "bases", "least_shifts", "working_angle", "centers", "shortening"
        vars(other).update({name: getattr(self, name) for name in kept})
        return other

    @cached_property
    def tip_diameters(self) -> tuple[Values, Values]:
        """With an internal gear's tips cut back to where the pinion's involute starts."""
        addendum = self.system.rack.addendum
        pinion, wheel = (
            involute.tip_diameter(pitch, 1, shift, addendum, np.maximum(self.shortening, least))
            for pitch, shift, least in zip(self.pitches, self.shifts, (self.least_shortening, 0), strict=True)
        )
        if np.all(self.teeth[1] > 0):
            return pinion, wheel
        reach = involute.diameter_at(self._mating_roll(np.maximum(self._form_roll(0), 0)), self.bases[1])
        return pinion, np.where(self.teeth[1] < 0, np.minimum(wheel, reach), wheel)

    @cached_property
    def path(self) -> tuple[Values, Values]:
        """The pinion's roll lengths at the wheel's tip and at its own."""
        pinion, wheel = (involute.roll_length(self.tip_diameters[side], self.bases[side]) for side in (0, 1))
        return self._mating_roll(wheel), pinion

    @property
    def sliding(self) -> tuple[Values, Values]:
        """The specific sliding at the pinion's root and at the wheel's; hugely negative at interference."""
        return involute.root_slidings(self.path, self.teeth, self.centers, self.working_angle)

    def tip_land(self, side: int) -> Values:
        """The normal thickness at the tip of the pinion (0) or the wheel (1), before backlash."""
        thickness = involute.tooth_thickness(1, self.shifts[side], *self.system.angles)
        return involute.tip_land(self.tip_diameters[side], thickness, self.pitches[side], self.system)

    def root_radius(self, side: int) -> Values:
        """The root radius of the pinion (0) or the wheel (1)."""
        return involute.root_diameter(self.pitches[side], 1, self.shifts[side], self.system.rack.dedendum) / 2

    def fouls_fillet(self, side: int) -> Values:
        """Whether the mate's tips reach past the involute of the pinion (0) or of an external wheel (1)."""
        lowest = self._mating_roll(self.path[1]) if side else self.path[0]
        return (self.teeth[side] > 0) & (lowest < self._form_roll(side) - _FILLET_OVERRUN)

    @property
    def sound(self) -> Values:
        """Whether a pair has no undercut, no thin tip, no interference, and enough contact ratio."""
        system, (start, end) = self.system, self.path
        contact_ratio = involute.contact_ratio(end - start, 1, system.transverse_angle, system.helix)
        sound = contact_ratio >= (LEAST_HELICAL_CONTACT_RATIO if system.helix_angle else LEAST_CONTACT_RATIO)
        for side in (0, 1):
            sound = sound & (self.shifts[side] >= self.least_shifts[side])
            sound = sound & (self.tip_land(side) >= LEAST_TIP) & ~self.fouls_fillet(side)
        room = involute.tip_interference_margin(
            self.teeth, self.tip_diameters, self.bases, self.centers, self.working_angle
        )
        return sound & ((self.teeth[1] > 0) | (room >= _RING_TIP_ROOM))

    def tooth(self, side: int, module: Values, backlash: Values) -> Tooth:
        """The tooth of the pinion (0) or the wheel (1) as it is cut, for a module and a backlash in mm."""
        system, teeth = self.system, self.teeth[side]
        addendum = (self.tip_diameters[side] - self.pitches[side]) / 2 - system.tip_chamfer / module
        thinning = (backlash / 2 * np.cos(system.helix) + system.extra_thinning) / module
        radius = system.rack.fitted_tip_radius(system.pressure_angle)
        if np.any(teeth < 0):
            radius = self._shaper_tip_radius(thinning)
        return cut_tooth(
            teeth, self.shifts[side], addendum, thinning, system.rack.dedendum, radius, system.pressure_angle
        )

    def mesh(self, pinion: Member, wheel: Member, module: Values, face_width: Values) -> Mesh:
        """The pairs as the rating sees them, for a module and a width in mm."""
        system, distance = self.system, np.abs(self.centers) * module
        angles = system.pressure_angle, system.helix_angle
        return Mesh(pinion, wheel, module, face_width, distance, *angles, system.herringbone)

    def _shaper_tip_radius(self, thinning: Values) -> Values:
        """The largest rounding, up to the basic rack's, that fits on an internal wheel's default shaper."""
        system, ring = self.system, -self.teeth[1]
        pitch = system.pitch_diameter(np.maximum(np.minimum(2 * ring // 3, 40), self.teeth[0]))
        tip = pitch + 2 * (system.rack.dedendum - self.shifts[1])
        thickness = involute.tooth_thickness(1, -self.shifts[1], *system.angles) + thinning / np.cos(
            system.helix
        )
        low, high = np.zeros_like(thickness), np.full_like(thickness, system.rack.tip_radius)
        for _ in range(_BISECTIONS):
            radius = (low + high) / 2
            arc = involute.thickness_at(tip - 2 * radius, thickness, pitch, system.transverse_angle)
            fits = arc / (tip - 2 * radius) >= 2 * radius / (pitch * np.cos(system.transverse_angle))
            low, high = np.where(fits, radius, low), np.where(fits, high, radius)
        return low

    def _form_roll(self, side: int) -> Values:
        least = self.least_shifts[side]
        return involute.form_roll_length(1, self.shifts[side], least, self.system.transverse_angle)

    def _mating_roll(self, roll: Values) -> Values:
        return involute.mating_roll_length(roll, self.centers, self.working_angle)


def chosen_shifts(
    system: ToothSystem,
    teeth: tuple[Values, Values],
    held: tuple[float | None, float | None] = (None, None),
    total: Values | None = None,
) -> tuple[Values, Values]:
    """The profile shifts: those `held`, and for the rest what balances the sliding without undercut.

    Their sum is `total` if a centre distance fixes it. Else it is 0, or the least more that avoids undercut.
    """
    least = [np.ceil(system.least_shift(count) / SHIFT_STEP) * SHIFT_STEP for count in teeth]
    first, second = held
    if first is not None and second is not None:
        return first, second
    if first is not None:
        return first, np.maximum(-first, least[1]) if total is None else total - first
    if second is not None:
        return np.maximum(-second, least[0]) if total is None else total - second, second
    if total is None:
        total = np.maximum(least[0] + least[1], 0)
    share = _balanced_share(system, *np.array(np.broadcast_arrays(*teeth, total), dtype=float))
    most = np.floor((total - least[1]) / SHIFT_STEP + 1e-6) * SHIFT_STEP
    share = np.round(np.maximum(np.minimum(share, most), least[0]), 2) + 0.0
    return share, np.round(total - share, 10) + 0.0


@remembered(256)  # A train's search asks for the same teeth and sums again and again.
def _balanced_share(system: ToothSystem, pinion: Values, wheel: Values, total: Values) -> Values:
    """The pinion's part of each sum."""
    low, high = total / 2 - _GREATEST_SHIFT, total / 2 + _GREATEST_SHIFT
    even = Layout(system, (pinion, wheel), (total / 2, total / 2))
    for _ in range(_BISECTIONS):
        share = (low + high) / 2
        trial = even.shared_as(share, total - share)
        excessive = [(trial.tip_land(side) < LEAST_TIP) | trial.fouls_fillet(side) for side in (0, 1)]
        more = (np.less(*trial.sliding) | excessive[1]) & ~excessive[0]
        low, high = np.where(more, share, low), np.where(more, high, share)
    share = (low + high) / 2
    return share - np.sign(share - total / 2) * SHIFT_STEP / 2  # so that it rounds away from those limits
