"""What the commands show: results on standard output; progress and messages on standard error."""

import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from rich.console import Console, JustifyMethod
from rich.live import Live
from rich.table import Table
from rich.text import Text

from gearwright.exporters import summary
from gearwright.kinds import find_kind
from gearwright.pipeline import Progress, SizeResult
from gearwright.sizing.core.results import Findings

_TIGHTEST = 5
_PIPE_WIDTH = 160
_LONGEST_LABEL = 40


def _console(*, stderr: bool = False) -> Console:
    """A console that takes no text for markup, since names come from users."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _PIPE_WIDTH
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def say(label: str, message: str, style: str) -> None:
    """A message on standard error: broken between words on a terminal, and elsewhere on one line."""
    text = Text.assemble((f"{label}: ", style), "".join(c if c.isprintable() else " " for c in message))
    _console(stderr=True).print(text, soft_wrap=not sys.stderr.isatty())


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """Shows a line for each stage; a terminal also sees the part or file in hand."""
    console = _console(stderr=True)
    stages: set[str] = set()

    def progress(stage: str, detail: str) -> None:
        line.update(Text(f"  {detail}"), refresh=True)
        if stage not in stages:
            stages.add(stage)
            console.print(stage, style="dim")

    # It is redrawn only when it changes: a thread to redraw it would make forking unsafe.
    with Live(
        console=console, auto_refresh=False, transient=True, redirect_stdout=False, redirect_stderr=False
    ) as line:
        yield progress


@contextmanager
def counted_progress(total: int) -> Iterator[Callable[[str], None]]:
    """Counts things as they are done: a bar on a terminal, and elsewhere a line for each."""
    from rich import progress

    console = _console(stderr=True)
    columns = (
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    with progress.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=total)

        def advance(description: str) -> None:
            bar.update(task, advance=1, description=description[:_LONGEST_LABEL])
            if not console.is_terminal:
                console.print(f"{bar.tasks[0].completed:.0f}/{total} {description}", soft_wrap=True)

        yield advance


def show_verdict(name: str, detail: str, findings: Findings) -> None:
    """The first line of a result."""
    verdict = (summary.verdict(findings), "bold green" if findings.ok else "bold red")
    _console().print(Text.assemble((name, "bold"), f" ({detail}): ", verdict), soft_wrap=True)


def show_results(result: SizeResult) -> None:
    """The verdict and the answer; then the main values, tightest checks, cost, and what a search found."""
    design, findings = result.resolved, result.findings
    kind = find_kind(design.kind)
    checks = [*summary.failing(findings.checks), *summary.tightest(findings.checks)][:_TIGHTEST]
    margins = [(check.name, *summary.value_and_limit(check), summary.margin_text(check)) for check in checks]
    answer = summary.answer(result.report, kind.answer)
    if margins:
        name, value, limit, _ = margins[0]
        answer["tightest check"] = f"{name}: {value} ({limit})"
    show_verdict(design.name, design.kind, findings)
    show_table(("", ""), answer.items(), justify="left")
    values = summary.main_values(findings, kind.headline)
    rows = [(name, summary.with_unit(value)) for name, value in values.items()]
    show_table(("main values", ""), rows, justify="left")
    show_table(("tightest checks", "value", "limit", "margin"), margins)
    if terms := summary.cost_rows(result.report):
        total = "one machine", f"{result.report['cost']:.2f}", ""
        show_table(
            ("estimated cost", result.report["currency"], "share"), [*(row[:3] for row in terms), total]
        )
        for line in summary.cost_basis(result.report):
            _console().print(f"  {line}", style="dim")
    if (search := findings.search) and len(search.rows) > 1:
        title, figures = summary.search_table(search)
        show_table((title, *(str(rank + 1) for rank in range(len(search.rows)))), figures)
        if search.legend:
            _console().print(textwrap.indent(textwrap.fill(search.legend, 78), "  "), style="dim")


def show_messages(findings: Findings) -> None:
    """The warnings, then each failing check with its remedy."""
    for warning in findings.warnings:
        say("warning", warning, "yellow")
    for check in summary.failing(findings.checks):
        say("fails", summary.failure_text(check), "bold red")


def show_examples(descriptions: Mapping[str, str]) -> None:
    """One line an example."""
    width = max(map(len, descriptions))
    for name, description in descriptions.items():
        _console().print(Text.assemble((name.ljust(width + 2), "bold"), description), soft_wrap=True)


def show_table(
    titles: Sequence[str], rows: Iterable[Sequence[str]], justify: JustifyMethod = "right"
) -> None:
    """Names at the left, and the other columns justified as given; nothing if there are no rows."""
    console, table = _console(), Table(box=None, padding=(0, 0, 0, 2), show_header=any(titles))
    for position, title in enumerate(titles):
        table.add_column(title, justify=justify if position else "left", overflow="fold")
    rows = list(rows)
    for row in rows:
        table.add_row(*row)
    if rows:
        # A narrow terminal breaks the other columns first, unless the names would crowd them out.
        table.columns[0].no_wrap = max(len(row[0]) for row in rows) < 0.55 * console.width
        with console.capture() as drawn:
            console.print(table)
        print("", *(line.rstrip() for line in drawn.get().splitlines()), sep="\n", flush=True)
