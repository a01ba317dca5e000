#pragma once

#include "host/models/stackelberg/offers.hpp"
#include "host/models/stackelberg/pairing.hpp"

namespace skybid::stackelberg {

struct Trade {
    int user;
    int uav;
    int place;  ///< The user's, among the needs.
    float bandwidth_mhz;
    float compute_ghz;
    double bandwidth_price;
    double compute_price;
    double utility;

    [[nodiscard]] double payment() const { return bandwidth_price * bandwidth_mhz + compute_price * compute_ghz; }
};

/// What comes of a matching: its trades, and what each UAV is left to mine with.
struct Settlement {
    Pairs matching;
    std::vector<Trade> trades;  ///< By UAV.
    std::vector<double> spare_ghz;
    std::vector<double> income;  ///< Payments less flight.
    double all_spare_ghz = 0;

    void settle(const Priced& priced, const OfferTable& table, const Pairs& chosen);

    [[nodiscard]] double hash_share(int uav) const {
        return all_spare_ghz > 0 ? spare_ghz[uav] / all_spare_ghz : 1.0 / count_of(spare_ghz);
    }

    /// `withheld_ghz` is compute that the UAV has beyond what it reported.
    [[nodiscard]] double uav_utility(const Parameters& parameters, const Priced& priced, int uav,
                                     double withheld_ghz = 0) const;

    [[nodiscard]] double welfare(const Parameters& parameters, const Priced& priced) const;
};

}  // namespace skybid::stackelberg
