"""`gearwright check` as a function: from anyone's STEP, STL or 3MF files to a report."""

import atexit
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearwright import check_rules
from gearwright.check_rules import Rules
from gearwright.exporters.report import Report, findings_report
from gearwright.pipeline import Progress, silent
from gearwright.sizing.core import materials
from gearwright.sizing.core.design import Section
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.results import Findings
from gearwright.sizing.core.units import Density, Gap, Length
from gearwright.sizing.inputs.validation import quoted, validate

if TYPE_CHECKING:
    from gearwright.checks.foreign.contents import Contents, Placed, Solid
    from gearwright.checks.foreign.groups import Pair
    from gearwright.checks.foreign.pairs import Pairs
    from gearwright.checks.foreign.turning import Spin
    from gearwright.processes import Processes

_DEFAULT_MATERIAL = "steel"
_DENSEST = 23  # g/cm³; a density below this was probably meant in those
_NAMED = 4


class _Options(Section):
    clearance: Gap = 0.0
    density: Density | None = None
    units: Length | None = None


@dataclass(frozen=True, eq=False)
class CheckResult:
    """What some files were found to hold. `material`, of `density` kg/m³, is for parts given no other."""

    name: str
    material: str
    density: float
    findings: Findings = field(repr=False)
    contents: "Contents" = field(repr=False)
    pairs: "Pairs" = field(repr=False)
    materials: Mapping["Solid", tuple[str, float]] = field(default_factory=dict, repr=False)
    accepted: Mapping["Pair", str] = field(default_factory=dict, repr=False)  # the rule for each
    spins: Mapping["Placed", "Spin"] = field(default_factory=dict, repr=False)

    @property
    def ok(self) -> bool:
        """Whether every part could be checked, and every pair is clear or accepted."""
        return self.findings.ok

    @cached_property
    def report(self) -> Report:
        """What `gearwright check --json` prints."""
        from gearwright.checks.foreign.findings import listed_overlaps

        pieces, pairs = self.contents.pieces, self.pairs
        parts: list[dict[str, Any]] = []
        for solid, quantity in Counter(piece.solid for piece in pieces).items():
            material, density = self.materials.get(solid, (self.material, self.density))
            volume = None if solid in pairs.unchecked else solid.volume
            sizes = {"volume": volume, "mass": None if volume is None else volume * density * 1e-9}
            parts.append({"name": solid.name, "quantity": quantity, "material": material, **sizes})
        gaps = sorted(pairs.gaps.items(), key=lambda item: round(item[1], 6))
        return {
            "name": self.name,
            **findings_report(self.findings),
            "parts": parts,
            "instances": [
                {"name": one.name, "part": one.solid.name, "matrix": (one.matrix + 0.0).tolist()}
                for one in pieces
            ],
            "mass": float(sum(part["quantity"] * (part["mass"] or 0) for part in parts)),
            **{
                key: self._rows(groups)
                for key, groups in listed_overlaps(pieces, pairs, self.accepted).items()
            },
            "gaps": [{"a": a, "b": b, "gap": round(gap, 6)} for (a, b), gap in gaps],
            "unchecked": [{"name": solid.name, "cause": cause} for solid, cause in pairs.unchecked.items()],
            "axes": [
                {
                    "name": piece.name,
                    "turns": spin.turns,
                    "point": (spin.axis.point.round(6) + 0.0).tolist(),
                    "direction": (spin.axis.direction.round(6) + 0.0).tolist(),
                    "source": spin.axis.source,
                }
                for piece, spin in self.spins.items()
            ],
        }

    def _rows(self, groups: Sequence[Sequence["Pair"]]) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = []
        for number, group in enumerate(groups, start=1):
            for a, b in group:
                one = self.pairs.overlaps[a, b]
                sizes = {
                    "volume": one.volume,
                    "depth": one.depth,
                    "place": (one.place.round(6) + 0.0).tolist(),
                }
                labels = {"kind": one.kind, "size": one.size, "group": number, "after_turns": one.moment}
                rule = {"rule": self.accepted[a, b]} if (a, b) in self.accepted else {}
                rows.append({"a": a, "b": b, **sizes, **labels, **rule})
        return sorted(rows, key=lambda row: -float(f"{row['volume']:.6g}"))

    def html(self) -> str:
        """One page that shows the assembly, with overlapping parts in red."""
        from gearwright.assemblies.motion import inverse
        from gearwright.exporters.page import Piece, Scene, check_page

        meshes, shown = {}, []
        for piece in self.contents.pieces:
            if spin := self.spins.get(piece):  # The view turns a mesh about its own Z.
                name, frame = f"{piece.name} (turning)", spin.axis.frame
                meshes[name] = piece.solid.mesh().copy().apply_transform(inverse(frame) @ piece.matrix)
                shown.append(Piece(piece.name, name, frame, spin.turns))
            elif len(piece.solid.faces):
                if piece.solid.name not in meshes:
                    meshes[piece.solid.name] = piece.solid.mesh()
                shown.append(Piece(piece.name, piece.solid.name, piece.matrix))
        scene = Scene(
            meshes=meshes,
            pieces=shown,
            interferences=[(one["a"], one["b"], one["volume"]) for one in self.report["interferences"]],
        )
        return check_page(
            self.name, scene, self.findings, parts=self.report["parts"], mass=self.report["mass"]
        )


