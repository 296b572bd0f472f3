"""What a sheet tells the heat treater and the grinder."""

from itertools import accumulate

from gearwright.exporters.drawings.marks import Block, SheetStyle, Size
from gearwright.exporters.drawings.tables import table
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import FaceRecess, Teeth, Turned
from gearwright.sizing.parts.treatment import Treatment

# The work, and the name and limit hardness of its case depth (ISO 18203).
_METHODS = {
    "through": ("Harden and temper", ""),
    "induction": ("Induction harden and temper", "SHD, to 80 % of the least surface hardness"),
    "nitrided": ("Gas nitride, when all else is finished", "NHD, to 50 HV above the core"),
    "carburised": ("Carburise, harden and temper", "CHD, to 550 HV"),
}
_UNGROUND = (
    "not ground: their sizes and accuracy hold after hardening, but the tips' run-out is the blank's. Allow "
    "for growth, about 0.05 % on their diameter"
)
_AS_HARDENED = "hold after hardening too: cut them near their least metal, and polish or chase any that grow"


def treatment_table(part: Part, style: SheetStyle) -> tuple[list[Block], list[Size]]:
    """The table, and the case depth for inspection. A soft state has those of the part that it becomes."""
    finished = part.becomes or part
    treatment = finished.treatment
    if not treatment or (part.becomes and part != finished.soft_state):
        return [], []
    work, measure = _METHODS[treatment.method]
    rows = [
        ("Specification", part.material.treatment * (part.material.surface_hardened or not treatment.zones)),
        ("Process", work + "; a long cycle, of some four days" * _is_deep_nitriding(treatment)),
        ("Surface hardness", treatment.hardness),
        ("Core", treatment.core_hardness),
    ]
    sizes = []
    if depth := treatment.depth_before_grinding if part.becomes else treatment.depth:
        title = "Case depth, before grinding" if part.becomes else "Case depth, finished"
        where = "; at half the teeth's height" if treatment.needed_depth else ""
        rows.append((title, f"{style.length(depth[0])} to {style.length(depth[1])} {measure}{where}"))
        sizes.append(Size("case depth", depth[0], limits=(0.0, depth[1] - depth[0])))
    rows += [
        ("Harden only", ", ".join(treatment.zones) + _lands(part, style) * bool(treatment.zones)),
        ("Mask", ", ".join(treatment.masked)),
    ]
    rows += [("Grind afterwards", _ground(treatment, style))]
    quenched = treatment.method != "nitrided" and (part.material.surface_hardened or not treatment.zones)
    if quenched and not treatment.flank_stock and any(isinstance(each, Teeth) for each in part.shape):
        webbed = any(isinstance(each, FaceRecess) for each in part.shape)
        rows.append(("Teeth", _UNGROUND + ", and quench its web in a press" * webbed))
    rows.append(("Sizes not ground", _AS_HARDENED * (not treatment.zones)))
    if finished.soft_state:
        rows.append(
            ("Finish to", finished.name) if part.becomes else ("Soft state", finished.soft_state.name)
        )
    return table("HEAT TREATMENT", [row for row in rows if row[1]]), sizes


def _is_deep_nitriding(treatment: Treatment) -> bool:
    return treatment.method == "nitrided" and treatment.depth is not None and treatment.depth[0] >= 0.5


def _lands(part: Part, style: SheetStyle) -> str:
    """Where the seal lands lie, since each may be one surface with a bearing's seat."""
    spans = [
        f"{style.length(z - part.bounds[0, 2])} to {style.length(z + step.length - part.bounds[0, 2])}"
        for each in part.shape
        if isinstance(each, Turned)
        for step, z in zip(
            each.steps, accumulate((s.length for s in each.steps), initial=each.start), strict=False
        )
        if step.role == "seal land"
    ]
    return f"; the lands lie {' and '.join(spans)} from the left end" * bool(spans)


def _ground(treatment: Treatment, style: SheetStyle) -> str:
    stocks = (
        ("fitted diameters", treatment.seat_stock, "a side"),
        ("their shoulders", treatment.shoulder_stock, "each"),
        ("flanks", treatment.flank_stock, "each"),
    )
    return "; ".join(
        f"{what}, stock about {style.length(most)} {each}" for what, most, each in stocks if most
    )
