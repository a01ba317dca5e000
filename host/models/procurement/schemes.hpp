#pragma once

#include "host/engine/skeleton.hpp"
#include "host/models/procurement/account.hpp"
#include "host/models/procurement/store.hpp"

namespace skybid::procurement {

class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store);

    void start(int count);
    void open(int index) { index_ = index; }

    [[nodiscard]] Community community() const { return store_.community(index_); }

    /// Over several slots, `optimal` is a bound on the offers that `ptero` saw, and has no outcome.
    [[nodiscard]] bool is_bound(int slot) const {
        return context.scheme(slot).rule.is_optimum && store_.for_kernels().slots > 1;
    }

    // The first call simulates the whole batch. An audit makes none, since it replays each market its own way.
    [[nodiscard]] const Account& account(int slot);
    [[nodiscard]] double bound();

    const Context& context;

  private:
    void simulate();

    const Store& store_;
    std::vector<FleetRule> fleets_;
    std::vector<int> fleet_of_;  ///< For each scheme's slot.
    int bounded_fleet_ = none;
    std::unique_ptr<Simulation> simulation_;
    std::vector<Account> accounts_;
    std::vector<Programme> programmes_;
    int count_ = 0;
    int index_ = 0;
    bool simulated_ = false;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing>;

}  // namespace skybid::procurement
