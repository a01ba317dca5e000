"""The protocol, with nothing but the standard library.

skybid run double_auction --external posted='python3 posted_price.py'
"""

import json
import sys
from typing import Any

PRICE = 0.45


def posted(market: dict[str, Any], task_types: int) -> list[list[float]]:
    """Every trade is at one fixed price. UAVs come in turn, and each takes the server that it values most."""
    trades: list[list[float]] = []
    for task_type in range(task_types):
        asks, idle_apps = market["asks"], market["idle_apps"]
        on_offer = [server for server, ask in enumerate(asks) if ask <= PRICE and idle_apps[server][task_type]]
        for uav, bids in enumerate(market["bids"]):
            server = max(on_offer, key=bids.__getitem__, default=None)
            if market["tasks"][uav][task_type] and server is not None and bids[server] > PRICE:
                on_offer.remove(server)
                trades.append([uav, server, task_type, PRICE, PRICE])
    return trades


def main() -> None:
    parameters = json.loads(sys.stdin.readline())["parameters"]
    print(json.dumps({"protocol": 1, "version": "1"}), flush=True)
    for line in sys.stdin:
        decisions = [posted(market, parameters["task_types"]) for market in json.loads(line)["markets"]]
        print(json.dumps({"decisions": decisions}), flush=True)


if __name__ == "__main__":
    main()
