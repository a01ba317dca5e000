"""procurement: the greatest saving against the cloud wins, less a handicap for each earlier win of the same UAV."""

import numpy as np

import skybid

HANDICAP_COINS = 5


@skybid.scheme("procurement")
def take_turns(market: skybid.Market) -> list[tuple[int, float]]:
    wins = market.state.setdefault("wins", np.zeros(len(market.unit_price)))
    waiting_mbit = market.task_sizes_mbit.copy()
    is_open = np.ones(market.bid_count, dtype=bool)
    awards = []
    while is_open.any():
        cloud_coins = market.cloud_coins_per_mbit * (market.bid_tasks @ waiting_mbit)
        saving = np.where(is_open, cloud_coins - market.claim - HANDICAP_COINS * wins[market.bid_uav], 0)
        bid = int(saving.argmax())
        if saving[bid] <= 0:
            break
        awards.append((bid, market.claim[bid]))
        wins[market.bid_uav[bid]] += 1
        waiting_mbit[market.bid_tasks[bid]] = 0
        is_open &= market.bid_uav != market.bid_uav[bid]
    return awards


if __name__ == "__main__":
    print(skybid.run("procurement", schemes=[take_turns, "ptero", "greedy"], trials=200))
