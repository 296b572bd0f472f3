"""The candidates for a pair of spur or helical gears, and for a pinion on a rack."""

import numpy as np

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.materials import material
from gearwright.sizing.elements.gears.cylindrical.designs import RackKeys
from gearwright.sizing.elements.gears.cylindrical.pair import WIDEST_SETTING
from gearwright.sizing.elements.gears.cylindrical.rating import rack_cycles
from gearwright.sizing.elements.gears.rating.mesh import RACK_TEETH, Member, Values
from gearwright.sizing.elements.gears.rating.results import reserves
from gearwright.sizing.elements.gears.rating.safeties import mesh_safeties
from gearwright.sizing.search import space
from gearwright.sizing.search.ranking import Candidates, preference
from gearwright.sizing.search.shifts import Layout, chosen_shifts
from gearwright.sizing.search.space import WIDE, Bounds, Brief, GivenGear


@np.errstate(all="ignore")  # A candidate that cannot exist comes out as not-a-number, and never passes.
def pair_candidates(
    brief: Brief, pinion: GivenGear, wheel: GivenGear, internal: bool, bounds: Bounds
) -> Candidates:
    """Every pair within bounds that keeps what is given. The cost is the volume of the pitch cylinders."""
    system, held = brief.system, bool(pinion.teeth and wheel.teeth)
    sign, total = -1 if internal else 1, None
    module = space.likely_modules(brief, pinion.material) if bounds.likely_modules else space.modules(brief)
    first, second = (count[:, None, None] for count in teeth_near_ratio(brief, pinion, wheel, sign, bounds))
    if brief.center_distance:
        first, second, module = np.broadcast_arrays(first, second, module)
        fits = space.fitting(brief, first + sign * second, module)
        first, second, module = (array[fits][:, None, None] for array in (first, second, module))
        total = system.shift_sum_at(first + sign * second, brief.center_distance / module)

    teeth, given = (first, sign * second), (pinion.profile_shift, wheel.profile_shift)
    if held and total is None:
        given = given[0] or 0.0, given[1] or 0.0
    shifts = chosen_shifts(system, teeth, given, total)
    if held and total is not None and given == (None, None):
        share = np.where(internal | (np.abs(total) < space.NO_SHIFT), 0.0, shifts[0])
        shifts = share, total - share
    layout = Layout(system, teeth, shifts)
    # Small stock pinions are undercut, and are taken where nothing else will do.
    sound = True if held or (pinion.stock and bounds == WIDE) else layout.sound
    if total is not None:
        slack = space.NO_SHIFT if None in given else WIDEST_SETTING
        sound = sound & space.shift_sum_fits(layout, total, bounds, slack)

    width = space.widths(brief, bounds, module, np.broadcast(first, module).size)
    distance, ratio = np.abs(layout.centers) * module, second / first
    backlash = system.backlash_at(module, distance)
    turns = brief.load.revolutions
    members = (
        space.member(pinion, layout, 0, module, backlash, turns),
        space.member(wheel, layout, 1, module, backlash, turns / ratio),
    )
    mesh = layout.mesh(*members, module, width)
    rated = mesh_safeties(mesh, brief.load, brief.rating)

    error = space.ratio_error(brief, ratio)
    squares = system.pitch_diameter(second) ** 2 + (0 if internal else system.pitch_diameter(first) ** 2)
    volume = np.pi / 4 * squares * module**2 * width
    keys = {"module": module, "pinion.teeth": first, "wheel.teeth": second, "face_width": width}
    if not held:
        keys |= {"pinion.profile_shift": shifts[0], "wheel.profile_shift": shifts[1]}
    return Candidates(
        keys,
        space.cost(volume, mesh.small_teeth) * preference(first, second, error),
        reserves(rated.safeties),
        {"ratio": ratio, "center_distance": distance, "volume": volume},
        sound & (held | (error <= brief.ratio_tolerance)) & space.in_proportion(brief, bounds, rated),
        space.fault(brief, sound, error),
        volume,
        distance,
        space.UNITS,
        1 - rated.loss_share,
    )


