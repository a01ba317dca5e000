#pragma once

#include "kernels/physics/geometry.hpp"

namespace skybid::stackelberg {

struct Uav {
    Vec2 position;
    float bandwidth_mhz;
    float compute_ghz;
    float random_pick;
};

struct User {
    Vec2 position;
    float task_mbit;
    float cycles_per_bit;
    float upload_deadline_s;
    float compute_deadline_s;
    float upload_value_coins;
    float compute_value_coins;
};

/// A user's place in its cluster. Members are listed by cluster, then by index.
struct Member {
    int user;
    int cluster;
    float squared_distance_m2;  ///< From the cluster's centre.
};

/// What a UAV's pricing needs to know of it.
struct Seller {
    float bandwidth_mhz;
    float compute_ghz;
    float rivals_ghz;  ///< All other UAVs' compute.
};

/// A user's demand for one resource, eqs. (50) and (52).
struct Appetite {
    float least;  ///< What meets the deadline.
    float worth;  ///< Its value over ln 2.
    float limit_price;
    int limit_code;  ///< It buys at codes below this. Deciding by integers keeps search and settlement in step.
};

struct Need {
    Appetite bandwidth;
    Appetite compute;
};

/// The price of one step of each code, for one cluster.
struct PriceSteps {
    float bandwidth;
    float compute;
};

/// A batch of clustered communities. A *pair* is numbered (community * uavs + uav) * cluster_capacity + cluster.
struct Clusters {
    int uavs;
    int users;
    int cluster_capacity;
    int* starts;  ///< Of each cluster among the members, and the end. Unused clusters are empty.
    Seller* sellers;
    Need* needs;  ///< By cluster, then by falling limit code for bandwidth.
    PriceSteps* steps;

    [[nodiscard]] SKYBID_HD const int* starts_of(int community) const {
        return row(starts, community, cluster_capacity + 1);
    }
};

}  // namespace skybid::stackelberg
