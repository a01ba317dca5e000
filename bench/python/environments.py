"""Steps a second of the Gymnasium environments on one core, over whole episodes and with their resets."""

import time
from typing import Any

import gymnasium
import numpy as np

import skybid
import skybid.gym

ENVIRONMENTS = 1024
LOOPED_ENVIRONMENTS = 64
CASES = (("skybid/Procurement-v0", "procurement", "ptero"), ("skybid/Bargaining-v0", "bargaining", "tjcct"))


def steps_per_second(env: gymnasium.vector.VectorEnv[Any, Any, Any]) -> float:
    env.action_space.seed(0)
    actions = [env.action_space.sample() for _ in range(4)]
    steps, ended = 0, np.zeros(1, dtype=bool)
    start = time.perf_counter()
    env.reset(seed=2)
    while not ended.any():
        _, _, ended, _, _ = env.step(actions[steps % len(actions)])
        steps += 1
    return env.num_envs * steps / (time.perf_counter() - start)


def engines_slots_per_second(model: str, scheme: str) -> float:
    record = skybid.run(model, schemes=[scheme], trials=ENVIRONMENTS, backend="cpu", threads=1, quiet=True).record
    return float(record["trials_per_second"] * record["scenario"]["parameters"]["slots"])


def compare(repetitions: int) -> None:
    print("steps a second, random actions  native vector  SyncVectorEnv  engine's slots  time of the engine's")
    for env_id, model, scheme in CASES:
        native = gymnasium.make_vec(env_id, ENVIRONMENTS)
        looped = gymnasium.make_vec(env_id, LOOPED_ENVIRONMENTS, vectorization_mode="sync")
        rounds = [
            (steps_per_second(native), steps_per_second(looped), engines_slots_per_second(model, scheme))
            for _ in range(repetitions)
        ]
        ours, theirs, engine = (max(rates) for rates in zip(*rounds, strict=True))
        print(f"{env_id:30}  {ours:13,.0f}  {theirs:13,.0f}  {engine:14,.0f}  {engine / ours:20.2f}", flush=True)
