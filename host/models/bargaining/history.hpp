#pragma once

#include "host/models/bargaining/schemes.hpp"

namespace skybid::bargaining {

/// What happened in one trial, for `solve` to print and draw.
struct History final : Watcher {
    struct Start {
        Choice choice;
        int slot;
    };

    std::vector<Start> starts;
    std::vector<Path> flights;

    void starting(const Trial& /*trial*/, const Choice& choice, int slot) override { starts.push_back({choice, slot}); }

    void flying(const Trial& trial, int server, int epoch) override {
        const ServerState& state = trial.servers[server];
        if (epoch == 0) {
            SKYBID_EXPECT(server == count_of(flights) + 1);
            flights.push_back({state.position});
        }
        flights[server - 1].push_back(state.position + state.step);
    }
};

}  // namespace skybid::bargaining
