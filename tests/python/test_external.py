"""A scheme gives the same trials in Octave as in Python. tests/host/external_test.cpp has the failures."""

from pathlib import Path

import numpy as np
import pytest

import skybid
from conftest import SOURCE


def stackelberg(market):
    uavs = np.arange(len(market.bandwidth_mhz))
    prices = market.compute_price * market.random(2)[1]
    return {"cluster": np.where(uavs < market.cluster_count, uavs, -1), "compute_price": prices}


def procurement(market):
    paid = market.state.setdefault("paid", np.zeros(len(market.unit_price)))
    if market.bid_count == 0:
        return []
    bid = (market.claim + paid[market.bid_uav] / 3).argmin()
    paid[market.bid_uav[bid]] += market.claim[bid]
    return [(bid, market.claim[bid] * market.parameters["alpha"])]


def bargaining(market):
    server = np.full(market.task_count, -1)
    if market.has_deal.any():
        task, best = np.unravel_index(market.qoe.argmax(), market.qoe.shape)
        server[task] = best
    return {"server": server, "move_m": [[1, -2]] * (len(market.cpu_ghz) - 1)}


def mission_planning(market):
    uavs, areas = market.has_plan.shape
    return [areas - 1 if market.has_plan[0, -1] else -1] + [-1] * (uavs - 1)


def double_auction(market):
    trades = []
    for task_type in range(market.tasks.shape[1]):
        on_offer = market.idle_apps[:, task_type] & (market.asks.astype(float) <= 0.45)
        for uav in np.flatnonzero(market.tasks[:, task_type]):
            values = market.bids[uav].astype(float) * on_offer
            if values.max() > 0.45:
                on_offer[values.argmax()] = False
                trades.append((uav, values.argmax(), task_type, 0.45, 0.45))
    return trades


@pytest.mark.parametrize("uavs", [1, 3])
@pytest.mark.parametrize(
    ("twin", "parameters"),
    [
        (double_auction, {"servers": 4}),
        (stackelberg, {"users": 7}),
        (procurement, {"slots": 3}),
        (bargaining, {"slots": 12}),
        (mission_planning, {"areas": 2, "devices": 1}),
    ],
)
def test_octave_runs_and_is_audited_as_python_is(twin, parameters, uavs, command):
    model, parameters = twin.__name__, parameters | {"uavs": uavs}
    script = f"{SOURCE}/tests/external/schemes.m' '{model}"
    if twin is double_auction:
        script = SOURCE / "examples/external/posted_price.m"
    options = [model, f"--external={model}=octave -q '{script}'", f"--schemes={model}", "--trials=3", "--threads=1"]
    options += [f"--set={name}={value}" for name, value in parameters.items()]
    command("run", *options, "--keep-trials", "--out=octave_run")
    command("audit", *options, "--out=octave_audit")
    skybid.run(model, schemes=twin, parameters=parameters, trials=3, keep_trials=True, out="run")
    skybid.audit(model, schemes=twin, parameters=parameters, trials=3, out="audit")
    assert Path("octave_run/trials.csv").read_text() == Path("run/trials.csv").read_text()
    assert Path("octave_audit/audit.csv").read_text() == Path("audit/audit.csv").read_text()
