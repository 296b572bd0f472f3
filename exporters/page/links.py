"""Links between a page's checks, parts, sheets and model."""

import fnmatch
import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from gearwright.exporters.page.markup import Markup, joined, tag
from gearwright.sizing.core.results import Check, Findings
from gearwright.sizing.parts.part import Part
from gearwright.sizing.parts.shapes import Teeth

_MOST_PARTS = 4  # beside one check
# The parts of a section that is not named as they are.
_NAMED_OTHERWISE = (
    (r"^room\.shafts\.(\d+)\.(\d+)$", r"shaft-\1 shaft-\2"),
    (r"^room\.(?:between_)?(crank|neck|planet|socket|sun|wheel)(s|_\w+)?$", r"\1"),
    (r"^(room\.)?limiter(_\w+)?$", "planet spindle"),
    (r"^room\.springs$", "disc-spring"),
    (r"^shafts\.(\d+)\.supports\.1\.housing$", r"block-\1a"),
    (r"^shafts\.(\d+)\.supports\.2\.housing$", r"block-\1b"),
    (r"^(low|final)_chain$", r"\1-*-link"),
    (r"^(primary|secondary)$", r"\1-*"),
    (r"^stages\.(\d+)\.carrier$", r"cheek-\1"),
    (r"^(casing|disc)$", r"\1-?"),
    (r"^stages\.(\d+)\.disc$", r"disc-\1*"),
    (r"(^|\.)output_pins$", "output-pin*"),
    (r"^spur_case\.(front|rear)$", r"\1-case"),
    (r"^cap$", "*-cap"),
    (r"^worm_shaft$", "worm"),
    (r"^central_shaft$", "sun"),
    (r"^(supports|loads)\.\d+$", "shaft"),
)
# The parts that a check outside every section rates, by the first word of its code.
_OF_THE_KIND = {"belt": "belt", "chain": "*-link", "radiator": "core", "shaft": "shaft"}


def anchor(kind: str, name: str) -> str:
    """The id of a check's row, a part's row or a sheet."""
    return f"{kind}-" + re.sub(r"[^A-Za-z0-9_.-]", lambda odd: f"~{ord(odd[0]):x}~", name)


def link(kind: str, name: str, text: str = "") -> Markup:
    """A link to one of those."""
    return tag("a", text or name, href=f"#{anchor(kind, name)}")


@dataclass(frozen=True)
class Links:
    """The parts that each check rates, by its name; and the names of the parts with a sheet or a model."""

    rated: Mapping[str, Sequence[str]] = field(default_factory=dict)
    drawn: Collection[str] = ()
    modelled: Collection[str] = ()

    def parts(self, check: str) -> Markup:
        """A link to each part that a check rates."""
        names = self.rated.get(check, ())[:_MOST_PARTS]
        return tag("span.links", *(link("part", name) for name in names)) if names else Markup()

    def views(self, part: str) -> Markup:
        """Links to a part in the model, and to its sheet."""
        model = tag("a", "Model", href="#model", data_show=part) if part in self.modelled else ""
        return joined([model, link("sheet", part, "Sheet") if part in self.drawn else ""])


def rated_parts(
    findings: Findings, parts: Collection[Part], chains: Sequence[Mapping[str, Any]] = ()
) -> dict[str, list[str]]:
    """The names of the parts that each check rates. A check of the whole has none.

    They are those of the innermost section round it that has any; a chain of sizes has those of its links.
    """
    values, names = findings.values, [part.name for part in parts]
    tips = {
        part.name: [each.gear.tip_diameter for each in part.shape if isinstance(each, Teeth)]
        for part in parts
    }
    members: dict[str, list[str]] = {}  # the sections of the gears, by that of their mesh or stage
    for gear in (name.rpartition(".")[0] for name in values if name.endswith(".tip_diameter")):
        members.setdefault(gear.rpartition(".")[0], []).append(gear)

    def named(patterns: str) -> list[str]:
        return [name for pattern in patterns.split() for name in fnmatch.filter(names, pattern)]

    def candidates(section: str) -> Iterator[list[str]]:
        """The parts that a section's values describe; failing that, those that are named as it is."""
        outer, _, ending = section.rpartition(".")
        if isinstance(mark := values.get(f"{section}.designation", values.get(f"{section}.model")), str):
            for end in " -":  # A sealed bearing has a suffix.
                yield [part.name for part in parts if f" {mark}{end}" in f" {part.designation} "]
        if isinstance(tip := values.get(f"{section}.tip_diameter"), float):
            alike = [name for name in names if any(math.isclose(tip, each) for each in tips[name])]
            yield alike if len(alike) == 1 else []
        for pattern, others in _NAMED_OTHERWISE:
            if match := re.search(pattern, section):
                yield named(match.expand(others))
        name = re.sub(r"s\.(?=\d+$)", "-", section).rpartition(".")[2].replace("_", "-")
        yield named(name)
        if outer.startswith("stages."):
            yield named(f"{name}-{outer.split('.')[1]}")
        if ending.endswith("_mesh"):
            meshing = (ending.removesuffix("_mesh"), "planet")
            yield [name for gear in meshing for name in within(f"{outer}.{gear}".lstrip("."))]
        yield [part.name for part in parts if part.of_housing and not part.bought and name == "housing"]
        yield [name for gear in members.get(section, ()) for name in own(gear)]

    @cache
    def own(section: str) -> list[str]:
        return next(filter(None, candidates(section)), [])

    def within(section: str) -> list[str]:
        # What has a designation and is no part is supplied by the user, unless it is cut on one.
        supplied = f"{section}.designation" in values and not section.endswith("spline")
        return [] if not section else own(section) or ([] if supplied else within(section.rpartition(".")[0]))

    def rated(check: Check) -> list[str]:
        section, family = check.name.rpartition(".")[0], check.code.partition(".")[0]
        if check.name in linked:
            return linked[check.name]
        if section:
            return within(check.name if section == "room" else section)
        return own("") if family in ("gear", "worm") else named(_OF_THE_KIND.get(family, ""))

    linked = {
        f"chains.{chain['name']}": [each["part"] for each in chain["links"] if each["part"] in names]
        for chain in chains
    }
    return {check.name: list(dict.fromkeys(rated(check))) for check in findings.checks}
