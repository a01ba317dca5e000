"""Hashes, by value, all that can be reached from a scheme's function.

Each thing gets a hash of its own, under a name such as `.helper.PRICE`. So a message can say what was edited, and a
counter can be left out while the price beside it still counts.
"""

import functools
import hashlib
import importlib
import importlib.util
import sys
import sysconfig
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePath
from types import FunctionType, MappingProxyType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from skybid._bytecode import describe_code, global_names, imported_names, with_inner_code

_PLAIN = frozenset((bool, int, float, complex, str, bytes, range, type(None), type(...)))
# Through these, code reaches what it does not name.
_WAYS_AROUND = frozenset(("globals", "environ", "getenv", "import_module", "__import__"))
_MOST_NAMED_ITEMS = 100
_DEEPEST = 60
# What Python and its dataclasses, enumerations and abstract classes note in a class.
_CLASS_NOTES = frozenset(("_abc_impl", "_member_map_", "_value2member_map_"))


class _UnhashableError(Exception):
    pass


def _digest(description: object) -> str:
    return hashlib.sha256(ascii(description).encode()).hexdigest()[:32]


@functools.cache
def _is_library_file(file: str) -> bool:
    path = Path(file)
    is_standard = path.is_relative_to(sysconfig.get_path("stdlib"))
    return (
        is_standard or path.parent == Path(__file__).parent or bool({"site-packages", "dist-packages"} & {*path.parts})
    )


