"""The report and the editor in Chromium and Firefox, at desktop and phone widths, and by keyboard."""

import math
import tomllib

import pytest

import gearwright
from support.editor import PAIR, served
from support.windows import BROWSERS, DESKTOP, PHONE, waited, window_of

pytestmark = pytest.mark.slow

TYPED = "<img src=x onerror=alert(1)>"
FITS = "document.documentElement.scrollWidth <= innerWidth"
DRAWN = """$("#view[aria-busy=false]") && !$("#picture.stale") && $("canvas").toDataURL().length > 10000"""


@pytest.fixture(scope="module", params=BROWSERS)
def opened(request):
    with window_of(request.param) as started:
        yield started


@pytest.fixture
def window(opened):
    yield opened
    assert opened.js("faults") == []


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """That of a pair whose teeth are too narrow."""
    folder = tmp_path_factory.mktemp("report")
    gearwright.build(gearwright.load("gear-pair", {"face_width": 5})).export(folder, "html")
    return (folder / "report.html").as_uri()


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    with served(tmp_path_factory.mktemp("designs")) as started:
        yield started


@pytest.fixture
def design(editor):
    path = editor.folder / "feed.toml"
    path.write_text(PAIR)
    return path


def field(key):
    return f'[id="key-{key}"]'


def edit(window, editor, size=DESKTOP):
    window.open(f"{editor.address}#feed.toml", size)
    window.until("""$("#editor[aria-busy=false]") !== null""")


def test_the_report_answers_first_and_links_its_checks_parts_sheets_and_model(window, report):
    window.open(report)
    window.until(DRAWN)
    window.shot("report")
    # 0.75 kW at 1400 rpm through 17:44, less 1 % of loss.
    assert "13.1" in window.text("#results") and "540.9 rpm" in window.text("#results")
    assert window.in_sight("#results") and window.in_sight("#failing-checks b")
    window.click("#failing-checks .links a")
    assert window.in_sight("#part-pinion")
    window.click("#parts [data-show=pinion]")
    window.says(".status", "pinion: 1 revolutions")
    window.click('.status a[href^="#check-"]')
    assert window.in_sight('[id="check-pinion.contact_safety"]')
    window.of("canvas", "scrollIntoView({ block: 'center' })")
    before = window.js("[scrollY, $('canvas').toDataURL()]")
    window.wheel("canvas", 200)
    window.until(f"scrollY > {before[0]}")
    assert window.of("canvas", "toDataURL()") == before[1]

    window.click('#parts a[href="#sheet-wheel"]')
    fitting = window.of("dialog svg", "clientWidth")
    assert window.text("dialog b") == "wheel" and 800 < fitting < DESKTOP[0]
    fills = window.js("$$('dialog [fill^=url]').map(area => area.getAttribute('fill').slice(4, -1))")
    assert fills and all(window.of(fill, "matches('dialog pattern')") for fill in fills)
    window.press("=")
    assert window.of("dialog svg", "clientWidth") == pytest.approx(1.5 * fitting, abs=2)
    window.shot("sheet")
    window.tab_to("dialog [value=close]", "Shift+Tab")
    window.press("Enter")
    assert not window.of("dialog", "open")


def test_on_a_phone_the_report_hides_no_result_or_remedy(window, report):
    window.open(report, PHONE)
    window.shot("report-phone")
    assert window.js(FITS)
    assert window.js("$$('.cards td').every(cell => cell.getBoundingClientRect().right <= innerWidth)")
    assert "FAILS" in window.text("#failing-checks tbody tr") and "Raise" in window.text(
        "#failing-checks tbody tr"
    )


def test_a_change_is_followed_mended_held_undone_and_saved(window, editor, design):
    edit(window, editor)
    window.until(DRAWN)
    window.fill(field("face_width"), "wide")
    window.says('[id="error-face_width"]', '"wide"')
    window.fill(field("face_width"), "3")
    window.says("#verdict", "checks fail")
    window.says(".remedy", "Raise face width")
    window.shot("editor")
    window.click(".remedy")
    window.says("#verdict", "checks pass")
    assert float(window.of(field("face_width"), "value")) > 6

    assert window.of(field("center_distance"), "placeholder") == "61"
    window.click('[aria-label="Hold center_distance"]')
    window.click('[aria-label="Leave out module"]')
    window.until("!$('#text').value.includes('\\nmodule')")
    window.click("#undo")
    window.until("$('#text').value.includes('\\nmodule')")
    window.click("#save")
    window.says("#state", "Saved")
    width = window.of(field("face_width"), "value")
    assert design.read_text() == PAIR.replace(
        "face_width = 20", f"face_width = {width}\ncenter_distance = 61"
    )


