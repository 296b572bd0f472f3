"""The geometry factors I and J of AGMA 2003 (annex C), from the shape of the teeth.

The teeth at mid-face are taken as those of spur gears in the normal section there (Tredgold), and the zone
of contact as an ellipse in the rectangle of face width and path of contact. Straight and Zerol teeth are
loaded at the end of single-tooth contact, with no credit for a contact ratio above 2.
Lengths are in mean normal modules.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearwright.sizing.core.arrays import remembered
from gearwright.sizing.elements.gears.bevel import chart
from gearwright.sizing.elements.gears.bevel.tooth import BevelTooth
from gearwright.sizing.elements.gears.rating.agma_geometry import stress_concentration
from gearwright.sizing.elements.gears.rating.mesh import RACK_TEETH, Member, Mesh, Tooth, Values
from gearwright.sizing.elements.gears.rating.tooth_root import root_section

_SHORTEST_CONTACT = 0.1  # of the longest line; the ellipse gives none at a contact ratio of 1
_PLACES = np.linspace(-0.4, 0.2, 25)  # of the ellipse's breadth, where a spiral tooth's least I is sought
_NEIGHBOURS = (-3, -2, -1, 1, 2, 3)  # the other teeth that may share the load
_root_section = remembered(8)(root_section)  # A train's search rates the same bevels under many loads.


def virtual_tooth(tooth: BevelTooth, as_drawn: bool) -> Tooth:
    """The tooth at mid-face, on a cylindrical gear of z / cos δ teeth: a rack's on a crown gear.

    Unless `as_drawn`, its root is no rounder than that of AGMA's charts.
    """
    corner = np.minimum(tooth.cutter_tip_radius, np.inf if as_drawn else chart.TOOL_TIP_RADIUS * tooth.module)
    cosine, least = np.cos(tooth.pitch), tooth.teeth / RACK_TEETH
    module, middle = tooth.mean_normal_module, tooth.face_width / 2
    return Tooth(
        tooth.teeth / np.where(np.abs(cosine) < least, least, cosine),
        tooth.addendum_at(middle) / module,
        tooth.dedendum_at(middle) / module,
        tooth.thickness / tooth.module,
        corner / module,
    )


@dataclass(frozen=True)
class ContactZone:
    """The ellipse of a `mesh` of spur gears in the normal section; `spiral_angle` is in radians.

    A line of contact lies at an offset f from the ellipse's middle, positive towards the tips of the gear
    in question. A `side` is 1 for that gear's concave flank, and −1 for its convex one.
    """

    mesh: Mesh
    spiral_angle: float
    ratio: Values

    @cached_property
    def sine(self) -> float:
        """Of the base spiral angle ψb."""
        return float(np.sin(self.spiral_angle) * np.cos(self.mesh.normal_angle))

    @cached_property
    def path(self) -> Values:
        """Z, the length of action in the normal section."""
        return self.mesh.contact_ratio * self.mesh.base_pitch

    @cached_property
    def width(self) -> Values:
        return self.mesh.face_width / self.mesh.module

    @cached_property
    def breadth(self) -> Values:
        """η = √(Z²·cos⁴ψb + F²·sin²ψb), square to the lines of contact."""
        return np.hypot(self.path * (1 - self.sine**2), self.width * self.sine)

    @cached_property
    def single_contact(self) -> Values:
        """The offset at which the tooth behind comes into contact, f = pN − η/2."""
        return np.minimum(self.mesh.base_pitch - self.breadth / 2, self.breadth / 2)

    @cached_property
    def inertia_factor(self) -> Values:
        """Ci or Ki = 2/mo, at least 1, for the roughness of running with a low modified contact ratio."""
        return np.clip(2 * self.mesh.base_pitch / self.breadth, 1, 4)

    def chord(self, offset: Values) -> Values:
        """A line's length over that of the longest, √(1 − (2·f/η)²)."""
        return np.sqrt(np.maximum(1 - (2 * offset / self.breadth) ** 2, _SHORTEST_CONTACT**2))

    def load_share(self, offset: Values) -> Values:
        """mN: teeth in contact share the load as the cubes of their lines."""
        if not self.spiral_angle:
            return 1.0
        others = (2 * (offset + count * self.mesh.base_pitch) / self.breadth for count in _NEIGHBOURS)
        own = self.chord(offset) ** 3
        return own / (own + sum(np.maximum(1 - each**2, 0) ** 1.5 for each in others))

    def load_point(self, member: Member, offset: Values, chord: Values, side: int) -> tuple[Values, Values]:
        """The member's radius of curvature under the load, and how far the load lies heelward of mid-face.

        The taper moves it from the line's middle to the heel by k′ = (u − 1)/(3.2·u + 4) of the line.
        """
        mesh, square, across = self.mesh, 1 - self.sine**2, offset / self.breadth**2
        along = self.width * self.path * chord / self.breadth * (self.ratio - 1) / (3.2 * self.ratio + 4)
        start = mesh.contact_start if member is mesh.pinion else mesh.line_of_action - mesh.contact_end
        roll = start + self.path / 2 + self.path**2 * square * across + side * along * self.sine
        return roll, along * square - side * self.width**2 * self.sine * across


