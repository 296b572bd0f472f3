"""The chains of sizes of a laminated gearbox, whose parts hold no limits but the cutter's. In mm."""

import math

from gearwright.sizing.elements.gears.cylindrical.pair import CylindricalPair
from gearwright.sizing.elements.gears.play import cylindrical_play
from gearwright.sizing.elements.reducers.cycloid import CycloidDisc
from gearwright.sizing.kinds.gearbox.laminated.kit import END_FLOAT, Sheet
from gearwright.sizing.parts.chains import PRINT_ERROR, Backlash, Chain, Link
from gearwright.sizing.parts.linked_sizes import LinkedSize

_CUT = (-PRINT_ERROR, PRINT_ERROR)  # A beam is taken to place a hole as well as a printer does.
_THICKNESS = 0.05  # the share by which a sheet may be thicker or thinner than it is sold
_FLANGE = 0.05  # by which a bearing's flange may be thinner
_TRIMMED_WITHIN = 0.2
_REMEDY = f"A hole is placed within ±{PRINT_ERROR:g} mm. Give that stage more backlash, or a larger module"


def centres_chain(
    name: str,
    mesh: CylindricalPair,
    holder: tuple[str, str],
    holes: tuple[complex, complex],
    feature: str,
    play: float = 0,
) -> Chain:
    """Between two `holes` in the plan of a `holder`, which is the names of a part and of its piece.

    One axis may lie off its hole by that `play`. The mesh may take up all its backlash, or loosen until its
    contact ratio is 1.
    """
    own, distance = cylindrical_play(mesh, share=1.0), round(mesh.center_distance, 6)
    start, end = ((round(at.real, 6), round(at.imag, 6), 0.0) for at in holes)
    size = LinkedSize(feature, distance, _CUT, "centres", start, end)
    links = [Link(holder[0], size, 1, instance=holder[1])]
    if play:
        links.append(
            Link("motor", LinkedSize("pilot, in its hole", 0.0, (-play, play), "offset"), 1, bought=True)
        )
    (rate,) = own.rates
    least, most = (
        distance - own.closer - own.reserve * (rate < 0),
        distance + own.further + own.reserve * (rate > 0),
    )
    backlash = Backlash(name, own.least, own.most, rate)
    return Chain(
        f"{name}.center_distance", tuple(links), round(least, 3), round(most, 3), None, backlash, _REMEDY
    )


def disc_chain(
    name: str, disc: CycloidDisc, cam: tuple[str, str], ring: tuple[str, str], holes: tuple[complex, complex]
) -> Chain:
    """From a cycloidal disc's axis to the ring's pin that it points at. It may take up its clearance.

    `cam` and `ring` each name a part and its piece. `holes` are the axis and that pin, in the ring's plan.
    """
    start, end = ((round(at.real, 6), round(at.imag, 6), 0.0) for at in holes)
    radius = LinkedSize("from the axis to each pin's seat", disc.pin_circle / 2, _CUT, "centres", start, end)
    centre = (0.0, 0.0, 0.0), (disc.eccentricity, 0.0, 0.0)
    offset = LinkedSize("from its bore's axis to its own", disc.eccentricity, _CUT, "centres", *centre)
    links = Link(ring[0], radius, 1, instance=ring[1]), Link(cam[0], offset, -1, instance=cam[1])
    least, most = (round(radius.nominal - offset.nominal + way * disc.clearance, 6) for way in (-1, 1))
    remedy = f"A hole is placed within ±{PRINT_ERROR:g} mm. Use a clearance of {2 * PRINT_ERROR:g} or more"
    return Chain(f"{name}.disc.center_distance", links, least, most, remedy=remedy)


def end_float_chain(number: int, sheet: Sheet, length: float, flange: float, pieces: int) -> Chain:
    """Of the bar of that number, whose gears and spacers are so many `pieces` and so long together.

    The tubes between its plates are trimmed or washered to suit. `flange` is that of each bearing.
    """
    spread = math.ceil(10 * (pieces * PRINT_ERROR if sheet.solid else _THICKNESS * length) - 1e-6) / 10
    between, reach = round(length + 2 * flange + END_FLOAT, 6), round(spread + 2 * _FLANGE, 6)
    tubes = LinkedSize("between the plates, trimmed or with washers", between, (-reach, spread))
    layers = LinkedSize("over its gears and spacers", length, (-spread, spread))
    flanges = LinkedSize("both flanges, with any shims", round(2 * flange, 6), (-2 * _FLANGE, 0.0))
    links = (
        Link(f"tubes beside shaft-{number}", tubes, 1, _TRIMMED_WITHIN, bought=True),
        Link(f"the stack on shaft-{number}", layers, -1, bought=True),
        Link(f"bearings of shaft-{number}", flanges, -1, bought=True),
    )
    least, most = (round(END_FLOAT + way * _TRIMMED_WITHIN / 2, 3) for way in (-1, 1))
    return Chain(f"shafts.{number}.end_float", links, least, most)
