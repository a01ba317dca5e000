import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence
from pandas.testing import assert_frame_equal

import skybid
import skybid.gym
from conftest import SOURCE

PROCUREMENT, BARGAINING = "skybid/Procurement-v0", "skybid/Bargaining-v0"
MODELS = {PROCUREMENT: ("procurement", "social_cost", -1), BARGAINING: ("bargaining", "system_utility", 1)}
CASES = [(PROCUREMENT, {}), (BARGAINING, {}), (BARGAINING, {"moves": True, "max_tasks": 5})]
both = pytest.mark.parametrize("env_id", MODELS)


def fickle(size):
    """A policy that depends on all that it sees, and strays outside the box."""

    def policy(observations):
        sums = sum(array.reshape(len(array), -1).sum(axis=1, dtype=float) for array in observations.values())
        return 1.2 * np.sin(np.outer(sums, np.arange(1, size + 1)))

    return policy


def play(env, policy, seed):
    observations, _ = env.reset(seed=seed)
    returns, ended = 0, np.zeros(1, dtype=bool)
    while not ended.any():
        assert observations in env.observation_space
        observations, rewards, ended, _, _ = env.step(policy(observations))
        returns += rewards
    return returns


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("env_id", "keywords"), CASES)
def test_gymnasiums_checker_has_no_warning(env_id, keywords):
    check_env(gymnasium.make(env_id, **keywords).unwrapped)


@pytest.mark.parametrize(("env_id", "keywords"), CASES)
def test_returns_are_the_headline_metric_of_the_same_policy_as_a_scheme(env_id, keywords):
    model, headline, sign = MODELS[env_id]
    env = gymnasium.make_vec(env_id, 3, slots=25, uavs=3, **keywords)
    policy = fickle(env.single_action_space.shape[0])
    returns = [*play(env, policy, 7), *play(env, policy, None)]
    run = {"schemes": skybid.gym.scheme(env_id, policy, **keywords), "parameters": {"slots": 25, "uavs": 3}}
    trials = skybid.run(model, trials=6, seed=7, keep_trials=True, **run).trials
    assert returns == pytest.approx(list(sign * trials[headline]), rel=1e-12)
    assert skybid.audit(model, trials=2, **run).summary.query("property == 'feasibility'").violations.item() == 0


@both
def test_zeros_are_the_built_in_greedy_scheme(env_id):
    size = gymnasium.make(env_id).action_space.shape[0]
    zeros = skybid.gym.scheme(env_id, lambda observations: np.zeros((len(observations["slot"]), size)))
    trials = skybid.run(MODELS[env_id][0], schemes=[zeros, "greedy"], trials=20, keep_trials=True).trials
    ours, theirs = (rows.drop(columns="scheme").reset_index(drop=True) for _, rows in trials.groupby("scheme"))
    assert_frame_equal(ours, theirs, check_exact=True)


@both
@pytest.mark.filterwarnings("ignore:an environment has the seed 1")
def test_the_lowest_scores_decline_everything(env_id):
    env = gymnasium.make_vec(env_id, 2, slots=5, **({"cost_coins_per_mbit": 10} if env_id == PROCUREMENT else {}))
    nobody = skybid.run("procurement", parameters={"slots": 5, "uavs": 0}, trials=2, schemes="ptero", keep_trials=True)
    expected = -nobody.trials.social_cost if env_id == PROCUREMENT else [0, 0]
    assert list(play(env, lambda _: env.action_space.low, 1)) == pytest.approx(list(expected))


@both
def test_an_observation_holds_nothing_of_later_slots(env_id):
    model = MODELS[env_id][0]
    market = skybid.sample(model, parameters={"slots": 6, "users": 60})
    size = gymnasium.make(env_id, slots=6, users=60).action_space.shape[0]
    seen = []

    def watcher(observations):
        seen.append(observations)
        return np.zeros((1, size))

    skybid.solve(market, schemes=skybid.gym.scheme(env_id, watcher))
    honest, seen = seen[:6], []
    later = market["market"]["slots"][5]["tasks"] if model == "procurement" else market["market"]["tasks"]
    for task in later:
        if task.get("slot", 5) == 5:
            task["size_mbit"] = 0.01
    skybid.solve(market, schemes=skybid.gym.scheme(env_id, watcher))
    assert [data_equivalence(one, other, exact=True) for one, other in zip(honest, seen, strict=False)] == [
        True
    ] * 5 + [False]


@both
@pytest.mark.parametrize("mode", ["NextStep", "SameStep"])
def test_a_vector_behaves_as_a_loop_over_single_environments(env_id, mode):
    native = gymnasium.make_vec(env_id, 1, slots=3, autoreset_mode=mode)
    looped = gymnasium.make_vec(env_id, 1, "sync", {"autoreset_mode": mode}, slots=3)
    assert isinstance(native, skybid.gym.VectorEnv)
    assert data_equivalence(native.reset(seed=3), looped.reset(seed=3), exact=True)
    for _ in range(8):
        actions = native.action_space.sample()
        assert data_equivalence(native.step(actions), looped.step(actions), exact=True)


@both
@pytest.mark.filterwarnings("ignore:an environment has the seed 1")
def test_training_is_not_on_the_seed_of_a_run(env_id):
    env = gymnasium.make(env_id, slots=2, users=100)
    assert not data_equivalence(env.reset()[0], env.reset(seed=1)[0])


@pytest.mark.filterwarnings("ignore")
def test_data_reach_the_environment():
    plain, traced = (
        gymnasium.make(PROCUREMENT, data=data) for data in (None, {"trace": SOURCE / "scenarios/data/riders.csv"})
    )
    assert not data_equivalence(plain.reset(seed=1)[0], traced.reset(seed=1)[0])


@both
def test_a_bad_action_is_refused_and_changes_nothing(env_id):
    env, twin = (gymnasium.make_vec(env_id, 2, slots=2, autoreset_mode="Disabled") for _ in range(2))
    actions = env.action_space.sample()
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(actions)
    env.reset(seed=2), twin.reset(seed=2)
    spoilt = actions.copy()
    spoilt[1, -1] = np.nan
    with pytest.raises(ValueError, match="NaN"):
        env.step(spoilt)
    with pytest.raises(ValueError, match="in the shape"):
        env.step(actions[0])
    for _ in range(2):
        assert data_equivalence(env.step(actions), twin.step(actions), exact=True)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(actions)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [({"uav": 3}, "did you mean uavs"), ({"moves": True}, "for bargaining"), ({"num_envs": 0}, "num_envs = 0")],
)
def test_bad_keywords_are_named(keywords, message):
    with pytest.raises(ValueError, match=message):
        gymnasium.make_vec(PROCUREMENT, **keywords)


def test_a_new_generator_decides_the_next_episodes():
    def after_new_generator():
        env = gymnasium.make("skybid/Procurement-v0", slots=3).unwrapped
        env.reset()
        env.np_random = np.random.default_rng(5)
        return env.reset()[0]["bids"]

    assert np.array_equal(after_new_generator(), after_new_generator())


def test_training_on_the_scored_markets_gets_a_warning():
    with pytest.warns(UserWarning, match="skybid.run scores a policy on"):
        gymnasium.make_vec("skybid/Procurement-v0", 2, vectorization_mode="sync", slots=3).reset(seed=0)
