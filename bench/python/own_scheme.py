"""A scheme in Python beside the built-in `sbda_ld`: whole calls of `skybid.run`, on one thread."""

import sys
import time
from pathlib import Path
from typing import Any

import skybid

sys.path.insert(0, str(Path(__file__).parents[2] / "examples/python"))
from first_fit import first_fit

TRIALS = 200_000


@skybid.scheme("double_auction", batched=True)
def idle_batched(markets: skybid.Markets) -> dict[str, Any]:
    return {"seller": markets.tasks * 0 - 1, "payment": 0, "receipt": 0}


@skybid.scheme("double_auction")
def idle_single(_market: skybid.Market) -> list[Any]:
    return []


def microseconds(scheme: skybid.Scheme | str) -> float:
    start = time.perf_counter()
    skybid.run("double_auction", schemes=[scheme], trials=TRIALS, backend="cpu", threads=1, quiet=True)
    return (time.perf_counter() - start) / TRIALS * 1e6


def compare(repetitions: int) -> None:
    schemes: dict[str, skybid.Scheme | str] = {
        "sbda_ld, built in": "sbda_ld",
        "first fit in NumPy, batched": first_fit,
        "no trades, batched": idle_batched,
        "no trades, one market a call": idle_single,
    }
    rounds = [[microseconds(scheme) for scheme in schemes.values()] for _ in range(repetitions)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    print("double_auction from Python    µs a trial  of sbda_ld")
    for name, own in zip(schemes, best, strict=True):
        print(f"{name:28}  {own:10.2f}  {own / best[0]:10.2f}", flush=True)
