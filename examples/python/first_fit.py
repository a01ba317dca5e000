"""double_auction, batched: UAVs come in turn, and each takes the first idle app whose ask its bid covers."""

from typing import Any

import numpy as np

import skybid


@skybid.scheme("double_auction", batched=True)
def first_fit(markets: skybid.Markets) -> dict[str, Any]:
    count, uavs, servers = markets.bids.shape
    # Markets go last, so that each NumPy loop runs along the long axis.
    covers = np.ascontiguousarray((markets.bids > markets.asks[:, None, :]).transpose(1, 2, 0))
    tasks = np.ascontiguousarray(markets.tasks.transpose(1, 2, 0))
    idle = markets.idle_apps.transpose(1, 2, 0).copy()
    # The first server has the greatest rank, and 0 stands for none.
    ranks = np.arange(servers, 0, -1, dtype=np.min_scalar_type(servers))[:, None, None]
    taken = np.empty(tasks.shape, dtype=ranks.dtype)
    for uav in range(uavs):
        fits = idle & covers[uav][:, None, :]
        taken[uav] = (fits * ranks).max(axis=0) * tasks[uav]
        idle &= ranks != taken[uav]

    rank = taken.transpose(2, 0, 1).astype(np.int32, order="C")
    seller = np.where(rank > 0, servers - rank, -1)
    price = markets.asks.ravel().take(seller + servers * np.arange(count, dtype=np.int32)[:, None, None])
    return {"seller": seller, "payment": price, "receipt": price}


if __name__ == "__main__":
    print(skybid.run("double_auction", schemes=[first_fit, "sbda_ld", "optimal"], sweep={"uavs": [5, 20, 50]}))
