"""Any part of the saved model in words. It goes by the fields themselves, so that none is ever missed."""

import dataclasses
from collections.abc import Collection, Iterator, Mapping
from datetime import datetime
from functools import cache
from typing import Any, get_type_hints

import msgspec

from thermou.core.survey.model.base import FileRef

_NO_INPUT = ("id", "name", "note", "recommendation")
_NO_NAMES: Mapping[str, str] = {}


def _fields(part: object) -> dict[str, object] | None:
    if isinstance(part, msgspec.Struct):
        return msgspec.structs.asdict(part)
    if dataclasses.is_dataclass(part):
        return {field.name: getattr(part, field.name) for field in dataclasses.fields(part)}
    return None


@cache
def _may_hold_ids(kind: type[Any]) -> frozenset[str]:
    """Not a name, nor one of a few fixed words, which an id could happen to equal."""
    hints = get_type_hints(kind).items() if issubclass(kind, msgspec.Struct) else ()
    return frozenset(
        name for name, hint in hints if "Literal" not in repr(hint) and name not in ("name", "method")
    )


def _names_for(part: object, field: str, names: Mapping[str, str]) -> Mapping[str, str]:
    kind: Any = type(part)
    return names if field in _may_hold_ids(kind) else _NO_NAMES


def in_words(value: object, names: Mapping[str, str] = _NO_NAMES) -> str:
    """Empty for a value that is not given. `names` stands in for the ids by which parts refer to each other."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:z.7g}"
        case str():
            return names.get(value, value)
        case datetime():
            return value.isoformat(" ")
        case FileRef():
            return value.name
        case tuple():
            return ", ".join(filter(None, (_nested(item, names) for item in value)))
    if (fields := _fields(value)) is None:
        return str(value)
    tag = value.__struct_config__.tag if isinstance(value, msgspec.Struct) else None
    if tag is None and "name" in fields:
        fields.pop("id", None)
    pairs = (
        f"{name.replace('_', ' ')} {text}"
        for name, item in fields.items()
        if (text := _nested(item, _names_for(value, name, names)))
    )
    return f"{tag}: {', '.join(pairs)}" if tag else ", ".join(pairs)


def _nested(value: object, names: Mapping[str, str]) -> str:
    text = in_words(value, names)
    compound = isinstance(value, tuple) or (_fields(value) is not None and not isinstance(value, FileRef))
    return f"({text})" if text and compound else text


def saved_inputs(
    part: msgspec.Struct, names: Mapping[str, str] = _NO_NAMES, but: Collection[str] = ()
) -> Iterator[tuple[str, str]]:
    """A label and a text for each field that is given; one for each item of a list of named parts."""
    for name, value in msgspec.structs.asdict(part).items():
        if name in _NO_INPUT or name in but:
            continue
        listed = isinstance(value, tuple) and all(hasattr(item, "id") for item in value)
        for item in value if listed and isinstance(value, tuple) else (value,):
            if text := in_words(item, _names_for(part, name, names)):
                yield name.replace("_", " ").capitalize(), text


def names_in(part: object) -> Iterator[tuple[str, str]]:
    """The id and name of every part that has both, however deep."""
    if isinstance(part, msgspec.Struct):
        fields = msgspec.structs.asdict(part)
        if "id" in fields and "name" in fields:
            yield fields["id"], fields["name"]
        part = tuple(fields.values())
    if isinstance(part, tuple):
        for item in part:
            yield from names_in(item)
