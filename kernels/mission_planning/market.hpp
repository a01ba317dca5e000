#pragma once

#include <span>

#include "kernels/core/portable.hpp"
#include "skybid/mission_planning.hpp"

namespace skybid::mission_planning {

inline constexpr int max_devices = 128;

struct Sizes {
    int uavs;
    int areas;
    int most_devices;

    [[nodiscard]] SKYBID_HD int pairs() const { return uavs * areas; }
};

/// What the planner may vary.
enum class Variant { joint, fixed_time, full_offload };
inline constexpr int variant_count = 3;

/// A plan's metrics, in their declared order.
struct Appraisal {
    double completion_s;
    double completion_bound_s;
    double device_energy_j;
    double area_cost;
    double uav_profit_coins;
    double offloaded_mbit;
    double local_mbit;
    double flight_m;
    double uav_energy_kj;
    double objective;
};

/// What planning found for one pair. The plans themselves are not kept: there are many, and each can be made again.
struct Prospect {
    enum class Status : u64 { open, no_plan, planned };

    Status status = Status::open;
    Appraisal appraisal{};

    [[nodiscard]] SKYBID_HD bool has_plan() const { return status == Status::planned; }
};

/// A view of one market, as drawn or given, with what the planner makes of it.
struct Community {
    Sizes sizes;
    Uav* uavs = nullptr;
    int* device_counts = nullptr;
    Device* devices = nullptr;  ///< Each area has room for the most.
    Prospect* prospects = nullptr;

    template <class Visit>
    void arrays(Visit visit) {
        visit(uavs, sizes.uavs);
        visit(device_counts, sizes.areas);
        visit(devices, sizes.areas * sizes.most_devices);
        visit(prospects, variant_count * sizes.pairs());
    }

    /// A batch is its first community, with the others following in every array.
    [[nodiscard]] SKYBID_HD Community operator[](int index) const {
        return {sizes, row(uavs, index, sizes.uavs), row(device_counts, index, sizes.areas),
                row(devices, index, i64{sizes.areas} * sizes.most_devices),
                row(prospects, index, i64{variant_count} * sizes.pairs())};
    }

    [[nodiscard]] SKYBID_HD std::span<Device> area(int index) const {
        return {row(devices, index, sizes.most_devices), static_cast<std::size_t>(device_counts[index])};
    }

    /// At [uav * areas + area].
    [[nodiscard]] SKYBID_HD Prospect* prospects_of(Variant variant) const {
        return row(prospects, static_cast<int>(variant), sizes.pairs());
    }
};

}  // namespace skybid::mission_planning
