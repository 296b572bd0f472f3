"""Takes keys and choices as people spell them: `Centre-Distance` is `center_distance`."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from gearwright.sizing.core.errors import DesignError

_BRITISH = {"centre": "center", "aluminium": "aluminum", "tyre": "tire"}
_LONGEST_WORD = 60
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


@lru_cache(maxsize=1024)
def spelling(word: str) -> str:
    """A name in small letters and American spelling, with its words joined by underscores."""
    word = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", "_", unicodedata.normalize("NFKC", word))
    word = re.sub(r"[\s_.:*–-]+", "_", word.casefold()).strip("_")
    for british, american in _BRITISH.items():
        word = word.replace(british, american)
    return word


def alternatives(annotation: Any) -> Iterator[Any]:
    """The types that an annotation admits, without their metadata."""
    if get_origin(annotation) is Annotated:
        yield from alternatives(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for member in get_args(annotation):
            yield from alternatives(member)
    else:
        yield annotation


def respelled(value: Any, *annotations: Any, path: tuple[str, ...] = ()) -> Any:
    """The value with each key and choice spelt as the annotations spell it. What is unknown is left alone."""
    if value is None or isinstance(value, float):
        return value
    types = [each for annotation in annotations for each in alternatives(annotation)]
    if isinstance(value, Mapping):
        return _table(value, types, path)
    if isinstance(value, list | tuple):
        items = [item for each in types if get_origin(each) in (tuple, list) for item in get_args(each)]
        if items:
            return [respelled(item, *items, path=(*path, str(place))) for place, item in enumerate(value, 1)]
    if isinstance(value, str):
        return _choice(value, types)
    if isinstance(value, bool):
        return _switch(value, types)
    if type(value) is int and str in types and not {int, float} & set(types):
        return str(value)  # A designation such as 6205.
    return value


@cache
def _fields(*models: type[BaseModel]) -> Mapping[str, list[Any]]:
    """The types that those models admit for each key."""
    fields: dict[str, list[Any]] = {}
    for model in models:
        for name, field in model.model_fields.items():
            fields.setdefault(field.alias or name, []).extend(alternatives(field.annotation))
    return fields


def _table(table: Mapping[Any, Any], types: list[Any], path: tuple[str, ...]) -> Mapping[Any, Any]:
    models = (model for model in types if isinstance(model, type) and issubclass(model, BaseModel))
    fields, result = _fields(*models), {}
    for written, value in table.items():
        key = written
        if isinstance(written, str) and written not in fields and len(written) <= _LONGEST_WORD:
            wanted = spelling(written)
            key = next((known for known in fields if spelling(known) == wanted), written)
        if key in result:
            raise DesignError(".".join((*path, key)), "is given twice, in two spellings", "Keep one")
        result[key] = respelled(value, *fields[key], path=(*path, key)) if key in fields else value
    return result


def _switch(value: bool, types: list[Any]) -> Any:
    """For a table that may be left out, such as `hub`, true asks for it and false leaves it out."""
    tables = [each for each in types if isinstance(each, type) and issubclass(each, BaseModel)]
    choices = [choice for each in types if get_origin(each) is Literal for choice in get_args(each)]
    if not tables or NoneType not in types or {bool, str} & set(types) or value in choices:
        return value
    return {} if value else None


def _choice(word: str, types: list[Any]) -> Any:
    choices = [choice for each in types if get_origin(each) is Literal for choice in get_args(each)]
    if word in choices or len(word) > _LONGEST_WORD:
        return word
    takes_truth = bool in types or any(isinstance(choice, bool) for choice in choices)
    if takes_truth and str not in types and word.strip().lower() in _TRUTH:
        return _TRUTH[word.strip().lower()]
    # Signs and points count here, where "-x" and "+x" may both be choices.
    alike = [choice for choice in choices if _signed_spelling(str(choice)) == _signed_spelling(word)]
    return alike[0] if len(alike) == 1 else word


def _signed_spelling(word: str) -> tuple[bool, list[str]]:
    return word.strip().startswith(("-", "−")), [spelling(piece) for piece in word.split(".")]