def test_a_held_value_takes_the_place_of_the_one_that_it_followed_from(window, editor, design):
    design.write_text('kind = "rack-pinion"\nmodule = 2\npinion = { teeth = 20 }\nrack = { teeth = 30 }\n')
    edit(window, editor)
    window.fill("#find", "rack length")
    window.click('[aria-label="Hold rack.length"]')
    window.until("$('#text').value.includes('length')")
    window.click("#save")
    window.says("#state", "Saved")
    assert tomllib.loads(design.read_text())["rack"] == {"length": pytest.approx(30 * 2 * math.pi)}


def test_another_editors_change_shows_up_and_is_never_overwritten_unasked(window, editor, design):
    edit(window, editor)
    design.write_text(PAIR.replace("teeth = 44", "teeth = 51"))
    window.says("#answer", "Ratio\n3\n")
    window.fill(field("duty.power"), "1 hp")
    window.says("#state", "Unsaved")
    design.write_text(theirs := PAIR.replace("teeth = 44", "teeth = 34"))
    window.says("#notice", "another editor")
    window.click("#notice button:last-child")
    window.click("#save")
    window.says("#notice", "another editor")
    assert design.read_text() == theirs and window.of(field("duty.power"), "value") == "1 hp"
    window.click("#notice button")
    window.says("#answer", "Ratio\n2\n")
    assert design.read_text() == theirs


def test_the_keyboard_alone_goes_from_questions_to_a_saved_runner_up(window, editor):
    (path := editor.folder / "drive.toml").unlink(missing_ok=True)
    window.open(editor.address)
    window.until("document.body.dataset.screen === 'start'")
    window.shot("start")
    window.tab_to("[name=output_speed]")
    window.type("480")
    window.tab_to("[name=layout]")
    window.type("Two")
    window.tab_to("#questions button")
    window.press("Enter")
    window.until("$('[data-place=\"3\"]') !== null")
    first = window.text("#answer")
    window.tab_to("#find")
    window.type("name")
    window.tab_to(field("name"))
    window.type(TYPED)
    window.press("Enter")
    window.until("$('#text').value.includes('onerror') && $('#editor').ariaBusy === 'false'")
    window.until("$('[data-place=\"3\"]') !== null")
    window.tab_to('[data-place="2"]')
    window.press("Enter")
    waited(lambda: window.text("#answer") != first, "the runner-up")
    window.shot("runners-up")
    window.press("Control+s")
    window.says("#state", "Saved")
    saved = tomllib.loads(path.read_text())
    assert saved["name"] == TYPED and window.js("$$('img[src=x]').length") == 0
    assert saved["wheel"]["teeth"] / saved["pinion"]["teeth"] == pytest.approx(1450 / 480, rel=0.03)
    window.press("Control+z")
    waited(lambda: window.text("#answer") == first, "the first choice")
    window.press("Control+y")
    window.says("#state", "Saved")


def test_the_files_are_offered_with_the_verdict_on_the_solids(window, editor, design):
    edit(window, editor)
    window.click("#make")
    window.says("#built .outcome", "checks pass")
    window.shot("files")
    assert window.js("$$('#built li a').some(link => link.textContent === 'wheel.step')")
    window.open(window.of("#built a[target]", "href"))
    assert window.text("h1") == "feed"
    window.until(DRAWN)


def test_on_a_phone_the_editor_shows_a_pane_at_a_time_under_the_verdict(window, editor, design):
    edit(window, editor, PHONE)
    window.fill(field("duty.power"), "9")
    window.says("#brief", "fail")
    assert window.js(FITS) and window.in_sight("#brief") and window.in_sight("#make")
    window.shot("inputs-phone")
    window.click("button[data-pane=checks]")
    window.says(".remedy", "kg")
    assert window.in_sight(".remedy")
    window.shot("checks-phone")
    window.click("button[data-pane=model]")
    window.until(DRAWN)
    assert window.js(FITS) and window.in_sight("canvas")
    window.shot("model-phone")
    window.click("#undo")
    window.says("#state", "Saved")
