"""The engine's episodes, with the counting of trials and slots that every kind of environment shares."""

import copy
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skybid import _core
from skybid._decisions import as_numbers
from skybid._errors import check_pickle_format, translated
from skybid._progress import Progress, levels_to_caller
from skybid._requests import make_request, plain

Observations = dict[str, NDArray[np.float32]]

_SETTINGS = ("max_tasks", "moves")
_MOST_ENVIRONMENTS = 1_000_000
_SEED_OF_RUNS = 1
_TRAINS_ON_SCORED_MARKETS = (
    "an environment has the seed 1, whose markets skybid.run scores a policy on; train from the seed 2 on, since a "
    "loop over environments adds each one's index to the seed"
)


def settings_of(keywords: dict[str, Any]) -> dict[str, Any]:
    return {name: plain(keywords[name], name) for name in _SETTINGS if keywords.get(name) is not None}


class Episodes:
    def __init__(self, model: str, count: int, keywords: dict[str, Any]) -> None:
        if count not in range(1, _MOST_ENVIRONMENTS + 1):
            raise ValueError(
                f"num_envs = {count!r} is not accepted; give a whole number from 1 to {_MOST_ENVIRONMENTS:,}"
            )
        self.count = int(count)
        self._model, self._keywords = model, copy.deepcopy(keywords)
        self._open()
        self.action_size = self._core.action_size
        self._core.start(0, 0)
        self.observation_shapes = {name: array.shape[1:] for name, array in self._core.observations().items()}
        self.first_trial = 0
        self._seed = 0
        self._chance: np.random.Generator | None = None
        self._slots_left = 0

    def _open(self) -> None:
        parameters = {name: value for name, value in self._keywords.items() if name not in (*_SETTINGS, "data")}
        arguments = {"parameters": parameters, "data": self._keywords.get("data")}
        request = make_request("skybid.gym", {"model": self._model}, arguments, is_market=False)
        request.observer = Progress("reading", quiet=True)
        with translated():
            self._core = _core.Episodes(request, settings_of(self._keywords), self.count)

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name != "_core"}
        return state | {"format": 1, "history": self._core.history() if self.is_under_way else b""}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_pickle_format(state["format"])
        vars(self).update({name: value for name, value in state.items() if name not in ("format", "history")})
        self._open()
        if self.is_under_way:
            self._core.start(self._seed, self.first_trial)
            self._core.replay(state["history"])

    @property
    def is_under_way(self) -> bool:
        return self._slots_left > 0

    def start(self, seed: int | None, chance: np.random.Generator) -> Observations:
        """A seed's first trials, or with none the next ones. A new generator draws a new seed."""
        if seed is not None:
            self._seed, self.first_trial = plain(seed, "seed"), 0
        elif chance is not self._chance:
            self._seed, self.first_trial = int(chance.integers(_SEED_OF_RUNS + 1, 2**63)), 0
        else:
            self.first_trial += self.count
        if seed == _SEED_OF_RUNS:
            warnings.warn(_TRAINS_ON_SCORED_MARKETS, stacklevel=levels_to_caller())
        self._chance = chance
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
