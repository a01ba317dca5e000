#pragma once

#include <benchmark/benchmark.h>

#include <functional>

#include "host/engine/hardware.hpp"

/// A benchmark is named group/contender, and counts items. The summary gives each one's time for an item, and its ratio
/// to the first of its group.
namespace skybid::bench {

/// Makes what is timed: a function that does some items, and returns how many. It may set counters.
using Contender = std::function<std::function<double()>(benchmark::State&)>;

void add(const std::string& name, const Contender& contender, int repetitions = 8);

/// For the headline ratios. On a shared machine, even ten repetitions can all fall in slow spells.
inline constexpr int many_repetitions = 30;

/// Lets a file register its benchmarks without anyone knowing whether it was built.
struct Registration {
    explicit Registration(void (*add_all)()) noexcept { add_all(); }
};

// These ask CUDA for its devices, which cannot be done before `main`.
void add_trial_benchmarks();
void add_kernel_benchmarks();

/// The CPU, and each usable GPU.
[[nodiscard]] std::vector<Device> back_ends();
[[nodiscard]] std::string name_of(Device device);

/// `changes` is a TOML inline table of parameters; no schemes means the default ones.
[[nodiscard]] Scenario scenario_of(const std::string& model, const std::string& schemes = "",
                                   const std::string& changes = "{}");

/// Whole trials through the engine's worker on one thread, drawing and statistics included.
[[nodiscard]] Contender whole_trials(const std::string& model, const std::string& schemes, const std::string& changes,
                                     u64 trials, Device device = {});

}  // namespace skybid::bench
