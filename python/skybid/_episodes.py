"""The engine's episodes, with the counting of trials and slots that every kind of environment shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from skybid import _core
from skybid._errors import translated
from skybid._progress import Progress
from skybid._requests import make_request, plain
from skybid._sessions import as_numbers

Observations = dict[str, NDArray[np.float32]]

_SETTINGS = ("max_tasks", "moves")
_MOST_ENVIRONMENTS = 1_000_000


def settings_of(keywords: dict[str, Any]) -> dict[str, Any]:
    return {name: plain(keywords[name], name) for name in _SETTINGS if keywords.get(name) is not None}


class Episodes:
    def __init__(self, model: str, count: int, keywords: dict[str, Any]) -> None:
        if count not in range(1, _MOST_ENVIRONMENTS + 1):
            raise ValueError(
                f"num_envs = {count!r} is not accepted; give a whole number from 1 to {_MOST_ENVIRONMENTS:,}"
            )
        self.count = int(count)
        parameters = {name: value for name, value in keywords.items() if name not in (*_SETTINGS, "data")}
        arguments = {"parameters": parameters, "data": keywords.get("data")}
        request = make_request("skybid.gym", {"model": model}, arguments, is_market=False)
        request.observer = Progress("reading", quiet=True)
        with translated():
            self._core = _core.Episodes(request, settings_of(keywords), self.count)
        self.action_size = self._core.action_size
        self._core.start(0, 0)
        self.observation_shapes = {name: array.shape[1:] for name, array in self._core.observations().items()}
        self.first_trial = 0
        self._seed: int | None = None
        self._slots_left = 0

    @property
    def is_under_way(self) -> bool:
        return self._slots_left > 0

    def start(self, seed: int | None, chance: np.random.Generator) -> Observations:
        """A seed's first trials, or with none the next ones."""
        if seed is not None:
            self._seed, self.first_trial = plain(seed, "seed"), 0
        elif self._seed is None:
            # Never 1, on which a policy is scored by default.
            self._seed = int(chance.integers(2, 2**63))
        else:
            self.first_trial += self.count
        self._slots_left = 0
        self._core.start(self._seed, self.first_trial)
        self._slots_left = self._core.slots
        return self._core.observations()

    def step(self, actions: Any, *, is_single: bool = False) -> tuple[Observations, NDArray[np.float64]]:
        """After the last slot, the observations are zeros."""
        scores = as_numbers(actions)
        shape = (self.action_size,) if is_single else (self.count, self.action_size)
        if isinstance(scores, str) or scores.shape != shape:
            given = scores if isinstance(scores, str) else f"one in the shape {scores.shape}"
            raise ValueError(f"an action is an array in the shape {shape}, and not {given}")
        rewards = np.empty(self.count)
        self._core.step(scores.reshape(self.count, self.action_size), rewards)
        self._slots_left -= 1
        if self.is_under_way:
            return self._core.observations(), rewards
        return {
            name: np.zeros((self.count, *own), np.float32) for name, own in self.observation_shapes.items()
        }, rewards
