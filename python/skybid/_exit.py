"""Stops the studies of daemon threads when the interpreter closes, so that the engine's threads do not outlive it."""

import atexit
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_PATIENCE_S = 5
_is_closing = threading.Event()
_studying: list[threading.Thread] = []


def end_with_interpreter() -> None:
    if _is_closing.is_set() and threading.current_thread().daemon:
        raise SystemExit


@contextmanager
def awaited_at_exit() -> Iterator[None]:
    _studying.append(threading.current_thread())
    try:
        end_with_interpreter()
        yield
    finally:
        _studying.remove(threading.current_thread())


@atexit.register
def _await_studies() -> None:
    _is_closing.set()
    deadline = time.monotonic() + _PATIENCE_S
    while any(thread.is_alive() for thread in _studying) and time.monotonic() < deadline:
        time.sleep(0.01)
