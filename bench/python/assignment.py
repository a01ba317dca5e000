"""The exact assignment in skybid and in SciPy, on the same tables."""

import math
import subprocess
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

Tables = NDArray[np.float64]


def time_scipy(weights: Tables) -> tuple[float, float]:
    """The seconds for one table, and the total weight of all matchings."""
    costs = list(-weights)  # With `maximize`, SciPy would copy each table.
    start = time.perf_counter()
    matchings = [linear_sum_assignment(table) for table in costs]
    seconds = (time.perf_counter() - start) / len(costs)
    return seconds, sum(float(table[matching].sum()) for table, matching in zip(weights, matchings, strict=True))


def time_skybid(solver: Path, weights: Tables) -> tuple[float, float]:
    done = subprocess.run([solver, str(weights.shape[1])], input=weights.tobytes(), capture_output=True, check=True)
    seconds, total = map(float, done.stdout.split())
    return seconds, total


def compare(solver: Path, repetitions: int) -> None:
    random = np.random.default_rng(1)
    print("assignment        skybid us   SciPy us  of which the call  speed-up, without the call")
    for size in (10, 100, 1000):
        shape = (max(3, 400_000 // size**2), size, size)
        for kind, weights in {
            "random": 1 - random.random(shape),
            "100 values": random.integers(1, 101, shape).astype(np.float64),
            "10 values": random.integers(1, 11, shape).astype(np.float64),
            "all equal": np.ones(shape),
        }.items():
            ours = theirs = call = math.inf
            for _ in range(repetitions):
                (our_s, our_total), (their_s, their_total) = time_skybid(solver, weights), time_scipy(weights)
                if not math.isclose(our_total, their_total, rel_tol=1e-12):
                    raise SystemExit(f"at {size} a side, {kind}, skybid finds {our_total} and SciPy {their_total}")
                ours, theirs = min(ours, our_s), min(theirs, their_s)
                call = min(call, time_scipy(np.ones((4000, 1, 1)))[0])
            print(
                f"{size:4} {kind:11} {1e6 * ours:10.1f} {1e6 * theirs:10.1f} {1e6 * call:18.1f}"
                f" {(theirs - call) / ours:27.2f}"
            )
