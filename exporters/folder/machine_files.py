"""Which files a machine has, and where each goes in the output folder."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import trimesh

from gearwright.assemblies.machine import Machine
from gearwright.assemblies.order import machine_estimate
from gearwright.checks.inspection import Inspection, whole_mass
from gearwright.checks.mass import MassProperties
from gearwright.exporters import drawings
from gearwright.exporters.drawings.pdf import ALL_SHEETS, Page, pages_of, write_pages
from gearwright.exporters.drawings.svg import sheet_svg
from gearwright.exporters.folder.suppliers import write_suppliers
from gearwright.exporters.folder.swap import files_in, start_flush
from gearwright.exporters.formats.bom import write_bom
from gearwright.exporters.formats.cut_dxf import write_cut_dxf
from gearwright.exporters.formats.glb import write_glb
from gearwright.exporters.formats.step import write_part_step
from gearwright.exporters.formats.step_assembly import write_joined_step
from gearwright.exporters.formats.stl import write_stl
from gearwright.exporters.formats.three_mf import write_3mf
from gearwright.exporters.page.figures import machine_figures
from gearwright.exporters.page.report import Figures
from gearwright.sizing.core.design import Design
from gearwright.sizing.parts.part import Part

# Runs tasks that depend on their arguments alone, and gives their results by the same names. Its keyword
# `deliver` takes each result as it comes.
Runner = Callable[..., dict[str, Any]]

_FACETS_OF_A_FEATURE = 3000  # which take as long to write as it takes to draw
_SHEET = re.compile(r"<!--sheet (\d+)-->")  # its place in the page, where all typed text is escaped


@dataclass(frozen=True)
class _Drawn:
    """A sheet without its marks; and its `pages` for PDF and its SVG, if those are wanted."""

    sheet: drawings.Sheet
    pages: list[Page]
    svg: str


@dataclass(frozen=True)
class _Title:
    """What every sheet of a design shares."""

    name: str
    style: drawings.SheetStyle


@dataclass(frozen=True)
class _Folder:
    """A folder that takes files of the chosen formats only."""

    path: Path
    formats: frozenset[str]

    @property
    def has_sheets(self) -> bool:
        return bool(self.formats & {"dxf", "pdf", "html"})

    def add(self, name: str, write: Callable[[Path], None]) -> None:
        if name.rpartition(".")[2] in self.formats | {"csv"}:
            (self.path / name).parent.mkdir(exist_ok=True)
            write(self.path / name)


def file_tasks(
    design: Design,
    machine: Machine,
    meshes: Mapping[str, trimesh.Trimesh],
    masses: Mapping[str, MassProperties],
    formats: frozenset[str],
) -> dict[str, Callable[[], Any]]:
    """One for each soft state, for the assembly and for each part, by name. Bought parts come last."""
    title = _Title(design.name, drawings.SheetStyle.of(design.drawing))
    # A task may be sent to another process, so it takes only what it needs.
    writers: dict[str, Callable[[_Folder], _Drawn | None]] = {
        "assembly": partial(_assembly_files, title, machine, meshes, whole_mass(machine, masses).mass)
    }

    def effort(part: Part) -> tuple[bool, int]:
        return not part.bought, len(meshes[part.name].faces) + _FACETS_OF_A_FEATURE * len(part.shape)

    for part in sorted((*machine.parts.values(), *machine.blanks), key=effort, reverse=True):
        mass, quantity, item = masses[part.name].mass, machine.quantity(part.name), _item(machine, part)
        writers[part.name] = partial(_part_files, title, part, meshes[part.name], mass, quantity, item)
    tasks = {name: partial(_gathered, write, formats) for name, write in writers.items()}
    return {**soft_tasks(design, machine, formats), **tasks}


def soft_tasks(design: Design, machine: Machine, formats: frozenset[str]) -> dict[str, Callable[[], Any]]:
    """Those of the `file_tasks` that need no part to have been modelled."""
    title = _Title(design.name, drawings.SheetStyle.of(design.drawing))
    return {
        soft.name: partial(
            _gathered,
            partial(_soft_files, title, soft, machine.quantity(part.name), f"{_item(machine, part)}S"),
            formats,
        )
        for part in (*machine.parts.values(), *machine.blanks)
        if (soft := part.soft_state)
    }


def _item(machine: Machine, part: Part) -> str:
    """What a part's drawing number adds to the assembly's."""
    quantity = machine.quantity(part.name)
    if not (quantity or part.becomes):
        return ""
    return f"{[*machine.parts].index((part.becomes or part).name) + 1:02}{'B' * (not quantity)}"


def write_machine(
    design: Design,
    machine: Machine,
    inspection: Inspection,
    formats: frozenset[str],
    path: Path,
    run: Runner,
    page: Callable[[Figures], str] | None = None,
) -> None:
    """Writes the bill of materials, and the solids, meshes, outlines and sheets of the chosen formats.

    `page` makes the report's page from what it shows of the machine, if `html` is chosen.
    """
    folder, parts = _Folder(path, formats), (*machine.parts.values(), *machine.blanks)
    made = (state for part in parts if not part.bought for state in (part, part.soft_state) if state)
    names = ["assembly", *(part.name for part in made)]
    # Workers may have begun on the files. What needs none of them is done first, and not after them, alone.
    folder.add("bom.csv", partial(write_bom, machine, inspection.masses, machine_estimate(machine, design)))
    html = ""
    if page and "html" in formats:
        places = {name: f"<!--sheet {index}-->" for index, name in enumerate(names)}
        html = page(replace(machine_figures(machine, inspection), sheets=places))

    def store(result: tuple[_Drawn | None, dict[str, bytes]]) -> None:
        for name, content in result[1].items():
            (path / name).parent.mkdir(exist_ok=True)
            (path / name).write_bytes(content)
            start_flush(path / name)

    tasks = file_tasks(design, machine, inspection.meshes, inspection.masses, formats)
    results = run({name: task for name, task in tasks.items() if name in names}, deliver=store)
    # Likewise, what joins the sheets is written while workers are still on the bought parts.
    drawn = [results[name][0] for name in names]
    write_suppliers(machine, inspection.meshes, design, path)
    if html:
        (path / "report.html").write_text(
            _SHEET.sub(lambda at: drawn[int(at[1])].svg, html), encoding="utf-8"
        )
    for name in set(files_in(path)).difference(*(files for _, files in results.values())):
        start_flush(path / name)
    if formats & {"dxf", "pdf"}:
        folder.add(
            "drawings/inspection.csv", partial(drawings.write_inspection, [each.sheet for each in drawn])
        )
        pages = [page for each in drawn for page in each.pages]
        folder.add("drawings/all-sheets.pdf", partial(write_pages, pages, ALL_SHEETS))
    results |= run({name: task for name, task in tasks.items() if name not in names}, deliver=store)
    if "step" in formats:
        steps = {name: results[name][1][f"parts/{name}.step"] for name in machine.parts}
        write_joined_step(machine, design.name, steps, path / "assembly.step")


def _gathered(
    write: Callable[[_Folder], _Drawn | None], formats: frozenset[str]
) -> tuple[_Drawn | None, dict[str, bytes]]:
    """What a writer draws, and the contents of its files by their names."""
    with TemporaryDirectory(prefix="gearwright-") as scratch:
        drawn = write(_Folder(Path(scratch), formats))
        return drawn, {name: Path(scratch, name).read_bytes() for name in files_in(Path(scratch))}


def _assembly_files(
    title: _Title, machine: Machine, meshes: Mapping[str, trimesh.Trimesh], mass: float, folder: _Folder
) -> _Drawn | None:
    folder.add("assembly.glb", partial(write_glb, machine, meshes))
    if not folder.has_sheets:
        return None
    sheet = drawings.assembly_sheet(machine, meshes, design_name=title.name, mass=mass, style=title.style)
    return _sheet_files("assembly", sheet, folder)


def _part_files(
    title: _Title, part: Part, mesh: trimesh.Trimesh, mass: float, quantity: int, item: str, folder: _Folder
) -> _Drawn | None:
    folder.add(f"parts/{part.name}.step", partial(write_part_step, part))
    folder.add(f"parts/{part.name}.stl", partial(write_stl, mesh))
    folder.add(f"parts/{part.name}.3mf", partial(write_3mf, part, mesh))
    if part.bought or not folder.has_sheets:
        return None
    if quantity:  # A blank, of which the machine has none, is turned and not cut out.
        folder.add(f"cut/{part.name}.dxf", partial(write_cut_dxf, part))
    sheet = drawings.part_sheet(
        part,
        mesh,
        design_name=title.name,
        quantity=quantity or 1,
        mass=mass,
        style=title.style,
        item=item,
    )
    return _sheet_files(part.name, sheet, folder)


def _soft_files(title: _Title, soft: Part, quantity: int, item: str, folder: _Folder) -> _Drawn | None:
    """The solid and the sheet of a part as it goes to be hardened. It needs no mesh."""
    folder.add(f"parts/{soft.name}.step", partial(write_part_step, soft))
    if not folder.has_sheets:
        return None
    sheet = drawings.part_sheet(
        soft,
        None,
        design_name=title.name,
        quantity=quantity,
        mass=soft.mass,
        style=title.style,
        item=item,
    )
    return _sheet_files(soft.name, sheet, folder)


def _sheet_files(name: str, sheet: drawings.Sheet, folder: _Folder) -> _Drawn:
    folder.add(f"drawings/{name}.dxf", partial(drawings.write_dxf, sheet))
    pages = [*pages_of(sheet)] if "pdf" in folder.formats else []
    folder.add(f"drawings/{name}.pdf", partial(write_pages, pages, sheet.name))
    svg = sheet_svg(sheet, f"hatch-{name.encode().hex()}") if "html" in folder.formats else ""
    return _Drawn(replace(sheet, blocks=(), further=()), pages, svg)
