"""Cut outlines, read back and compared with closed forms and with the exact solid."""

import math
from dataclasses import replace

import cadquery
import ezdxf
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from OCP.BRepAlgoAPI import BRepAlgoAPI_Section

import gearwright
from gearwright.exporters.formats.cut_dxf import write_cut_dxf
from gearwright.exporters.formats.cut_outline import _profile
from gearwright.sizing.elements.gears.cylindrical.gear import CylindricalGear
from gearwright.sizing.elements.gears.cylindrical.rack import Rack
from gearwright.sizing.elements.gears.worm.pair import worm_pair
from gearwright.sizing.parts.arcs import as_coordinates, fit_arcs, sample_path
from gearwright.sizing.parts.shapes import Bore, Corner, Pad, Pocket, Step, Teeth, Turned
from support.drawn_parts import PARTS, made
from support.sheets import curve_of

TOLERANCE = 0.005
AXIAL = cadquery.Plane((0, 0, 0), (0, 0, 1), (-1, 0, 0))


@pytest.fixture
def cut(tmp_path):
    """Writes a part's cut file and gives its polylines, the outermost last."""

    def write_and_read(part):
        write_cut_dxf(part, tmp_path / "cut.dxf")
        document = ezdxf.readfile(tmp_path / "cut.dxf")
        assert not document.audit().has_errors
        assert (document.dxfversion, document.header["$INSUNITS"]) == ("AC1024", 4)
        polylines = list(document.modelspace())
        assert all(entity.dxftype() == "LWPOLYLINE" and entity.closed for entity in polylines)
        assert all(curve_of(entity, 0.01).is_simple for entity in polylines)
        return polylines

    return write_and_read


def area_of(polyline):
    return shapely.Polygon(curve_of(polyline, 1e-5)).area


def level(z):
    return cadquery.Plane((0, 0, z), (1, 0, 0))


