"""Written against protocol 1 of release 0.2.0. It stands for users' programs, so it is never edited.

In procurement, it hires the first bid of another UAV than the last winner.
"""

import json
import sys

sys.stdin.readline()
print(json.dumps({"protocol": 1, "version": "1", "label": "In turn", "first_index": 1, "random": 1}), flush=True)
for line in sys.stdin:
    decisions = []
    for market in json.loads(line)["markets"]:
        last = market.get("state", {"uav": 0})["uav"]
        bids = [bid for bid, uav in enumerate(market["bid_uav"]) if uav != last][:1]
        awards = [[bid + 1, market["claim"][bid] * (1 + market["random"][0])] for bid in bids]
        decisions.append({"decision": awards, "state": {"uav": market["bid_uav"][bids[0]] if bids else last}})
    print(json.dumps({"decisions": decisions}), flush=True)
