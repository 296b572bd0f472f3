"""The calculation, an element at a time: its worked steps, its checks, its plots and all its values."""

from collections.abc import Mapping
from functools import cache

from gearwright.exporters.page.charts import charts
from gearwright.exporters.page.links import Links
from gearwright.exporters.page.listings import check_table
from gearwright.exporters.page.markup import Markup, joined, table, tag
from gearwright.exporters.page.steps import step_cards
from gearwright.exporters.page.wording import heading, label, number
from gearwright.sizing.core.quantities import unit_of
from gearwright.sizing.core.results import Findings

Values = Mapping[str, float | str]

_MOST_COLUMNS = 5


def calculation(findings: Findings, links: Links | None = None) -> Markup:
    """A block for the whole, then one for each of its sections, in the order in which they were rated."""
    prefixes = [f"{section}." for section in findings.sections]

    @cache
    def prefix_of(name: str) -> str:
        return max(filter(f"{name}.".startswith, prefixes), key=len, default="")

    blocks: list[Markup] = []
    others: dict[str, float | str] = {}
    for prefix in ("", *prefixes):
        checks = [check for check in findings.checks if prefix_of(check.name) == prefix]
        values = {name: value for name, value in findings.values.items() if prefix_of(name) == prefix}
        content = [
            step_cards([step for step in findings.steps if prefix_of(step.subject) == prefix], prefix),
            charts([plot for name, plot in findings.plots.items() if prefix_of(name) == prefix]),
            check_table(checks, links or Links(), prefix),
        ]
        if prefix and not any(content):
            others |= values
        elif values:
            own = _value_tables({name.removeprefix(prefix): value for name, value in values.items()})
            content.append(tag("details", tag("summary", f"All values ({len(values)})"), own))
        if any(content):
            title = heading(prefix.rstrip(".")) or "Overall"
            failed = tag("span.fail", "fails") if not all(check.ok for check in checks) else ""
            blocks.append(tag("article", tag("h3", title, failed), *content))
    if others:
        blocks.append(tag("article", tag("h3", "Other values"), _value_tables(others)))
    return joined(blocks)


def _value_tables(values: Values) -> Markup:
    """Members that have most of their values in common stand side by side."""
    members: dict[str, dict[str, float | str]] = {}
    for name, value in values.items():
        member, _, ending = name.rpartition(".")
        members.setdefault(member, {})[ending] = value
    groups: list[list[str]] = []
    for member, own in members.items():
        for group in groups:
            other = members[group[0]].keys()
            alike = 2 * len(other & own.keys()) > len(other | own.keys())
            if alike and group[0] and len(group) < _MOST_COLUMNS:
                group.append(member)
                break
        else:
            groups.append([member])
    return tag("div.values", *(_side_by_side({each: members[each] for each in group}) for group in groups))


def _side_by_side(members: Mapping[str, Values]) -> Markup:
    endings = dict.fromkeys(ending for own in members.values() for ending in own)
    rows = [
        (
            label(ending, next(unit_of(own[ending]) for own in members.values() if ending in own)),
            *(number(own.get(ending, ""), 6) for own in members.values()),
        )
        for ending in endings
    ]
    return table(("", *map(heading, members)), rows, numbers=range(1, len(members) + 1))
