"""The dimensions of one spur, helical or herringbone gear, external or internal."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

from gearwright.sizing.elements.gears import involute
from gearwright.sizing.elements.gears.involute import ToothAngles

Hand = Literal["right", "left"]


@dataclass(frozen=True)
class BasicRack:
    """Tooth proportions in modules; by default ISO 53 rack A. `tip_radius` is the cutter's."""

    addendum: float = 1.0
    dedendum: float = 1.25
    tip_radius: float = 0.38

    def fitted_tip_radius(self, pressure_angle: float) -> float:
        """The tip radius, or less where the pressure angle (degrees) leaves no room for it."""
        room = involute.largest_tip_radius(self.dedendum, math.radians(pressure_angle))
        return min(self.tip_radius, float(room))

    def form_dedendum(self, pressure_angle: float) -> float:
        """The depth at which the cutter's straight flank ends."""
        radius = self.fitted_tip_radius(pressure_angle)
        return float(involute.form_dedendum(self.dedendum, radius, math.radians(pressure_angle)))

    def __str__(self) -> str:
        return f"addendum {self.addendum:.4g}, dedendum {self.dedendum:.4g}"


RACK_A = BasicRack()


@dataclass(frozen=True)
class GearDimensions(ToothAngles):
    """A gear on Z with its face from z = 0, and a tooth centred on +X at mid-face. In mm and degrees.

    `module` and `pressure_angle` are normal values. Teeth and diameters are positive on an internal gear
    too, and a positive `profile_shift` thickens its teeth. A herringbone's `hand` is its lower half's.
    `tip_shortening` comes off the tooth's height, and `thinning` off its transverse arc on the pitch circle;
    neither moves the root. `tip_chamfer` is both legs of a chamfer along the edges of the tip land.
    Only an internal gear has a `rim_diameter` and a shaper's `cutter_teeth`; both have defaults.
    `tip_relief` and `crowning` come off each flank along the line of action: the first growing evenly over
    the last `relief_share` of a base pitch to the tip, and the second as a parabola to each end of the face,
    or of a herringbone's half.
    """

    teeth: int
    module: float
    face_width: float
    pressure_angle: float = 20.0
    helix_angle: float = 0.0
    hand: Hand = "right"
    herringbone: bool = False
    internal: bool = False
    profile_shift: float = 0.0
    tip_shortening: float = 0.0
    thinning: float = 0.0
    tip_chamfer: float = 0.0
    rack: BasicRack = RACK_A
    rim_diameter: float | None = None
    cutter_teeth: int | None = None
    tip_relief: float = 0.0
    relief_share: float = 0.6
    crowning: float = 0.0

    def mate(self, teeth: int, internal: bool = False, profile_shift: float = 0.0) -> Self:
        """A gear of the same tooth system and of the hand that meshes with this one."""
        other: Hand = "left" if self.hand == "right" else "right"
        return replace(
            self,
            teeth=teeth,
            internal=internal,
            profile_shift=profile_shift,
            hand=self.hand if internal or self.internal else other,
            tip_shortening=0.0,
            rim_diameter=None,
            cutter_teeth=None,
            tip_relief=0.0,
            crowning=0.0,
        )

    @property
    def sign(self) -> int:
        """−1 if internal, else 1: what `involute` needs teeth and diameters multiplied by."""
        return -1 if self.internal else 1

    @property
    def pitch_diameter(self) -> float:
        """The reference diameter."""
        return float(involute.pitch_diameter(self.teeth, self.module, self.helix))

    @property
    def base_diameter(self) -> float:
        return float(involute.base_diameter(self.pitch_diameter, self.transverse_angle))

    @property
    def tip_diameter(self) -> float:
        pitch, addendum = self.sign * self.pitch_diameter, self.rack.addendum
        tip = involute.tip_diameter(pitch, self.module, self.profile_shift, addendum, self.tip_shortening)
        return self.sign * float(tip)

    @property
    def tip_form_diameter(self) -> float:
        """Where the involute ends, at the tip or its chamfer."""
        return self.tip_diameter - 2 * self.sign * self.tip_chamfer

    @property
    def root_diameter(self) -> float:
        pitch = self.sign * self.pitch_diameter
        root = involute.root_diameter(pitch, self.module, self.profile_shift, self.rack.dedendum)
        return self.sign * float(root)

    @property
    def whole_depth(self) -> float:
        return self.sign * (self.tip_diameter - self.root_diameter) / 2

    @property
    def full_rim(self) -> float:
        """The rim under the teeth that does not weaken them: 1.2 depths (AGMA 2001), or 3.5 modules."""
        return 3.5 * self.module if self.internal else 1.2 * self.whole_depth

    @property
    def outside_diameter(self) -> float:
        """The blank's diameter: over the tips, or over an internal gear's rim."""
        if not self.internal:
            return self.tip_diameter
        return self.rim_diameter or float(math.ceil(self.root_diameter + 2 * self.full_rim))

    @property
    def shaper_teeth(self) -> int:
        """The teeth of the cutter that shapes an internal gear's roots."""
        return self.cutter_teeth or min(2 * self.teeth // 3, 40)

    @property
    def thickness(self) -> float:
        """The tooth's transverse arc on the pitch circle, as made."""
        nominal = involute.tooth_thickness(self.module, self.profile_shift, self.normal_angle, self.helix)
        return float(nominal) - self.thinning

    @property
    def tip_thickness(self) -> float:
        """The least width of the tip land, normal to the tooth."""
        tip, pitch = self.sign * self.tip_diameter, self.sign * self.pitch_diameter
        thickness = self.thickness - 2 * (self.tip_relief + self.crowning) / math.cos(self.transverse_angle)
        return float(involute.tip_land(tip, thickness, pitch, self, self.tip_chamfer))

    @property
    def least_shift(self) -> float:
        """The profile shift below which an external gear is undercut."""
        depth = self.rack.form_dedendum(self.pressure_angle)
        return float(involute.least_shift(self.teeth, depth, self.transverse_angle, self.helix))

    @property
    def undercut(self) -> bool:
        return not self.internal and self.profile_shift < self.least_shift

    def twist(self, height: float) -> float:
        """Degrees by which the section at `height` mm above mid-face is turned anticlockwise."""
        rise = -abs(height) if self.herringbone else height
        turn = math.degrees(2 * rise * math.tan(self.helix) / self.pitch_diameter)
        return turn if self.hand == "right" else -turn
