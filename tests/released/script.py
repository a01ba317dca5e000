"""Written against the Python package of release 0.2.0. It stands for users' scripts, so it is never edited.

It uses every public name but `skybid.sb3`, which needs PyTorch, and prints what it finds as JSON. It continues the run
in the folder `versioned`, if there is one.
"""

import hashlib
import json

import gymnasium
import numpy as np
import pandas as pd

import skybid
import skybid.gym

PRICE = 0.45
SMALL = {"uavs": 4, "servers": 4}
found = {}


def pairs_at(market, price):
    able = [i for i, ask in enumerate(market.asks[: market.uav_count]) if ask <= price <= market.bids[i, i]]
    return [(i, i, k, price, price) for i in able for k in range(4) if market.tasks[i, k] and market.idle_apps[i, k]]


@skybid.scheme("double_auction", name="posted", label="Posted price", version=1)
def posted_price(market, discount=0.05):
    assert isinstance(market, skybid.Market)
    return pairs_at(market, PRICE - discount * market.random() * market.parameters["ask"][1])


def pay_as_bid(market):
    return [(i, j, k, market.bids[i, j], market.asks[j]) for i, j, k, *_ in pairs_at(market, PRICE)]


@skybid.scheme("double_auction", batched=True)
def first_pair(markets):
    assert isinstance(markets, skybid.Markets) and len(markets) == len(markets.trial)
    seller = np.full(markets.tasks.shape, -1)
    seller[:, 0] = np.where(markets.tasks[:, 0] & markets.idle_apps[:, 0] & (markets.random(4) < 0.5), 0, -1)
    return {"seller": seller, "payment": PRICE, "receipt": PRICE}


def in_turn(market):
    market.state["wins"] = market.state.get("wins", market.trial) + 1
    assert 0 <= market.rng.random() < 1
    bid = market.state["wins"] % max(market.bid_count, 1)
    return [(bid, market.claim[bid])] if market.bid_count else []


def means(result, metric):
    return result.summary.query("metric == @metric")["mean"].tolist()


def use_runs():
    result = skybid.run(
        model="double_auction",
        schemes=[posted_price, first_pair, "sbda"],
        subject="sbda",
        parameters={"servers": 4},
        sweep={"uavs": range(3, 5)},
        trials=2e1,
        seed=3,
        title="A script",
        figure=[{"metric": "trades"}],
        keep_trials=True,
        backend="cpu",
        matching="host",
        threads=2,
        batch=7,
        quiet=True,
    )
    assert isinstance(result, skybid.Result) and "posted" in repr(result)
    frames = {name: getattr(result, name) for name in ("summary", "comparisons", "series", "trials")}
    found["columns"] = {name: list(frame.columns[:12]) for name, frame in frames.items()}
    found["welfare"] = means(result, "social_welfare")
    found["differences"] = result.comparisons.query("metric == 'trades'").difference.tolist()
    found["trades"] = result.trials.trades.tolist()
    found["seed"] = result.record["scenario"]["seed"]
    axes = result.plot("trades", x="uavs", title="Trades", y_limits=[0, 9])
    found["plot"] = [axes.get_title(), axes.lines[0].get_ydata().tolist()]
    result.save("saved", overwrite=True)
    found["loaded"] = means(skybid.load("saved"), "trades")

    own = skybid.Scheme("procurement", in_turn, name="turns", label="Turns", batched=False, version="a")
    found["scheme"] = [own.model, own.name, own.label, own.batched, own.version]
    hired = skybid.run("procurement", schemes=own, parameters={"slots": 4}, trials=3)
    found["series"] = hired.series["mean"].tolist()[:4]

    sites = pd.DataFrame({"x": [0, 50, 90, 20, 70], "y": [10, 80, 30, 60, 0]})
    data = {"places": sites, "unit": "m"}
    placed = skybid.run("double_auction", schemes="sbda", parameters=SMALL, data=data, trials=9999, precision="10%")
    found["placed"] = means(placed, "trades")
    stored = skybid.run("double_auction", schemes=[posted_price], parameters=SMALL, trials=300, out="versioned")
    found["versioned"] = means(stored, "social_welfare")


def use_single_markets():
    market = skybid.sample("double_auction", trial=2, parameters=SMALL, seed=5)
    found["solved"] = skybid.solve(market, schemes=[posted_price, "optimal"])["schemes"]["optimal"]["trades"]
    audit = skybid.audit("double_auction", schemes=[pay_as_bid], parameters=SMALL, trials=9)
    assert isinstance(audit, skybid.Audit)
    worst = audit.counterexamples["pay_as_bid_truthfulness"]
    again = skybid.audit(worst, schemes=[pay_as_bid]).summary.set_index("property").violations["truthfulness"]
    found["audit"] = [int(again), "pay_as_bid_truthfulness" in audit.small_counterexamples]
    audit.save("audited")


def use_claims():
    claim = {"text": "The optimum is better", "scheme": "optimal", "above": "posted"}
    scenario = {"model": "double_auction", "claim": [claim], "uncertain": {"idle_probability": [0.4, 0.6]}}
    claims = skybid.claims(scenario, schemes=[posted_price], trials=40, robustness=2)
    assert isinstance(claims, skybid.Claims)
    found["claims"] = claims.summary[["claim", "measured", "verdict", "share_holding"]].values.tolist()
    claims.save("judged")


def use_environment(env_id, model, **keywords):
    digest = hashlib.sha256()

    def policy(observations):
        return np.linspace(-1, 1, single.action_space.shape[0]) * (1 - observations["slot"][..., :1])

    single = gymnasium.make(env_id, slots=12, **keywords)
    vector = gymnasium.make_vec(env_id, 3, autoreset_mode="SameStep", slots=12, **keywords)
    assert isinstance(single.unwrapped, skybid.gym.Env) and isinstance(vector, skybid.gym.VectorEnv)
    for env in (single, vector):
        observations, info = env.reset(seed=4)
        for _ in range(12):
            observations, reward, ended, cut, info = env.step(policy(observations))
            for array in (*observations.values(), reward, ended, cut, info["trial"]):
                digest.update(np.asarray(array).tobytes())
    scheme = skybid.gym.scheme(env_id, policy, name="learnt", version=1, **keywords)
    scored = skybid.run(model, schemes=[scheme], parameters={"slots": 12}, trials=3)
    found[env_id] = [digest.hexdigest(), list(observations), scored.summary["mean"][0]]


use_runs()
use_single_markets()
use_claims()
use_environment("skybid/Procurement-v0", "procurement")
use_environment("skybid/Bargaining-v0", "bargaining", max_tasks=8, moves=True)
assert skybid.__version__ and "bargaining" in skybid.models() and skybid.devices().usable[0]
found["model"] = skybid.models("bargaining")["name"]
print(json.dumps(found))
