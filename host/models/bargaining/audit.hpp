#pragma once

#include "host/models/bargaining/schemes.hpp"
#include "kernels/core/host_scratch.hpp"

namespace skybid::bargaining {

enum class Property {
    feasibility,
    individual_rationality,
    stability,
    weak_pareto,
    slot_optimality,
    price_convergence,
    move_optimality
};

/// Watches one scheme's trial. It keeps its own books of who runs where, apart from the simulation's.
class Auditor final : public Watcher {
  public:
    Auditor(const Rules& rules, Rule rule, Findings& findings, int slot);

    void matched(const Trial& trial, int slot) override;
    void starting(const Trial& trial, const Choice& choice, int slot) override;
    void flying(const Trial& trial, int server, int epoch) override;

  private:
    struct Running {
        int server;
        int user;
        double ghz;
        double until_s;
    };

    Finding& test(Property property) { return findings_.test(slot_, property); }
    void check_convergence(const Trial& trial, int slot);
    void check_step(const Trial& trial, int server, int epoch);

    const Rules& rules_;
    Rule rule_;
    Findings& findings_;
    int slot_;
    HostScratch search_memory_;
    std::vector<Running> running_;
};

}  // namespace skybid::bargaining
