"""Draws the README's pictures, and the editor's pictures of the examples, with the product's own 3D view.

    python docs/draw_pictures.py [NAME…]          # five machines, "sheet" with its report, and "editor"
    python docs/draw_pictures.py examples [NAME…] # those examples, or all, for the editor's first screen

It needs the tools of `make setup`, and Chromium on PATH or in CHROMIUM.
"""

import base64
import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import pypdfium2
from PIL import Image, ImageOps
from playwright.sync_api import Browser, sync_playwright

import gearwright
from gearwright.design_file import examples
from gearwright.exporters.page import check_page
from gearwright.exporters.page.figures import machine_scene
from gearwright.geometry.meshing import mesh_solid
from gearwright.pipeline import assembled
from gearwright.sizing.core.results import Findings

PICTURES = Path(__file__).parent / "pictures"
THUMBNAILS = Path(__file__).parents[1] / "app" / "editor" / "static" / "pictures"
TINT = "#f4f6f9"
PATIENCE = 600_000  # ms


class Look(NamedTuple):
    """The camera's elevation and azimuth in degrees; with no azimuth, the view's own."""

    elevation: float = 28
    azimuth: float | None = None


MACHINES = ("wrench", "baja", "conveyor", "robot", "nema17-planetary")
LOOKS = {"gear": Look(42), "gear-pair": Look(42), "planetary": Look(45), "sprocket": Look(45)}
SHEET = "wheel-1"
POSED = """async ([width, height, elevation, azimuth]) => {
    const view = await viewReady;
    view.canvas.style.cssText = `width: ${width}px; height: ${height}px`;
    view.model.faintLine.opacity = 0.55;
    Object.assign(view.orbit, { elevation, azimuth: azimuth ?? view.orbit.azimuth });
    view.resize();
    view.fit();
    view.draw();
    return view.canvas.toDataURL();
}"""
# Chromium may report a stream that was read to its end as a failed request, so the page itself is asked.
RANKED = '() => performance.getEntriesByType("resource").some(({ name }) => name.endsWith("/candidates"))'


def machine_picture(browser: Browser, name: str, size: tuple[int, int]) -> Image.Image:
    """An example, filling a picture of that size."""
    sized = gearwright.size(gearwright.load(name))
    machine = assembled(sized.resolved, sized.record)
    meshes = {name: mesh_solid(part.solid) for name, part in machine.parts.items()}
    with browser.new_page(viewport={"width": 300, "height": 300}) as page:
        page.set_content(check_page(name, machine_scene(machine, meshes), Findings()), timeout=PATIENCE)
        address = page.evaluate(POSED, [2 * size[0], 2 * size[1], *LOOKS.get(name, Look())])
    drawn = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2])))
    drawn = drawn.crop(drawn.getchannel("A").getbbox())
    drawn = ImageOps.contain(drawn, (int(0.9 * size[0]), int(0.9 * size[1])), Image.Resampling.LANCZOS)
    picture = Image.new("RGB", size, TINT)
    picture.paste(drawn, ((size[0] - drawn.width) // 2, (size[1] - drawn.height) // 2), drawn)
    return picture


def sheet_picture(folder: Path) -> Image.Image:
    """A dimension sheet of a build, from its PDF."""
    page = pypdfium2.PdfDocument(folder / "drawings" / f"{SHEET}.pdf")[0]
    drawn = page.render(scale=2800 / page.get_width()).to_pil().convert("L")
    return drawn.reduce(2).quantize(8)


def editor_picture(browser: Browser, folder: Path) -> Image.Image:
    """The editor on the example gearbox, once its model and its runners-up are there."""
    command = [sys.executable, "-m", "gearwright", "serve", "gearbox", "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            with browser.new_page(viewport={"width": 1400, "height": 990}) as page:
                page.set_default_timeout(PATIENCE)
                page.goto(server.stdout.readline().strip())
                page.wait_for_function(RANKED)
                page.wait_for_selector("#view[aria-busy=false]")
                page.focus('[id="key-duty.power"]')
                return Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        finally:
            server.terminate()


def report_picture(browser: Browser, folder: Path) -> Image.Image:
    """The top of a build's report."""
    with browser.new_page(viewport={"width": 1360, "height": 860}) as page:
        page.goto((folder / "report.html").as_uri(), timeout=PATIENCE)
        page.wait_for_selector("#view[aria-busy=false]", timeout=PATIENCE)
        return Image.open(io.BytesIO(page.screenshot(timeout=PATIENCE))).convert("RGB")


def main(arguments: list[str]) -> None:
    """Draws what the arguments ask for."""
    path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    flags = ["--disable-background-networking", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        browser = playwright.chromium.launch(executable_path=path, args=flags)
        if arguments[:1] == ["examples"]:
            for name in arguments[1:] or examples():
                machine_picture(browser, name, (360, 270)).save(THUMBNAILS / f"{name}.webp", quality=72)
            return
        wanted, folder = arguments or (*MACHINES, "sheet", "editor"), Path(scratch)
        for name in (name for name in MACHINES if name in wanted):
            machine_picture(browser, name, (520, 520)).save(PICTURES / f"{name}.webp", quality=82)
        if "sheet" in wanted:
            gearwright.build(gearwright.load("gearbox", {"name": "reducer"})).export(folder, "html,pdf")
            sheet_picture(folder).save(PICTURES / "sheet.png", optimize=True)
            report_picture(browser, folder).save(PICTURES / "report.webp", quality=75)
        if "editor" in wanted:
            editor_picture(browser, folder).save(PICTURES / "editor.webp", quality=75)


if __name__ == "__main__":
    main(sys.argv[1:])