def check(
    *paths: str | os.PathLike[str],
    clearance: float | str = 0.0,
    material: Rules = None,
    density: float | str | None = None,
    units: str | None = None,
    accept: Rules = None,
    accept_file: str | os.PathLike[str] | None = None,
    turn: Rules = None,
    progress: Progress = silent,
) -> CheckResult:
    """Weighs the solids of the files, and finds those that overlap or are nearer than `clearance` (mm).

    Several files are one assembly. `units` is that of STL files. `material`, `accept` and `turn` each take
    a rule as the command line does, a list of rules, or a table such as `{"wheel": -0.5}`.
    Raises DesignError on bad input.
    """
    if not paths:
        raise DesignError("paths", "missing", "Give a STEP, STL or 3MF file")
    options = validate(_Options, {"clearance": clearance, "density": density, "units": _one(units)})
    named = [(pattern, materials.material(name)) for pattern, name in check_rules.material_rules(material)]
    plain = [one for pattern, one in named if pattern is None]
    material_name, own_density, notes = _material(plain, options.density)
    rules = check_rules.accept_rules(accept, None if accept_file is None else Path(accept_file))
    turns = check_rules.turn_rules(turn)
    progress("Reading", "")
    from gearwright.checks.foreign.files import finer, read_files
    from gearwright.checks.foreign.findings import listed_overlaps, pair_findings
    from gearwright.checks.foreign.pairs import measure_pairs

    contents = read_files([*map(Path, paths)], options.units, _kernel().run, partial(progress, "Reading"))
    contents.pieces, made_of = check_rules.with_materials(contents.pieces, named)
    progress("Checking", "")
    spins = check_rules.spins_of(contents.pieces, turns)
    pairs = measure_pairs(
        contents.pieces,
        options.clearance,
        spins,
        partial(finer, _kernel().run),
        partial(progress, "Checking"),
    )
    accepted: dict[Pair, str] = {}
    for rule in rules:
        covered = [pair for pair in pairs.overlaps if check_rules.accepts(rule, *pair)]
        accepted = dict.fromkeys(covered, rule) | accepted
        notes += [f"The rule {quoted(rule)} accepts no overlap."] * (not covered)
    pairs.gaps = {pair: gap for pair, gap in pairs.gaps.items() if pair not in accepted}
    if doubts := [piece.name for piece, spin in spins.items() if spin.axis.doubtful]:
        notes.append(
            f"The axis of {', '.join(doubts[:_NAMED])}{', …' * (len(doubts) > _NAMED)} is a guess. "
            "If it is wrong, give a point and a direction: --turn PATTERN=TURNS@X,Y,Z,DX,DY,DZ."
        )
    findings = Findings(warnings=(*contents.warnings, *notes))
    findings += pair_findings(
        pairs, listed_overlaps(contents.pieces, pairs, accepted), options.clearance, bool(spins)
    )
    name = ", ".join(Path(path).absolute().name for path in paths[:_NAMED]) + ", …" * (len(paths) > _NAMED)
    return CheckResult(name, material_name, own_density, findings, contents, pairs, made_of, accepted, spins)


@cache
def _kernel() -> "Processes":
    """The kernel crashes on some damaged files, so it reads in its own process, kept for the next file."""
    from gearwright.processes import Processes

    processes = Processes()
    atexit.register(processes.close)
    return processes


def _one(unit: str | None) -> float | None:
    """One of a unit of length, in mm."""
    try:
        return None if unit is None else validate(_Options, {"units": f"1 {unit}"}).units
    except DesignError:
        raise DesignError("units", f"{quoted(unit)} is no unit of length", "Give mm, cm, m or in") from None


def _material(given: Sequence[materials.Material], density: float | None) -> tuple[str, float, list[str]]:
    """What to call the material of parts that are given none of their own, its density, and any warning."""
    if density is None:
        found = given[-1] if given else materials.material(_DEFAULT_MATERIAL)
        several = (
            f"Several materials are given for all parts, and only the last, {found.name}, is used. "
            "Give each its parts: --material PATTERN=NAME."
        )
        return found.name, found.density, [several] * any(one.name != found.name for one in given)
    if given:
        raise DesignError("density", "is given as well as a material", "Give one of the two")
    doubt = f'A density of {density:g} kg/m³ is less than a foam\'s. For g/cm³, give "{density:g} g/cm3".'
    return f"{density:g} kg/m³", density, [doubt] * (density < _DENSEST)
