"""What a search of spur or helical gears is given, and the bounds that it keeps to.

Candidates lie along three axes: teeth, modules and face widths.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

import numpy as np

from gearwright.sizing.core.duty import Load
from gearwright.sizing.core.materials import Material
from gearwright.sizing.core.quantities import cubic_mm, mm
from gearwright.sizing.elements.gears.rating.agma import highest_speed
from gearwright.sizing.elements.gears.rating.factors import backup_ratio
from gearwright.sizing.elements.gears.rating.mesh import Member, Mesh, Values
from gearwright.sizing.elements.gears.rating.results import PairRating
from gearwright.sizing.elements.gears.rating.settings import MeshRating
from gearwright.sizing.elements.gears.rating.validity import LEAST_BACKUP, WIDEST_FACE
from gearwright.sizing.parts.stock import PLATES
from gearwright.sizing.search.ranking import STANDARD_MODULES
from gearwright.sizing.search.shifts import Layout, ToothSystem

NO_SHIFT = 0.01  # modules; a centre distance that needs less is met by the teeth's thickness
PLENTY_OF_TEETH = 25
FINE_TOOTH_PENALTY = 0.005  # for each tooth more
UNITS = {
    "module": mm,
    "face_width": mm,
    "center_distance": mm,
    "pinion.pitch_diameter": mm,
    "volume": cubic_mm,
}
NEAREST = 20  # pairs that are kept when none is within the tolerance of the ratio
_FEW = 100  # candidates; so few are tried at every step of width


@dataclass(frozen=True)
class GivenGear:
    """What is given of one gear; None is to be found. `hole` is the radius in mm that its rim ends at.

    `stock` are the counts that its teeth must be found among, if not any.
    """

    name: str
    material: Material
    teeth: int | None = None
    profile_shift: float | None = None
    hole: float | None = None
    tip_relief: float | None = 0.0
    crowning: float | None = 0.0
    stock: tuple[int, ...] = ()

    def counts(self, usual: Values) -> Values:
        """The counts of teeth to try: the one that is given, or those in stock, or else the usual."""
        return np.array([self.teeth] if self.teeth else self.stock or usual)


@dataclass(frozen=True)
class Brief:
    """What is given of the whole, in mm; None is to be found. `ratio` is input speed over output speed."""

    system: ToothSystem
    load: Load
    rating: MeshRating
    module: float | None = None
    face_width: float | None = None
    center_distance: float | None = None
    ratio: float | None = None
    ratio_tolerance: float = 0.02
    from_plate: bool = False
    """Whether the gears are cut from a plate as it is sold."""


@dataclass(frozen=True)
class Bounds:
    """The smallest gear's teeth, any gear's most, and how many mates are tried for each.

    Widths are in modules, and `aspect` is the most width per diameter of the smallest gear.
    `keeps_speed` holds the pitch line within the range of AGMA's dynamic factor. `likely_modules` leaves out
    those that are far from the usual one for the torque.
    """

    teeth: range
    most_teeth: int
    mates: int
    narrowest: float
    widest: float
    width_steps: int
    aspect: float
    least_backup: float
    greatest_shift_sum: float
    keeps_speed: bool
    likely_modules: bool = False


USUAL = Bounds(range(14, 61), 200, 6, 8, 16, 17, 1.2, 1.2, 1.0, keeps_speed=True)
WIDE = Bounds(range(10, 151), 1000, 2, 4, 40, 13, WIDEST_FACE, LEAST_BACKUP, 1.5, keeps_speed=False)


def modules(brief: Brief) -> Values:
    """The modules to try."""
    return np.array([brief.module] if brief.module else STANDARD_MODULES, dtype=float)[:, None]


def likely_modules(brief: Brief, made_of: Material) -> Values:
    """From a third of the module that steel teeth usually have under the torque, to what soft ones need."""
    every = modules(brief)
    usual = 0.52 * (brief.load.torque * min(brief.ratio or 1, 1)) ** (1 / 3)
    most = max(usual * (2.2 if made_of.surface_hardened else 3.3), 2.5)
    if brief.module or brief.center_distance or made_of.family != "steel":
        return every
    return every[narrowed(np.full(len(every), True), (every[:, 0] >= usual / 3) & (every[:, 0] <= most))]


def widths(brief: Brief, bounds: Bounds, module: Values, others: int) -> Values:
    """The face widths to try for each of `others` candidates: whole mm, or halves below module 1."""
    if brief.face_width:
        return np.full((1, 1, 1), brief.face_width)
    step = np.where(module < 1, 0.5, 1.0)
    steps = bounds.width_steps if others > _FEW else 400
    multiples = np.linspace(bounds.narrowest, bounds.widest, steps)
    if brief.from_plate:
        places = np.searchsorted(PLATES, multiples * module - 1e-9)
        return np.array(PLATES, dtype=float)[np.minimum(places, len(PLATES) - 1)]
    return np.ceil(multiples * module / step - 1e-9) * step


def fitting_sums(brief: Brief, center_distance: float) -> Values:
    """The sums of teeth (differences, if internal) that some module brings near the centre distance."""
    exact = 2 * center_distance / (modules(brief) * brief.system.pitch_diameter(1))
    return np.floor(exact) + np.arange(-2, 2)


def fitting(brief: Brief, teeth_sum: Values, module: Values) -> Values:
    """Which candidates the shifts can bring to the centre distance; or else the one that comes nearest."""
    misfit = np.abs(brief.center_distance / module - brief.system.pitch_diameter(np.abs(teeth_sum)) / 2)
    return misfit <= max(WIDE.greatest_shift_sum, misfit.min())


def narrowed(keep: Values, *wishes: Values) -> Values:
    """The mask `keep` narrowed by each wish in turn, unless that would leave nothing."""
    for wish in wishes:
        keep = keep & wish if (keep & wish).any() else keep
    return keep


def near_ratio(brief: Brief, keep: Values, ratio: Values, smallest: Values, bounds: Bounds) -> Values:
    """The indices among `keep` within the ratio's tolerance: the nearest few for each smallest gear.

    If there are none, the nearest few of all, so that a nearest miss can be shown.
    """
    kept = np.flatnonzero(keep)
    error, smallest = ratio_error(brief, ratio[kept]), smallest[kept]
    if error.min() > brief.ratio_tolerance:
        return kept[np.argsort(error, kind="stable")[:NEAREST]]
    within = np.flatnonzero(error <= brief.ratio_tolerance)
    order = within[np.lexsort((error[within], smallest[within]))]
    place = np.arange(order.size) - np.searchsorted(smallest[order], smallest[order])
    return kept[order if brief.center_distance else order[place < bounds.mates]]


def cost(volume: Values, small_teeth: Values) -> Values:
    """The volume, with a little added for fine teeth, which take longer to cut and forgive less."""
    return volume * (1 + FINE_TOOTH_PENALTY * np.maximum(small_teeth - PLENTY_OF_TEETH, 0))


def fault(brief: Brief, meshing: Values, error: Values) -> Values:
    """Ranks the unsound: those that mesh well come first, and then those nearest to the ratio."""
    return np.where(meshing, 0, 1000) + np.maximum(error - brief.ratio_tolerance, 0)


def shift_sum_fits(layout: Layout, total: Values, bounds: Bounds, slack: float = NO_SHIFT) -> Values:
    """Whether the shifts meet a centre distance. Closing it weakens the teeth, and has half the room.

    `slack` is how many modules of shift the centres may be set wide by.
    """
    apart = np.sign(layout.teeth[1]) * total
    within = (apart <= bounds.greatest_shift_sum) & (apart >= -bounds.greatest_shift_sum / 2)
    spare = total - sum(layout.shifts)
    return within & (spare >= -NO_SHIFT) & (spare <= slack)


def ratio_error(brief: Brief, ratio: Values) -> Values:
    """How far a ratio is from the one asked for, as a fraction of it."""
    return np.round(np.abs(ratio / brief.ratio - 1), 12) if brief.ratio else 0.0 * ratio


def member(
    gear: GivenGear, layout: Layout, side: int, module: Values, backlash: Values, cycles: Values
) -> Member:
    """The candidates for one gear, as the rating sees them."""
    sign = np.sign(layout.teeth[side])
    rim = inf if gear.hole is None else layout.root_radius(side) * module - sign * gear.hole
    tooth = layout.tooth(side, module, backlash)
    return Member(gear.name, tooth, gear.material, cycles, rim, False, gear.tip_relief, gear.crowning)


def meshes(
    layouts: Sequence[Layout], gears: Sequence[GivenGear], module: Values, width: Values, backlash: Values
) -> list[Mesh]:
    """The meshes of gears that each drive the next. Their load cycles are left for the rating to count."""
    found = []
    for layout, pair in zip(layouts, pairwise(gears), strict=True):
        first, second = (member(pair[side], layout, side, module, backlash, 0) for side in (0, 1))
        found.append(layout.mesh(first, second, module, width))
    return found


def in_proportion(brief: Brief, bounds: Bounds, rated: PairRating) -> Values:
    """Whether the face and the rims are within bounds, and the speed within its formula's range."""
    mesh, width = rated.mesh, rated.mesh.face_width
    sound = np.diff(width, prepend=0) > 0  # rounding makes some widths alike
    sound = sound & (width <= bounds.aspect * mesh.small_diameter) & (width >= WIDE.narrowest * mesh.module)
    if bounds.keeps_speed and brief.rating.method == "agma" and not brief.rating.dynamic_factor:
        sound = sound & (rated.pitch_line_speed <= highest_speed(brief.rating.quality))
    for each in mesh.members:
        sound = sound & (backup_ratio(mesh, each) >= bounds.least_backup)
    return sound
