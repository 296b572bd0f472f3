"""From a design to numbers, solids, findings and files. Only `build` loads the CAD kernel."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearwright.advice.cures import advised
from gearwright.exporters.folder import staged
from gearwright.exporters.folder.edits import IN_FULL, RESOLVED, edited_design, set_aside
from gearwright.exporters.folder.swap import files_in
from gearwright.exporters.formats import chosen_formats
from gearwright.exporters.report import Report, machine_report, report_json, sizing_report, unbuilt_report
from gearwright.exporters.resolved import design_toml
from gearwright.finite_elements import require_solver, stressed_housings
from gearwright.geometry.kernel import load_kernel
from gearwright.kinds import find_kind
from gearwright.part_processes import with_process_defaults
from gearwright.sizing.core.design import Design
from gearwright.sizing.core.results import Findings
from gearwright.sizing.inputs.validation import quoted
from gearwright.sizing.search.output_duty import size_for_output
from gearwright.workers import Workers

if TYPE_CHECKING:
    import cadquery

    from gearwright.assemblies.machine import Machine
    from gearwright.checks.fe.housings import Stressed
    from gearwright.checks.inspection import Inspection
    from gearwright.exporters.page.report import Figures
    from gearwright.sizing.parts.part import Part

# Called with each stage of the work as it starts, and with the name of each part or file within it.
Progress = Callable[[str, str], None]

_ALONE = Workers(1)


def silent(stage: str, detail: str) -> None:
    """Reports no progress."""


@dataclass(frozen=True, eq=False)
class SizeResult:
    """A sized design. `resolved` has every sized value written in; `record` is None if none was found."""

    resolved: Design
    record: Any = field(repr=False)
    findings: Findings = field(repr=False)

    @property
    def ok(self) -> bool:
        """Whether every check passes."""
        return self.findings.ok

    @cached_property
    def report(self) -> Report:
        """What `gearwright size --json` prints. Its mass and size come from the parts' features."""
        machine = None if self.record is None else assembled(self.resolved, self.record)
        return sizing_report(self.resolved, self.findings, machine)

    def _page(self, figures: Figures | None) -> str:
        from gearwright.exporters.page.report import report_html

        kind, design = find_kind(self.resolved.kind), design_toml(self.resolved)
        findings = self.findings if kind.in_sections else replace(self.findings, sections=())
        return report_html(self.report, findings, figures, kind.answer, kind.headline, design)

    def _figures(self) -> Figures | None:
        return None

    def _repr_html_(self) -> str:
        """The report's page without its drawings, for a notebook."""
        from gearwright.exporters.page.report import framed

        return framed(self._page(self._figures()), self.resolved.name)


@dataclass(frozen=True, eq=False)
class BuildResult(SizeResult):
    """A design with its solids, and what they were found to do. With no record it has neither."""

    machine: Machine | None = field(default=None, repr=False)
    inspection: Inspection | None = field(default=None, repr=False)
    stressed: tuple[Stressed, ...] = field(default=(), repr=False)

    @cached_property
    def report(self) -> Report:
        """What `report.json` holds."""
        if self.machine is None or self.inspection is None:
            return unbuilt_report(self.resolved, self.findings)
        return machine_report(self.resolved, self.findings, self.machine, self.inspection)

    @property
    def parts(self) -> Mapping[str, Part]:
        """Each part and blank by name; its `solid` is a `cadquery.Solid` in its own frame."""
        if self.machine is None:
            return {}
        return self.machine.parts | {blank.name: blank for blank in self.machine.blanks}

    @cached_property
    def assembly(self) -> cadquery.Assembly:
        """Every instance, named, coloured and placed."""
        from gearwright.assemblies.machine import Machine
        from gearwright.exporters.formats.step import cadquery_assembly

        return cadquery_assembly(self.machine or Machine(()), self.resolved.name)

    def _page(self, figures: Figures | None) -> str:
        if figures and self.stressed:
            from gearwright.exporters.page.stress import stress_figures

            figures = replace(figures, stress=stress_figures(self.stressed))
        return super()._page(figures)

    def _figures(self) -> Figures | None:
        if self.machine is None or self.inspection is None:
            return None
        from gearwright.exporters.page.figures import machine_figures

        return machine_figures(self.machine, self.inspection)

    def export(
        self,
        directory: str | os.PathLike[str],
        formats: str | Iterable[str] | None = None,
        *,
        workers: Workers = _ALONE,
        progress: Progress = silent,
        source: Path | None = None,
    ) -> list[Path]:
        """Writes the files in place of all that an earlier build wrote there, and returns their paths.

        If it raises, the folder is as it was. It raises DesignError rather than overwrite anyone else's file.
        An edited `resolved.toml` stays if it is the design's `source`, and else is set aside.
        """
        chosen = chosen_formats(formats)
        texts = {"report.json": report_json(self.report), RESOLVED: design_toml(self.resolved)}
        progress("Writing files", "")
        with staged(Path(directory)) as stage:
            for name, text in texts.items():
                (stage / name).write_text(text, encoding="utf-8")
            edited, aside = edited_design(Path(directory)), []
            if edited and source and source.resolve() == Path(directory, RESOLVED).resolve():
                (stage / RESOLVED).rename(stage / IN_FULL)
                (stage / RESOLVED).write_bytes(edited)
                edited = None
            if self.machine is not None and self.inspection is not None:
                from gearwright.exporters.folder.machine_files import write_machine

                # Sheets that lack a letter must be drawn again once its font is installed.
                lettered = not _lettering(self.resolved).warnings
                run = partial(workers.run, announce=partial(progress, "Writing files"), repeatable=lettered)
                write_machine(self.resolved, self.machine, self.inspection, chosen, stage, run, self._page)
            elif "html" in chosen:
                (stage / "report.html").write_text(self._page(None), encoding="utf-8")
            if edited:
                aside.append(set_aside(Path(directory), edited))
            return [*(Path(directory, name) for name in files_in(stage)), *aside]


