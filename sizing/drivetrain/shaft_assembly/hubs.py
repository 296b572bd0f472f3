"""The joint between a shaft and a hub, and the fillet and neck beside it. In mm and N·m."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.results import Findings
from gearwright.sizing.elements.bodies.spline_form import MODULES
from gearwright.sizing.elements.joints.hexagons import HexDrive, rate_hexagon
from gearwright.sizing.elements.joints.keys import USEFUL_LENGTH, Key, KeyStandard, key_section, rate_key
from gearwright.sizing.elements.joints.retaining_rings import retaining_rings
from gearwright.sizing.elements.joints.woodruff import WoodruffKey, rate_woodruff_key
from gearwright.sizing.elements.splines.involute import Spline, rate_spline

Joint = Key | WoodruffKey | Spline | HexDrive


@dataclass(frozen=True)
class JointDuty:
    """The peak torque on a joint, and what its parts are made of. `load_share` replaces the usual one."""

    torque: float
    shaft: Material
    hub: Material
    min_safety: float
    key: Material | None = None
    load_share: float | None = None


def rate_joint(joint: Joint, duty: JointDuty) -> Findings:
    """Shear and crushing."""
    loading, least, share = (duty.torque, duty.shaft, duty.hub), duty.min_safety, duty.load_share
    if isinstance(joint, Spline):
        return rate_spline(joint, *loading, min_safety=least, load_share=share)
    if isinstance(joint, HexDrive):
        return rate_hexagon(joint, *loading, least)
    if isinstance(joint, Key):
        return rate_key(joint, *loading, key_material=duty.key, min_safety=least, load_share=share)
    return rate_woodruff_key(joint, *loading, key_material=duty.key, min_safety=least)


def first_joint(joints: Iterable[Joint], duty: JointDuty) -> tuple[Joint | None, Findings]:
    """The first that carries the torque, else the last; with its rating."""
    joint, rating = None, Findings()
    for joint in joints:
        if (rating := rate_joint(joint, duty)).ok:
            break
    return joint, rating


def longest_keys(diameter: float, hub_length: float, standard: KeyStandard = "DIN 6885") -> tuple[Key, Key]:
    """The longest useful key that a hub has room for, and two of them."""
    section = key_section(diameter, standard)
    room = min(hub_length - key_margin(diameter), USEFUL_LENGTH * diameter + section.width)
    shortest = float(max(math.floor(room), section.width + 1))
    length = max((size for size in section.lengths if size <= room), default=shortest)
    return Key(section, length, 1), Key(section, length, 2)


def key_margin(diameter: float) -> float:
    """The length of a hub that its key cannot use."""
    return 2 * hub_fillet(diameter) + 1


def hub_fillet(diameter: float) -> float:
    """The fillet at a hub's shoulder: a usual radius near a twentieth of the diameter."""
    return max(radius for radius in (0.4, 0.6, 1.0, 1.6, 2.5, 4.0) if radius <= max(diameter / 20, 0.4))


def neck_diameter(spline: Spline) -> float:
    """The shaft on both sides of a spline: under the roots, so that hob and hub can pass."""
    below = spline.root_diameter - 0.4
    ringed = [size for size in retaining_rings("shaft") if below - 5 < size <= below]
    return max(ringed, default=float(math.floor(below)))


def spline_over(diameter: float, length: float = 0.0) -> Spline:
    """The least spline, of about 26 teeth, whose necks are at least that thick."""
    module = min(MODULES, key=lambda size: abs(diameter / size - 26))
    splines = (Spline(teeth, module, length) for teeth in count(math.ceil(diameter / module)))
    return next(spline for spline in splines if neck_diameter(spline) >= diameter)
