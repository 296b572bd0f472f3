"""The dimensions of a cylindrical worm and its throated wheel, on axes at right angles.

Lengths are mm and angles degrees. The module is axial and the pressure angle normal.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gearwright.sizing.elements.gears.involute import thickness_tolerance
from gearwright.sizing.parts.data_rows import DataRow, DataRows

Hand = Literal["right", "left"]
WormForm = Literal["ZA", "ZI"]

_ACCURACY = DataRow("Accuracy", "DIN 3974 grade 8")  # Usual for power drives; the rating takes no grade.
_FORMS = {"ZA": "ZA, straight in the axial section", "ZI": "ZI, involute helicoid"}


@dataclass(frozen=True)
class Worm:
    """A worm on Z, from z = 0 to `length`, with the middle of a thread on +X at half its length.

    `backlash` is the play of the pair along the worm's axis: the thread is thinned by half of it.
    `addendum` and `dedendum` are in modules, and hold for the wheel too. `print_allowance` moves each
    flank of both members in by that much more, along its normal. `stock` is left on the worm's, to grind.
    """

    module: float
    starts: int
    pitch_diameter: float
    length: float
    pressure_angle: float = 20.0
    hand: Hand = "right"
    form: WormForm = "ZA"
    backlash: float = 0.0
    addendum: float = 1.0
    dedendum: float = 1.25
    print_allowance: float = 0.0
    stock: float = 0.0

    @property
    def face_width(self) -> float:
        return self.length

    @property
    def tip_diameter(self) -> float:
        return self.pitch_diameter + 2 * self.addendum * self.module

    @property
    def root_diameter(self) -> float:
        return self.pitch_diameter - 2 * self.dedendum * self.module

    @property
    def axial_pitch(self) -> float:
        return math.pi * self.module

    @property
    def lead(self) -> float:
        return self.starts * self.axial_pitch

    @property
    def advance(self) -> float:
        """How far a thread moves along Z in one radian about it; negative on a left-hand worm."""
        return self.lead / math.tau * (1 if self.hand == "right" else -1)

    @property
    def lead_angle(self) -> float:
        return math.degrees(math.atan(self.starts * self.module / self.pitch_diameter))

    @property
    def axial_pressure_angle(self) -> float:
        slope = math.tan(math.radians(self.pressure_angle)) / math.cos(math.radians(self.lead_angle))
        return math.degrees(math.atan(slope))

    @property
    def base_diameter(self) -> float:
        """Of the involute of a ZI worm: lead / (π·tan γb), where cos γb = cos γ · cos αn."""
        cosine = math.cos(math.radians(self.lead_angle)) * math.cos(math.radians(self.pressure_angle))
        return self.lead / math.pi / math.tan(math.acos(cosine))

    @property
    def play(self) -> float:
        """The pair's axial play as modelled: the backlash, and the print allowance on four flanks."""
        return self.backlash + 4 * self.print_allowance / self._slant

    @property
    def _slant(self) -> float:
        return math.cos(math.radians(self.lead_angle)) * math.cos(math.radians(self.pressure_angle))

    @property
    def axial_thickness(self) -> float:
        """Of a thread at the pitch diameter, backlash included."""
        return (self.axial_pitch - self.play) / 2 + 2 * self.stock / self._slant

    @property
    def normal_thickness(self) -> float:
        return self.axial_thickness * math.cos(math.radians(self.lead_angle))

    def half_thickness(self, radius: ArrayLike) -> NDArray[np.float64]:
        """Half a thread's axial thickness at a radius. A ZI flank is radial inside its base cylinder."""
        radii = np.asarray(radius, dtype=np.float64)
        if self.form == "ZA":
            slope = math.tan(math.radians(self.axial_pressure_angle))
            return self.axial_thickness / 2 - (radii - self.pitch_diameter / 2) * slope
        unwound = self._involute(radii) - self._involute(np.asarray(self.pitch_diameter / 2))
        return self.axial_thickness / 2 - abs(self.advance) * unwound

    def flank_slope(self, radius: float) -> float:
        """The tangent of the axial pressure angle at a radius."""
        if self.form == "ZA":
            return math.tan(math.radians(self.axial_pressure_angle))
        return abs(self.advance) * math.sqrt(max((2 * radius / self.base_diameter) ** 2 - 1, 0)) / radius

    def _involute(self, radii: NDArray[np.float64]) -> NDArray[np.float64]:
        roll: NDArray[np.float64] = np.sqrt(np.maximum((2 * radii / self.base_diameter) ** 2 - 1, 0))
        return roll - np.arctan(roll)

    def with_stock(self, stock: float) -> "Worm":
        """The worm before it is ground, with `stock` mm more on each flank, if its root has the room."""
        land = self.axial_pitch - 2 * float(self.half_thickness(self.root_diameter / 2))
        return replace(self, stock=min(stock, max(land - 0.11 * self.module, 0.0) * self._slant / 2))

    def over_pins(self) -> tuple[float, float]:
        """The diameter of three wires that stand just proud of the thread, and the size over them."""
        digits = 1 - math.floor(math.log10(self.module / 2))
        radii = np.linspace(self.root_diameter / 2, self.tip_diameter / 2, 400)
        normals = np.array([(self.flank_slope(r), -self.advance / r, 1) for r in radii.tolist()]).T
        normals /= np.linalg.norm(normals, axis=0)
        pin = (self.axial_pitch - self.axial_thickness) * math.cos(math.radians(self.lead_angle))
        finished = replace(self, stock=0.0).over_pins()[0] if self.stock else 0.0  # One set serves both.
        while True:
            pin, finished = finished or round(pin * 1.07, digits), 0.0
            # The centre of a wire that touches one flank at each radius; it touches both in mid-groove.
            x, y, z = radii + normals[0] * pin / 2, normals[1] * pin / 2, normals[2] * pin / 2
            off_middle = (
                self.axial_pitch / 2 - self.half_thickness(radii) - z + self.advance * np.arctan2(y, x)
            )
            size = 2 * float(np.interp(0, np.maximum.accumulate(off_middle), np.hypot(x, y))) + pin
            if size > self.tip_diameter + self.module / 10 and size - 2 * pin > self.root_diameter:
                return pin, size

    def data_rows(self) -> DataRows:
        """The rows that whoever cuts the thread needs."""
        base = (DataRow.length("Base diameter", self.base_diameter),) if self.form == "ZI" else ()
        pin, size = self.over_pins()
        angle, lead = math.radians(self.pressure_angle), math.radians(self.lead_angle)
        thinning = thickness_tolerance(self.pitch_diameter, self.module, angle, lead) * math.cos(lead)
        return (
            DataRow("Flank form", _FORMS[self.form]),
            DataRow.number("Starts", self.starts),
            DataRow("Hand", self.hand),
            DataRow.module("Axial module", self.module),
            DataRow.angle("Normal pressure angle", self.pressure_angle),
            DataRow.angle("Axial pressure angle", self.axial_pressure_angle, ".4f"),
            DataRow.length("Lead", self.lead, ".4f"),
            DataRow.angle("Lead angle", self.lead_angle, ".4f"),
            DataRow.length("Pitch diameter", self.pitch_diameter),
            *base,
            DataRow.length("Root diameter", self.root_diameter),
            DataRow.length("Root radius, at most", 0.2 * self.module),
            DataRow.length("Whole depth", (self.tip_diameter - self.root_diameter) / 2),
            DataRow.length("Axial thickness", self.axial_thickness),
            DataRow.length("Normal thickness", self.normal_thickness),
            DataRow.between(f"Over three Ø{pin:g} wires", size, size - thinning / math.tan(angle), pin),
            *[_ACCURACY] * (not self.stock),
        )