def size(design: Design) -> SizeResult:
    """Sizes what the design leaves out, and rates all of it. Raises DesignError on bad input."""
    kind = find_kind(design.kind)
    design = with_process_defaults(design) if kind.in_plastic else design
    sized = size_for_output(design, kind.size)
    if sized.record is None and sized.findings.ok:
        raise RuntimeError("sizing gave nothing to build, yet named no limit")
    findings = advised(design, sized.resolved, sized.findings)
    if sized.record is not None and (design.process or design.processes):
        from gearwright.checks.making import process_findings

        findings += process_findings(assembled(sized.resolved, sized.record), sized.resolved)
    return SizeResult(sized.resolved, sized.record, findings)


def build(
    design: Design,
    *,
    workers: Workers = _ALONE,
    progress: Progress = silent,
    fe: bool = False,
    exports: frozenset[str] = frozenset(),
) -> BuildResult:
    """Sizes the design, models its parts, weighs them and checks that they clear each other.

    `fe` rates a gearbox's housing by finite elements too, and needs the extra of that name.
    The workers begin on files of the formats `exports` while the parts are checked.
    """
    if fe:
        require_solver()
    progress("Sizing", "")
    # The solver has the memory to itself: it ends before the kernel is loaded and the workers start.
    sized, machine, making = workers.beside(partial(_planned, design), None if fe else load_libraries)
    if machine is None:
        return BuildResult(sized.resolved, None, sized.findings)
    stressed: tuple[Stressed, ...] = ()
    rated = Findings()
    if fe:
        progress("Finite elements", "")
        stressed, rated = stressed_housings(sized.resolved, sized.record, workers)

    progress("Modelling", "")
    load_kernel()
    from gearwright.checks.printing import overhang_findings
    from gearwright.exporters.folder.machine_files import file_tasks, soft_tasks
    from gearwright.modelling import inspected, model_parts

    early = bool(exports) and not _lettering(sized.resolved).warnings  # Workers start on the files meanwhile.
    soft = soft_tasks(sized.resolved, machine, exports) if early else {}
    meshes, examined = model_parts(machine, workers, partial(progress, "Modelling"), soft.values())
    progress("Checking", "")
    if early:
        masses = {name: each.mass for name, each in examined.items()}
        workers.begin(file_tasks(sized.resolved, machine, meshes, masses, exports).values())
    inspection = inspected(machine, meshes, examined, workers)
    findings = sized.findings + _lettering(design) + inspection.findings + making
    findings += overhang_findings(machine, meshes, design) + rated
    return BuildResult(sized.resolved, sized.record, findings, machine, inspection, stressed)


def _planned(design: Design) -> tuple[SizeResult, Machine | None, Findings]:
    """All of a build that needs no kernel: its numbers, its parts, and whether they can be made."""
    from gearwright.checks.making import making_findings, process_findings

    sized = size(design)
    if sized.record is None:
        return sized, None, Findings()
    machine = assembled(sized.resolved, sized.record)
    making = making_findings(machine)
    if not (design.process or design.processes):  # Else sizing has them already.
        making += process_findings(machine, design)
    return sized, machine, making


def load_libraries() -> None:
    """Those that workers need, which else each would load for itself."""
    load_kernel()
    for module in ("modelling", "checks.printing", "exporters.folder.machine_files"):
        import_module(f"gearwright.{module}")


def assembled(design: Design, record: object) -> Machine:
    """The parts of a sized record in their places, each with the process that the design asks for."""
    from gearwright.assemblies.order import with_processes

    return with_processes(find_kind(design.kind).assemble(record), design)


def _lettering(design: Design) -> Findings:
    """A warning if the design's text has letters that the PDF cannot show."""
    if (text := design.model_dump_json()).isascii():
        return Findings()
    from gearwright.exporters.drawings.lettering import missing_letters

    missing = missing_letters(text)
    warning = (
        f"No TrueType font on this system has {quoted(missing)}, so a PDF sheet shows a box for each. "
        "Install one that has, such as WenQuanYi Micro Hei for Chinese, Japanese and Korean, and build again."
    )
    return Findings(warnings=(warning,) * bool(missing))
