"""Turns a call's arguments into a request to the engine."""

import difflib
import itertools
import json
import math
import os
import reprlib
import warnings
from collections.abc import Callable, Iterable, Iterator, KeysView, Mapping, ValuesView
from typing import Any

from skybid import _core
from skybid._progress import levels_to_caller
from skybid._schemes import Scheme

Source = str | os.PathLike[str] | Mapping[str, Any]
SchemeOrName = str | Scheme | Callable[[Any], Any]

_SCENARIO_KEYS = ("title", "trials", "seed", "parameters", "sweep", "figure")
_CHOICES = ("precision", "backend", "matching", "threads", "devices", "batch")
_MOST_ITEMS = 10_000_000


def plain(value: Any, where: str, depth: int = 0) -> Any:
    """As a scenario or a market file would hold it."""
    if depth > 64:
        raise ValueError(f"{where[:60]} is nested more than 64 levels deep")
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{where} = {value} is not accepted; give a finite number")
    if isinstance(value, int) and abs(value) >= 2**63:
        raise ValueError(f"{where} is too large; whole numbers stay below 2**63")
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, Mapping):
        return {plain(str(key), where): plain(item, f"{where}.{key}", depth + 1) for key, item in value.items()}
    if isinstance(value, Iterator | KeysView | ValuesView) or (
        isinstance(value, list | tuple | range) and len(value[: _MOST_ITEMS + 1]) <= _MOST_ITEMS
    ):
        items = enumerate(itertools.islice(value, _MOST_ITEMS + 1))
        plain_items = [plain(item, f"{where}[{place}]", depth + 1) for place, item in items]
        if len(plain_items) <= _MOST_ITEMS:
            return plain_items
    raise ValueError(
        f"{where} = {reprlib.repr(value)} is not accepted; give a number, a text, or a list or dict of them"
    )


def path_of(value: object, where: str) -> str:
    path = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(path, str) or not path or "\0" in path or plain(path, where) != path:
        raise ValueError(f"{where} = {reprlib.repr(value)} is not a path")
    return os.path.expanduser(path)


def _hold_frames(value: Any, frames: dict[str, bytes]) -> Any:
    """Puts a name in the place of each data frame, under which the engine finds it as a CSV file."""
    if isinstance(value, list | tuple):
        return [_hold_frames(item, frames) for item in value]
    if isinstance(value, str | os.PathLike) and str(value).startswith("~/"):
        return os.path.expanduser(value)
    if not hasattr(value, "to_csv"):
        return value
    name = f"<data frame {len(frames) + 1}>"
    has_meaningful_index = any(value.index.names) or value.index.dtype.kind in "Mm"
    label = None if any(value.index.names) else "time"
    frames[name] = value.to_csv(index=has_meaningful_index, index_label=label).encode(errors="replace")
    return name


def _gather_schemes(given: Any, model: str) -> list[str | Scheme]:
    if isinstance(given, str):
        return [name.strip() for name in given.split(",")]
    schemes: list[str | Scheme] = []
    for item in given if isinstance(given, Iterable) else [given]:
        own = item if isinstance(item, str | Scheme) else Scheme(model, item)
        if isinstance(own, Scheme) and own.model != model:
            raise ValueError(f"the scheme {own.name} is for {own.model}, and this is a market of {model}")
        schemes.append(own)
    return schemes


def _name_of(scheme: Any) -> Any:
    return scheme.name if isinstance(scheme, Scheme) else getattr(scheme, "__name__", scheme)


def _add_schemes(request: _core.Request, keys: dict[str, Any], given: Mapping[str, Any]) -> None:
    model, subject, is_record = _core.outline_of(request.source, request.is_market)
    schemes = _gather_schemes(given["schemes"], model)
    own = [scheme for scheme in schemes if isinstance(scheme, Scheme)]
    names = [_name_of(scheme) for scheme in schemes]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"two schemes are called {name}; tell them apart with skybid.scheme(..., name=...)")
    request.schemes = [*own]
    keys["schemes"] = plain(names, "schemes")
    if own and not request.is_market and not is_record and "subject" not in given:
        keys["subject"] = own[0].name
        if subject in names and subject != own[0].name:
            message = f"your scheme {own[0].name} is the subject, and not the scenario's {subject}; give subject="
            warnings.warn(message, stacklevel=levels_to_caller())


def _as_typed(choice: Any, name: str) -> str:
    value = plain(choice, name)
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _advice_for(keyword: str, request: _core.Request, arguments: Mapping[str, Any]) -> str:
    model = json.loads(_core.models(_core.outline_of(request.source, request.is_market)[0]))
    if any(parameter["name"] == keyword for parameter in model["parameters"]):
        return f"a model's parameter goes in parameters={{{keyword!r}: ...}}"
    known = [name for name in arguments if name != "unknown"]
    near = difflib.get_close_matches(keyword, known, 1, 0.75)
    return f"did you mean {near[0]}?" if near else f"it has {', '.join(known)}"


def _call_of(request: _core.Request) -> str:
    """With all that decides its results. Schemes and data frames of the user's stand as variables."""
    words = {key: repr(value) for key, value in request.keys.items()}
    own = [scheme.name for scheme in request.schemes]
    if own:
        words["schemes"] = f"[{', '.join(name if name in own else repr(name) for name in request.keys['schemes'])}]"
    if request.frames:
        words["data"] = "data"
    if "precision" in request.choices:
        words["precision"] = repr(request.choices["precision"])
    if request.keep_trials:
        words["keep_trials"] = "True"
    source = "market" if request.is_market and not isinstance(request.source, str) else repr(request.source)
    return f"{request.command}({', '.join([source, *(f'{key}={word}' for key, word in words.items())])})"


def make_request(command: str, source: Source, arguments: Mapping[str, Any], *, is_market: bool) -> _core.Request:
    """An argument of None is one that was not given."""
    given = {name: value for name, value in arguments.items() if value is not None}
    what = "market" if is_market else "scenario"
    request = _core.Request()
    request.command = command
    request.is_market = is_market
    keys = {name: plain(given[name], name) for name in _SCENARIO_KEYS if name in given}
    if isinstance(source, Mapping):
        request.source = plain({key: value for key, value in source.items() if is_market or key != "data"}, what)
        if "data" in source:
            given.setdefault("data", source["data"])
    else:
        request.source = path_of(source, what)
    for name in arguments.get("unknown", ()):
        raise ValueError(f"{command} has no keyword {name}; {_advice_for(name, request, arguments)}")
    if "schemes" in given:
        _add_schemes(request, keys, given)
    if "subject" in given:
        keys["subject"] = plain(_name_of(given["subject"]), "subject")
    if "data" in given:
        if not isinstance(given["data"], Mapping):
            raise ValueError('data is a dict, as in data={"trace": frame} or data={"places": "sites.csv"}')
        frames: dict[str, bytes] = {}
        keys["data"] = plain({key: _hold_frames(value, frames) for key, value in given["data"].items()}, "data")
        request.frames = frames
    request.keys = keys
    request.choices = {name: _as_typed(given[name], name) for name in _CHOICES if name in given}
    request.out = path_of(given["out"], "out") if "out" in given else None
    request.overwrite = bool(given.get("overwrite"))
    request.keep_trials = bool(given.get("keep_trials"))
    request.call = _call_of(request)
    return request
