"""The page of a design, and that of a model from elsewhere. Neither needs any other file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any

from gearwright.exporters import summary
from gearwright.exporters.page.calculation import calculation
from gearwright.exporters.page.charts import charts
from gearwright.exporters.page.document import document
from gearwright.exporters.page.links import Links, anchor, link, rated_parts
from gearwright.exporters.page.listings import failures, interference_table, margins, parts_table, warnings
from gearwright.exporters.page.markup import Markup, joined, listing, table, tag
from gearwright.exporters.page.order import chains_table, cost_section, making_table
from gearwright.exporters.page.scene import Scene
from gearwright.exporters.page.wording import answer_lines, heading
from gearwright.exporters.report import Report
from gearwright.sizing.core.plots import Plot
from gearwright.sizing.core.results import Findings, Search, Value
from gearwright.sizing.parts.part import Part


@dataclass(frozen=True)
class Figures:
    """What the page shows of a built machine.

    `meshes` picture its teeth, and `values` are its centre of mass and inertia. The `parts` and the
    sheets, as SVG, are by name.
    """

    view: Markup = field(default_factory=Markup)
    meshes: Sequence[Plot] = ()
    parts: Mapping[str, Part] = field(default_factory=dict)
    assembly_steps: Sequence[str] = ()
    values: Mapping[str, Value] = field(default_factory=dict)
    sheets: Mapping[str, str] = field(default_factory=dict)
    stress: Markup = field(default_factory=Markup)


def report_html(
    report: Report,
    findings: Findings,
    figures: Figures | None = None,
    answer: Sequence[str] = (),
    headline: Sequence[str] = (),
    design: str = "",
) -> str:
    """The page, with its verdict and answer first. `answer` and `headline` are the kind's leading values."""
    figures = figures or Figures()
    designations = {name: part.designation for name, part in figures.parts.items()}
    parts = [part | {"designation": designations.get(part["name"])} for part in report.get("parts", ())]
    rated = rated_parts(findings, figures.parts.values(), report.get("chains", ()))
    links = Links(rated, figures.sheets, figures.parts)
    main = summary.main_values(findings, headline)
    overlaps = [(found["a"], found["b"], found["volume"]) for found in report.get("interferences", ())]
    searched = findings.search.findings.values if findings.search else {}
    listed = {name: value for name, value in findings.values.items() if name not in searched}
    listed |= figures.values
    sections = {
        "Results": _tiles("dl.tiles.answer", answer_lines(report, answer)),
        "Failing checks": failures(findings, links),
        "Interferences": interference_table(overlaps),
        "Tightest margins": margins(findings),
        "Model": figures.view,
        "Warnings": warnings(findings),
        "Main values": _tiles("dl.tiles", {heading(name): summary.with_unit(main[name]) for name in main}),
        **_search(findings.search),
        "Calculation": calculation(replace(findings, values=listed), links),
        "Tooth meshes": charts(figures.meshes),
        "Finite elements": figures.stress,
        "Parts": parts_table(parts, report.get("mass"), links, findings.checks),
        "Making": making_table(report),
        "Estimated cost": cost_section(report),
        "Chains of sizes": chains_table(report.get("chains", ())),
        "Assembly": listing("ol.assembly", figures.assembly_steps),
        "Design": _design(design),
        "Drawings": _drawings(figures.sheets, figures.parts),
    }
    return document(report["name"], _subtitle(report), findings, sections)


def check_page(
    title: str,
    scene: Scene,
    findings: Findings,
    parts: Sequence[Mapping[str, Any]] = (),
    mass: float | None = None,
) -> str:
    """The verdict, the 3D view and the parts. A part has a name, and any other keys of `report.json`."""
    from gearwright.exporters.page.view import view

    links = Links(modelled={piece.part for piece in scene.pieces})
    sections = {
        "Failing checks": failures(findings, links),
        "Interferences": interference_table(scene.interferences),
        "Model": view(scene),
        "Warnings": warnings(findings),
        "Checks": calculation(findings),
        "Parts": parts_table(parts, mass, links),
    }
    return document(title, _pieces_and_mass(len(scene.pieces), mass), findings, sections)


def framed(page: str, title: str) -> str:
    """A page in a frame of its own, whose styles and scripts stay apart from those around it."""
    style = "width:100%;height:760px;border:0"
    attributes = f'title="{escape(title)}" sandbox="allow-scripts" style="{style}"'
    return f'<iframe {attributes} srcdoc="{escape(page)}"></iframe>'


def _subtitle(report: Report) -> str:
    if report.get("instances"):
        return f"{report['kind']} · {_pieces_and_mass(len(report['instances']), report['mass'])}"
    return f"{report['kind']} · nothing could be built" if "instances" in report else str(report["kind"])


def _pieces_and_mass(count: int, mass: float | None) -> str:
    pieces = f"{count} {'piece' if count == 1 else 'pieces'}"
    return f"{pieces} · {summary.figure(mass)} kg" if mass else pieces


def _tiles(element: str, texts: Mapping[str, str]) -> Markup:
    tiles = [tag("div", tag("dt", title), tag("dd", text)) for title, text in texts.items()]
    return tag(element, *tiles) if tiles else Markup()


def _search(search: Search | None) -> dict[str, Markup]:
    if search is None:
        return {}
    title, rows = summary.search_table(search)
    labels, *candidates = zip(*rows, strict=True)
    listed = table([*map(heading, labels)], candidates, "cards")
    return {heading(title): joined([listed, tag("small", search.legend)])}


def _design(text: str) -> Markup:
    lines = Markup("\n".join(joined([line]) for line in text.split("\n")))
    details = tag("details", tag("summary", "resolved.toml: every input"), tag("pre", lines))
    return details if text else Markup()


def _drawings(sheets: Mapping[str, str], parts: Mapping[str, Part]) -> Markup:
    if not sheets:
        return Markup()
    of = {state.name: name for name, part in parts.items() for state in (part, part.soft_state) if state}
    figures = (
        tag(
            "figure",
            tag("button", Markup(svg), aria_label=f"Enlarge {name}"),
            tag("figcaption", link("part", of[name], name) if name in of else name),
            id=anchor("sheet", name),
        )
        for name, svg in sheets.items()
    )
    tools = {"previous": "‹", "next": "›", "smaller": "−", "larger": "+", "fit": "Fit", "close": "Close"}
    buttons = (tag("button", text, value=name, aria_label=name.capitalize()) for name, text in tools.items())
    paper = tag("div.paper", tabindex=0, role="group", aria_label="The sheet. + and − zoom; arrow keys pan.")
    dialog = tag("dialog", tag("div.tools", tag("b"), *buttons), paper, aria_label="Sheet")
    hint = tag("small.hint", "Click a sheet to enlarge it. To print one to scale, use its PDF.")
    return joined([hint, tag("div.sheets", *figures), dialog])
