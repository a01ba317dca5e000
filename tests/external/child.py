"""A child that makes no trades, and misbehaves as its first argument says until it is MENDED.

It lists its processes in `pids`.
"""

import json
import os
import subprocess
import sys
import time

fault = "none" if "MENDED" in os.environ else sys.argv[1]
helper = subprocess.Popen(["sleep", "1000"], stderr=subprocess.DEVNULL)
with open("pids", "a") as pids:
    print(os.getpid(), helper.pid, file=pids)

if fault == "banner":
    print("Welcome to Solver 9", flush=True)
sys.stdin.readline()
print(json.dumps({"protocol": 1} | ({} if fault == "unversioned" else {"version": 1})), flush=True)
for line in sys.stdin:
    markets = json.loads(line)["markets"]
    decisions = [[] for _ in markets]
    if markets[0]["trial"] >= 256:
        if fault == "exit":
            print("half a li", end="")
            sys.exit(3)
        elif fault == "few":
            decisions.pop()
        elif fault == "ragged":
            decisions[1] = [[0, 0, 0, 1, 1], [0]]
        elif fault == "hang":
            time.sleep(1000)
        while fault == "endless":
            print("[0," * 100_000, end="")
    print(json.dumps({"decisions": decisions}), flush=True)
