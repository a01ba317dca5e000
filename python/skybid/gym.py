"""Gymnasium environments. Importing this registers "skybid/Procurement-v0" and "skybid/Bargaining-v0"."""

import functools
from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from skybid._episodes import Episodes, Observations, settings_of
from skybid._markets import Markets
from skybid._schemes import Scheme, describe_function

try:
    import gymnasium
    from gymnasium.spaces import Box, Dict
    from gymnasium.vector import AutoresetMode
    from gymnasium.vector.utils import batch_space
except ImportError as error:
    raise ImportError("skybid.gym needs Gymnasium 1.1 or later; install it with `pip install gymnasium`") from error

__all__ = ["Env", "VectorEnv", "scheme"]

_MODELS = {"skybid/Procurement-v0": "procurement", "skybid/Bargaining-v0": "bargaining"}


def _spaces(episodes: Episodes) -> tuple[gymnasium.Space[Any], gymnasium.Space[Any]]:
    arrays = {name: Box(0, 1, shape, np.float32) for name, shape in episodes.observation_shapes.items()}
    return Dict({**arrays}), Box(-1, 1, (episodes.action_size,), np.float32)


def _check_under_way(episodes: Episodes) -> None:
    if not episodes.is_under_way:
        raise gymnasium.error.ResetNeeded("no episode is under way; call reset() first")


def _refuse_rendering(keywords: dict[str, Any]) -> None:
    if keywords.pop("render_mode", None) is not None:
        raise ValueError("these environments draw nothing; `skybid solve --plot` draws one market")


class Env(gymnasium.Env[Observations, NDArray[np.float32]]):
    """An episode is a trial, and a step is a slot. The keywords are the model's parameters, and `data`."""

    def __init__(self, model: str, **keywords: Any) -> None:
        _refuse_rendering(keywords)
        self.metadata = {"render_modes": []}
        self._episodes = Episodes(model, 1, keywords)
        self.observation_space, self.action_space = _spaces(self._episodes)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, dict[str, Any]]:
        super().reset(seed=seed)
        observations = self._episodes.start(seed, self.np_random)
        return {name: array[0] for name, array in observations.items()}, self._info()

    def step(self, action: ArrayLike) -> tuple[Observations, float, bool, bool, dict[str, Any]]:
        _check_under_way(self._episodes)
        observations, rewards = self._episodes.step(action, is_single=True)
        own = {name: array[0] for name, array in observations.items()}
        return own, float(rewards[0]), not self._episodes.is_under_way, False, self._info()

    def _info(self) -> dict[str, Any]:
        return {"trial": self._episodes.first_trial}


class VectorEnv(gymnasium.vector.VectorEnv[Observations, NDArray[np.float32], NDArray[Any]]):
    """Consecutive trials, which the engine steps as one batch. They all end together."""

    metadata: ClassVar[dict[str, Any]] = {"render_modes": [], "autoreset_mode": AutoresetMode.NEXT_STEP}  # type: ignore[misc]

    def __init__(
        self,
        model: str,
        num_envs: int = 1,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        **keywords: Any,
    ) -> None:
        _refuse_rendering(keywords)
        self._mode = AutoresetMode(autoreset_mode)
        vars(self)["metadata"] = self.metadata | {"autoreset_mode": self._mode}
        self._episodes = Episodes(model, num_envs, keywords)
        self._has_ended = False
        self.num_envs = self._episodes.count
        self.single_observation_space, self.single_action_space = _spaces(self._episodes)
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, dict[str, Any]]:
        if not np.all((options or {}).get("reset_mask", True)):
            raise ValueError("all episodes of a vector end together, and can only be reset together")
        if isinstance(seed, list | tuple):
            raise ValueError("give one seed; the environments take its first trials")
        super().reset(seed=seed)
        self._has_ended = False
        return self._episodes.start(seed, self.np_random), self._info()

    def step(self, actions: ArrayLike) -> tuple[Observations, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        if self._has_ended and self._mode == AutoresetMode.NEXT_STEP:
            observations, info = self.reset()
            return observations, np.zeros(self.num_envs), self._all(False), self._all(False), info

        _check_under_way(self._episodes)
        observations, rewards = self._episodes.step(actions)
        has_ended = self._has_ended = not self._episodes.is_under_way
        info = self._info()
        if has_ended and self._mode == AutoresetMode.SAME_STEP:
            last = np.array([{name: array[i] for name, array in observations.items()} for i in range(self.num_envs)])
            final = {
                "final_obs": last,
                "_final_obs": self._all(True),
                "final_info": info,
                "_final_info": self._all(True),
            }
            observations, info = self.reset()
            info |= final
        return observations, rewards, self._all(has_ended), self._all(False), info

    def _all(self, value: bool) -> NDArray[np.bool_]:
        return np.full(self.num_envs, value)

    def _info(self) -> dict[str, Any]:
        return {"trial": self._episodes.first_trial + np.arange(self.num_envs), "_trial": self._all(True)}


class _Policy(Scheme):
    def __init__(
        self, model: str, policy: Callable[[Observations], Any], settings: Mapping[str, Any], **naming: Any
    ) -> None:
        def act(markets: Markets) -> Any:
            # Copies, since a network's library may refuse an array that it cannot write.
            return policy({name: array.copy() for name, array in markets._batch.arrays.items()})

        super().__init__(model, act, batched=True, **naming)
        self._policy_settings = dict(settings)
        self._policy = policy

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(_Policy, **self._keywords()), (self.model, self._policy, self._policy_settings)

    def _own_function(self) -> object:
        return self._policy

    def _code(self) -> object:
        return describe_function(self._policy), self._policy_settings


def scheme(
    env_id: str,
    policy: Callable[[Observations], Any],
    *,
    name: str | None = None,
    label: str | None = None,
    version: str | int | None = None,
    max_tasks: int | None = None,
    moves: bool | None = None,
) -> Scheme:
    """Makes a function from a batch of observations to a batch of actions a scheme, for `skybid.run` and the audit.

    `max_tasks` and `moves` must be the environment's. The name is the function's if that will do, or else "policy".
    """
    if env_id not in _MODELS:
        raise ValueError(f"there is no environment {env_id!r}; give one of {', '.join(_MODELS)}")
    if not callable(policy):
        raise ValueError(f"a policy is a function from observations to actions, and {policy!r} is none")
    if name is None:
        own = getattr(policy, "__name__", "")
        name = own if own.isidentifier() and own.islower() and own[0] != "_" else "policy"
    settings = settings_of({"max_tasks": max_tasks, "moves": moves})
    return _Policy(_MODELS[env_id], policy, settings, name=name, label=label, version=version)


for _id, _model in _MODELS.items():
    gymnasium.register(_id, "skybid.gym:Env", vector_entry_point="skybid.gym:VectorEnv", kwargs={"model": _model})
