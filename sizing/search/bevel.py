"""The bevel pairs that a design leaves room for, rated as arrays."""

from collections.abc import Iterator

import numpy as np

from gearwright.sizing.core.arrays import remembered
from gearwright.sizing.core.duty import duty_load
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.quantities import cubic_mm, mm
from gearwright.sizing.elements.bodies import bores
from gearwright.sizing.elements.gears import involute
from gearwright.sizing.elements.gears.bevel import spherical
from gearwright.sizing.elements.gears.bevel.design import BevelPairDesign
from gearwright.sizing.elements.gears.bevel.mesh import NARROWEST_FACE, WIDEST_FACE, overlap_ratio, spans_face
from gearwright.sizing.elements.gears.bevel.proportions import ToothSystem, system_shift, tooth_pair
from gearwright.sizing.elements.gears.bevel.rating import bevel_safeties
from gearwright.sizing.elements.gears.bevel.tooth import (
    BevelTooth,
    base_pitch,
    contact_rolls,
    root_sliding,
)
from gearwright.sizing.elements.gears.cylindrical.soundness import MOST_TEETH
from gearwright.sizing.elements.gears.rating.agma import highest_speed
from gearwright.sizing.elements.gears.rating.mesh import Values
from gearwright.sizing.elements.gears.rating.results import reserves
from gearwright.sizing.search.ranking import STANDARD_MODULES, Candidates, preference

SMALL_TEETH = range(10, 51)  # of the smaller gear
FACE_SHARES = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1.0)  # of the usual face width
LEAST_CONTACT_RATIO = 1.2
LEAST_TIP = 0.3  # modules
_MATES = 4  # the counts of teeth, nearest the ratio, that are tried with each gear

Counts = tuple[Values, Values]


def usual_face_width(design: BevelPairDesign, counts: Counts, module: Values, share: Values = 1.0) -> Values:
    """A share of 0.3 cone distances or 10 modules, whichever is less; down to whole mm, or tenths if fine."""
    cone_distance = (
        module * counts[0] / (2 * np.sin(spherical.pitch_cone(*counts, np.radians(design.shaft_angle))))
    )
    width = share * np.minimum(0.3 * cone_distance, 10 * module)
    steps = np.where(width >= 5, 1, 10)
    return np.maximum(np.floor(width * steps + 1e-9), 1) / steps


def design_backlash(design: BevelPairDesign, counts: Counts, module: Values) -> Values:
    """The given backlash, or that of cylindrical gears with the same outer pitch diameters."""
    if design.backlash is not None:
        return design.backlash
    distance = module * (counts[0] + counts[1]) / 2
    return involute.default_backlash(distance, module, *_angles(design))


def design_teeth(
    design: BevelPairDesign, counts: Counts, module: Values, face_width: Values, shift: Values
) -> tuple[BevelTooth, BevelTooth]:
    """The teeth of pairs of these sizes, thinned for the design's backlash and printing."""
    printing = 4 * design.print_allowance / np.prod(np.cos(_angles(design)))
    play = design_backlash(design, counts, module) + printing
    with np.errstate(all="ignore"):
        return tooth_pair(design.tooth_system(), counts, module, face_width, shift, play)


@remembered(64)  # A train's search asks for the same teeth again and again.
def balanced_shift(system: ToothSystem, counts: Counts) -> Values:
    """The pinion's profile shift at which both roots slide alike, within ±0.6."""
    low, high = np.full(np.shape(counts[0]), -0.6), np.full(np.shape(counts[0]), 0.6)
    for _ in range(14):
        shift = (low + high) / 2
        pinion, wheel = tooth_pair(system, counts, 1.0, 0.0, shift, 0.0)
        sliding = [
            root_sliding(own, mate, tuple(np.maximum(contact_rolls(own, mate), 1e-9)))
            for own, mate in ((pinion, wheel), (wheel, pinion))
        ]
        low, high = (
            np.where(sliding[0] < sliding[1], shift, low),
            np.where(sliding[0] < sliding[1], high, shift),
        )
    return np.round((low + high) / 2, 3) + 0.0


