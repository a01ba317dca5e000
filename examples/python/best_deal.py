"""bargaining, batched: each server in turn takes its best deal, and UAVs drift towards the tasks that wait."""

from typing import Any

import numpy as np

import skybid


@skybid.scheme("bargaining", batched=True)
def best_deal(markets: skybid.Markets) -> dict[str, Any]:
    count, tasks, servers = markets.qoe.shape
    server = np.full((count, tasks), -1)
    each = np.arange(count)
    for own in range(servers if tasks > 0 else 0):
        worth = np.where(server < 0, markets.qoe[:, :, own] + markets.revenue[:, :, own], 0)
        task = worth.argmax(axis=1)
        has_deal = worth[each, task] > 0
        server[each[has_deal], task[has_deal]] = own

    # Padding is zero, so these are sums over the tasks that wait.
    users = np.stack([markets.user_x_m, markets.user_y_m], axis=-1).sum(axis=1, keepdims=True, dtype=float)
    uavs = np.stack([markets.server_x_m, markets.server_y_m], axis=-1)[:, 1:]
    way = users - uavs * markets.task_count[:, None, None]
    rules = markets.parameters
    step_m = 0.5 * rules["uav_max_speed_mps"] * rules["slot_s"] * rules["epoch_slots"]
    move = step_m * way / np.maximum(np.linalg.norm(way, axis=-1, keepdims=True), 1)
    return {"server": server, "move_m": move}


if __name__ == "__main__":
    print(skybid.run("bargaining", schemes=[best_deal, "tjcct", "greedy"]))
