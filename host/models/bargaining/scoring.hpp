#pragma once

#include "host/engine/per_thread.hpp"
#include "host/engine/sheet.hpp"
#include "host/models/bargaining/host_runner.hpp"

namespace skybid::bargaining {

/// The built-in schemes match inside the kernel that negotiates, all in one launch. The host runs users' schemes and,
/// if the sheet is there, `optimal` and the metrics.
class Scoring {
  public:
    Scoring(const Context& context, const Store& store, Sheet& sheet);

    void start(int count);
    void finish(int count);
    [[nodiscard]] static bool leaves_some() { return false; }

  private:
    struct Slots {
        std::vector<int> in_kernel;
        std::vector<int> on_host;
    };

    [[nodiscard]] Slots divide_slots() const;

    const Context& context_;
    const Store& store_;
    Sheet& sheet_;
    Slots slots_;
    Runner runner_;
    PerThread<HostRunner> host_runners_;
};

}  // namespace skybid::bargaining
