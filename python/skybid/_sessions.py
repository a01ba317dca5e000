"""Calls a scheme for the engine, and keeps its state between slots."""

import copy
import dataclasses
import reprlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skybid._markets import Batch, Market, Markets

# By name: an array, or words for what was given in its place. A decision that is one array alone has the name "".
Reply = dict[str, NDArray[np.float64] | str]


def _as_array(value: Any) -> NDArray[Any]:
    if isinstance(value, np.ndarray | list | tuple) or not hasattr(value, "__dlpack__"):
        return np.asarray(value)
    try:
        return np.from_dlpack(value)
    except (BufferError, RuntimeError):
        return np.from_dlpack(value, device="cpu")


def as_numbers(value: Any) -> NDArray[np.float64] | str:
    try:
        array = _as_array(value)
    except (BufferError, RuntimeError, TypeError, ValueError) as error:
        return f"{reprlib.repr(value)} ({error})"
    if array.dtype.kind not in "biuf":
        return reprlib.repr(value)
    return np.require(array, np.float64, ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])


def _as_reply(decision: Any) -> Reply:
    if isinstance(decision, Mapping):
        return {
            ascii(name)[1:-1] if isinstance(name, str) else ascii(name): as_numbers(decision[name]) for name in decision
        }
    return {"": as_numbers(decision)}


def _own_copy(reply: Reply) -> Reply:
    """A scheme may fill the same array again for the next market."""
    return {name: value if isinstance(value, str) else value.copy() for name, value in reply.items()}


@dataclass
class _Session:
    function: Callable[[Any], Any]
    parameters: Mapping[str, Any]
    seed: int
    trials: list[int]
    seat: int = 0  # That is being decided, for the engine to name if the scheme raises.

    def _batch(self, arrays: dict[str, NDArray[Any]], padding: dict[str, list[list[int] | None]], slot: int) -> Batch:
        return Batch(arrays, padding, self.parameters, self.seed, self.trials, slot)


@dataclass
class SingleSession(_Session):
    states: list[dict[str, Any]] = dataclasses.field(default_factory=list)

    def decide(
        self, arrays: dict[str, NDArray[Any]], padding: dict[str, list[list[int] | None]], slot: int
    ) -> tuple[bool, list[Reply]]:
        batch = self._batch(arrays, padding, slot)
        self.states = self.states or [{} for _ in self.trials]
        replies = []
        for seat, state in enumerate(self.states):
            self.seat = seat
            market = Market(batch, seat, state)
            replies.append(_own_copy(_as_reply(self.function(market))))
            self.states[seat] = market.state
        return False, replies

    def copies(self, seat: int, count: int) -> "SingleSession":
        states = [copy.deepcopy(self.states[seat]) for _ in range(count)] if self.states else []
        return dataclasses.replace(self, trials=[self.trials[seat]] * count, states=states)


@dataclass
class BatchedSession(_Session):
    state: dict[str, Any] = dataclasses.field(default_factory=dict)

    def decide(
        self, arrays: dict[str, NDArray[Any]], padding: dict[str, list[list[int] | None]], slot: int
    ) -> tuple[bool, list[Reply]]:
        markets = Markets(self._batch(arrays, padding, slot), self.state)
        decided = self.function(markets)
        self.state = markets.state
        if isinstance(decided, list):
            return False, [_as_reply(decision) for decision in decided]
        return True, [_as_reply(decided)]

    def copies(self, seat: int, count: int) -> "BatchedSession":
        def part_of(value: Any) -> Any:
            if isinstance(value, list) and len(value) == len(self.trials):
                return [copy.deepcopy(value[seat]) for _ in range(count)]
            if tuple(getattr(value, "shape", ()))[:1] == (len(self.trials),):
                return value[[seat] * count]
            return copy.deepcopy(value)

        state = {name: part_of(value) for name, value in self.state.items()}
        return dataclasses.replace(self, trials=[self.trials[seat]] * count, state=state)
