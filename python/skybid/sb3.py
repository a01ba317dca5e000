"""The vector environments, for Stable-Baselines3, which has an interface of its own."""

from collections.abc import Iterable
from typing import Any

import gymnasium
from stable_baselines3.common import vec_env

import skybid.gym  # noqa: F401

__all__ = ["VecEnv"]

_Indices = None | int | Iterable[int]


class VecEnv(vec_env.VecEnv):  # type: ignore[misc]
    """Takes the arguments of `gymnasium.make_vec`."""

    def __init__(self, env_id: str, num_envs: int = 1, **keywords: Any) -> None:
        self._env = gymnasium.make_vec(env_id, num_envs, autoreset_mode="SameStep", **keywords)
        self._actions: Any = None
        super().__init__(num_envs, self._env.single_observation_space, self._env.single_action_space)

    def reset(self) -> Any:
        observations, _ = self._env.reset(seed=self._seeds[0])
        self._reset_seeds()
        return observations

    def step_async(self, actions: Any) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[Any, Any, Any, list[dict[str, Any]]]:
        observations, rewards, ended, _, info = self._env.step(self._actions)
        if ended.any():
            return observations, rewards, ended, [{"terminal_observation": last} for last in info["final_obs"]]
        return observations, rewards, ended, [{} for _ in ended]

    def close(self) -> None:
        self._env.close()

    def get_attr(self, attr_name: str, indices: _Indices = None) -> list[Any]:
        return [getattr(self._env, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: _Indices = None) -> None:
        setattr(self._env, attr_name, value)

    def env_method(self, method_name: str, *arguments: Any, indices: _Indices = None, **keywords: Any) -> list[Any]:
        """The environments are one batch, so the method is called once."""
        result = getattr(self._env, method_name)(*arguments, **keywords)
        return [result for _ in self._get_indices(indices)]

    def env_is_wrapped(self, wrapper_class: type, indices: _Indices = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]
