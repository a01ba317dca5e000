"""Notes, warnings and a progress bar, for a terminal or a notebook."""

import sys
import time
import warnings
from pathlib import Path

from skybid._errors import with_keywords
from skybid._exit import end_with_interpreter

_CELLS = 20


def _has_reader() -> bool:
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return is_notebook or (sys.stderr is not None and sys.stderr.isatty())


def levels_to_caller() -> int:
    level, frame = 1, sys._getframe(1)
    while frame.f_back is not None and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level, frame = level + 1, frame.f_back
    return level


class Progress:
    def __init__(self, activity: str, *, quiet: bool) -> None:
        self._activity = activity
        self._is_shown = not quiet and _has_reader()
        self._start = self._drawn_at = time.monotonic()
        self._width = 0

    def note(self, line: str) -> None:
        if self._is_shown:
            self.erase()
            print(with_keywords(line), file=sys.stderr, flush=True)

    def warning(self, line: str) -> None:
        self.erase()
        warnings.warn(with_keywords(line), stacklevel=levels_to_caller())

    def progressed(self, earlier: float, done: float, total: float) -> None:
        end_with_interpreter()
        now = time.monotonic()
        if not self._is_shown or done <= earlier or now - self._drawn_at < 0.2:
            return
        self._drawn_at = now
        share = min(done / total, 1)
        rate = (done - earlier) / (now - self._start)
        bar = ("#" * int(share * _CELLS)).ljust(_CELLS, ".")
        self._draw(f"{self._activity} [{bar}] {share:4.0%}, {rate:,.0f} trials/s, {(total - done) / rate:,.0f} s left")

    def erase(self) -> None:
        if self._width > 0:
            self._draw("")
            print(end="\r", file=sys.stderr, flush=True)

    def _draw(self, line: str) -> None:
        print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(line)
