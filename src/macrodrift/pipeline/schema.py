"""The config's schema: workflow/config.schema.yaml, and what follows from the papers' defaults.

A paper's setting takes the form that its declaration gives, either as a schema or as the name of
one in `$defs`. Failing that it takes the one in `$defs` with its own name, or its default's type.
"""

from collections.abc import Mapping
from typing import Any

from macrodrift.errors import InputError, suggestion
from macrodrift.pipeline.declarations import Paper, papers

Schema = dict[str, Any]
_TYPES = {bool: "boolean", int: "integer", float: "number", str: "string", list: "array"}


def completed(schema: Schema, defaults: Mapping[str, Any]) -> Schema:
    forms = schema["$defs"]
    # A count that even a quick run keeps at 100 or more serves a tail or a quantile.
    quick = defaults["quick_counts"]
    for key in defaults["counts"].keys() ^ quick.keys():
        raise InputError(f"workflow/config.yaml must list {key} in both counts and quick_counts.")
    counts = _only({key: forms["many" if n >= 100 else "count"] for key, n in quick.items()})
    settings = _only({id: _settings(id, own, forms) for id, own in defaults["paper"].items()})
    derived = {
        "counts": counts,
        "quick_counts": counts,
        "updated_starts": _only(dict.fromkeys(defaults["updated_starts"], forms["count"])),
        "paper": settings,
        "updated": settings,
    }
    return schema | {"properties": schema["properties"] | derived}


def _only(properties: Schema) -> Schema:
    return {"type": "object", "additionalProperties": False, "properties": properties}


def _settings(id: str, defaults: Mapping[str, Any], forms: Schema) -> Schema:
    declared = papers().get(id, Paper(id, id, 0)).settings
    keys = set()

    def form(key: str, default: Any) -> Schema:
        keys.add(key)
        stated = declared.get(key)
        if isinstance(stated, str) and stated not in forms:
            raise InputError(f"{id}'s {key} has no form {stated!r}. {suggestion(stated, forms)}")
        if stated is not None:
            return forms[stated] if isinstance(stated, str) else stated
        if isinstance(default, Mapping):
            return _only({name: form(name, value) for name, value in default.items()})
        return forms.get(key, {} if default is None else {"type": _TYPES[type(default)]})

    schema = _only({key: form(key, default) for key, default in defaults.items()})
    for key in declared.keys() - keys:
        raise InputError(
            f"{id} declares the setting {key!r}, which has no default in workflow/config.yaml. "
            f"{suggestion(key, keys)}"
        )
    return schema
