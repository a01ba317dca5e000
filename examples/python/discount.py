"""stackelberg: the pairs of greatest welfare are matched first, and every price is cut by a fifth."""

from typing import Any

import numpy as np

import skybid


@skybid.scheme("stackelberg")
def discount(market: skybid.Market) -> dict[str, Any]:
    welfare = market.users_utility + market.uav_gain
    cluster = np.full(len(welfare), -1)
    for _ in range(min(welfare.shape)):
        uav, best = np.unravel_index(welfare.argmax(), welfare.shape)
        cluster[uav] = best
        welfare[uav, :] = welfare[:, best] = -np.inf
    return {
        "cluster": cluster,
        "bandwidth_price": 0.8 * market.bandwidth_price,
        "compute_price": 0.8 * market.compute_price,
    }


if __name__ == "__main__":
    print(skybid.run("stackelberg", schemes=[discount, "dara", "optimal"], trials=2000))
