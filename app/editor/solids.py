"""The jobs that need the CAD kernel: the 3D view, and a whole build."""

from pathlib import Path

import trimesh

from gearwright import design_file, pipeline
from gearwright.editor.design_text import tables_in
from gearwright.editor.folder import Folder
from gearwright.editor.results import verdict
from gearwright.editor.trials import sized
from gearwright.editor.worker import Tell
from gearwright.exporters.folder import check_folder
from gearwright.exporters.formats import chosen_formats
from gearwright.exporters.page.figures import machine_scene
from gearwright.exporters.page.view import view
from gearwright.geometry.kernel import load_kernel
from gearwright.sizing.parts.shapes import Shape
from gearwright.workers import Workers, usable_cores

_REMEMBERED = 200  # meshes

_meshes: dict[Shape, trimesh.Trimesh] = {}


def warm_up() -> None:
    """Loads the kernel."""
    load_kernel()


def model(tell: Tell, resolved: str, name: str) -> None:
    """Tells of its `progress`, then gives the `view`. Only the parts whose shape is new are modelled."""
    load_kernel()
    from gearwright.geometry.meshing import mesh_solid

    result = sized(resolved, Path(name))
    if result.record is None:
        return
    machine = pipeline.assembled(result.resolved, result.record)
    new = {part.shape: part for part in machine.parts.values() if part.shape not in _meshes}
    for number, part in enumerate(new.values(), 1):
        tell({"progress": f"Modelling {part.name} ({number} of {len(new)})"})
        _meshes[part.shape] = mesh_solid(part.solid).copy()
    for part in machine.parts.values():
        _meshes[part.shape] = _meshes.pop(part.shape)
    meshes = {name: _meshes[part.shape].copy() for name, part in machine.parts.items()}
    while len(_meshes) > _REMEMBERED:
        del _meshes[next(iter(_meshes))]
    tell({"view": str(view(machine_scene(machine, meshes)))})


def build(tell: Tell, text: str, name: str) -> None:
    """Builds and checks the design as `gearwright build` does, and tells what was `built`."""

    def progress(stage: str, detail: str) -> None:
        tell({"progress": f"{stage} {detail}".strip()})

    design, root = design_file.design_at(tables_in(text), Path(name)), Path.cwd().resolve()
    output = Folder(root).output(design.name)
    check_folder(output, ("report.json", "resolved.toml"))
    with Workers(usable_cores()) as workers:
        result = pipeline.build(design, workers=workers, progress=progress, exports=chosen_formats(None))
        paths = result.export(output, workers=workers, progress=progress, source=Path(name))
    files = {path.relative_to(output).as_posix(): path.stat().st_size for path in paths}
    where = {"name": design.name, "folder": output.relative_to(root).as_posix()}
    tell({"built": verdict(result) | where | {"files": files}})
