"""The words that size a hole, and the holes about the axis of a turned part."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearwright.exporters.drawings import tolerances
from gearwright.exporters.drawings.drawn_part import SAME, DrawnPart
from gearwright.exporters.drawings.lettering import angle_text
from gearwright.exporters.drawings.linked import depth_limits
from gearwright.exporters.drawings.marks import EXACT, Control, SheetStyle, Size, circle
from gearwright.exporters.drawings.part_views import PartViews, angle_about_z, is_sideways
from gearwright.exporters.drawings.pointing import sight
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.bodies import hole_steps
from gearwright.sizing.parts.process.drilled import thread_depth
from gearwright.sizing.parts.surfaces import Round

_UNDER_POINT = 1.0  # mm


def add_ring_holes(
    views: PartViews, cited: tuple[str, ...], zone: float, style: SheetStyle
) -> tuple[list[Round], list[Size]]:
    """Notes the holes that words can place, with their position to the datums `cited`; `zone` if fitted.

    Gives the surfaces of those holes, and their sizes.
    """
    part = views.part
    placed: list[Round] = []
    sizes: list[Size] = []
    for holes in part.features(shapes.Holes):
        surfaces = part.rounds_of(holes)
        found = ([surface for surface in surfaces if surface.origin == mouth] for mouth in holes.mouths)
        drilled = [hole for hole in found if hole]
        place = _simple_place([hole[0] for hole in drilled], part.needs_angles, style) if drilled else None
        if place is None:
            continue
        first, step, name = drilled[0][0], drilled[0][-1].step, holes.label or "hole"
        lines = hole_lines(holes, part, style)
        lines[0] = f"{len(drilled)}× {lines[0]}" if len(drilled) > 1 else lines[0]
        seen = sight(views, drilled[0])
        note = seen.callout(tuple(filter(None, (*lines, *place, holes.label))), holes.diameter)
        sizes += hole_sizes(holes, part, name)
        if not is_sideways(first) and not first.coaxial:
            radius = float(np.hypot(*first.origin[:2]))
            if seen.end_on:
                seen.view.strokes.append(circle(0j, radius, "CENTER"))
            if cited and (step.fit or step.thread or step.role != "free"):
                limit = zone if tolerances.is_fine(step) else tolerances.screw_position(step)
                note = replace(note, controls=(Control("position", limit, cited, diametral=True),))
            sizes.append(Size(f"{name}, pitch circle", 2 * radius, "Ø", EXACT * bool(note.controls)))
            sizes += [control.size(name) for control in note.controls]
        seen.view.callouts.append(note)
        placed += surfaces
    return placed, sizes


def _is_in_one_wall(holes: shapes.Holes, part: DrawnPart) -> bool:
    """Whether holes from the side stop short of the far one, as a set screw's or a bearing's does."""
    mouth = holes.mouths[0]
    if abs(holes.direction[2]) > 1e-9:
        return False
    if not part.milled:
        return bool(holes.depth < 1.5 * np.hypot(*mouth[:2]))
    return bool(((part.vertices - mouth) @ holes.direction).max() > 2 * holes.depth)


def _would_break_out(holes: shapes.Holes, part: DrawnPart) -> bool:
    """Whether a point of 118° would leave less than the limits can take, under a floor that has metal."""
    depths = holes.depth + np.array([0.1, 0.3 * holes.diameter + _UNDER_POINT])
    points = np.array(holes.mouths)[:, None] + np.outer(depths, holes.direction)
    floor, beyond = part.metal.holds(points).T
    return bool((floor & ~beyond).any())


def hole_lines(holes: shapes.Holes, part: DrawnPart | None, style: SheetStyle) -> list[str]:
    """What one hole is, with <> for the diameter of its drill. Its `part` adds the limits of its depth."""
    depth = f"{Size('', holes.depth, limits=depth_limits(holes, part) if part else None).text(style)} deep"
    if holes.through:
        depth = "through one wall" if part and _is_in_one_wall(holes, part) else "through"
    drill = tolerances.fitted("", holes.diameter, "Ø", holes.fit).template(style)
    step = hole_steps(holes)[-1]
    finish = f", Ra {tolerances.roughness(step)}" if tolerances.is_fine(step) else ""
    lines = [f"{drill} {depth}{finish}"]
    if holes.thread:
        thread, full = tolerances.thread_text(step, internal=True), style.length(thread_depth(holes))
        lines = [
            f"{thread} {depth}, tap drill {drill}"
            if holes.through
            else f"{thread} {full} deep, drill {drill} {depth}"
        ]
    if part and not holes.through and _would_break_out(holes, part):
        lines.append("flat-bottomed: a drill's point would break out")
    if holes.counterbore:
        diameter, deep = (style.length(value) for value in holes.counterbore)
        lines.append(f"counterbore Ø{diameter}, {deep} deep")
    return lines


def hole_sizes(holes: shapes.Holes, part: DrawnPart, name: str) -> Iterator[Size]:
    """What is inspected of one hole."""
    drill = tolerances.fitted(name, holes.diameter, "Ø", holes.fit)
    yield tolerances.thread_size(name, hole_steps(holes)[-1], internal=True) if holes.thread else drill
    if not holes.through:
        yield Size(f"{name}, depth", holes.depth, limits=depth_limits(holes, part))
        if holes.thread:
            yield Size(
                f"{name}, full thread", thread_depth(holes), limits=(0.0, holes.depth - thread_depth(holes))
            )
    if holes.counterbore:
        yield Size(f"{name}, counterbore", holes.counterbore[0], "Ø")
        yield Size(f"{name}, counterbore depth", holes.counterbore[1])


def _simple_place(mouths: list[Round], with_angle: bool, style: SheetStyle) -> list[str] | None:
    """Words that place the holes, if they are on the axis, through it, or equally spaced about it."""
    first = mouths[0]
    angles = sorted(map(angle_about_z, mouths))
    start = angle_text(angles[0]) if with_angle else ""
    if is_sideways(first):
        radial = abs(first.direction[2]) < 1e-9 and abs(np.cross(first.origin, first.direction)[2]) < SAME
        return [f"radial {start}".strip()] if radial and len(mouths) == 1 else None
    if first.coaxial:
        return [] if len(mouths) == 1 else None
    radii = [np.hypot(*mouth.origin[:2]) for mouth in mouths]
    heights, steps = [mouth.origin[2] for mouth in mouths], np.diff([*angles, angles[0] + 360])
    if max(np.ptp(radii), np.ptp(heights), np.ptp(steps)) > SAME:
        return None
    on = f"on Ø{style.length(2 * radii[0])}"
    return [f"equally spaced {on}", start and f"the first {start}"] if len(mouths) > 1 else [on, start]