def bevel_spaces(design: BevelPairDesign) -> Iterator[Candidates]:
    """The candidates of usual proportions; then the same, held only to what can be cut.

    Modules lie on the first axis, counts of teeth on the second and face widths on the third.
    """
    module = np.array([design.module] if design.module else STANDARD_MODULES, dtype=float)[:, None, None]
    first, second = np.array(_tooth_counts(design)).T[:, None, :, None]
    counts = first, second
    width = design.face_width or usual_face_width(
        design, counts, module, np.array(FACE_SHARES if design.duty else 1)
    )
    with np.errstate(all="ignore"):
        shift = _shift(design, counts)
        teeth = design_teeth(design, counts, module, width, shift)
        possible, usual = _proportions(design, teeth)
        margins, lost = {}, 0.0
        if design.duty:
            materials = design.pinion.material, design.wheel.material
            as_drawn = bool(design.tool_tip_radius)
            rated = bevel_safeties(teeth, materials, duty_load(design.duty), design.rating, as_drawn)
            margins, lost = reserves(rated.safeties), rated.loss_share
            usual = usual & (rated.pitch_line_speed <= highest_speed(design.rating.quality))
    keys = {
        "module": module,
        "pinion.teeth": first,
        "wheel.teeth": second,
        "face_width": width,
        "pinion.profile_shift": shift,
    }
    # The two frustums under the pitch cones, were they discs of the mean diameter.
    mean_module = module * (1 - width / (2 * teeth[0].cone_distance))
    volume = np.pi / 4 * width * mean_module**2 * (first**2 + second**2)
    cost = volume * preference(first, second, second / first / design.ratio - 1 if design.ratio else 0.0)
    shown = {"ratio": second / first, "cone_distance": teeth[0].cone_distance, "volume": volume}
    units = {"module": mm, "face_width": mm, "cone_distance": mm, "volume": cubic_mm}
    for sound in (possible & usual, possible):
        yield Candidates(keys, cost, margins, shown, sound, volume=volume, units=units, efficiency=1 - lost)


def _angles(design: BevelPairDesign) -> tuple[float, float]:
    """The normal pressure angle and the spiral angle, in radians."""
    return np.radians(design.pressure_angle), np.radians(design.spiral_angle or 0.0)


def _tooth_counts(design: BevelPairDesign) -> list[tuple[int, int]]:
    """The (pinion, wheel) counts within the tolerance of the ratio."""
    pinion, wheel, ratio = design.pinion.teeth, design.wheel.teeth, design.ratio
    if pinion and wheel:
        return [(pinion, wheel)]
    assert ratio
    known_is_pinion = bool(pinion) or (not wheel and ratio >= 1)
    every = []
    for known in [teeth for teeth in (pinion, wheel) if teeth] or SMALL_TEETH:
        ideal = known * ratio if known_is_pinion else known / ratio
        start = int(np.clip(np.ceil(ideal) - _MATES // 2, 5, MOST_TEETH - _MATES + 1))
        every += [
            (known, mate) if known_is_pinion else (mate, known) for mate in range(start, start + _MATES)
        ]
    errors = {pair: abs(pair[1] / pair[0] / ratio - 1) for pair in every}
    found = [pair for pair in every if errors[pair] <= design.ratio_tolerance + 1e-12]
    if not found:
        pinion, wheel = min(every, key=errors.__getitem__)
        cause = f"no whole teeth give it; the nearest is {wheel}/{pinion} = {wheel / pinion:.4g}"
        raise DesignError("ratio", cause, "Use that, or a wider ratio_tolerance")
    return found


def _shift(design: BevelPairDesign, counts: Counts) -> Values:
    """The shift given or implied; where teeth and proportions are both left open, the balanced one."""
    given = design.given_shift()
    if given is not None:
        return given
    if design.proportions or (design.pinion.teeth and design.wheel.teeth):
        return system_shift(design.tooth_system(), counts)
    return balanced_shift(design.tooth_system(), counts)


def _proportions(design: BevelPairDesign, teeth: tuple[BevelTooth, BevelTooth]) -> tuple[Values, Values]:
    """Whether pairs can be cut and run, and whether they are well proportioned too."""
    pinion, wheel = teeth
    width, module = pinion.face_width, pinion.module
    own, mate = (tooth.section(width / 2) if tooth.spiral else tooth for tooth in teeth)
    transverse = (own.roll(own.crown) - contact_rolls(own, mate)[0]) / base_pitch(own)
    contact_ratio = np.hypot(np.maximum(transverse, 0), overlap_ratio(pinion))
    possible = (
        (width >= NARROWEST_FACE * module)
        & (width <= WIDEST_FACE * pinion.cone_distance)
        & (contact_ratio >= 1)
        & spans_face(pinion)
    )
    usual = (contact_ratio >= LEAST_CONTACT_RATIO) & (
        width <= np.minimum(pinion.cone_distance / 3, 10 * module)
    )
    for tooth, keys, name in ((pinion, design.pinion, "pinion"), (wheel, design.wheel, "wheel")):
        toe = (tooth.cone_distance - width) * np.sin(tooth.pitch) - tooth.toe_dedendum * np.cos(tooth.pitch)
        wall = toe - bores.bore_reach(keys, name, design.print_allowance)
        possible, usual = possible & (wall > bores.LEAST_WALL), usual & (wall >= tooth.toe_depth)
        for end in tooth.ends:
            possible = possible & (end.tip_thickness > 0) & (end.root_land > 0)
            usual = usual & (end.form_roll >= 0) & (end.tip_thickness >= LEAST_TIP * end.module)
        if keys.mounting_distance:
            back = tooth.cone_distance * np.cos(tooth.pitch) + 4 * module
            possible = possible & (back < keys.mounting_distance)
    return possible, usual
