"""mission_planning: the quickest of the paper's plans is flown first, then the quickest of the rest, and so on."""

from typing import Any

import numpy as np

import skybid


@skybid.scheme("mission_planning")
def quickest_first(market: skybid.Market) -> Any:
    seconds = np.where(market.has_plan, market.completion_s, np.inf)
    area = np.full(len(seconds), -1)
    while np.isfinite(seconds).any():
        uav, best = np.unravel_index(seconds.argmin(), seconds.shape)
        area[uav] = best
        seconds[uav, :] = seconds[:, best] = np.inf
    return area


if __name__ == "__main__":
    print(skybid.run("mission_planning", schemes=[quickest_first, "joint", "optimal"]))