class _Walk:
    def __init__(self, own_package: str) -> None:
        self.hashes: dict[str, str] = {}
        self.unhashed: list[str] = []
        self._own_package = own_package
        self._seen: dict[int, tuple[str, object]] = {}  # It holds each object, so that no id is used again.
        self._modules: dict[str, ModuleType] = {}
        self._attributes: set[str] = set()
        self._depth = 0

    def visit(self, name: str, value: Any) -> None:
        if type(value) in _PLAIN:
            self.hashes[name] = _digest(value)
            return
        if id(value) in self._seen:
            self.hashes[name] = _digest(("as", self._seen[id(value)][0]))
            return
        if not isinstance(value, tuple | frozenset | np.generic):  # Whether equal ones are shared is up to Python.
            self._seen[id(value)] = name, value
        self._depth += 1
        try:
            if self._depth > _DEEPEST:
                raise _UnhashableError
            self.hashes[name] = _digest(self._describe(name, value))
        except Exception:  # An object's own hooks may raise anything.
            self.hashes[name] = _digest(type(value).__qualname__)
            self.unhashed.append(name)
        finally:
            self._depth -= 1

    def visit_modules(self) -> None:
        """Of the user's modules, whatever any function that was reached may look up in them."""
        while due := [
            (f"'s {name}.{attribute}", vars(module)[attribute])
            for name, module in sorted(self._modules.items())
            for attribute in sorted(self._attributes & vars(module).keys())
            if f"'s {name}.{attribute}" not in self.hashes
        ]:
            for name, value in due:
                self.visit(name, value)

    def _is_library(self, module: str | None) -> bool:
        package = (module or "__main__").partition(".")[0]
        if package in ("__main__", self._own_package):
            return False
        loaded = sys.modules.get(module or "") or sys.modules.get(package)
        file = getattr(loaded, "__file__", None) or next(iter(getattr(loaded, "__path__", ())), None)
        return _is_library_file(file) if file else package in sys.stdlib_module_names

    def _describe(self, name: str, value: Any) -> object:
        if isinstance(value, FunctionType):
            return self._describe_function(name, value)
        if isinstance(value, ModuleType):
            if not self._is_library(value.__name__):
                self._modules[value.__name__] = value
            return value.__name__
        if isinstance(value, type):
            return self._describe_class(name, value)
        if type(value) in (dict, MappingProxyType):
            return self._describe_dict(name, value)
        if type(value) in (list, tuple):
            return self._describe_list(name, value)
        if type(value) in (set, frozenset):
            return sorted(self._as_one(name, [item]) for item in value)
        if type(value) in (np.ndarray, np.memmap) or isinstance(value, np.generic):
            return self._describe_array(name, np.asarray(value))
        if isinstance(value, PurePath):
            return str(value)
        if wrapped := _wrapped_by(value):
            return type(value).__qualname__, self._visit_members(name, wrapped)
        return self._describe_object(name, value)

    def _visit_members(self, name: str, members: Mapping[str, Any]) -> list[str]:
        for key, member in members.items():
            self.visit(f"{name}.{key}", member)
        return list(members)

    def _as_one(self, name: str, values: Iterable[Any]) -> str:
        """One hash for them all. What is met only in here is hashed again wherever else it is met."""
        outer, seen, unhashed = self.hashes, len(self._seen), len(self.unhashed)
        self.hashes = {}
        whole = hashlib.sha256()
        try:
            for place, value in enumerate(values):
                if type(value) in _PLAIN:
                    whole.update(f"{place}:{value!a},".encode())
                else:
                    self.visit(f"{name}[{place}]", value)
            whole.update(ascii(self.hashes).encode())
        finally:
            self.hashes = outer
            while len(self._seen) > seen:
                self._seen.popitem()
        if len(self.unhashed) > unhashed:
            self.unhashed[unhashed:] = [name]
        return whole.hexdigest()

    def _describe_function(self, name: str, function: FunctionType) -> object:
        code = function.__code__
        members = dict(vars(function))
        for variable, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            with suppress(ValueError):  # It is not yet assigned.
                members[variable] = cell.cell_contents
        if self._is_library(function.__globals__.get("__name__")):
            return function.__module__, function.__qualname__, self._visit_members(name, members)
        arguments = reversed(code.co_varnames[: code.co_argcount])
        members |= dict(zip(arguments, reversed(function.__defaults__ or ()), strict=False))
        members |= function.__kwdefaults__ or {}
        for inner in with_inner_code(code):
            self._attributes.update(inner.co_names, (text for text in inner.co_consts if isinstance(text, str)))
            self.unhashed += [f"{name}.{way}" for way in inner.co_names if way in _WAYS_AROUND]
            for variable in global_names(inner):
                if variable in function.__globals__:
                    is_hidden = variable in (*code.co_varnames, *code.co_freevars, *vars(function))
                    members[("global " if is_hidden else "") + variable] = function.__globals__[variable]
            for module in imported_names(inner):
                self._import_own(module, function.__globals__.get("__package__"))
        self._visit_members(name, members)
        return describe_code(code)

    def _import_own(self, module: str, package: str | None) -> None:
        """Loads a module of the user's that the scheme would load, and leaves libraries alone."""
        with suppress(Exception):  # The scheme may never reach that statement.
            module = importlib.util.resolve_name(module, package)
            top = module.partition(".")[0]
            spec = importlib.util.find_spec(top)
            files = [spec.origin] if spec and spec.has_location else (spec and spec.submodule_search_locations) or []
            if top == self._own_package or any(file and not _is_library_file(file) for file in files):
                self._modules[top] = importlib.import_module(top)
                self._modules[module] = importlib.import_module(module)

    def _describe_class(self, name: str, kind: type) -> object:
        if self._is_library(kind.__module__):
            return kind.__module__, kind.__qualname__
        members = {
            key: member
            for key, member in vars(kind).items()
            if key not in _CLASS_NOTES
            and (not key.startswith("__") or isinstance(member, FunctionType | staticmethod | classmethod))
            and not _is_slot(member)
        }
        self._visit_members(name, members | {"__bases__": kind.__bases__})
        return kind.__qualname__

    def _describe_dict(self, name: str, items: Mapping[Any, Any]) -> object:
        if len(items) > _MOST_NAMED_ITEMS or not all(type(key) is str and key.isidentifier() for key in items):
            return self._as_one(name, (part for item in items.items() for part in item))
        return self._visit_members(name, items)

    def _describe_list(self, name: str, items: list[Any] | tuple[Any, ...]) -> object:
        # A list of data may grow as the scheme runs, so its items get no names of their own.
        is_data = isinstance(items, list) and not all(
            callable(item) or not self._is_library(type(item).__module__) for item in items
        )
        if is_data or len(items) > _MOST_NAMED_ITEMS or all(type(item) in _PLAIN for item in items):
            return type(items).__name__, self._as_one(name, items)
        for place, item in enumerate(items):
            self.visit(f"{name}[{place}]", item)
        return type(items).__name__, len(items)

    def _describe_array(self, name: str, array: np.ndarray[Any, Any]) -> object:
        if array.dtype.hasobject:
            return array.shape, self._as_one(name, array.ravel().tolist())
        return (
            str(array.dtype),
            array.shape,
            hashlib.sha256(np.ascontiguousarray(array).ravel().view(np.uint8).data).digest(),
        )

    def _describe_object(self, name: str, value: Any) -> object:
        """By what pickle would keep of it."""
        if hasattr(type(value), "__dlpack__") and not isinstance(value, np.ndarray):
            tensor = value.detach().cpu() if hasattr(value, "detach") else value
            return self._describe_array(name, np.from_dlpack(tensor))
        self.visit(f"{name}.__class__", type(value))
        is_own = not self._is_library(type(value).__module__) or isinstance(value, SimpleNamespace)
        if is_own and hasattr(value, "__dict__"):
            self._visit_members(name, vars(value))
            if all(not self._is_library(base.__module__) for base in type(value).__mro__[:-1]) and not any(
                "__slots__" in vars(base) for base in type(value).__mro__
            ):
                return None
        reduced = value.__reduce_ex__(4)
        if isinstance(reduced, str):
            return reduced
        maker, arguments, state, items, entries = (*reduced, None, None, None)[:5]
        unhashed = len(self.unhashed)
        if is_own and state is getattr(value, "__dict__", None):
            state = None
        described = self._as_one(name, (maker, arguments, state, list(items or ()), list(entries or ())))
        # What holds a lock or a file, as a pool of processes does, is more than the values that it shows.
        return None if len(self.unhashed) > unhashed else described


