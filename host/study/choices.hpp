#pragma once

#include "host/study/options.hpp"

namespace skybid::study {

/// The options that say how a study runs, as typed.
struct Choices {
    std::optional<std::string> precision;
    std::optional<std::string> backend;
    std::optional<std::string> matching;
    std::optional<std::string> threads;
    std::optional<std::string> devices;
    std::optional<std::string> batch;
    bool keep_trials = false;
};

[[nodiscard]] Options read_choices(const Choices& choices);

}  // namespace skybid::study