def farthest(points, curves):
    """The greatest distance from some 1000 of the points to the nearest of the curves."""
    outline = shapely.MultiLineString(curves)
    shapely.prepare(outline)
    chosen = shapely.points(points[:: 1 + len(points) // 1000])
    return shapely.length(shapely.shortest_line(outline, chosen)).max()


def deviation(polylines, solid, plane):
    """The greatest distance, either way, between the outline and the kernel's section of the solid."""
    edges = cadquery.Shape.cast(BRepAlgoAPI_Section(solid.wrapped, plane.toPln()).Shape()).Edges()
    axes = np.array([plane.xDir.toTuple(), plane.yDir.toTuple()]).T
    exact = []
    for edge in edges:
        curve = edge._geomAdaptor()
        count = 2 if edge.geomType() == "LINE" else int(20 + 70 * edge.Length() ** 0.5)
        parameters = np.linspace(curve.FirstParameter(), curve.LastParameter(), count)
        exact.append(shapely.LineString(np.array([curve.Value(each).Coord() for each in parameters]) @ axes))
    drawn = [curve_of(polyline, 1e-4) for polyline in polylines]
    return max(
        farthest(shapely.get_coordinates(exact), drawn), farthest(shapely.get_coordinates(drawn), exact)
    )


SMALL_WORMS = worm_pair(2, 2, 20, 22, length=16, hand="left", form="ZI")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("part", "plane"),
    [
        (PARTS["spur"], level(10)),
        (made("undercut", Teeth(CylindricalGear(9, 5, 10))), level(5)),
        (made("fine", Teeth(CylindricalGear(20, 0.3, 2))), level(1)),
        (made("helical", Teeth(CylindricalGear(14, 3, 10, helix_angle=25))), level(1e-4)),
        (made("ring", Teeth(CylindricalGear(40, 1, 5, internal=True, tip_shortening=0.2))), level(2)),
        (made("rack", Teeth(Rack(2, 10, 50, 12))), level(5)),
        (made("wheel", Teeth(SMALL_WORMS.wheel)), level(SMALL_WORMS.wheel.face_width / 2)),
        (made("worm", Teeth(SMALL_WORMS.worm, 5), Turned((Step(10, 30, chamfer=1),))), AXIAL),
        (PARTS["crank"], level(5)),
        (PARTS["socket"], cadquery.Plane((0, 0, 0), (0, 0, 1), (0, 1, 0))),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_outline_lies_within_five_microns_of_the_solid(cut, part, plane):
    assert deviation(cut(part), part.solid, plane) < TOLERANCE


@pytest.mark.parametrize("member", ["pinion", "wheel"])
def test_a_bevel_is_cut_as_its_blank_and_touches_the_tips_of_its_teeth(cut, member):
    keys = {"module": 2, "pinion": {"teeth": 14, "bore": 8}, "wheel": {"teeth": 21, "bore": 12}}
    record = gearwright.size(
        gearwright.load({"format": 1, "kind": "bevel-pair", "name": "bevels", **keys})
    ).record
    bevel = getattr(record, member)
    part = made(member, *bevel.shape)
    polylines = cut(part)
    assert deviation(polylines, made("blank", *bevel.blank).solid, AXIAL) < TOLERANCE
    # Turned about its axis, the toothed solid fills the outline to its crown and nowhere leaves it.
    corners = np.array([vertex.toTuple() for vertex in part.solid.Vertices()])
    swept = shapely.points(corners[:, 2], np.hypot(*corners[:, :2].T))
    areas = [shapely.Polygon(curve_of(polyline, 1e-4)) for polyline in polylines]
    half = max(areas, key=lambda area: area.centroid.y)
    assert shapely.distance(half, swept).max() < TOLERANCE
    assert shapely.total_bounds(swept)[2:] == pytest.approx(half.bounds[2:], abs=TOLERANCE)


def test_a_hub_wider_than_the_roots_does_not_hide_the_teeth(cut):
    gear = Teeth(CylindricalGear(12, 2, 8))
    (bare,) = cut(made("bare", gear))
    (with_hub,) = cut(made("hub", gear, Turned((Step(30, 6),), 8)))
    assert area_of(with_hub) == pytest.approx(area_of(bare))


def test_a_plate_keeps_through_holes_at_their_least_diameter(cut):
    *holes, outside = cut(PARTS["cap"])
    assert area_of(outside) == pytest.approx(56**2 - (4 - math.pi) * 6**2, abs=0.02)
    assert sorted(2 * math.sqrt(area_of(hole) / math.pi) for hole in holes) == pytest.approx(
        [5.5] * 4 + [16], abs=1e-3
    )
    assert [len(hole) for hole in holes] == [2] * 5
    assert len(outside) == 8


def test_a_case_loses_its_pockets_blind_holes_and_side_bores(cut):
    *holes, _ = cut(PARTS["case"])
    assert sorted(2 * math.sqrt(area_of(hole) / math.pi) for hole in holes) == pytest.approx(
        [6.6] * 4 + [40], abs=1e-3
    )


def test_kerf_grows_the_outside_and_shrinks_the_holes_by_half_its_width(cut):
    washer = made("washer", Turned((Step(40, 3),)), Bore((Step(10, 3),)), kerf=0.3)
    assert [2 * math.sqrt(area_of(ring) / math.pi) for ring in cut(washer)] == pytest.approx(
        [9.7, 40.3], abs=2e-3
    )


def test_kerf_keeps_its_distance_all_round_the_teeth(cut):
    exact = shapely.Polygon(curve_of(cut(PARTS["spur"])[-1], 1e-4))
    path = curve_of(cut(replace(PARTS["spur"], kerf=0.4))[-1], 1e-3)
    assert shapely.distance(shapely.points(path.coords[::5]), exact) == pytest.approx(0.2, abs=TOLERANCE)


@given(st.floats(0.5, 300), st.floats(0, 0.3), st.integers(2, 9))
def test_fitted_arcs_follow_any_smooth_loop(radius, waviness, lobes):
    angles = np.linspace(0, math.tau, 600)
    points = radius * (1 + waviness * np.cos(lobes * angles)) * np.exp(1j * angles)
    points[-1] = points[0]
    path = sample_path(fit_arcs(points.tolist(), 0.002, 0.0015), 1e-4)
    assert farthest(as_coordinates(points), [shapely.LineString(as_coordinates(path))]) < 0.0022
    assert farthest(as_coordinates(path), [shapely.LineString(as_coordinates(points))]) < 0.0036


@given(st.lists(st.tuples(st.booleans(), *[st.integers(0, 5)] * 3, *[st.integers(1, 4)] * 3), max_size=7))
def test_a_profile_is_wherever_blocks_that_are_added_and_cut_in_turn_leave_material(blocks):
    filled, shape = np.zeros((9, 9, 9), dtype=bool), []
    for adds, x, y, z, width, depth, height in [(True, 0, 0, 2, 6, 6, 2), *blocks]:
        filled[x : x + width, y : y + depth, z : z + height] = adds
        corners = (x, y), (x + width, y), (x + width, y + depth), (x, y + depth)
        shape.append((Pad if adds else Pocket)(tuple(Corner(*at) for at in corners), z, z + height))
    cells = shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in np.argwhere(filled.any(axis=2))])
    assert _profile(tuple(shape)).symmetric_difference(cells).area < 1e-6
