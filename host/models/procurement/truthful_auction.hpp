#pragma once

#include "host/models/procurement/round.hpp"

namespace skybid::procurement {

/// Ours: UAVs take turns by rising price, and each is paid by Myerson's rule. Truthful within a slot.
class TruthfulAuction {
  public:
    void clear(const Round& round, Wins& wins);

  private:
    struct Admissible {
        int lot;
        double ceiling;  ///< The unit price at which it would cost as much as the cloud.
    };

    [[nodiscard]] std::span<const Admissible> offers_of(int uav) const {
        return {admissible_.data() + starts_[uav], admissible_.data() + starts_[uav + 1]};
    }

    void gather(const Round& round);
    void take_turns(const Round& round, int absent, std::vector<int>& won);
    [[nodiscard]] double payment(const Round& round, const Lot& lot);

    std::vector<Admissible> admissible_;  ///< By UAV, then by falling load.
    std::vector<int> starts_;
    std::vector<int> turns_;
    std::vector<u64> taken_;
    std::vector<int> won_;
    std::vector<int> replay_;
};

}  // namespace skybid::procurement
