"""A lottery at a posted price is truthful, whichever generator draws the lot."""

import random

import pytest

import skybid

SMALL = {"uavs": 3, "servers": 3}


def lottery(market, draw):
    uav, server = int(draw() * len(market.bids)), int(draw() * len(market.asks))
    if not market.asks[server] <= 0.45 <= market.bids[uav, server]:
        return []
    return [(uav, server, k, 0.45, 0.45) for k in range(4) if market.tasks[uav, k] and market.idle_apps[server, k]]


def with_own_chance(seed, share=1.0):
    chance = random.Random(seed)

    def own(market):
        return lottery(market, chance.random if chance.random() < share else market.rng.random)

    return own


def is_convicted(study):
    try:
        summary = study().summary
    except ValueError as refusal:
        assert "decides one market in two ways" in str(refusal) and "market.rng" in str(refusal)
        return False
    return summary.verdict[0] == "fails" if "verdict" in summary else summary.violations.any()


def test_given_chance_breaks_nothing():
    found = skybid.audit("double_auction", schemes=[with_own_chance(0, share=0)], parameters=SMALL, trials=40)
    assert not found.summary.violations.any()


def test_own_chance_is_refused():
    with pytest.raises(ValueError, match=r"own decides one market in two ways.*market\.rng"):
        skybid.audit("double_auction", schemes=[with_own_chance(0)], parameters=SMALL, trials=40)


@pytest.mark.parametrize("share", [1, 0.1, 0.01])
def test_no_study_convicts_it_however_rare_the_chance(share):
    claims = {"model": "double_auction", "claim": [{"text": "Truthful", "property": "truthfulness"}]}
    for seed in range(8):
        keys = {"schemes": [with_own_chance(seed, share)], "parameters": SMALL, "threads": 1}
        market = skybid.sample("double_auction", trial=seed, parameters=SMALL)
        assert not is_convicted(lambda keys=keys: skybid.audit("double_auction", trials=40, **keys))
        assert not is_convicted(lambda keys=keys: skybid.claims(claims, trials=40, **keys))
        assert not is_convicted(lambda keys=keys, market=market: skybid.audit(market, schemes=keys["schemes"]))


def test_a_scheme_with_slots_is_refused_too():
    chance = random.Random(0)

    def own(market):
        bid = chance.randrange(market.bid_count)
        return [(bid, market.claim[bid])]

    with pytest.raises(ValueError, match="decides one market in two ways"):
        skybid.audit("procurement", schemes=[own], parameters={"slots": 2}, trials=1)
