"""What the editor's form is made from: the keys of a kind, and a design's values as the text of fields."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from functools import cache
from typing import Any

from pydantic import BaseModel

from gearwright.design_file import kind_name
from gearwright.design_keys import Key, keys_of
from gearwright.editor.design_text import tables_in, written_value
from gearwright.exporters.page.wording import heading
from gearwright.kinds import KINDS
from gearwright.overrides import read_value
from gearwright.sizing.core.design import Design
from gearwright.sizing.core.materials import material_names
from gearwright.sizing.core.spelling import respelled
from gearwright.sizing.elements.motors.catalogue import CustomMotor, motor_names

_MOST_ITEMS = 12  # A longer list of tables is one field of text.
# The keys that matter most, in the order in which a table shows them. The items of a list have no number.
_FIRST = (
    "duty.power", "duty.torque", "duty.speed", "duty.output_speed", "duty.output_torque", "duty.life",
    "duty.*_force", "ratio", "motor", "minimize", "envelope", "belt", "chain", "section", "belts", "width",
    "strands", "stages.type", "module", "*.module", "teeth", "lobes", "*.starts", "*teeth",
    "*.pitch_diameter", "planet.count", "face_width", "stages.face_width", "center_distance", "bore",
    "shaft_diameter", "bearing", "*.bearing", "shafts.end_diameter", "supports.diameter", "loads.diameter",
    "style", "housing.style", "gear_material", "material", "*.material", "core.*", "process", "cost.quantity",
)  # fmt: skip
_NEVER_FIRST = (
    "*stock_teeth",
    "*cutter_teeth",
    "*spline.*",
    "rating.*",
    "stages.*.material",
    "shafts.material",
)
_NOT_OFFERED = ("format", "kind")
# The units of the keys that take a bare number alone, by name.
_FIXED_UNITS = {
    "°C": ("temperature", "ambient_temperature", "coolant_temperature", "max_temperature",
           "max_oil_temperature"),
    "modules": ("addendum", "dedendum", "profile_shift", "thickness_shift", "tool_tip_radius"),
    "µm": ("flank_roughness", "root_roughness"), "m²": ("drag_area", "housing_area"),
    "√MPa": ("elastic_coefficient",), "W/(m²·K)": ("heat_transfer",), "kg·m²": ("inertia",),
    "s": ("max_time",), "mm²/s": ("oil_viscosity",), "mrad": ("shaft_misalignment",), "HB": ("hardness",),
    "mm³/(N·m)": ("wear_coefficient",), "1/in": ("diametral_pitch",),
}  # fmt: skip


@cache
def fields_of(kind: str) -> list[dict[str, Any]]:
    """A field for each key of a kind. That of a table, or of a list of tables, holds its own `fields`."""
    return _fields(KINDS[kind].design_model(), "")


def _fields(model: type[BaseModel], prefix: str) -> list[dict[str, Any]]:
    keys = (key for key in keys_of(model) if prefix + key.name not in _NOT_OFFERED)
    return [_field(key, prefix + key.name) for key in sorted(keys, key=lambda key: _rank(prefix + key.name))]


def _rank(path: str) -> int:
    if any(fnmatchcase(path, pattern) for pattern in _NEVER_FIRST):
        return len(_FIRST)
    return next((rank for rank, pattern in enumerate(_FIRST) if fnmatchcase(path, pattern)), len(_FIRST))


def _field(key: Key, path: str) -> dict[str, Any]:
    names = material_names() if key.is_material else motor_names() if key.table is CustomMotor else ()
    closed = bool(key.choices) and not any(word in key.takes for word in ("number", "text", "list"))
    optional = key.table is not None and key.default is None and not (key.takes or key.listed or key.required)
    plain = not isinstance(key.default, BaseModel | None) and key.default != () and path != "name"
    return {
        "name": key.name,
        "label": heading(key.name),
        "help": key.meaning,
        "takes": "" if key.is_material else key.takes,
        "unit": key.unit or next((unit for unit, names in _FIXED_UNITS.items() if key.name in names), ""),
        "converts": bool(key.unit),
        "required": key.required,
        "first": _rank(path) < len(_FIRST),
        "default": field_text(key.default) if plain else None,
        "choices": ["true"] if optional else [*map(field_text, key.choices), *names],
        "closed": closed or optional,
        "listed": key.listed,
        # A material, a motor or a chain is given by its name, or else as a table.
        "named": key.table is not None and not key.listed and bool(key.takes) and not closed,
        "fields": _fields(key.table, f"{path}.") if key.table else None,
    }


def given_values(text: str) -> dict[str, Any]:
    """A design's `kind`, and what it has `given`, in the documented spelling. Raises DesignError."""
    tables = tables_in(text)
    kind = kind_name(respelled(tables, Design).get("kind"))
    return {"kind": kind, "given": field_texts(respelled(tables, KINDS[kind].design_model()))}


def field_texts(value: Any) -> Any:
    """Tables and short lists of tables as they are, with each value in them as the text of its field."""
    if isinstance(value, Mapping):
        return {name: field_texts(item) for name, item in value.items()}
    tables = isinstance(value, list) and all(isinstance(item, Mapping) for item in value)
    return list(map(field_texts, value)) if tables and len(value) <= _MOST_ITEMS else field_text(value)


def field_text(value: Any) -> str:
    """What one would type for a value.

    >>> [field_text(value) for value in ("4 hp", "6205", 20.0, True, [90.0, 60.5])]
    ['4 hp', '"6205"', '20', 'true', '[90, 60.5]']
    """
    if isinstance(value, str) and value == value.strip() and 0 < len(value) < 1000:
        return value if read_value("", value) == value else written_value(value)
    return written_value(whole(value))


def whole(value: Any) -> Any:
    """The value with each 20.0 in it as 20."""
    if isinstance(value, list | tuple):
        return [whole(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
