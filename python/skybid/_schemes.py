"""A user's own scheme."""

import functools
import hashlib
import json
import sys
import uuid
from collections.abc import Callable
from types import CodeType, FunctionType, MappingProxyType
from typing import Any

from skybid import _core
from skybid._decisions import ROW_FORMS
from skybid._parts import hash_parts
from skybid._sessions import BatchedSession, SingleSession

_LITERALS = (bool, int, float, complex, str, bytes, type(None))


def _describe(value: object) -> object:
    """Of code and its constants, all that decides what it does, and nothing of where it stands."""
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, _describe(value.co_consts)
    if isinstance(value, tuple):
        return [_describe(item) for item in value]
    if isinstance(value, frozenset):
        return sorted(repr(_describe(item)) for item in value)
    return value if isinstance(value, _LITERALS) else type(value).__name__


def describe_function(function: object) -> object:
    """All that release 0.2.0 knew a function by. Its folders continue only while this stays as it is."""
    if isinstance(function, functools.partial):
        return describe_function(function.func), _describe((function.args, tuple(function.keywords.items())))
    if hasattr(function, "__wrapped__"):
        return describe_function(function.__wrapped__)
    own = function if hasattr(function, "__code__") else type(function).__call__
    defaults = getattr(own, "__defaults__", None), tuple((getattr(own, "__kwdefaults__", None) or {}).items())
    return _describe((getattr(own, "__code__", None), defaults))


class Scheme:
    """A function that decides markets of one model. `skybid.scheme` makes one."""

    _policy_settings: dict[str, Any] | None = None

    def __init__(
        self,
        model: str,
        function: Callable[[Any], Any],
        *,
        name: str | None = None,
        label: str | None = None,
        batched: bool = False,
        version: str | int | None = None,
    ) -> None:
        if not callable(function):
            raise ValueError(f"a scheme is a function or the name of a built-in one, and {function!r} is neither")
        if name is None and not getattr(function, "__name__", "").isidentifier():
            raise ValueError(f'{function!r} has no name; give it one with skybid.scheme("{model}", name=...)')
        functools.update_wrapper(self, function, updated=())
        self.model = model
        self.name = function.__name__ if name is None else name
        self.label = "" if label is None else str(label).encode(errors="replace").decode()
        self.batched = bool(batched)
        self.version = version
        self._function = function
        _core.check_scheme(str(self.model), str(self.name))

    def __call__(self, market: Any) -> Any:
        return self._function(market)

    def _keywords(self) -> dict[str, Any]:
        return {"name": self.name, "label": self.label, "version": self.version}

    def _stands_for_its_function(self) -> bool:
        """As after `@skybid.scheme`, so that pickle would not find the function under its own name."""
        found: object = sys.modules.get(getattr(self._function, "__module__", ""))
        for part in getattr(self._function, "__qualname__", "").split("."):
            found = getattr(found, part, None)
        return found is self

    @functools.cached_property
    def _findable_function(self) -> Any:
        """A copy under a name that pickle can look up. cloudpickle still takes a notebook's by value."""
        own: Any = self._function
        twin = FunctionType(own.__code__, own.__globals__, own.__name__, own.__defaults__, own.__closure__)
        twin.__kwdefaults__, twin.__module__ = own.__kwdefaults__, own.__module__
        twin.__qualname__ = f"{own.__qualname__}._findable_function"
        vars(twin).update(vars(own))
        return twin

    def __reduce__(self) -> str | tuple[Any, ...]:
        function = self._function
        if self._stands_for_its_function():
            if not isinstance(function, FunctionType):
                return str(function.__qualname__)
            function = self._findable_function
        return functools.partial(Scheme, batched=self.batched, **self._keywords()), (self.model, function)

    def __repr__(self) -> str:
        return f"<{'batched ' if self.batched else ''}scheme {self.name} for {self.model}>"

    def _own_function(self) -> object:
        return self._function

    def _code(self) -> object:
        return describe_function(self._function)

    def _fingerprint(self) -> tuple[str, str]:
        """Its code and its version. With no version, nothing can tell that it is the same, so no two are alike."""
        if self.version is None:
            return uuid.uuid4().hex, ""
        return hashlib.sha256(repr(self._code()).encode()).hexdigest(), repr(str(self.version))

    def _parts(self) -> tuple[dict[str, str], list[str]]:
        """A hash of each thing that it uses, and the names of what cannot be hashed."""
        return (
            ({}, [])
            if self.version is None
            else hash_parts(self._own_function(), (self.batched, self._policy_settings))
        )

    def _open(self, parameters: str, seed: int, trials: list[int]) -> SingleSession | BatchedSession:
        kind = BatchedSession if self.batched else SingleSession
        return kind(self._function, ROW_FORMS.get(self.model), MappingProxyType(json.loads(parameters)), seed, trials)


def scheme(
    model: str,
    *,
    name: str | None = None,
    label: str | None = None,
    batched: bool = False,
    version: str | int | None = None,
) -> Callable[[Callable[[Any], Any]], Scheme]:
    """Makes a function a scheme for this model.

    It gets a `Market`, or with `batched` many `Markets` at once, and returns a decision. A stored run continues only
    if the scheme has a `version`, and that and all that the function uses are unchanged. Change the version whenever
    something does that no hash can see, such as a file. `label` stands for the name in charts and reports.
    """
    if not isinstance(model, str):
        raise ValueError('name the model first, as in @skybid.scheme("double_auction")')
    return functools.partial(Scheme, model, name=name, label=label, batched=batched, version=version)