@np.errstate(all="ignore")
def rack_candidates(brief: Brief, pinion: GivenGear, rack: RackKeys, bounds: Bounds) -> Candidates:
    """Every pinion within bounds for a rack. The cost is the volume of its pitch cylinder."""
    system, module = brief.system, space.modules(brief)
    teeth = pinion.counts(bounds.teeth)[:, None, None]
    shift = pinion.profile_shift
    if shift is None:
        shift = 0.0 if pinion.teeth else chosen_shifts(system, (teeth, RACK_TEETH))[0]
    layout = Layout(system, (teeth, RACK_TEETH), (shift, 0.0))
    width, diameter = (
        space.widths(brief, bounds, module, teeth.size * module.size),
        system.pitch_diameter(teeth) * module,
    )
    backlash = system.backlash_at(module, diameter / 2)
    rack_teeth = rack.teeth or np.floor((rack.length or np.inf) * teeth / (np.pi * diameter))
    rim = (rack.height or np.inf) - (system.rack.addendum + system.rack.dedendum) * module
    cycles = rack_cycles(brief.load, teeth, rack_teeth)
    members = (
        space.member(pinion, layout, 0, module, backlash, brief.load.revolutions),
        Member("rack", layout.tooth(1, module, backlash), material(rack.material), cycles, rim),
    )
    mesh = layout.mesh(*members, module, width)
    rated = mesh_safeties(mesh, brief.load, brief.rating)
    volume = np.pi / 4 * diameter**2 * width
    return Candidates(
        {"module": module, "pinion.teeth": teeth, "face_width": width, "pinion.profile_shift": shift},
        space.cost(volume, teeth),
        reserves(rated.safeties),
        {"pinion.pitch_diameter": diameter, "volume": volume},
        (bool(pinion.teeth) | layout.sound) & space.in_proportion(brief, bounds, rated),
        volume=volume,
        units=space.UNITS,
    )


def teeth_near_ratio(
    brief: Brief, pinion: GivenGear, wheel: GivenGear, sign: int, bounds: Bounds
) -> tuple[Values, Values]:
    """The pairs of tooth counts near the ratio: those within its tolerance, or failing that the nearest."""
    if pinion.teeth and wheel.teeth:
        return np.array([pinion.teeth]), np.array([wheel.teeth])
    if not brief.ratio:
        raise DesignError(
            f"{(wheel if pinion.teeth else pinion).name}.teeth", "missing", "Give it, or give ratio"
        )
    first: Values
    second: Values
    if pinion.teeth or wheel.teeth or pinion.stock:
        every = np.arange(WIDE.teeth.start, WIDE.most_teeth + 1)
        first, second = np.meshgrid(pinion.counts(every), wheel.counts(every))
    else:
        # Only a centre distance can call for a mate that is far larger than the ratio asks.
        near = np.ceil(bounds.teeth.stop * max(brief.ratio, 1 / brief.ratio)) + space.NEAREST
        most = WIDE.most_teeth if brief.center_distance else int(min(near, WIDE.most_teeth))
        small, large = np.meshgrid(bounds.teeth, np.arange(bounds.teeth.start, most + 1))
        first, second = (small, large) if brief.ratio >= 1 else (large, small)
    first, second = first.ravel(), second.ravel()
    keep = space.narrowed(np.full(first.shape, True), (second > first) | (sign > 0))
    if brief.center_distance:
        keep = space.narrowed(
            keep, np.isin(second + sign * first, space.fitting_sums(brief, brief.center_distance))
        )
    keep = space.narrowed(
        keep,
        space.ratio_error(brief, second / first) <= brief.ratio_tolerance,
        np.maximum(first, second) <= bounds.most_teeth,
    )
    chosen = space.near_ratio(brief, keep, second / first, np.minimum(first, second), bounds)
    return first[chosen], second[chosen]
