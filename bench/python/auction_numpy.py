"""Trials of sbda_ld in NumPy: float32, and vectorised across trials, so that Python loops only over rounds."""

import numpy as np
from numpy.typing import NDArray

from auction_market import (
    ALLOWANCES_S,
    ALTITUDE_M,
    BANDWIDTH_HZ,
    FALLOFF,
    METRICS,
    RADIUS_M,
    SERVERS,
    SIZES_BIT,
    SNR_AT_1M,
    TYPE_PROBABILITY,
    TYPES,
    UAVS,
)

Floats = NDArray[np.float32]
Flags = NDArray[np.bool_]
Table = NDArray[np.float64]

# Enough trials to hide the cost of a call, and few enough to stay in the cache.
BATCH = 512


def place(random: np.random.Generator, trials: int, players: int) -> tuple[Floats, Floats]:
    radius = RADIUS_M * np.sqrt(random.random((trials, players), dtype=np.float32))
    angle = 2 * np.pi * random.random((trials, players), dtype=np.float32)
    return radius * np.cos(angle), radius * np.sin(angle)


def draw_bids(random: np.random.Generator, tasks: Flags) -> Floats:
    """By trial, server and UAV."""
    uav_x, uav_y = place(random, len(tasks), UAVS)
    server_x, server_y = place(random, len(tasks), SERVERS)
    squared = (uav_x[:, None] - server_x[..., None]) ** 2 + (uav_y[:, None] - server_y[..., None]) ** 2
    gain = SNR_AT_1M * np.exp(FALLOFF * np.log(squared + ALTITUDE_M**2))
    seconds_per_bit = np.float32(np.log(2) / BANDWIDTH_HZ) / np.log1p(gain / (gain.sum(2, keepdims=True) - gain + 1))
    bids = np.zeros_like(gain, dtype=np.float32)
    for kind in range(TYPES):
        punctuality = np.exp(np.minimum(ALLOWANCES_S[kind] - SIZES_BIT[kind] * seconds_per_bit, 0))
        bids += (2 / 9 + 7 / 9 * punctuality) * (tasks[:, None, kind] * np.float32(1 / TYPES))
    return bids


def clear_first_round(bids: Floats, asks: Floats, tasks: Flags, apps: Flags, sums: Table) -> None:
    """Each type of each trial is one problem, and those that have ended are dropped."""
    order = np.argsort(asks, axis=1)
    admitted = order[:, : SERVERS // 2]
    every = np.arange(len(bids))
    breakevens = asks[every, order[:, SERVERS // 2]]
    offered = bids[every[:, None], admitted]
    offered *= offered > breakevens[:, None, None]
    open_apps = np.take_along_axis(apps, admitted[:, None], axis=2)
    live = (offered[:, None] * (open_apps[..., None] & tasks[:, :, None])).reshape(-1, SERVERS // 2, UAVS)
    trial, kind = np.divmod(np.arange(len(live)), TYPES)
    while len(live) > 0:
        own = np.arange(len(live))
        highest = live.reshape(len(live), -1).argmax(axis=1)
        going_on = live.reshape(len(live), -1)[own, highest] > 0
        live, trial, kind, buyer = live[going_on], trial[going_on], kind[going_on], highest[going_on] % UAVS
        own = own[: len(live)]
        own_bids = live[own, :, buyer]
        live[own, :, buyer] = 0
        rivals = np.take_along_axis(live, live.argmax(axis=2)[..., None], axis=2)[..., 0]
        prices = np.maximum(rivals, breakevens[trial, None])
        lot = (own_bids - prices).argmax(axis=1)
        live[own, lot] = 0
        seller, price, receipt = admitted[trial, lot], prices[own, lot], breakevens[trial]
        tasks[trial, kind, buyer] = apps[trial, kind, seller] = False
        parts = (None, own_bids[own, lot] - price, receipt - asks[trial, seller], price - receipt)
        for column, part in enumerate(parts):
            sums[:, column] += np.bincount(trial, part, len(sums))


def clear_second_round(bids: Floats, asks: Floats, tasks: Flags, apps: Flags, sums: Table) -> None:
    for seller in range(SERVERS):
        open_bids = bids[:, None, seller] * tasks
        buyer = open_bids.argmax(axis=2)
        gain = np.take_along_axis(open_bids, buyer[..., None], axis=2)[..., 0] - asks[:, seller, None]
        sold = apps[:, :, seller] & (gain > 0)
        trial, kind = np.nonzero(sold)
        tasks[trial, kind, buyer[sold]] = False
        sums[:, 0] += sold.sum(axis=1)
        sums[:, 1:3] += (gain * sold).sum(axis=1, keepdims=True) / 2


def run(trials: int, seed: int) -> Table:
    """A row of METRICS for each trial."""
    random = np.random.default_rng(seed)
    table = np.zeros((trials, len(METRICS)))
    for first in range(0, trials, BATCH):
        sums = table[first : first + BATCH]
        tasks = random.random((len(sums), TYPES, UAVS), dtype=np.float32) < TYPE_PROBABILITY
        apps = random.random((len(sums), TYPES, SERVERS), dtype=np.float32) < TYPE_PROBABILITY
        asks = random.random((len(sums), SERVERS), dtype=np.float32)
        bids = draw_bids(random, tasks)
        demand = tasks.sum(axis=(1, 2))
        clear_first_round(bids, asks, tasks, apps, sums)
        clear_second_round(bids, asks, tasks, apps, sums)
        sums[:, 4] = sums[:, 0] / demand
    return table
