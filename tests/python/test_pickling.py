import copy
import functools
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import gymnasium
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import skybid
import skybid.gym

COPIERS = [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]


def at_price(market, price):
    able = market.tasks[0, 0] and market.idle_apps[0, 0]
    return [(0, 0, 0, price, price)] if able else []


@skybid.scheme("double_auction", label="Posted", version=2)
def posted(market, *, price=0.45):
    return at_price(market, price)


def zeros(observations):
    return np.zeros(observations["bids"].shape[:2])


def summary_of(scheme):
    return skybid.run(scheme.model, schemes=[scheme], trials=3).summary


@pytest.mark.parametrize("copier", COPIERS)
def test_results_come_back_whole(copier):
    result = skybid.run("double_auction", schemes=[posted, "tim"], sweep={"uavs": [2, 3]}, trials=9, keep_trials=True)
    twin = copier(result)
    assert repr(twin) == repr(result)
    assert_frame_equal(twin.trials, result.trials)
    assert twin.plot().lines[0].get_label() == "Posted"
    twin.save("twin")
    assert_frame_equal(skybid.load("twin").summary, result.summary)
    claims = {"model": "double_auction", "claim": [{"text": "x", "above": "tim"}]}
    for found in (skybid.audit("double_auction", schemes="sbda", trials=1), skybid.claims(claims, trials=2)):
        assert_frame_equal(copier(found).summary, found.summary)


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize(
    "scheme",
    [
        posted,
        skybid.Scheme("double_auction", functools.partial(at_price, price=0.3), name="cheap", version=1),
        skybid.gym.scheme("skybid/Procurement-v0", zeros, label="PPO", version=1),
    ],
)
def test_a_scheme_stays_the_same_one(scheme, copier):
    twin = copier(scheme)
    assert (twin.name, twin.label, twin.version, twin.batched) == (
        scheme.name,
        scheme.label,
        scheme.version,
        scheme.batched,
    )
    skybid.run(scheme.model, schemes=[scheme], trials=2, out="r")
    assert_frame_equal(skybid.run(scheme.model, schemes=[twin], trials=3, out="r").summary, summary_of(scheme))


def test_a_scheme_goes_to_another_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert_frame_equal(pool.submit(summary_of, posted).result(), summary_of(posted))


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("steps", [0, 7, 12, 15])
@pytest.mark.parametrize(("env_id", "keys"), [("skybid/Procurement-v0", {}), ("skybid/Bargaining-v0", {"moves": True})])
def test_an_environment_goes_on_from_the_same_slot(env_id, keys, steps, copier):
    for env in (gymnasium.make(env_id, slots=12, **keys), gymnasium.make_vec(env_id, 3, slots=12, **keys)):

        def play(env, count):
            seen = []
            for _ in range(count):
                observations, reward, ended, _, info = env.step(env.action_space.sample())
                seen.append(
                    [array.tobytes() for array in map(np.asarray, (*observations.values(), reward, info["trial"]))]
                )
                if ended is True:
                    env.reset()
            return seen

        env.reset(seed=2)
        env.action_space.seed(0)
        play(env, steps)
        twin = copier(env)
        assert play(twin, 14) == play(env, 14)
