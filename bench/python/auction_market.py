"""The default market of double_auction, as docs/methods/double_auction.md defines it."""

import math

import numpy as np

UAVS = 20
SERVERS = 20
TYPES = 4
TYPE_PROBABILITY = 0.5
RADIUS_M = 200.0
ALTITUDE_M = 50.0
BANDWIDTH_HZ = 20e6
SIZES_BIT = np.array([300e3, 300e3, 400e3, 500e3], dtype=np.float32)
# Each type's latency threshold, less the time of computing.
ALLOWANCES_S = np.array([1.9e-3, 3.9e-3, 3.9e-3, 4.9e-3], dtype=np.float32)

# Eq. (1) at 5 W, 2 GHz and 1 nW of noise: the power over noise is SNR_AT_1M * (distance squared) ** FALLOFF.
SNR_AT_1M = 5 * 10 ** (-(30.9 + 20 * math.log10(2)) / 10) / 1e-9
FALLOFF = -(22.25 - 0.5 * math.log10(ALTITUDE_M)) / 20

# The columns that a peer returns, by skybid's names.
METRICS = ("trades", "buyer_utility", "seller_utility", "auctioneer_surplus", "task_completion_rate")
