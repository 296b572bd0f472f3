"""Materials and their properties: a table, and the user's own on top of any of its rows."""

from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, ValidatorFunctionWrapHandler, WrapValidator

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.core.spelling import spelling
from gearwright.sizing.core.table import read_table
from gearwright.sizing.core.units import Density, Factor, Number, Stress, Velocity

Family = Literal["steel", "cast iron", "bronze", "aluminium", "plastic"]
Hardening = Literal["none", "through", "induction", "nitrided", "carburised"]

_COMMON = ("AISI 4140", "AISI 8620", "bronze", "6061-T6", "POM")
_OTHER_NAMES = {
    "6061": "6061-T6",
    "7075": "7075-T6",
    "acetal": "POM",
    "delrin": "POM",
    "castiron": "grey iron",
    "grayiron": "grey iron",
    "mildsteel": "AISI 1018",
    "pa66": "nylon",
    "pmma": "acrylic",
}
_WORDS = ("name", "family", "hardening", "treatment", "source", "case_hardness", "gear_plastic", "sold_as")
_GEAR_STRENGTHS = {"bending_strength", "contact_strength", "iso_bending_strength", "iso_contact_strength"}
_CASE_HARDNESS = {"carburised": "58–62 HRC", "induction": "50–56 HRC", "nitrided": "83.5 HR15N at least"}


@dataclass(frozen=True)
class Material:
    """Density is kg/m³; moduli and strengths are MPa; hardness is Brinell. None means not known.

    Yield, tensile strength and hardness are the core's. `bending_strength` and `contact_strength` are the
    allowable stress numbers of AGMA 2001; the `iso_` pair are σFlim and σHlim of ISO 6336-5.
    Three figures rate a worm wheel, as `CustomMaterial` describes them. `carbon` is a steel's, in per cent.
    A `filament` is sold for printers, and not as bar or plate. Its strengths are those along its layers.
    `gear_plastic` names the curves of VDI 2736 that rate its cylindrical gears, if there are any.
    Its stock is ordered by `sold_as`, where that is not its name.
    """

    name: str
    family: str
    density: float
    elastic_modulus: float
    poisson_ratio: float
    yield_strength: float
    tensile_strength: float
    treatment: str = ""
    source: str = ""
    hardness: float | None = None
    hardening: str = "none"
    bending_strength: float | None = None
    contact_strength: float | None = None
    iso_bending_strength: float | None = None
    iso_contact_strength: float | None = None
    worm_wear_factor: float | None = None
    max_sliding_speed: float | None = None
    seizing_speed: float | None = None
    carbon: float | None = None
    case_hardness: str = ""
    filament: bool = False
    layer_bond: float = 0.5
    gear_plastic: str = ""
    sold_as: str = ""

    @property
    def across_layers(self) -> "Material":
        """The plastic as a print bears a load that pulls its layers apart, or shears one on another."""
        share = self.layer_bond if self.family == "plastic" else 1.0
        strengths = {key: share * getattr(self, key) for key in ("yield_strength", "tensile_strength")}
        return replace(self, **strengths, layer_bond=1.0)

    @property
    def surface_hardened(self) -> bool:
        """Whether a hard case lies over a softer core."""
        return self.hardening in ("induction", "nitrided", "carburised")

    @property
    def through_hardness(self) -> float | None:
        """The hardness of a steel without a case; None for anything else."""
        return self.hardness if self.family == "steel" and not self.surface_hardened else None


def _known_name(name: str) -> str:
    try:
        return material(name).name
    except DesignError as error:
        raise ValueError(error.remedy) from None


def _name_or_table(value: object, handler: ValidatorFunctionWrapHandler) -> object:
    """Validates a name or a table as what it is, so that an error speaks of that form alone."""
    if isinstance(value, str):
        return handler(_known_name(value))
    if not isinstance(value, dict | CustomMaterial):
        raise ValueError("Give a material's name, or a table with `base` and your own figures")
    custom = CustomMaterial.model_validate(value)
    try:
        material(custom)
    except DesignError as error:
        raise ValueError(error.remedy) from None
    return custom


class CustomMaterial(Section):
    """A material of the table with some of its properties replaced."""

    base: Annotated[str, AfterValidator(_known_name)]
    """The material that supplies whatever is left out."""
    name: str | None = None
    """What reports and drawings call it."""
    family: Family | None = None
    """The kind of material, which decides the rating rules that apply."""
    treatment: str | None = None
    """The heat treatment, as the sheets state it. Left out, it is the base's, or follows a new hardness."""
    case_hardness: str | None = None
    """Of a hardened surface, as the sheets state it, such as "58–62 HRC"."""
    hardening: Hardening | None = None
    """How a steel is hardened. Change it or `family`, and the gear strengths must be given."""
    density: Density | None = None
    """Mass per volume."""
    elastic_modulus: Stress | None = None
    """Young's modulus."""
    poisson_ratio: Annotated[Number, Field(gt=0, lt=0.5)] | None = None
    """Poisson's ratio."""
    yield_strength: Stress | None = None
    """Of the core."""
    tensile_strength: Stress | None = None
    """The ultimate strength of the core."""
    hardness: Factor | None = None
    """Brinell, of the core. Without a case it sets a steel's sat and sac, by AGMA's grade 1 up to 450 HB."""
    bending_strength: Stress | None = None
    """The allowable stress number of AGMA 2001, sat. On a bevel it is AGMA 2003's, which is about half."""
    contact_strength: Stress | None = None
    """The allowable stress number of AGMA 2001, sac; on a bevel, of AGMA 2003."""
    iso_bending_strength: Stress | None = None
    """σFlim of ISO 6336-5."""
    iso_contact_strength: Stress | None = None
    """σHlim of ISO 6336-5."""
    layer_bond: Annotated[Number, Field(gt=0, le=1)] | None = None
    """A print's strength across its layers, over that along them; 0.5, an estimate, if left out."""
    worm_wear_factor: Factor | None = None
    """The force that it bears as a slow worm wheel, over a tin bronze's. It needs `max_sliding_speed` too."""
    max_sliding_speed: Velocity | None = None
    """The fastest that a hard steel worm may slide on it."""
    seizing_speed: Velocity | None = None
    """The sliding speed towards which that force falls straight to nothing. A tin bronze has none."""


