"""Puts the engine's errors into Python's words."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from skybid import _core

_OPTION = re.compile(
    r"(?<![\w\"/-])--(overwrite|keep-trials|out|trials|precision|backend|matching|threads|devices|batch|schemes)\b"
)


def with_keywords(message: str) -> str:
    """The command line's options, as the keywords of the same names."""

    def keyword(option: re.Match[str]) -> str:
        return option[1].replace("-", "_") + ("=True" if option[1] in ("overwrite", "keep-trials") else "=")

    return _OPTION.sub(keyword, message).replace("=:", ":")


def check_pickle_format(number: int) -> None:
    if number > 1:
        raise ValueError(f"this pickle has format {number}, which only a newer skybid reads")


@contextmanager
def translated(repeat: Callable[[str, int | None, dict[str, Any]], str] | None = None) -> Iterator[None]:
    """`repeat` gives the call that shows a scheme's failure again, from its name, the trial and the swept values."""
    try:
        yield
        return
    except ValueError as error:
        error.args = (with_keywords(str(error)),)
        raise
    except _core.SchemeFailure as error:
        message, name, trial, point, cause = error.args
        where = "" if trial is None else f"in trial {trial}, "
        again = "" if repeat is None else f"\nTo see it again: {repeat(name, trial, json.loads(point))}"
        failure = ValueError(where + message + again) if cause is None else cause
        if cause is not None:
            cause.__notes__ = [*getattr(cause, "__notes__", ()), where + message + again]
    raise failure from failure.__cause__
