"""Dotted names and labels are for the reader: no code decides anything by them."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
DECIDING = (
    "sizing",
    "geometry",
    "assemblies",
    "checks",
    "exporters/drawings",
    "exporters/formats",
    "app/advice",
)
PARSING = {
    "startswith",
    "endswith",
    "split",
    "rsplit",
    "partition",
    "rpartition",
    "removeprefix",
    "removesuffix",
}
STAGE_TYPES = {
    "spur",
    "helical",
    "idler",
    "bevel",
    "worm",
    "planetary",
    "belt",
    "chain",
    "stepped-planetary",
    "wolfrom",
    "cycloidal",
}


def faults(source):
    """The lines that look up a reported value, parse a check's name or a label, or ask a stage's type."""

    def attribute(node, *names):
        return isinstance(node, ast.Attribute) and node.attr in names

    def is_wording(node):
        return attribute(node, "label") or (attribute(node, "name") and "check" in ast.unparse(node))

    def is_fault(node):
        if isinstance(node, ast.Subscript):
            return attribute(node.value, "values") and isinstance(node.ctx, ast.Load)
        if isinstance(node, ast.Call) and attribute(node.func, *PARSING):
            return is_wording(node.func.value)
        if isinstance(node, ast.Call) and attribute(node.func, "get"):
            return attribute(node.func.value, "values")
        if isinstance(node, ast.Call) and attribute(node.func, "match", "search", "fullmatch"):
            return any(map(is_wording, node.args))
        if isinstance(node, ast.Compare):
            sides = node.left, *node.comparators
            words = {
                each.value for side in sides for each in ast.walk(side) if isinstance(each, ast.Constant)
            }
            asks_type = any(attribute(side, "type") for side in sides) and words & STAGE_TYPES
            texts = [each for each in words if isinstance(each, str)]
            dotted = any(attribute(side, "name") for side in sides) and any("." in each for each in texts)
            return asks_type or dotted or (texts and any(map(is_wording, sides)))
        return False

    return [node.lineno for node in ast.walk(ast.parse(source)) if is_fault(node)]


@pytest.mark.parametrize(
    "line",
    [
        'findings.values["ratio"]',
        'shell.values["housing.plate"]',
        'rated.values.get("ratio")',
        'each.name == "disc.contact_safety"',
        'check.name.startswith("room.")',
        're.search("seat", step.label)',
        '"bearing" in step.label',
        'stage.type in ("spur", "helical")',
    ],
)
def test_each_kind_of_fault_is_noticed(line):
    assert faults(line) == [1]


@pytest.mark.parametrize("folder", DECIDING)
def test_no_name_or_label_decides_anything(folder):
    found = {path: faults(path.read_text(encoding="utf-8")) for path in (ROOT / folder).rglob("*.py")}
    assert found and {str(path.relative_to(ROOT)): lines for path, lines in found.items() if lines} == {}