MaterialChoice = Annotated[str | CustomMaterial, WrapValidator(_name_or_table)]


@lru_cache(maxsize=256)
def material(name: str | CustomMaterial) -> Material:
    """The material of that name, or the one that a `material` table describes."""
    if isinstance(name, CustomMaterial):
        return _customised(name)
    spelt = _spelling(name)
    found = _materials().get(_spelling(_OTHER_NAMES.get(spelt, name)))
    if found is None:
        kin = [key for key, entry in _materials().items() if _spelling(entry.family) in spelt]
        near = kin[:4] or get_close_matches(spelt, _materials(), 3, 0.6)
        names = ", ".join([_materials()[key].name for key in near] or _COMMON)
        remedy = f"Use a known material, such as {names}, or a table with `base` and your own figures"
        raise DesignError("material", f"{name!r} is not a known material", remedy)
    return found


def material_names() -> tuple[str, ...]:
    """The names in the table."""
    return tuple(entry.name for entry in _materials().values())


def _customised(custom: CustomMaterial) -> Material:
    base = material(custom.base)
    given = custom.model_dump(exclude={"base"}, exclude_none=True)
    if not given:
        return base
    changes: dict[str, Any] = {"name": f"{base.name} (custom)", "source": f"the design, on {base.name}"}
    # The base's gear strengths describe another material once its condition, or their twin, is replaced.
    recast = any(given.get(key, getattr(base, key)) != getattr(base, key) for key in ("family", "hardening"))
    changes["sold_as"] = "" if recast or custom.name else base.sold_as or base.name
    follows_hardness = "hardness" in given and replace(base, **given).through_hardness
    for key, slope, start in (("bending_strength", 0.533, 88.3), ("contact_strength", 2.22, 200)):
        if recast or follows_hardness or key in given:
            changes[f"iso_{key}"] = None
        if follows_hardness:
            changes[key] = slope * min(given["hardness"], 450) + start  # AGMA 2001, grade 1, ends at 450
        elif recast or f"iso_{key}" in given:
            changes[key] = None
    if given.get("family", base.family) != base.family:
        changes |= dict.fromkeys(("worm_wear_factor", "max_sliding_speed", "seizing_speed"))
    if recast or given.keys() & _GEAR_STRENGTHS:
        changes["gear_plastic"] = ""
    if recast:
        changes["case_hardness"] = _CASE_HARDNESS.get(given.get("hardening", ""), "")
    result = replace(base, **(changes | given))
    if "treatment" not in given:
        result = replace(result, treatment=_condition(result, base))
    if result.worm_wear_factor and not result.max_sliding_speed:
        raise DesignError("material", "its limit of sliding speed is not known", "Give max_sliding_speed too")
    if result.yield_strength > result.tensile_strength:
        raise DesignError(
            "material",
            f"the yield strength is above the tensile strength of {result.tensile_strength:g} MPa",
            "Give a tensile_strength of at least the yield_strength",
        )
    return result


def _condition(custom: Material, base: Material) -> str:
    """The base's treatment, unless that would no longer give the custom material its hardness."""
    if custom.family != base.family:
        return ""
    if (custom.hardening, custom.case_hardness) == (base.hardening, base.case_hardness):
        if custom.hardness == base.hardness:
            return base.treatment
        if custom.family != "steel":
            return f"{base.treatment}, {custom.hardness:g} HB"
    core = f"{custom.hardness:g} HB" if custom.hardness else ""
    if custom.surface_hardened:
        method = "induction hardened" if custom.hardening == "induction" else custom.hardening
        return f"{method} to {custom.case_hardness}" + f", core {core}" * bool(core)
    return ", ".join(filter(None, ("quenched and tempered" * (custom.hardening == "through"), core)))


def _spelling(name: str) -> str:
    """Case, spaces, hyphens and the prefix AISI do not tell materials apart."""
    return spelling(name).replace("_", "").removeprefix("aisi")


@cache
def _materials() -> dict[str, Material]:
    found = {}
    for row in read_table("materials"):
        cells: dict[str, Any] = {
            key: cell if key in _WORDS else float(cell) for key, cell in row.items() if cell
        }
        cells["filament"] = "filament" in cells
        found[_spelling(row["name"])] = Material(**cells)
    return found
