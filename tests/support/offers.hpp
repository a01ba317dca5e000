#pragma once

#include <sstream>

#include "host/base/text.hpp"

namespace skybid::test {

/// What an error offers to put under [data]: each run of indented lines.
inline Names offers_in(const std::string& message) {
    Names offers;
    bool follows_offer = false;
    std::istringstream lines(message);
    for (std::string line; std::getline(lines, line);) {
        const bool is_offered = line.starts_with("    ");
        if (is_offered && !follows_offer) {
            offers.emplace_back();
        }
        if (is_offered) {
            offers.back() += line.substr(4) + "\n";
        }
        follows_offer = is_offered;
    }
    return offers;
}

}  // namespace skybid::test
