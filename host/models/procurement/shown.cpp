#include "host/models/procurement/shown.hpp"

namespace skybid::procurement {

Market Shown::show(const Round& round) {
    uavs_.assign(round.uavs.begin(), round.uavs.end());
    std::size_t all_members = 0;
    for (const Lot& lot : round.lots) {
        all_members += count_common(lot.members, lot.members);
    }
    members_.resize(max(members_.size(), all_members));
    int* next = members_.data();
    bids_.clear();
    for (const Lot& lot : round.lots) {
        if (round.is_valid(lot)) {
            const int* first = next;
            for_each_member(lot.members, [&](int task) { *next++ = task; });
            const View& view = lot.offer.view;
            bids_.push_back({lot.uav, {first, next}, view.load_mbit, view.flight_m, lot.energy_j, round.claim(lot)});
        }
    }
    return {round.slot,
            round.slots,
            round.rules->cloud_coins_per_mbit,
            {round.tasks.size_mbit, static_cast<std::size_t>(round.tasks.count)},
            uavs_,
            bids_};
}

}  // namespace skybid::procurement
