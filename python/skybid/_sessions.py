"""Calls a scheme for the engine, and keeps its state between slots."""

import copy
import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from skybid._decisions import Reply, RowForm, as_reply
from skybid._markets import Batch, Market, Markets


def _own_copy(reply: Reply) -> Reply:
    """A scheme may fill the same array again for the next market."""
    return {name: value if isinstance(value, str) else value.copy() for name, value in reply.items()}


@dataclass
class _Session:
    function: Callable[[Any], Any]
    row_form: RowForm | None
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
            replies.append(_own_copy(as_reply(self.function(market), self.row_form)))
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
            return False, [as_reply(decision, self.row_form) for decision in decided]
        return True, [as_reply(decided, self.row_form)]

    def copies(self, seat: int, count: int) -> "BatchedSession":
        def part_of(value: Any) -> Any:
            if isinstance(value, list) and len(value) == len(self.trials):
                return [copy.deepcopy(value[seat]) for _ in range(count)]
            if tuple(getattr(value, "shape", ()))[:1] == (len(self.trials),):
                return value[[seat] * count]
            return copy.deepcopy(value)

        state = {name: part_of(value) for name, value in self.state.items()}
        return dataclasses.replace(self, trials=[self.trials[seat]] * count, state=state)
