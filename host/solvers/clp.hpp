#pragma once

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>

#include "kernels/core/stop_flag.hpp"

/// Makes COIN-OR's simplex solver heed our stop flag.
namespace skybid {

class StopHandler final : public ClpEventHandler {
  public:
    explicit StopHandler(const StopFlag* stop) : stop_(stop) {}

    int event(Event which) override { return which == endOfIteration && stop_ != nullptr && stop_->raised() ? 0 : -1; }
    [[nodiscard]] ClpEventHandler* clone() const override { return new StopHandler(*this); }

  private:
    const StopFlag* stop_;
};

/// Clp would otherwise take over SIGINT.
inline ClpSolve without_signal_handler() {
    ClpSolve options;
    options.setSpecialOption(2, 1);
    options.setSolveType(ClpSolve::useDual);
    options.setPresolveType(ClpSolve::presolveOff);
    return options;
}

/// Solves the programme that is loaded, or throws if it is stopped.
inline void solve_linear(ClpSimplex& solver, const StopFlag* stop) {
    const StopHandler handler(stop);
    solver.passInEventHandler(&handler);
    ClpSolve options = without_signal_handler();
    solver.initialSolve(options);
    check_stop(stop);
}

}  // namespace skybid
