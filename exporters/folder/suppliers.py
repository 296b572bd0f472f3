"""One folder for each supplier: the files of its parts, and `order.csv`, with the order's quantities."""

import math
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
import trimesh
from shapely.geometry.base import BaseGeometry

from gearwright.assemblies.machine import Machine
from gearwright.assemblies.order import consumables
from gearwright.exporters.formats.bom import plain_text, write_csv
from gearwright.exporters.formats.cut_dxf import cut_paths, write_cut_dxf, write_paths
from gearwright.exporters.formats.cut_outline import is_template
from gearwright.exporters.formats.print_files import TEST_STEPS, allowance_test, as_laid, write_settings
from gearwright.exporters.formats.three_mf import write_3mf
from gearwright.sizing.core.design import Design
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.process.route import is_printed

_TITLES = ("item", "name", "quantity", "material", "stock", "setups", "files", "made_with")
# The folder and the format of each file that a supplier needs. It has no folder without the first.
_FILES = {
    "machine": (("parts", "step"), ("drawings", "pdf")),
    "laser": (("cut", "dxf"), ("drawings", "pdf")),
    "print": (("parts", "3mf"),),
    "heat-treatment": (("drawings", "pdf"),),
}
_TEST = "allowance-test"


def write_suppliers(
    machine: Machine, meshes: Mapping[str, trimesh.Trimesh], design: Design, folder: Path
) -> None:
    """Copies what has been written in the folder, lays prints on the bed, and nests flat parts."""
    quantity = design.cost.quantity
    orders: dict[str, list[Sequence[object]]] = {}
    bought: list[Sequence[object]] = [("item", "name", "quantity", "unit", "designation", "files")]
    for item, (name, part) in enumerate(machine.parts.items(), start=1):
        count = quantity * machine.quantity(name)
        if part.bought:
            outline = f"{name}.dxf" * part.cut_to_order
            bought.append((item, plain_text(name), count, "pieces", plain_text(part.designation), outline))
            continue
        states = [each for each in (*machine.blanks, part.soft_state) if each and each.becomes]
        names = [name, *(each.name for each in states if each.becomes and each.becomes.name == name)]
        for supplier, setups in _work(part):
            sources = [
                folder / home / f"{each}.{suffix}" for home, suffix in _FILES[supplier] for each in names
            ]
            if not sources[0].exists():
                continue
            (folder / supplier).mkdir(exist_ok=True)
            if supplier == "print":
                sources = sources[:1]
                write_3mf(part, as_laid(meshes[name], design.printer), folder / supplier / sources[0].name)
            else:
                sources = [Path(shutil.copy(each, folder / supplier)) for each in sources if each.exists()]
            texts = (
                part.material.sold_as or part.material.name,
                part.route.stock.text,
                setups,
                " ".join(each.name for each in sources),
            )
            orders.setdefault(supplier, [_TITLES]).append(
                (item, plain_text(name), count, *map(plain_text, (*texts, " ".join(part.made_with))))
            )
    if "print" in orders:
        printed = next(part for part in machine.parts.values() if not part.bought and is_printed(part))
        orders["print"].append(_print_aids(printed, design, folder / "print"))
    if "laser" in orders:
        orders["laser"] += _nests(machine, quantity, folder / "laser")
    for item, each in enumerate(consumables(machine), start=len(machine.parts) + 1):
        name = plain_text(each.name)
        bought.append((item, name, f"{quantity * each.quantity:g}", each.unit, name, ""))
    if orders and bought[1:]:
        (folder / "buy").mkdir()
        orders["buy"] = bought
        for part in (each for each in machine.parts.values() if each.cut_to_order):
            write_cut_dxf(part, folder / "buy" / f"{part.name}.dxf")
    if outlines := list(_outlines(machine, quantity, folder / "cut")):
        orders["cut"] = [("item", "name", "quantity", "material", "thickness", "use", "files"), *outlines]
    for supplier, rows in orders.items():
        write_csv(rows, folder / supplier / "order.csv")


def _outlines(machine: Machine, quantity: int, folder: Path) -> Iterator[Sequence[object]]:
    """A row for each cut file, which says whether it gives the part, its profile, or only a template."""
    for item, (name, part) in enumerate(machine.parts.items(), start=1):
        if (folder / f"{name}.dxf").exists():
            count, thickness = quantity * machine.quantity(name), f"{np.ptp(part.bounds[:, 2]):.6g}"
            if part.route.process == "laser":
                use = (
                    "the part"
                    if len(part.route.setups) == 1
                    else "the part, to be finished as its sheet says"
                )
            elif is_template(part) or part.route.process == "print":
                use, count, thickness = "a template only: do not cut the part from it", 1, ""
            else:
                use = "its profile alone: order the part from machine/, since it needs the work on its sheet"
            yield item, plain_text(name), count, plain_text(part.material.name), thickness, use, f"{name}.dxf"


def _work(part: Part) -> Iterator[tuple[str, str]]:
    """Each supplier who handles the part, with that one's set-ups, numbered as on the sheet."""
    shares: dict[str, list[str]] = {}
    for number, setup in enumerate(part.route.setups, start=1):
        supplier = {"printer": "print", "heat treater": "heat-treatment"}.get(setup.station, "machine")
        supplier = "laser" if setup.station == "laser" == part.route.process else supplier
        shares.setdefault(supplier, []).append(f"{number}. {setup.text}.")
    return ((supplier, " ".join(texts)) for supplier, texts in shares.items())


def _print_aids(part: Part, design: Design, folder: Path) -> Sequence[object]:
    """Writes the settings and the test of the allowance, in that part's plastic; and gives the test's row."""
    test = as_laid(allowance_test(), design.printer)
    write_3mf(replace(part, name=_TEST), test, folder / f"{_TEST}.3mf")
    write_settings(design.printer, folder / "settings.ini")
    stock = f"{math.ceil(1e-6 * part.material.density * test.volume)} g solid"
    return "", _TEST, 1, plain_text(part.material.name), stock, TEST_STEPS, f"{_TEST}.3mf settings.ini", ""


def _nests(machine: Machine, quantity: int, folder: Path) -> Iterator[Sequence[object]]:
    """Writes one machine's flat parts on one sheet for each material and thickness, and gives their rows."""
    from gearwright.exporters.formats.nesting import GAP, nested  # It is slow to load.

    sheets: dict[tuple[str, float], list[BaseGeometry]] = {}
    for name, part in machine.parts.items():
        if not part.bought and part.route.process == "laser":
            stock = part.material.name, round(float(np.ptp(part.bounds[:, 2])), 3)
            sheets.setdefault(stock, []).extend([cut_paths(part)] * machine.quantity(name))
    for number, ((material, thickness), outlines) in enumerate(sheets.items(), 1):
        name, placed = "sheet" if len(sheets) == 1 else f"sheet-{number}", nested(outlines)
        write_paths(placed, folder / f"{name}.dxf")
        width, height = np.ceil(shapely.total_bounds(placed)[2:] + GAP)
        size, work = (
            f"sheet {thickness:g} x {width:g} x {height:g}",
            "Cut this in place of the single outlines.",
        )
        yield "", name, quantity, plain_text(material), size, work, f"{name}.dxf", ""
