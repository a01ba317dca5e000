"""What a scheme sees, and what it may decide."""

import array
import gc
import threading

import numpy as np
import pytest
from best_deal import best_deal
from discount import discount
from first_fit import first_fit
from pandas.testing import assert_frame_equal
from quickest_first import quickest_first
from take_turns import take_turns

import skybid


def assert_same_trials(model, one, other, *, exactly=True, **keywords):
    table = skybid.run(model, schemes=[one, other], keep_trials=True, **keywords).trials
    first, second = (rows.drop(columns="scheme").reset_index(drop=True) for _, rows in table.groupby("scheme"))
    assert_frame_equal(first, second, check_exact=exactly)


@skybid.scheme("double_auction")
def first_fit_singly(market):
    idle = market.idle_apps.copy()
    trades = []
    for uav, task_type in np.argwhere(market.tasks):
        for server in np.flatnonzero(idle[:, task_type] & (market.bids[uav] > market.asks))[:1]:
            idle[server, task_type] = False
            trades.append((uav, server, task_type, market.asks[server], market.asks[server]))
    return trades


@pytest.mark.parametrize("parameters", [{}, {"minute": 400}, {"uavs": 0}])
def test_batched_and_single_agree_whatever_the_padding(parameters):
    assert_same_trials("double_auction", first_fit, first_fit_singly, parameters=parameters, trials=70)


def test_an_audit_sends_its_lies_in_batches():
    sizes = []

    @skybid.scheme("double_auction", batched=True)
    def counted(markets):
        sizes.append(len(markets))
        return first_fit(markets)

    batched, single = (skybid.audit("double_auction", schemes=own, trials=2) for own in (counted, first_fit_singly))
    assert_frame_equal(batched.summary.drop(columns="scheme"), single.summary.drop(columns="scheme"))
    assert batched.summary.violations.max() > 0
    assert np.mean(sizes[:4]) > 100  # Those after them are of the markets that shrinking tries.


def test_the_papers_stackelberg_scheme():
    def own_dara(market):
        cluster = np.full(len(market.uav_gain), -1)
        while (cluster < 0).any() and (taken := np.isin(range(market.cluster_count), cluster)).sum() < len(taken):
            wanted = np.where(cluster < 0, np.where(taken, -np.inf, market.uav_gain).argmax(axis=1), -1)
            for own in set(wanted) - {-1}:
                cluster[np.where(wanted == own, market.users_utility[:, own], -np.inf).argmax()] = own
        return {"cluster": cluster, "compute_price": market.compute_price}

    assert_same_trials("stackelberg", own_dara, "dara", trials=20)


def test_stackelberg_prices_meet_the_demand_that_is_shown():
    expected = []

    def dear(market):
        own = market.user_cluster == 0
        price = 0.7 * market.bandwidth_limit_price[own].max()
        wanted = np.maximum(market.bandwidth_worth / price - market.bandwidth_least, market.bandwidth_least)
        expected.append(price * wanted[own & (price < market.bandwidth_limit_price)].sum())
        return {"cluster": [0], "bandwidth_price": [price], "compute_price": 1e20}

    market = skybid.sample("stackelberg", parameters={"uavs": 1})
    market["market"]["uavs"][0]["bandwidth_mhz"] = 1e5
    assert skybid.solve(market, schemes=dear)["schemes"]["dear"]["metrics"]["payments"] == pytest.approx(expected[0])


def test_state_lasts_for_a_trial_and_lies_leave_it_alone():
    @skybid.scheme("procurement")
    def single(market):
        assert market.state.setdefault("seen", []) == [(market.trial, slot) for slot in range(market.slot)]
        market.state["seen"].append((market.trial, market.slot))
        return [(0, market.claim[0])] if market.bid_count else []

    @skybid.scheme("procurement", batched=True)
    def batched(markets):
        count = markets.state.setdefault("count", 100 * markets.trial)
        assert (count == 100 * markets.trial + markets.slot).all()
        count += 1
        is_first = markets.bid_uav[:, :1] == np.arange(markets.unit_price.shape[1])
        return {"bid": np.where(is_first, 0, -1), "payment": is_first * markets.claim[:, :1]}

    keywords = {"parameters": {"slots": 3, "uavs": 3}, "trials": 5}
    assert_same_trials("procurement", single, batched, **keywords)
    found = skybid.audit("procurement", schemes=[single, batched], **keywords).summary
    assert found.query("property == 'truthfulness'").violations.tolist() == [5, 5]


def test_random_numbers_follow_the_seed_the_trial_and_the_slot():
    drawn = {}

    def note(seed, trial, slot, numbers):
        assert drawn.setdefault((seed, trial, slot), numbers) == numbers

    for seed in (1, 2):

        def single(market, seed=seed):
            note(seed, market.trial, market.slot, (market.random(), *market.random(2)))
            note(-seed, market.trial, market.slot, (market.rng.random(),))
            return []

        @skybid.scheme("procurement", batched=True)
        def batched(markets, seed=seed):
            for trial, numbers in zip(markets.trial, markets.random(3), strict=True):
                note(seed, trial, markets.slot[0], tuple(numbers))
            return [[]] * len(markets)

        keywords = {"parameters": {"slots": 2, "uavs": 1}, "seed": seed}
        skybid.run("procurement", schemes=[single, batched], trials=4, batch=3, **keywords)
        skybid.solve(skybid.sample("procurement", trial=3, **keywords), schemes=single)
    assert len({number for numbers in drawn.values() for number in numbers}) == 2 * 4 * 2 * 4


