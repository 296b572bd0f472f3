"""`build --fe`: the housings of a sized record, rated by finite elements."""

from __future__ import annotations

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from gearwright.sizing.core.design import Design
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Findings

if TYPE_CHECKING:
    from gearwright.checks.fe.housings import Stressed
    from gearwright.workers import Workers


def require_solver() -> None:
    """Raises DesignError unless the extra is installed."""
    try:
        found = all(map(find_spec, ("ngsolve", "netgen")))
    except (ImportError, ValueError):
        found = False
    if not found:
        remedy = 'Install the extra with pip install "gearwright[fe]", or in a checkout pip install ".[fe]"'
        raise DesignError("--fe", "finite elements need ngsolve, which is not installed", remedy)


def stressed_housings(design: Design, record: Any, workers: Workers) -> tuple[tuple[Stressed, ...], Findings]:
    """Each housing of a gearbox, and the findings of them all. Another kind has only a warning."""
    from gearwright.checks.fe.housings import rate_housing
    from gearwright.sizing.kinds.gearbox.design import GearboxDesign
    from gearwright.sizing.kinds.gearbox.given import units_in
    from gearwright.sizing.kinds.gearbox.laminated.sizing import Laminated
    from gearwright.sizing.kinds.gearbox.printed.sizing import PrintedReducer

    if not isinstance(design, GearboxDesign):
        return (), Findings(warnings=(f"Finite elements rate a gearbox's housing, and not a {design.kind}.",))
    if isinstance(record, PrintedReducer | Laminated):
        return (), Findings(
            warnings=(
                "Finite elements do not rate a printed or laminated casing, whose layers they cannot see.",
            )
        )
    units, found = units_in(record), []
    for number, unit in enumerate(units, start=1):
        name = f"unit-{number}.housing" if units[1:] else "housing"
        interior, safety = unit.layout.interior, design.rating.min_shaft_safety
        found.append(rate_housing(name, unit.housing, interior, safety, apart=workers.beside))
    return tuple(found), sum((each.findings for each in found), Findings())