def _is_slot(member: object) -> bool:
    return type(member).__name__ in ("member_descriptor", "getset_descriptor", "_tuplegetter")


def _wrapped_by(value: Any) -> dict[str, Any]:
    """What a wrapper stands for; empty for anything else."""
    if isinstance(value, functools.partial | functools.partialmethod):
        return {"func": value.func, "args": value.args, "keywords": value.keywords}
    if isinstance(value, MethodType):
        return {"__func__": value.__func__, "__self__": value.__self__}
    if isinstance(value, property):
        return {"fget": value.fget, "fset": value.fset}
    if isinstance(value, functools.cached_property):
        return {"func": value.func}
    if isinstance(value, np.vectorize):
        return {"pyfunc": value.pyfunc, "otypes": value.otypes}
    is_installed = _is_library_file(getattr(sys.modules.get(type(value).__module__), "__file__", None) or ".")
    if (is_installed or type(value).__module__ == "builtins") and callable(getattr(value, "__wrapped__", None)):
        # A user may hang attributes on a scheme or a cached function, as on any other.
        own = vars(value) if type(value).__module__.partition(".")[0] in ("skybid", "functools") else {}
        return {key: own[key] for key in own if key[0] != "_" and key != "label"} | {"__wrapped__": value.__wrapped__}
    return {}


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def hash_parts(function: object, settings: object) -> tuple[dict[str, str], list[str]]:
    """The hashes by name, and the names of what cannot be hashed."""
    innermost = function
    while isinstance(innermost, functools.partial):
        innermost = innermost.func
    # A scheme that was installed with pip is still the user's own.
    walk = _Walk(
        innermost.__module__.partition(".")[0] if isinstance(innermost, FunctionType) and innermost.__module__ else ""
    )
    walk.visit("", function)
    walk.visit("'s settings", settings)
    walk.visit_modules()
    return {_printable(name): hashed for name, hashed in walk.hashes.items()}, [
        _printable(name.removeprefix("'s ").lstrip(".") or "its own state") for name in walk.unhashed
    ]
