"""The report's page in a real browser. Every visit also checks for a clean console and no request."""

import cmath
import math
from dataclasses import replace
from importlib.metadata import version

import numpy as np
import pypdfium2
import pytest
import trimesh
from scipy.ndimage import binary_dilation

from gearwright.assemblies.motion import chains_of, pose
from gearwright.assemblies.placement import moved
from gearwright.exporters.drawings import write_pdf
from gearwright.exporters.drawings.marks import Arrow, Block, Hatch, Sheet, SheetStyle, Stroke, Text, line
from gearwright.exporters.drawings.svg import sheet_svg
from gearwright.exporters.page import Piece, Scene, check_page
from gearwright.sizing.core.results import Findings
from gearwright.sizing.parts.outlines import Vertex
from support.browser import chromium, drawn, pixels, visit
from support.examples import built
from support.played import Played

pytestmark = pytest.mark.slow

TYPED = "Réducteur </script><img src=x onerror=alert(1)><!-- & 歯車"
BLUE = (0.1, 0.2, 0.9)
POSES = """async () => {
    const view = await viewReady;
    return [view.revolutions, view.model.pieces.map(piece => piece.group.matrixWorld.elements)];
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def planetary(tmp_path_factory):
    result, folder = built("planetary"), tmp_path_factory.mktemp("planetary")
    named = replace(result, resolved=result.resolved.model_copy(update={"name": TYPED}))
    named.export(folder, "html")
    return result, folder / "report.html"


@pytest.fixture(scope="module")
def opened(browser, planetary):
    with visit(browser, planetary[1]) as page:
        drawn(page)
        yield page


@pytest.fixture
def page(opened):
    opened.click("#reset")
    return opened


def covered(picture):
    return picture[..., 3] > 127


def red(picture):
    return covered(picture) & (picture[..., 0] > 1.4 * picture[..., 1] + 10)


def changed(first, second):
    return (np.abs(first - second).max(axis=2) > 24).mean()


def size_of(mask):
    rows, columns = np.nonzero(mask)
    return np.ptp(columns) + 1, np.ptp(rows) + 1


def scene_file(folder, meshes, pieces, **more):
    path = folder / "check.html"
    path.write_text(check_page(TYPED, Scene(meshes, pieces, **more), Findings()), encoding="utf-8")
    return path


def assert_posed_as_checked(page, machine):
    revolutions, matrices = page.evaluate(POSES)
    assert revolutions
    for chain, matrix in zip(chains_of(machine.instances).values(), matrices, strict=True):
        np.testing.assert_allclose(np.reshape(matrix, (4, 4)).T, pose(chain, revolutions), atol=1e-5)
    return revolutions


def test_it_draws_the_model_and_shows_a_typed_name_as_text(page):
    picture = drawn(page)
    assert 0.2 < covered(picture).mean() < 0.8
    assert not red(picture).any()
    assert page.title() == page.inner_text("h1") == TYPED
    assert page.locator("img").count() == 0


def test_dragging_orbits_the_wheel_with_ctrl_zooms_and_reset_undoes_both(page):
    first = drawn(page)
    page.locator("canvas").hover()
    box = page.locator("canvas").bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2 + 80, box["y"] + box["height"] / 2 - 50)
    page.mouse.up()
    turned = drawn(page)
    assert changed(first, turned) > 0.1
    page.locator("canvas").dispatch_event("wheel", {"deltaY": math.log(2) / 0.0015, "ctrlKey": True})
    page.locator("canvas").press("ArrowLeft")
    assert covered(drawn(page)).sum() < 0.3 * covered(turned).sum()
    page.click("#reset")
    assert changed(first, drawn(page)) == 0


def test_a_part_left_alone_shows_at_its_true_size(page, planetary):
    values = planetary[0].report["values"]
    page.select_option("#look", "top")
    whole = size_of(covered(drawn(page)))[0]
    page.locator(".parts").evaluate("""parts => parts.querySelectorAll("label").forEach(
        label => label.textContent === "sun" || label.click())""")
    share = values["sun.tip_diameter"] / values["ring.rim_diameter"]
    assert size_of(covered(drawn(page)))[0] / whole == pytest.approx(share, rel=0.04)


def test_it_turns_as_the_checked_machine_does(page, planetary):
    first = drawn(page)
    page.fill("#speed", "30")
    page.click("#turn")
    page.wait_for_selector("#status:has-text('Input')")
    page.click("#turn")
    assert changed(first, drawn(page)) > 0.005
    revolutions = assert_posed_as_checked(page, planetary[0].machine)
    assert page.inner_text("#status") == f"Input: {revolutions:.2f} revolutions"


def test_it_prints_the_verdict_and_the_model_first_and_a_sheet_to_a_page(page):
    drawn(page)
    pages = list(pypdfium2.PdfDocument(page.pdf(format="A4", prefer_css_page_size=True)))
    texts = [each.get_textpage().get_text_range() for each in pages]
    assert "checks pass" in texts[0] and "Tightest margins" in texts[0] and "Explode" not in texts[0]
    assert any(each.type == pypdfium2.raw.FPDF_PAGEOBJ_IMAGE for each in pages[0].get_objects())
    assert "Over pins" in "".join(texts)  # which is folded away on the screen
    assert sum(each.get_width() > each.get_height() for each in pages) == page.locator(".sheets svg").count()
    assert all(len(text) > 50 for text in texts)
    for number, text in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in text and f"gearwright {version('gearwright')}" in text
    letters = [each.get_textpage() for each in pages if each.get_width() < each.get_height()]
    heights = [
        np.ptp(each.get_charbox(n, loose=True)[1::2])
        for each in letters
        for n in range(0, each.count_chars(), 9)
        if each.get_text_range(n, 1).isalnum()
    ]
    assert np.median(heights) > 10 and np.percentile(heights, 10) > 8  # points, of a line of type


def test_a_rack_goes_to_and_fro_and_stays_in_mesh(browser, tmp_path):
    result = built("rack-pinion")
    (tmp_path / "notebook.html").write_text(f'<link rel="icon" href="data:,">{result._repr_html_()}', "utf-8")
    with visit(browser, tmp_path / "notebook.html") as notebook:
        frame = notebook.frames[1]
        assert covered(drawn(frame)).any()
        for driven in (0.3, 1.7, 40.1):
            frame.evaluate("async driven => Object.assign(await viewReady, { driven }).draw()", driven)
            travel = (
                assert_posed_as_checked(frame, result.machine) * result.report["values"]["travel_per_turn"]
            )
            assert abs(travel) < 0.4 * result.report["values"]["rack.length"]


def test_a_chain_goes_round_as_it_does_in_the_glb(browser, tmp_path):
    result = built("chain-drive")
    result.export(tmp_path, "html,glb")
    played = Played(tmp_path / "assembly.glb")
    driven = 0.77 * played.tree["animations"][0]["extras"]["input_revolutions_per_second"] * played.duration
    with visit(browser, tmp_path / "report.html") as page:
        page.evaluate("async driven => Object.assign(await viewReady, { driven }).draw()", driven)
        matrices = page.evaluate(POSES)[1]
    poses = played.poses(0.77 * played.duration)
    for instance, matrix in zip(result.machine.instances, matrices, strict=True):
        np.testing.assert_allclose(np.reshape(matrix, (4, 4)).T, poses[instance.name], atol=2e-3)


def test_a_section_is_solid_only_where_the_metal_is_and_a_click_names_it(browser, tmp_path):
    meshes = {
        TYPED: trimesh.creation.annulus(5, 10, 20, sections=90),
        "cube": trimesh.creation.box((4, 4, 4)),
    }
    pieces = [Piece(TYPED, TYPED, moved()), Piece("cube", "cube", moved(z=30))]
    with visit(browser, scene_file(tmp_path, meshes, pieces, colors={TYPED: BLUE})) as page:
        drawn(page)
        page.select_option("#look", "top")
        whole = covered(drawn(page))
        page.select_option("#section", "Z")
        cut = drawn(page)
        assert covered(cut).sum() / whole.sum() == pytest.approx(75 * math.pi / (75 * math.pi + 16), rel=0.01)
        assert (cut[covered(cut)][:, 2] > 2 * cut[covered(cut)][:, 0]).mean() > 0.99
        height, width = whole.shape
        in_the_wall = {"x": width / 2 + 0.375 * size_of(whole)[0], "y": height / 2}
        page.locator("canvas").click(position=in_the_wall)
        drawn(page)
        assert page.inner_text("#status") == TYPED
        page.locator("canvas").dblclick(position=in_the_wall)
        assert not covered(drawn(page)).any()
        page.fill("#depth", "95")
        assert covered(drawn(page)).sum() / whole.sum() == pytest.approx(16 / (75 * math.pi + 16), rel=0.05)


def test_only_what_interferes_is_red_and_exploding_parts_it(browser, tmp_path):
    pieces = [Piece(name, "cube", moved(x)) for name, x in (("a", -12), ("b", -4), ("c", 12))]
    meshes, colors = {"cube": trimesh.creation.box((10, 10, 10))}, {"cube": (0.9, 0.1, 0.1)}
    path = scene_file(tmp_path, meshes, pieces, interferences=[("a", "b", 200.0)], colors=colors)
    with visit(browser, path) as page:
        drawn(page)
        page.select_option("#look", "front")
        picture = drawn(page)
        shared = (picture[..., :3] == (255, 0, 0)).all(axis=2)
        assert red(picture).sum() / covered(picture).sum() == pytest.approx(18 / 28, abs=0.03)
        assert shared.sum() / covered(picture).sum() == pytest.approx(2 / 28, abs=0.01)
        page.fill("#explode", "100")
        columns = covered(drawn(page)).any(axis=0)
        assert np.count_nonzero(np.diff(columns)) == 6


def test_a_part_that_is_red_by_design_is_not_red_in_the_view(browser, tmp_path):
    meshes, pieces = {"cube": trimesh.creation.box()}, [Piece("cube", "cube", moved())]
    with visit(browser, scene_file(tmp_path, meshes, pieces, colors={"cube": (0.8, 0.3, 0.25)})) as page:
        assert covered(drawn(page)).any() and not red(drawn(page)).any()
        assert " red" not in page.inner_text("#model")


def test_without_webgl_it_says_so(browser, tmp_path):
    path = scene_file(tmp_path, {"cube": trimesh.creation.box()}, [Piece("cube", "cube", moved())])
    with visit(browser, path, before="HTMLCanvasElement.prototype.getContext = () => null") as page:
        assert "needs WebGL" in page.inner_text("#status")


def test_a_sheet_looks_the_same_as_svg_and_as_pdf(browser, tmp_path):
    square = np.array([0, 30, 30 + 30j, 30j])
    marks = (
        Stroke((Vertex(10, 10, 2.0), Vertex(30, 15, -0.3), Vertex(50, 40), Vertex(70, 10)), "OUTLINE"),
        line(5 + 50j, 60 + 55j, layer="CENTER"),
        Hatch((square + 70 + 25j, square / 2 + 78 + 30j), 135, 73 / math.sqrt(2) / 17.5),  # in step in both
        Arrow(20 + 40j, cmath.rect(1, 1)),
        Text("Ø25 <H7> é", 10 + 60j, 5),
        Text("upright", 110 + 10j, 5, 1j),
    )
    sheet = Sheet("test", 130 + 90j, 1, SheetStyle(), ((5 + 12j, Block(marks, 0, 120 + 70j)),))
    write_pdf([sheet], tmp_path / "sheet.pdf")
    printed = pypdfium2.PdfDocument(tmp_path / "sheet.pdf")[0].render(scale=5 * 25.4 / 72).to_pil()
    svg = sheet_svg(sheet, "key").replace("<svg ", '<svg width="650" height="450" ')
    (tmp_path / "sheet.html").write_text(
        f'<meta charset="utf-8"><link rel="icon" href="data:,">{svg}', "utf-8"
    )
    with visit(browser, tmp_path / "sheet.html") as page:
        shown = pixels(page.locator("svg").screenshot())[:450, :650, 0] < 200
    expected = np.asarray(printed.convert("L"))[:450, :650] < 200
    for ink, other in ((shown, expected), (expected, shown)):
        assert ink.sum() > 3000
        assert binary_dilation(other, iterations=3)[ink].mean() > 0.97
