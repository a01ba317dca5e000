"""Trains a policy for `bargaining` with Stable-Baselines3, and scores it on markets that it has never seen."""

import copy
from typing import Any

from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecNormalize

import skybid
import skybid.gym
from skybid.sb3 import VecEnv

ENV_ID = "skybid/Bargaining-v0"
MAX_TASKS = 8  # The oldest that have an option. A plain network learns little from more.
TRAINING_SEED = 2  # A run's is 1.


def as_scheme(policy: Any, name: str) -> skybid.Scheme:
    def act(observations: dict[str, Any]) -> Any:
        return policy.predict(observations, deterministic=True)[0]

    return skybid.gym.scheme(ENV_ID, act, name=name, max_tasks=MAX_TASKS)


def main() -> None:
    env = VecNormalize(VecEnv(ENV_ID, 256, max_tasks=MAX_TASKS), norm_obs=False, gamma=0.9)
    learner = PPO(
        "MultiInputPolicy", env, n_steps=32, batch_size=1024, n_epochs=4, gamma=0.9, seed=TRAINING_SEED, device="cpu"
    )
    untrained = copy.deepcopy(learner.policy)
    learner.learn(2_000_000)

    schemes: list[Any] = [as_scheme(learner.policy, "trained"), as_scheme(untrained, "untrained")]
    result = skybid.run("bargaining", schemes=[*schemes, "tjcct", "greedy", "game", "optimal"], trials=1000)
    print(result)
    gain = result.comparisons.query("metric == 'system_utility' and baseline == 'untrained'")
    if gain.ci_low.item() <= 0:
        raise SystemExit("the policy is no better than its untrained start")


if __name__ == "__main__":
    main()
