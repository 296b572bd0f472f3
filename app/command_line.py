"""The `gearwright` command, and those of its commands that concern one design."""

import atexit
import gc
import json
import signal
import sys
import threading
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Annotated

import typer

from gearwright import (
    batch_command,
    check_command,
    compare_command,
    design_file,
    identify_command,
    pipeline,
    serve_command,
    terminal,
)
from gearwright.commands import BAD_INPUT, CHECK_FAILED, AsJson, Assignments, Formats, exit_statuses
from gearwright.exporters.folder import check_folder, default_folder, write_new
from gearwright.exporters.folder.edits import IN_FULL, RESOLVED, edited_design
from gearwright.exporters.formats import chosen_formats
from gearwright.exporters.report import report_json
from gearwright.finite_elements import require_solver
from gearwright.kinds import KINDS, find_kind
from gearwright.overrides import read_assignments, read_options
from gearwright.sizing.core.design import Design
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.search.side_by_side import searches_run_by
from gearwright.streams import guard_streams
from gearwright.tuning import leave, tune_process
from gearwright.workers import Workers, on_all_cores, usable_cores

app = typer.Typer(
    help="Turns a duty into a power transmission that can be made.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Source = Annotated[str, typer.Argument(metavar="DESIGN", help="A design file, or an example's name.")]
KindName = Annotated[str, typer.Argument(metavar="KIND", help=f"One of {', '.join(KINDS)}.")]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="DIR", help="Where the files go; output/<name> by default."),
]


def build(
    source: Source,
    output: Output = None,
    formats: Formats = None,
    assignments: Assignments = None,
    fe: Annotated[
        bool, typer.Option("--fe", help="Rate a gearbox's housing by finite elements too.")
    ] = False,
) -> None:
    """Size, build, check and export a design."""
    if fe:
        require_solver()
    values = read_assignments(assignments or [])
    _build(
        design_file.load(source, values),
        output,
        formats,
        design_file.naming_file(source, values),
        Path(source),
        fe=fe,
    )


def size(source: Source, as_json: AsJson = False, assignments: Assignments = None) -> None:
    """Give a design's numbers and checks, with no solids."""
    values = read_assignments(assignments or [])
    design = design_file.load(source, values)
    with design_file.naming_file(source, values), searches_run_by(on_all_cores):
        result = pipeline.size(design)
    if as_json:
        sys.stdout.write(report_json(result.report))
    else:
        terminal.show_results(result)
    terminal.show_messages(result.findings)
    raise typer.Exit(0 if result.ok else CHECK_FAILED)


def part(
    context: typer.Context,
    kind: KindName,
    output: Output = None,
    formats: Formats = None,
    assignments: Assignments = None,
) -> None:
    """Build without a file: each key of the design is an option.

    For example: gearwright part gear --teeth 20 --module 2 --face-width 10 --bore 12 --keyway
    """
    values = read_options(context.args, find_kind(design_file.kind_name(kind)).design_model())
    design = design_file.load({"kind": kind}, values | read_assignments(assignments or []))
    _build(design, output, formats, nullcontext())


def new(
    kind: KindName,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="<kind>.toml by default; - prints it instead."),
    ] = None,
) -> None:
    """Write a commented design file to start from."""
    from gearwright.templates import commented_design

    name = design_file.kind_name(kind)
    text, path = commented_design(name), output or Path(f"{name}.toml")
    if path == Path("-"):
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
    else:
        write_new(path, text)
        terminal.say("wrote", str(path), "bold")


def examples() -> None:
    """List the packaged examples."""
    texts = {name: path.read_text(encoding="utf-8") for name, path in design_file.examples().items()}
    terminal.show_examples({name: text.partition("\n")[0].lstrip("# ") for name, text in texts.items()})


def schema(
    kind: Annotated[str | None, typer.Argument(metavar="[KIND]", help="One kind; all by default.")] = None,
) -> None:
    """Print the JSON Schema of design files, for editors."""
    from gearwright.schema import json_schema

    name = None if kind is None else design_file.kind_name(kind)
    sys.stdout.write(json.dumps(json_schema(name), indent=2) + "\n")


_OTHERS = (
    serve_command.serve,
    compare_command.compare,
    check_command.check,
    identify_command.identify,
    batch_command.batch,
)

for _command in (build, size, part, *_OTHERS, new, examples, schema):
    # The options of `part` are a design's keys, which it reads itself.
    _settings = {"allow_extra_args": True, "ignore_unknown_options": True} if _command is part else {}
    app.command(context_settings=_settings)(exit_statuses()(_command))


def run() -> None:
    """The entry point of a process that does nothing else."""
    try:
        main()
    except SystemExit as ending:
        if threading.active_count() == 1 and isinstance(ending.code, int):
            leave(ending.code)
        raise


def main() -> None:
    """Runs the command in `sys.argv`, and raises SystemExit with its status."""
    # Being told to stop tidies up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    tune_process()
    atexit.register(gc.freeze)  # Nothing is gained by looking for garbage at exit.
    guard_streams()
    try:
        app()
    except DesignError as error:  # Only from printing the help: the commands end their own errors.
        terminal.say("error", str(error), "bold red")
        sys.exit(BAD_INPUT)


def _build(
    design: Design,
    output: Path | None,
    formats: str | None,
    naming: AbstractContextManager[None],
    source: Path | None = None,
    *,
    fe: bool = False,
) -> None:
    chosen, folder = chosen_formats(formats), output or default_folder(design.name)
    check_folder(folder, ("report.json", "resolved.toml"))  # before the long work, not only after it
    edited = edited_design(folder)
    with terminal.shown_progress() as progress, Workers(usable_cores(), remember=True) as workers:
        with naming:
            result = pipeline.build(design, workers=workers, progress=progress, fe=fe, exports=chosen)
        files = result.export(folder, chosen, workers=workers, progress=progress, source=source)
    terminal.show_results(result)
    terminal.show_messages(result.findings)
    if folder / IN_FULL in files:
        terminal.say(
            "kept", f"your {RESOLVED} as you wrote it. {IN_FULL} has every value of this build.", "bold"
        )
    elif edited:
        terminal.say("kept", f"your edited {RESOLVED} as {files[-1]}", "bold")
    terminal.say("wrote", f"{len(files)} files in {folder}", "bold")
    raise typer.Exit(0 if result.ok else CHECK_FAILED)