@dataclass(frozen=True)
class WormWheel:
    """A throated wheel on Z, from z = 0 to `face_width`, with the middle of a gap on +X at half its width.

    Its teeth are those that a hob of the form of `worm` leaves, thinned by half the backlash.
    `rim_height` is how far the outside cylinder stands above the throat, in modules.
    """

    worm: Worm
    teeth: int
    face_width: float
    profile_shift: float = 0.0
    rim_height: float = 0.5

    @property
    def module(self) -> float:
        return self.worm.module

    @property
    def pitch_diameter(self) -> float:
        return self.teeth * self.module

    @property
    def center_distance(self) -> float:
        return (self.pitch_diameter + self.worm.pitch_diameter) / 2 + self.profile_shift * self.module

    @property
    def throat_radius(self) -> float:
        """Of the arc, about the worm's axis, that the tips are turned to."""
        return self.worm.pitch_diameter / 2 - self.worm.addendum * self.module

    @property
    def hob_radius(self) -> float:
        """Of the hob's tips, and so of the arc that the roots follow."""
        return self.worm.pitch_diameter / 2 + self.worm.dedendum * self.module

    @property
    def throat_diameter(self) -> float:
        return 2 * (self.center_distance - self.throat_radius)

    @property
    def root_diameter(self) -> float:
        """In the middle of the face."""
        return 2 * (self.center_distance - self.hob_radius)

    @property
    def thickness(self) -> float:
        """Of a tooth, along the pitch circle in the middle of the face."""
        rolling_radius = self.center_distance - self.pitch_diameter / 2
        return 2 * (self.worm.axial_thickness - float(self.worm.half_thickness(rolling_radius)))

    @property
    def throat_width(self) -> float:
        """The part of the face that the throat takes; the outside cylinder has the rest."""
        rise = min(self.rim_height * self.module, self.throat_radius / 2)
        chord = 2 * math.sqrt(rise * (2 * self.throat_radius - rise))
        # A land too narrow to turn is left out, and the throat runs to the faces.
        return chord if chord < self.face_width - self.module / 10 else self.face_width

    @property
    def tip_diameter(self) -> float:
        """The outside diameter."""
        return 2 * (self.center_distance - math.sqrt(self.throat_radius**2 - self.throat_width**2 / 4))

    def data_rows(self) -> DataRows:
        """The rows that whoever cuts the teeth needs."""
        worm = self.worm
        angle, lead = math.radians(worm.pressure_angle), math.radians(worm.lead_angle)
        thinning = thickness_tolerance(self.pitch_diameter, self.module, angle, lead) * math.cos(lead)
        # A vernier is set square to the tooth, where the wheel curves as one of a greater diameter would.
        diameter = self.pitch_diameter / math.cos(lead) ** 2
        half_angle = self.thickness * math.cos(lead) / diameter
        chord = diameter * math.sin(half_angle)
        depth = (self.throat_diameter - self.pitch_diameter + diameter * (1 - math.cos(half_angle))) / 2
        return (
            DataRow.number("Teeth", self.teeth),
            DataRow.module("Transverse module", self.module),
            DataRow.angle("Normal pressure angle", worm.pressure_angle),
            DataRow.number("Profile shift", self.profile_shift, ".4f"),
            DataRow.length("Pitch diameter", self.pitch_diameter),
            DataRow.length("Throat diameter", self.throat_diameter),
            DataRow.length("Throat radius", self.throat_radius),
            DataRow.length("Root diameter", self.root_diameter),
            DataRow("Hob", f"{worm.form}, {worm.starts}-start, {worm.hand} hand"),
            DataRow.length("Hob pitch diameter", worm.pitch_diameter),
            DataRow.angle("Hob lead angle", worm.lead_angle, ".4f"),
            DataRow.length("Hob axial thickness", worm.axial_pitch - worm.axial_thickness),
            DataRow.between("Normal chordal thickness", chord, chord - thinning),
            DataRow.length("Chordal addendum", depth),
            _ACCURACY,
            DataRow("Mates with", f"worm, {worm.starts}-start"),
            DataRow.length("Centre distance", self.center_distance),
            DataRow.length("Backlash", worm.backlash),
        )


@dataclass(frozen=True)
class WormPair:
    """A worm and the wheel that was cut for it."""

    wheel: WormWheel

    @property
    def worm(self) -> Worm:
        return self.wheel.worm

    @property
    def center_distance(self) -> float:
        return self.wheel.center_distance

    @property
    def ratio(self) -> float:
        return self.wheel.teeth / self.worm.starts

    @property
    def wheel_turns(self) -> float:
        """Revolutions of the wheel about its own Z for one of the worm about its own, as they are placed.

        That is with the worm's Z pointing clockwise about the wheel's: along +X where it lies at +Y.
        """
        return math.copysign(1 / self.ratio, self.worm.advance)
