#pragma once

#include <optional>

#include "host/models/procurement/metrics.hpp"
#include "host/models/procurement/traced_users.hpp"

namespace skybid::procurement {

class ProcurementBatch final : public Batch {
  public:
    ProcurementBatch(const Setup& setup, const UserSchemes& user_schemes, Stream& stream, Sizes sizes, int capacity);

    void place(const Community& community);

    void start(u64 first_trial, int count) override;
    void finish() override { stream_.wait(); }
    void measure(int index, Row& row) override;
    void audit(int index, Findings& findings) override;
    Node market(int index) override;
    Node outcome(int index, int slot) override;
    std::vector<Plot> pictures(int index, int slot) override;

  private:
    /// Over several slots, `optimal` is a bound on the offers that `ptero` saw.
    [[nodiscard]] bool is_bound(int slot) const {
        return setup_.schemes[slot] == Auctioneer::optimal() && markets_.sizes().slots > 1;
    }
    [[nodiscard]] int flown_scheme(int slot) const {
        return is_bound(slot) ? Auctioneer::ptero() : setup_.schemes[slot];
    }
    void simulate();

    Setup setup_;
    Parameters parameters_;
    Stream& stream_;
    int capacity_;
    Replayer replay_;
    MarketStore markets_;
    std::optional<TracedUsers> trace_;
    std::vector<FleetRule> fleets_;
    std::vector<int> fleet_of_;  ///< For each slot of the setup.
    int bounded_fleet_ = none;
    std::unique_ptr<Simulation> simulation_;
    std::vector<Account> accounts_;
    std::vector<Programme> programmes_;
    int count_ = 1;
    bool simulated_ = false;
};

}  // namespace skybid::procurement
