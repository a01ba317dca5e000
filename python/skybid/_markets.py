"""What a scheme is shown."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skybid import _core


@dataclass(frozen=True)
class Batch:
    """One call's markets, as the engine laid them out."""

    arrays: dict[str, NDArray[Any]]
    padding: dict[str, list[list[int] | None]]  # For a padded array, each market's own length along each axis.
    parameters: Mapping[str, Any]
    seed: int
    trials: list[int]
    slot: int


class _View:
    def __init__(self, batch: Batch, state: dict[str, Any]) -> None:
        self._batch = batch
        self._drawn = 0
        self.parameters = batch.parameters
        self.state = state

    def _array(self, name: str) -> NDArray[Any]:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._batch.arrays:
            raise AttributeError(f"a market of this model has no {name}; it has {', '.join(self._batch.arrays)}")
        return self._batch.arrays[name]

    def _draw(self, trials: list[int], shape: int | tuple[int, ...]) -> NDArray[np.float64]:
        lengths = shape if isinstance(shape, tuple | list) else (shape,)
        count = math.prod(lengths)
        if min(lengths, default=0) < 0 or self._drawn + count >= 2**32:
            raise ValueError(f"cannot draw random numbers in the shape {shape}")
        numbers = _core.uniform(self._batch.seed, trials, self._batch.slot, self._drawn, count)
        self._drawn += count
        return numbers.reshape(len(trials), *lengths)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._batch.arrays]


class Market(_View):
    """One market, whose read-only arrays are attributes.

    It also has its `trial`, the `parameters`, and `state`: a dict that lasts from one slot of the trial to the next.
    """

    def __init__(self, batch: Batch, seat: int, state: dict[str, Any]) -> None:
        super().__init__(batch, state)
        self._seat = seat
        self.trial = batch.trials[seat]

    def __getattr__(self, name: str) -> Any:
        value = self._array(name)[self._seat]
        if value.ndim == 0:
            value = value.item()
        elif name in self._batch.padding:
            value = value[tuple(slice(counts and counts[self._seat]) for counts in self._batch.padding[name])]
        self.__dict__[name] = value
        return value

    def random(self, shape: int | tuple[int, ...] = ()) -> Any:
        """The next uniform numbers above 0 and below 1. They follow from the seed, the trial and the slot alone."""
        return self._draw([self.trial], shape)[0]

    @cached_property
    def rng(self) -> np.random.Generator:
        """A NumPy generator that starts from the seed, the trial and the slot."""
        return np.random.default_rng(np.random.SeedSequence(self._batch.seed, spawn_key=(self._batch.slot, self.trial)))

    def __repr__(self) -> str:
        return f"<market of trial {self.trial}, with {', '.join(self._batch.arrays)}>"


class Markets(_View):
    """Many markets: the arrays of a `Market`, with a first axis of markets, and padded to the largest.

    An array in `state` must have that first axis too, so that the audit can copy one market's part of it.
    """

    def __getattr__(self, name: str) -> Any:
        return self._array(name)

    def __len__(self) -> int:
        return len(self._batch.trials)

    @cached_property
    def trial(self) -> NDArray[np.int64]:
        trials = np.array(self._batch.trials, dtype=np.int64)
        trials.flags.writeable = False
        return trials

    def random(self, shape: int | tuple[int, ...] = ()) -> NDArray[np.float64]:
        """For each market, the numbers that `Market.random` would give."""
        return self._draw(self._batch.trials, shape)

    def __repr__(self) -> str:
        return f"<{len(self)} markets, with {', '.join(self._batch.arrays)}>"
