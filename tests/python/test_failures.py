"""Schemes that fail, runs that are stopped, and runs that continue."""

import signal
import threading
import time

import numpy as np
import pytest
from first_fit import first_fit
from pandas.testing import assert_frame_equal

import skybid

NAN = float("nan")


def unpriced_trade(market):
    uav, task_type = np.argwhere(market.tasks)[0]
    return [(uav, market.idle_apps[:, task_type].argmax(), task_type, NAN, 1)]


def first_task(market, **rest):
    return {"server": np.where(np.arange(market.task_count) == 0, 0, -1), **rest}


@pytest.mark.parametrize(
    ("model", "decide", "rule"),
    [
        ("double_auction", lambda m: None, "returned None for trades"),
        ("double_auction", lambda m: [(0, 0, 0)], r"shape \[1, 3\]; give a list of rows \(buyer, seller"),
        ("double_auction", lambda m: [(0, 0, 0, 1, 1), (0,)], "give an array of numbers"),
        ("double_auction", lambda m: [(0.5, 0, 0, 1, 1)], "0.5 in trades, where a whole number"),
        ("double_auction", lambda m: [(NAN, 0, 0, 1, 1)], "nan in trades"),
        ("double_auction", lambda m: [(2**40, 0, 0, 1, 1)], "whole number of at most nine digits"),
        ("double_auction", lambda m: [(99, 0, 0, 1, 1)], "does not exist"),
        ("double_auction", unpriced_trade, "no finite"),
        ("double_auction", lambda m: {"sellers": 0}, "did you mean seller"),
        ("double_auction", lambda m: {"seller": m.tasks - 1}, "returned no payment"),
        ("stackelberg", lambda m: [0], r"give \[uavs\], which is \[2\] here"),
        ("stackelberg", lambda m: [0, 0], "both get cluster 0"),
        ("stackelberg", lambda m: {"cluster": [0, 1], "compute_price": NAN}, "a price of nan"),
        ("procurement", lambda m: [(-1, 1)], "bid -1 does not exist"),
        ("procurement", lambda m: {"bid": [0, 0], "payment": 1}, "did not make it"),
        ("bargaining", lambda m: np.full(m.task_count, 7), "a server that does not exist"),
        ("bargaining", lambda m: first_task(m, ghz=1e-3, price_usd_per_ghz=0), "misses its deadline"),
        ("bargaining", lambda m: first_task(m, ghz=NAN, price_usd_per_ghz=0), "no finite frequency"),
        ("bargaining", lambda m: first_task(m, ghz=9, price_usd_per_ghz=1e9), "the price cap"),
        ("bargaining", lambda m: {"server": np.full(m.task_count, -1), "move_m": 1e3}, "UAV 0 moves 1414.21 m"),
        ("mission_planning", lambda m: [0, 0], "the second for that area"),
        ("mission_planning", lambda m: {"area": [0, -1], "slots": [2, 0]}, "returned no path_m"),
    ],
)
def test_a_bad_decision_is_named_with_a_call_that_repeats_it(model, decide, rule):
    scheme = skybid.scheme(model, name="mine")(decide)
    with pytest.raises(ValueError, match=f"in trial 0, the scheme mine .*{rule}") as raised:
        skybid.run(model, schemes=[scheme], sweep={"uavs": [2]}, trials=1, seed=5)
    problem, call = str(raised.value).split("\nTo see it again: ")
    with pytest.raises(ValueError, match=rule) as again:
        eval(call, {"skybid": skybid, "mine": scheme})
    assert str(again.value).startswith(problem)


def test_a_batch_names_the_trial_that_is_wrong():
    @skybid.scheme("double_auction", batched=True)
    def spoilt(markets):
        decision = first_fit(markets)
        decision["seller"][markets.trial == 1500, 0, 0] = 99
        return decision

    with pytest.raises(ValueError, match="in trial 1500, the scheme spoilt decided something infeasible"):
        skybid.run("double_auction", schemes=spoilt, trials=2000)


def test_an_exception_arrives_as_itself():
    unlucky = KeyError("--trials")

    def fragile(market):
        if market.trial == 300:
            raise unlucky
        return []

    with pytest.raises(KeyError) as raised:
        skybid.run("double_auction", schemes=[fragile, "optimal"])
    assert raised.value is unlucky
    assert raised.traceback[-1].name == "fragile"
    assert unlucky.__notes__[0].startswith("in trial 300, the scheme fragile raised this")


def sleepy(market):
    time.sleep(1000)


@pytest.mark.parametrize("schemes", [None, [first_fit], [sleepy]])
def test_ctrl_c_stops_a_run_and_the_next_one_works(schemes):
    handler = signal.getsignal(signal.SIGINT)
    # The timer's thread can run only if the engine has let go of the GIL.
    threading.Timer(0.3, signal.pthread_kill, (threading.get_ident(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        skybid.run("double_auction", schemes=schemes, trials=1e12)
    assert signal.getsignal(signal.SIGINT) is handler
    assert skybid.run("double_auction", schemes=[first_fit], trials=10).summary.trials.max() == 10


def test_a_stopped_run_continues():
    seen = []

    @skybid.scheme("double_auction", batched=True, version=1)
    def watched(markets):
        seen.append(markets.trial[0])
        if len(seen) == 3:
            raise KeyboardInterrupt
        return first_fit(markets)

    keywords = {"schemes": watched, "trials": 5000, "threads": 1, "batch": 256}
    with pytest.raises(KeyboardInterrupt):
        skybid.run("double_auction", out="folder", **keywords)
    continued = skybid.run("double_auction", out="folder", **keywords)
    assert seen[3] > 0
    assert_frame_equal(continued.summary, skybid.run("double_auction", **keywords).summary, check_exact=True)


def define(body, version):
    names = {}
    exec(f"def mine(market):\n    return {body}", names)
    return skybid.scheme("double_auction", version=version)(names["mine"])


@pytest.mark.parametrize(
    ("first", "second"), [(("[]", None), ("[]", None)), (("[]", "a"), ("[]", "b")), (("[]", "a"), ("()", "a"))]
)
def test_a_scheme_that_may_have_changed_never_shows_old_results(first, second):
    skybid.run("double_auction", schemes=define(*first), trials=5, out="folder")
    with pytest.raises(ValueError, match=r"may have changed.*give overwrite=True"):
        skybid.run("double_auction", schemes=define(*second), trials=5, out="folder")
    skybid.run("double_auction", schemes=define(*second), trials=5, out="folder", overwrite=True)


def test_a_comment_is_no_change():
    skybid.run("double_auction", schemes=define("[]", "a"), trials=5, out="folder")
    longer = skybid.run("double_auction", schemes=define("[]  # none", "a"), trials=9, out="folder")
    assert longer.summary.trials.max() == 9
