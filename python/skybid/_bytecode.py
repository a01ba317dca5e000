"""What a function's code does and names."""

import dis
import re
from collections.abc import Iterator
from types import CodeType


def describe_code(value: object) -> object:
    """All that decides what it does, and nothing of where it stands."""
    if isinstance(value, CodeType):
        names = value.co_names, value.co_varnames, value.co_freevars, value.co_cellvars
        signature = value.co_argcount, value.co_kwonlyargcount, value.co_flags
        return (
            value.co_code,
            getattr(value, "co_exceptiontable", b""),
            names,
            signature,
            describe_code(value.co_consts),
        )
    if isinstance(value, tuple):
        return [describe_code(item) for item in value]
    if isinstance(value, frozenset):
        return sorted(ascii(describe_code(item)) for item in value)
    return value


def with_inner_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from with_inner_code(constant)


def imported_names(code: CodeType) -> Iterator[str]:
    """Of the modules, or perhaps modules, that its `import` statements name."""
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for place, step in enumerate(steps):
        if step.opname == "IMPORT_NAME":
            module = "." * steps[place - 2].argval + step.argval
            yield module
            for name in steps[place - 1].argval or ():
                yield module + ("" if module.endswith(".") else ".") + name


def global_names(code: CodeType) -> list[str]:
    """With those that its texts may stand for: in `eval`, `globals()`, or after the @ of a pandas query."""
    names = [step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
    pattern = r"\w+" if {"eval", "exec", "globals"} & {*names} else r"(?<=@)\w+"
    return names + [name for text in code.co_consts if isinstance(text, str) for name in re.findall(pattern, text)]
