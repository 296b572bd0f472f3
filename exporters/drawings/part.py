"""The dimension sheet of one made part."""

from collections import Counter
from dataclasses import replace
from itertools import chain

import trimesh

from gearwright.exporters.drawings.convention import drawn_mesh
from gearwright.exporters.drawings.datums import (
    Datums,
    add_datum_faces,
    datum_notes,
    find_datums,
    links_by_position,
    position_zone,
)
from gearwright.exporters.drawings.details import add_details
from gearwright.exporters.drawings.diameters import add_diameters
from gearwright.exporters.drawings.drawn_part import DrawnPart
from gearwright.exporters.drawings.drive_sizes import add_drive_sizes, tooth_rows, tooth_table, tooth_tables
from gearwright.exporters.drawings.edge_sizes import add_edge_sizes
from gearwright.exporters.drawings.frame import Title
from gearwright.exporters.drawings.hole_sizes import add_ring_holes
from gearwright.exporters.drawings.layout import Contents, lay_out
from gearwright.exporters.drawings.lengths import add_cross_lengths, add_lengths, name_end_faces
from gearwright.exporters.drawings.linked import add_links, link_notes, link_size
from gearwright.exporters.drawings.making import general_notes, route_notes
from gearwright.exporters.drawings.marks import DEFAULT_STYLE, Sheet, SheetStyle, Size
from gearwright.exporters.drawings.milled_holes import add_openings
from gearwright.exporters.drawings.milled_sizes import add_outlines, add_overall_sizes, outline_notes
from gearwright.exporters.drawings.part_views import PartViews, is_disc
from gearwright.exporters.drawings.seats import (
    Seat,
    Seating,
    add_seat_symbols,
    faced_seating,
    find_seating,
    seat_notes,
    seat_sizes,
    seat_table,
)
from gearwright.exporters.drawings.sections import settle_sections
from gearwright.exporters.drawings.tables import numbered_notes
from gearwright.exporters.drawings.thin_lines import turning_teeth
from gearwright.exporters.drawings.tolerances import (
    GENERAL_TOLERANCE,
    POSITION_TOLERANCE,
    is_fitted,
)
from gearwright.exporters.drawings.treatment import treatment_table
from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.surfaces import Round


