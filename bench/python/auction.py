"""A trial of sbda_ld in skybid, NumPy and Numba."""

import csv
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import auction_numba
import auction_numpy
from auction_market import METRICS
from commands import run_skybid

OUR_TRIALS = 400_000
PEER_TRIALS = 50_000
MOST_STANDARD_ERRORS = 4


def standard_errors_apart(table: NDArray[np.float64], summary_csv: str) -> float:
    """The greatest gap between a peer's mean and ours."""
    means = {row["metric"]: float(row["mean"]) for row in csv.DictReader(summary_csv.splitlines())}
    errors = table.std(axis=0, ddof=1) * np.sqrt(1 / len(table) + 1 / OUR_TRIALS)
    return float(np.max(np.abs(table.mean(axis=0) - [means[name] for name in METRICS]) / errors))


def compare(program: Path, repetitions: int) -> None:
    peers = {"numpy": auction_numpy.run, "numba": auction_numba.run}
    auction_numba.run(1, 0)  # Compiling is not counted against it.
    seconds = dict.fromkeys(["skybid", *peers], np.inf)
    gaps = {}
    for _ in range(repetitions):
        ours = run_skybid(program, "double_auction", "--schemes=sbda_ld", "--threads=1", f"--trials={OUR_TRIALS}")
        seconds["skybid"] = min(seconds["skybid"], ours.processor_s / OUR_TRIALS)
        for name, run in peers.items():
            start = time.process_time()
            table = run(PEER_TRIALS, 1)
            seconds[name] = min(seconds[name], (time.process_time() - start) / PEER_TRIALS)
            gaps[name] = standard_errors_apart(table, ours.summary_csv)
    print("sbda_ld  microseconds  skybid's speed-up  means apart, in standard errors")
    print(f"skybid   {1e6 * seconds['skybid']:12.2f}")
    for name, gap in gaps.items():
        print(f"{name:7}  {1e6 * seconds[name]:12.2f}  {seconds[name] / seconds['skybid']:17.1f}  {gap:31.1f}")
        if not gap <= MOST_STANDARD_ERRORS:
            raise SystemExit(f"the means of {name} and skybid disagree, so they do not run the same trial")
