"""Trials of sbda_ld in Numba: plain loops in float32, with fast maths and no allocation within a trial."""

import numpy as np
from numba import njit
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
Indices = NDArray[np.intp]
Table = NDArray[np.float64]

f32 = np.float32


@njit(fastmath=True, error_model="numpy")
def draw_side(random: np.random.Generator, positions: Floats, types: Flags) -> None:
    for player in range(positions.shape[1]):
        radius = f32(RADIUS_M * np.sqrt(random.random()))
        angle = f32(2 * np.pi * random.random())
        positions[0, player] = radius * np.cos(angle)
        positions[1, player] = radius * np.sin(angle)
        for kind in range(TYPES):
            types[kind, player] = random.random() < TYPE_PROBABILITY


@njit(fastmath=True, error_model="numpy")
def find_bids(uavs: Floats, servers: Floats, tasks: Flags, bids: Floats, slowness: Floats) -> None:
    """By server and UAV."""
    for e in range(SERVERS):
        total = f32(1)
        for v in range(UAVS):
            squared = (uavs[0, v] - servers[0, e]) ** 2 + (uavs[1, v] - servers[1, e]) ** 2 + f32(ALTITUDE_M**2)
            slowness[e, v] = f32(SNR_AT_1M) * squared ** f32(FALLOFF)
            total += slowness[e, v]
        for v in range(UAVS):
            slowness[e, v] = f32(np.log(2) / BANDWIDTH_HZ) / np.log(total / (total - slowness[e, v]))
            bids[e, v] = 0
    for kind in range(TYPES):
        for v in range(UAVS):
            if tasks[kind, v]:
                for e in range(SERVERS):
                    punctuality = np.exp(min(ALLOWANCES_S[kind] - SIZES_BIT[kind] * slowness[e, v], f32(0)))
                    bids[e, v] += f32(2 / 9 / TYPES) + f32(7 / 9 / TYPES) * punctuality


@njit(fastmath=True, error_model="numpy")
def list_true(flags: Flags, among: Indices, listed: Indices) -> int:
    count = 0
    for index in among:
        listed[count] = index
        count += flags[index]
    return count


@njit(fastmath=True, error_model="numpy")
def clear_first_round(
    bids: Floats, asks: Floats, order: Indices, tasks: Flags, apps: Flags, lists: Indices, sums: Table
) -> None:
    """For one type. `lists` holds the UAVs' numbers, and room for two lists."""
    breakeven = asks[order[SERVERS // 2]]
    buyers, sellers = lists[1], lists[2]
    buyer_count = list_true(tasks, lists[0], buyers)
    for seller_count in range(list_true(apps, order[: SERVERS // 2], sellers), 0, -1):
        top, leader = breakeven, -1
        for s in range(seller_count):
            for b in range(buyer_count):
                if bids[sellers[s], buyers[b]] > top:
                    top, leader = bids[sellers[s], buyers[b]], b
        if leader < 0:
            return
        buyer = buyers[leader]
        buyer_count -= 1
        buyers[leader] = buyers[buyer_count]
        gain, lot = f32(-1), 0
        for s in range(seller_count):
            price = breakeven
            for b in range(buyer_count):
                price = max(price, bids[sellers[s], buyers[b]])
            if bids[sellers[s], buyer] - price > gain:
                gain, lot = bids[sellers[s], buyer] - price, s
        seller = sellers[lot]
        sellers[lot] = sellers[seller_count - 1]
        tasks[buyer] = apps[seller] = False
        sums[0] += 1
        sums[1] += gain
        sums[2] += breakeven - asks[seller]
        sums[3] += bids[seller, buyer] - gain - breakeven


@njit(fastmath=True, error_model="numpy")
def clear_second_round(bids: Floats, asks: Floats, tasks: Flags, apps: Flags, lists: Indices, sums: Table) -> None:
    buyers = lists[1]
    buyer_count = list_true(tasks, lists[0], buyers)
    for seller in range(SERVERS):
        top, leader = asks[seller], -1
        for b in range(buyer_count if apps[seller] else 0):
            if bids[seller, buyers[b]] > top:
                top, leader = bids[seller, buyers[b]], b
        if leader >= 0:
            buyer_count -= 1
            buyers[leader] = buyers[buyer_count]
            sums[0] += 1
            sums[1] += (top - asks[seller]) / 2
            sums[2] += (top - asks[seller]) / 2


@njit(fastmath=True, error_model="numpy")
def fill(table: Table, random: np.random.Generator) -> None:
    uavs, servers = np.empty((2, UAVS), f32), np.empty((2, SERVERS), f32)
    tasks, apps = np.empty((TYPES, UAVS), np.bool_), np.empty((TYPES, SERVERS), np.bool_)
    bids, slowness = np.empty((SERVERS, UAVS), f32), np.empty((SERVERS, UAVS), f32)
    asks, order = np.empty(SERVERS, f32), np.empty(SERVERS, np.intp)
    lists = np.empty((3, UAVS), np.intp)
    lists[0] = np.arange(UAVS)
    for sums in table:
        draw_side(random, uavs, tasks)
        draw_side(random, servers, apps)
        for e in range(SERVERS):
            asks[e] = random.random()
        for e in range(SERVERS):
            rank = 0
            for other in range(SERVERS):
                rank += (asks[other] < asks[e]) | ((asks[other] == asks[e]) & (other < e))
            order[rank] = e
        find_bids(uavs, servers, tasks, bids, slowness)
        demand = tasks.sum()
        for kind in range(TYPES):
            clear_first_round(bids, asks, order, tasks[kind], apps[kind], lists, sums)
            clear_second_round(bids, asks, tasks[kind], apps[kind], lists, sums)
        sums[4] = sums[0] / demand


def run(trials: int, seed: int) -> Table:
    """A row of METRICS for each trial."""
    table = np.zeros((trials, len(METRICS)))
    fill(table, np.random.default_rng(seed))
    return table
