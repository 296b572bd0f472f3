"""What a sheet says of how its part is made: the stock, the set-ups, and the general notes."""

from collections.abc import Iterator
from itertools import takewhile

from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.marks import Block, SheetStyle
from gearwright.exporters.drawings.tables import numbered_notes
from gearwright.exporters.drawings.tolerances import GENERAL_ROUGHNESS, is_fitted
from gearwright.sizing.elements.gears.worm.gear import WormWheel
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.surfaces import Round
from gearwright.sizing.parts.treatment import flanks_of

_DEEP, _STRAY = 5, 0.2  # diameters from which a drill wanders, and the mm by which it may


def route_notes(part: Part) -> list[Block]:
    """The stock and the numbered set-ups. A blank has those before its teeth, and a soft state those before
    it is ground."""
    route = (part.becomes or part).route
    toothed = any(isinstance(each, shapes.Teeth) for each in part.shape)
    later = ("grinder",) if toothed else ("gear cutter", "grinder")
    setups = takewhile(lambda setup: not (part.becomes and setup.station in later), route.setups)
    return numbered_notes(f"SET-UPS, from {route.stock.text}", [f"{setup.text}." for setup in setups])


def general_notes(part: Part, drawn: DrawnPart, style: SheetStyle) -> list[str]:
    """What holds wherever the sheet says nothing else."""
    if part.route.process == "print":
        return [
            "Print it from its 3MF file, and leave its faces as printed. The sizes here are for checking."
        ]
    if [setup.station for setup in part.route.setups] == ["laser"]:
        return ["Cut it from its DXF file, and leave its edges as cut. The sizes here are for checking."]
    edges = f"Break sharp edges, {style.length(0.2)} at most."
    if drawn.features(shapes.Teeth):
        edges += " Only deburr the teeth."
    notes = [
        "Tolerancing to ISO 8015 and ISO 1101, fits to ISO 286, and datums to ISO 5459.",
        f"Ra {GENERAL_ROUGHNESS} µm unless stated. {edges}",
    ]
    if not part.becomes and any(step.role == "seal land" for step in _outer_steps(drawn)):
        notes.insert(0, "Plunge-grind the seal lands to Ra 0.2 to 0.8 µm, without lead.")
    if not drawn.milled:
        notes.append("+Z points to the right in the side view.")
    if any(cut.tool == "drill" and cut.coaxial and len(cut.sides) == 1 for cut in part.route.cuts):
        notes.append("A drill's point may go beyond the depth of a blind hole.")
    if not drawn.milled and any(map(_is_deep_bore, drawn.rounds)):
        notes.append(f"Drill the bore with the part turning, within {style.length(_STRAY)} of the axis.")
    notes += _holding_notes(part, drawn, style)
    if any(_runs_into_a_relief(each, drawn) for each in drawn.features(shapes.Keyseat)):
        notes.append("A keyseat's end runs into a relief, as drawn: deburr it there.")
    if part.made_with:
        notes.append(
            f"It is one of a set with {' and '.join(part.made_with)}: mark them, and keep them together."
        )
    if any(flanks_of(each) for each in drawn.features(shapes.Teeth)):
        notes.append("The teeth's sizes include their share of the backlash.")
    if drawn.is_bevel:
        notes.append("The blank's face angle is +8 to 0 minutes, and its back angle ±15 minutes.")
    if part.position_tolerance or part.sizes or _has_own_limits(drawn):
        notes.append("Where two finishes or limits apply to one feature, hold the finer.")
    return notes


def _holding_notes(part: Part, drawn: DrawnPart, style: SheetStyle) -> Iterator[str]:
    """How what must be true to something else is got so."""
    fitted = [each for each in drawn.rounds if each.coaxial and is_fitted(each.step)]
    turned = any(setup.station == "lathe" for setup in part.route.setups)
    if turned and len(fitted) > 1 and not drawn.centre_holes:
        yield f"In the second chucking, use a mandrel, or clock a finished fit within {style.length(0.005)}."
    if drawn.milled and any(each.internal and each.step.role == "bearing seat" for each in drawn.rounds):
        yield f"Cut any floor of a bearing's seat with its bore, square to it within {style.length(0.02)}."
    dowelled = (each for each in drawn.features(shapes.Holes) if each.role == "locating" and each.fit == "H7")
    if part.of_housing and any(len(each.mouths) > 2 for each in dowelled):
        yield (
            f"Where a joint has more than two dowels, all but two holes may be left {style.length(0.2)} "
            "under size, and reamed with the mating part screwed on."
        )
    if any(isinstance(each.gear, WormWheel) for each in drawn.features(shapes.Teeth)):
        yield f"Centre the throat and the hob on the rim's width, within {style.length(0.03)}."


def _runs_into_a_relief(keyseat: shapes.Keyseat, drawn: DrawnPart) -> bool:
    start, end = keyseat.start, keyseat.start + keyseat.length
    for seat in (
        each for each in drawn.rounds if each.step.undercut and each.heights[0] < start < each.heights[1]
    ):
        for z, gap in zip(seat.heights, (start - seat.heights[0], seat.heights[1] - end), strict=True):
            shouldered = any(
                each.coaxial
                and not each.internal
                and each.diameter > seat.diameter + 0.5
                and min(abs(z - h) for h in each.heights) < SAME
                for each in drawn.rounds
            )
            if shouldered and gap < seat.step.undercut_width:
                return True
    return False


def _outer_steps(drawn: DrawnPart) -> list[shapes.Step]:
    return [step for each in drawn.features(shapes.Turned) for step in each.steps]


def _is_deep_bore(surface: Round) -> bool:
    plain = surface.internal and surface.coaxial and not surface.step.fit
    return plain and surface.step.length > _DEEP * surface.diameter


def _has_own_limits(drawn: DrawnPart) -> bool:
    """Whether a surface asks for more than its fit or the general tolerance gives."""
    return (
        any(surface.step.roughness for surface in drawn.rounds)
        or any(teeth.roughness for teeth in drawn.features(shapes.Teeth))
        or any(rim.role == "belt grooves" for rim in drawn.features(shapes.Revolved))
    )
