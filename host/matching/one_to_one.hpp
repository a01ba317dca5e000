#pragma once

#include <fmt/core.h>

#include <span>
#include <string>
#include <vector>

#include "host/base/numbers.hpp"

namespace skybid {

struct MatchedSide {
    const char* kind;
    int count;
};

/// What keeps a list from giving each chooser its own partner or `none`; empty if nothing does.
inline std::string flaw_in_matching(std::span<const int> partner_of, MatchedSide choosers, MatchedSide partners) {
    if (count_of(partner_of) != choosers.count) {
        return fmt::format("the matching has {} entries, but must have one for each {}: {}", partner_of.size(),
                           choosers.kind, choosers.count);
    }
    std::vector<int> taken_by(partners.count, none);
    for (int chooser = 0; chooser < choosers.count; ++chooser) {
        const int partner = partner_of[chooser];
        if (partner < none || partner >= partners.count) {
            return fmt::format("{} {} gets {} {}, which does not exist", choosers.kind, chooser, partners.kind,
                               partner);
        }
        if (partner != none && taken_by[partner] != none) {
            return fmt::format("{0} {1} and {0} {2} both get {3} {4}", choosers.kind, taken_by[partner], chooser,
                               partners.kind, partner);
        }
        if (partner != none) {
            taken_by[partner] = chooser;
        }
    }
    return "";
}

}  // namespace skybid
