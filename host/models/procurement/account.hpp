#pragma once

#include "host/models/procurement/simulation.hpp"

namespace skybid::procurement {

/// What one fleet comes to over its slots.
class Account {
  public:
    void reset();
    void add(const Cleared& cleared);

    /// Undefined if the optimum was not proven.
    [[nodiscard]] double social_cost() const { return proven_ ? sums_.winners_cost + sums_.cloud_cost : undefined; }

    void report_metrics(bool pays, Row row, int slot) const;
    void report_series(Row row, int slot) const;

  private:
    struct Sums {
        double winners_cost = 0;
        double cloud_cost = 0;
        double payments = 0;
        double tasks = 0;
        double served = 0;
        double wins = 0;
        double uav_slots = 0;
        double flight_m = 0;
        double offered = 0;  ///< UAVs' slots with an offer,
        double offers = 0;
        double risk = 0;
    };

    struct Step {
        double social_cost;
        double served_share;
        double drained_share;
    };

    Sums sums_;
    bool proven_ = true;
    std::vector<Step> steps_;
    std::vector<u64> served_;
    std::vector<int> offer_counts_;
};

}  // namespace skybid::procurement
