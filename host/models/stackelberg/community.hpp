#pragma once

#include "host/engine/fields.hpp"
#include "host/models/stackelberg/model.hpp"

namespace skybid::stackelberg {

struct Sizes {
    int uavs;
    int users;
    int cluster_capacity;

    [[nodiscard]] int pairs() const { return uavs * cluster_capacity; }
};

/// A view of one market, as drawn or given.
struct Community {
    Sizes sizes;
    std::span<Uav> uavs{};
    std::span<User> users{};
    std::span<int> labels{};  ///< Each user's cluster. They may have gaps.
    u32* genetic_seed = nullptr;
    u32* consensus_seed = nullptr;

    template <class Visit>
    void arrays(Visit visit) {
        visit(uavs, sizes.uavs);
        visit(users, sizes.users);
        visit(labels, sizes.users);
        visit(genetic_seed, 1);
        visit(consensus_seed, 1);
    }
};

[[nodiscard]] Sizes drawn_sizes(const Context& context);
[[nodiscard]] Sizes given_sizes(const Context& context, const Node& market);
void declare_fields(Fields& fields, Community community);

}  // namespace skybid::stackelberg