def pitting_geometry_factor(zone: ContactZone, tooth: BevelTooth, small_teeth: Values, side: int) -> Values:
    """I = s·ρo·cos ψ·cos φ / (F·d·Ci·mN) · mm/me, on the line of contact for which it is least.

    On straight and Zerol teeth that is taken as the smaller gear's lowest of single-tooth contact.
    `small_teeth` is that gear's true count. `side` is the flank of the gear named pinion.
    """
    mesh, square = zone.mesh, 1 - zone.sine**2
    offset = -zone.single_contact
    chord = zone.chord(np.minimum(offset, 0))
    if zone.spiral_angle:
        offset = np.stack([np.minimum(offset, 0), *(place * zone.breadth for place in _PLACES)])
        chord = zone.chord(offset)
    radii = []
    for member in mesh.members:
        roll = zone.load_point(member, offset, chord, side if member.name == "pinion" else -side)[0]
        # The pitch point's radii are the helical gears', which the normal section's spur gears only approach.
        pitch_roll = mesh.radius(member) * np.sin(mesh.normal_angle)
        scale = np.cos(zone.spiral_angle) ** 2 / square
        roll, line = roll + (scale - 1) * pitch_roll, scale * mesh.line_of_action
        radii.append(np.maximum(roll * (line - roll) / line, 1e-3))
    radius = np.where(mesh.pinion.tooth.teeth == mesh.small_teeth, *radii)
    contact = zone.path * chord * np.sqrt(square) / zone.breadth
    each = contact * radius / zone.load_share(offset)
    least = each.min(axis=0) if zone.spiral_angle else each
    slant = (tooth.taper * np.cos(zone.spiral_angle)) ** 2 * np.cos(mesh.normal_angle)
    return least * slant / (small_teeth * zone.inertia_factor)


def bending_geometry_factor(zone: ContactZone, member: Member, tooth: BevelTooth, side: int) -> Values:
    """J from the tooth's shape. Without a spiral angle or a rounder root, no more than the chart's."""
    mesh, shaped = zone.mesh, _shaped_factor(zone, member, tooth, side)
    if zone.spiral_angle or mesh.normal_angle > chart.PRESSURE_ANGLE + 1e-9:
        return shaped
    rounder = member.tooth.tool_tip_radius * tooth.taper > chart.TOOL_TIP_RADIUS * (1 + 1e-9)
    charted = chart.charted_geometry_factor(member.tooth.teeth, mesh.mate(member).tooth.teeth)
    return np.minimum(shaped, np.where(rounder, np.inf, charted))


def _shaped_factor(zone: ContactZone, member: Member, tooth: BevelTooth, side: int) -> Values:
    """J = Y/(Kf·Ki·mN) · Rt/R · Fe/F · mm/me, with Y = 1/(me·(6·hN/s² − tan φL/s)) on the Lewis parabola.

    Kf is Dolan and Broghamer's, Rt the radius to the load, and Fe the length of root that carries it.
    """
    angle, radius, cosine = zone.mesh.normal_angle, zone.mesh.radius(member), np.cos(zone.spiral_angle)
    inside = np.maximum(zone.single_contact, 0)
    chord = zone.chord(inside)
    roll, heelward = zone.load_point(
        member, inside if zone.spiral_angle else zone.single_contact, chord, side
    )
    root = _root_section(member.tooth, member.tooth.teeth, roll, angle, "parabola")
    form = tooth.taper * cosine / (6 * root.arm / root.chord**2 - np.tan(root.load_angle) / root.chord)
    concentration = stress_concentration(root.chord, root.arm, root.least_fillet_radius, angle)

    loaded = zone.width * zone.path * chord * (1 - zone.sine**2) / zone.breadth
    free = zone.width - loaded
    heel = np.clip(free / 2 - heelward, 0, free)
    spread = sum(np.arctan(end / (cosine * root.arm)) for end in (heel, free - heel))
    carrying = (loaded + root.arm * cosine * spread) / zone.width

    # The load's line crosses the tooth's middle this far above the pitch circle.
    above = np.where(radius > 0, radius * (np.cos(angle) / np.cos(root.load_angle) - 1), 0.0)
    lever = 1 + cosine * (
        heelward * tooth.module / tooth.cone_distance + 2 * above * np.cos(tooth.pitch) / tooth.teeth
    )
    sharing = zone.inertia_factor * zone.load_share(inside)
    return form / (concentration * sharing) * lever * carrying * tooth.taper