def test_the_bargaining_baseline():
    def own_greedy(market):
        server, local = np.full(market.task_count, -1), np.zeros(market.task_count, dtype=bool)
        cores, used_ghz = market.idle_cores.copy(), np.zeros_like(market.free_ghz)
        for task, ghz in enumerate(market.ghz):
            qoe = market.qoe[task] * (cores > 0) * (used_ghz + ghz <= market.free_ghz)
            local_qoe = market.local_qoe[task] * (market.user[task] not in market.user[local])
            if local_qoe > 0 and local_qoe >= qoe.max():
                local[task] = True
            elif qoe.max() > 0:
                server[task] = best = qoe.argmax()
                cores[best] -= 1
                used_ghz[best] += ghz[best]
        return {"server": server, "local": local}

    assert_same_trials("bargaining", own_greedy, "greedy", parameters={"slots": 45}, trials=3)


def test_own_terms_need_no_negotiated_deal():
    def charity(market):
        server = np.full(market.task_count, -1)
        in_time = market.upload_s[:, 0] + market.gigacycles / 9 < market.left_s
        if market.idle_cores[0] > 0 and market.free_ghz[0] >= 9 and in_time.any():
            server[in_time.argmax()] = 0
        return {"server": server, "ghz": 9, "price_usd_per_ghz": 0}

    # Users who care only for money agree to no deal.
    market = skybid.sample("bargaining", parameters={"slots": 30, "user_weight": 0.001})
    tasks = skybid.solve(market, schemes=charity)["schemes"]["charity"]["tasks"]
    assert {(task["server"], task["ghz"], task["price_usd_per_ghz"]) for task in tasks} == {(0, 9, 0)}
    broken = skybid.audit(market, schemes=charity).summary.query("violations > 0").property.tolist()
    assert "individual_rationality" in broken
    assert "feasibility" not in broken


def test_uavs_move_as_told_and_still_arrive():
    def north(market):
        return {"server": np.full(market.task_count, -1), "move_m": [[0, 3]]}

    market = skybid.sample("bargaining", parameters={"uavs": 1, "slots": 300, "area_m": 100})
    path = np.array(skybid.solve(market, schemes=north)["schemes"]["north"]["uavs"][0]["path_m"])
    assert path[1] - path[0] == pytest.approx([0, 3], abs=1e-4)
    assert "north_feasibility" not in skybid.audit(market, schemes=north).counterexamples


def test_a_mission_flies_its_own_plan():
    market = skybid.sample("mission_planning", parameters={"uavs": 1, "areas": 1})
    baseline = skybid.solve(market, schemes="fixed_time")["schemes"]["fixed_time"]
    plan = baseline["plans"][0]

    def own(market):
        return {name: [value] for name, value in plan.items() if name not in ("uav", "slots_bound")}

    metrics = skybid.solve(market, schemes=own)["schemes"]["own"]["metrics"]
    assert metrics["objective"] == pytest.approx(baseline["metrics"]["objective"])


@pytest.mark.parametrize(
    ("scheme", "parameters"),
    [
        (discount, {}),
        (take_turns, {"slots": 3, "uavs": 3}),
        (best_deal, {"slots": 25}),
        (quickest_first, {"uavs": 2, "areas": 2, "devices": 1}),
    ],
)
def test_an_example_is_feasible_and_its_trials_depend_on_no_batch(scheme, parameters):
    keywords = {"schemes": scheme, "parameters": parameters, "trials": 5}
    whole, apart = (skybid.run(scheme.model, batch=size, keep_trials=True, **keywords).trials for size in (5, 1))
    assert_frame_equal(whole, apart, check_exact=True)
    found = skybid.audit(scheme.model, **keywords).summary
    assert found.query("property == 'feasibility'").violations.tolist() == [0]


def test_views_are_read_only_shared_and_safe_to_keep():
    kept = []

    def hoarder(market):
        assert threading.current_thread() is threading.main_thread()
        assert not market.bids.flags.owndata
        with pytest.raises(ValueError, match="read-only"):
            market.bids[0, 0] = 1
        with pytest.raises(ValueError, match="WRITEABLE"):
            market.bids.flags.writeable = True
        kept.append((market, market.bids, market.bids.copy()))
        return []

    skybid.run("double_auction", schemes=hoarder, trials=300, parameters={"ask": [0.25, 0.5]})
    gc.collect()
    skybid.run("double_auction", schemes=first_fit, trials=300)
    assert sorted(market.trial for market, _, _ in kept) == list(range(300))
    for market, bids, copy in kept:
        assert (bids == copy).all()
        assert market.parameters["ask"] == [0.25, 0.5]
        assert (abs(market.asks - 0.375) <= 0.125).all()


class OnlyDlpack:
    def __init__(self, values):
        self.values = np.array(values)

    def __dlpack__(self, **keywords):
        return self.values.__dlpack__(**keywords)

    def __dlpack_device__(self):
        return self.values.__dlpack_device__()


@pytest.mark.parametrize("wrap", [OnlyDlpack, lambda values: array.array("h", values), np.float16, tuple])
def test_a_decision_may_be_any_array(wrap):
    def own(market):
        return wrap([1, 0])

    solution = skybid.solve(skybid.sample("stackelberg", parameters={"uavs": 2}), schemes=own)
    assert solution["schemes"]["own"]["pairs"] == [{"uav": 0, "cluster": 1}, {"uav": 1, "cluster": 0}]