def part_sheet(
    part: Part,
    mesh: trimesh.Trimesh | None,
    *,
    design_name: str,
    mass: float,
    quantity: int = 1,
    style: SheetStyle = DEFAULT_STYLE,
    item: str = "",
) -> Sheet:
    """The sheet of a part, from its features and the mesh of its solid, if there is one yet.

    `mass` is kg, of one piece. `item` is what its drawing number adds to the assembly's.
    """
    drawn = DrawnPart(part, drawn_mesh(part.shape, mesh))
    zone = position_zone(drawn, 2 * min(POSITION_TOLERANCE, part.position_tolerance or POSITION_TOLERANCE))
    cut = any(each.station not in ("printer", "laser") for each in part.route.setups)  # Else no datums or Ra.
    datums = find_datums(drawn, zone) if drawn.milled and cut else Datums(zone)
    seating = find_seating(drawn) if cut and not drawn.milled else Seating()
    seating = faced_seating(drawn, lapped=part.lapped) if cut and (part.lapped or part.spacer) else seating
    views = PartViews(drawn, letters_used=datums.count or seating.count)
    placed: list[Round] = []
    sizes: list[Size] = []
    if drawn.milled:
        views.add_milled_views()
    else:
        views.add_turned_views()
        placed, sizes = add_ring_holes(views, seating.cited, zone, style)
        datums.cited = seating.cited
    hole_tables, hole_sizes, noted, in_own_frame = add_openings(views, datums, placed, style)
    if drawn.milled and cut:
        seating = _about_z(drawn, datums, noted)
    outline_sizes = add_outlines(views, datums)
    if drawn.milled:
        add_overall_sizes(views.face(1), part.solid)
    drive_tables, drive_sizes = add_drive_sizes(views, style, seating.cited or datums.axis)
    if turning_teeth(drawn) and is_disc(drawn) and not views.faces:
        views.face(1)
    off_axis = not drawn.milled and not all(surface.coaxial for surface in drawn.rounds)
    if off_axis and drawn.needs_angles and not any(view.axes for view in views.everything):
        views.mark_angles()
    unseen = add_lengths(views, next((each.level for each in datums.planes if each.axis == 2), None))
    add_cross_lengths(views)
    add_diameters(views, noted, style)
    if in_own_frame:
        name_end_faces(views, style)
    sizes += [
        *hole_sizes,
        *drive_sizes,
        *outline_sizes,
        *add_datum_faces(views, datums),
        *seat_sizes(seating),
    ]
    add_seat_symbols(views, seating)
    edge_notes, edge_sizes = add_edge_sizes(views, style, on_centres=seating.on_centres)
    placed_links = links_by_position(drawn, datums)
    sizes += [*edge_sizes, *add_links(views, style, placed_links)]
    settle_sections(views, datums)
    add_details(views)

    tooth_data = [
        tooth_rows(each, part.material, soft=drawn.is_soft) for each in drawn.features(shapes.Teeth)
    ]
    tables = tooth_tables(drawn, tooth_data, style)
    for spline in drawn.features(shapes.Broached):
        tooth_data.append(spline.rows)
        tables += tooth_table(spline.rows, style, "SPLINE DATA")
    treatment_tables, treatment_sizes = treatment_table(part, style)
    notes = [
        *part.notes,
        *(f"Not in a section: {size.feature}, {size.text(style)}." for size in unseen),
        *edge_notes,
        *seat_notes(seating),
        *datum_notes(views, datums),
        *outline_notes(views),
        *link_notes(drawn, placed_links),
        *general_notes(part, drawn, style),
    ]
    tables += [*drive_tables, *treatment_tables, *seat_table(drawn, seating.seats, style) * cut]
    tables += [*route_notes(part), *numbered_notes("NOTES", notes), *hole_tables]

    # In first angle the view from the right is drawn on the left.
    left = 1 if style.projection == "first" else -1
    row = [view for view in (views.faces.get(left), views.main, views.faces.get(-left)) if view]
    sizes = _named_once([*_dimensioned(views), *sizes, *unseen, *treatment_sizes], part)
    title = Title(
        part.name,
        design_name,
        mass,
        quantity,
        part.material.sold_as or part.material.name,
        part.condition,
        GENERAL_TOLERANCE * cut,
        item,
    )
    contents = Contents(row, [*views.others, *views.details], tables, sizes, tuple(chain(*tooth_data)))
    return lay_out(contents, title, style)


def _about_z(drawn: DrawnPart, datums: Datums, noted: list[Round]) -> Seating:
    """The fitted surfaces that are turned on a milled part, such as a cover's spigot."""
    fine = (each for each in drawn.rounds if is_fitted(each.step) and each.coaxial and each not in noted)
    return Seating([Seat(each, None, datums.rounds.get(each, ""), datums.controls(each)) for each in fine])


def _dimensioned(views: PartViews) -> list[Size]:
    sizes = [each.size for view in views.everything for each in view.measures]
    sizes += [each.size for view in views.everything for each in view.ordinates]
    return sizes + [angle.size for angle in views.main.angles]


def _named_once(sizes: list[Size], part: Part) -> list[Size]:
    """The sizes with a number after each name that repeats. A link keeps the name that its chain knows."""
    links = {link_size(link) for link in part.sizes}
    counts, named = Counter(size.feature for size in links), []
    for size in sizes:
        if size not in links:
            counts[size.feature] += 1
            size = (
                replace(size, feature=f"{size.feature} ({count})")
                if (count := counts[size.feature]) > 1
                else size
            )
        named.append(size)
    return named
