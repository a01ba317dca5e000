#pragma once

#include <span>
#include <string>
#include <vector>

#include "kernels/core/host_scratch.hpp"
#include "kernels/matching/deferred_acceptance.hpp"

namespace skybid {

/// Runs kernels/matching on the host, in memory that lasts from one problem to the next. So does a result.
class Matcher {
  public:
    std::span<const int> assign(std::span<const double> weights, int rows, int columns);
    std::span<const int> accept_deferred(const Preferences& preferences);

    template <class Visit>
    void for_each_blocking_pair(const Preferences& preferences, std::span<const int> receiver_of, Visit visit) {
        SKYBID_EXPECT(std::ssize(receiver_of) == preferences.proposers);
        held_.resize(preferences.receivers);
        preferences.for_each_blocking_pair(receiver_of.data(), held_.data(), visit);
    }

  private:
    HostScratch scratch_;
    std::vector<double> held_;
};

struct MatchedSide {
    const char* kind;
    int count;
};

/// What keeps a list from giving each chooser its own partner or `none`; empty if nothing does.
[[nodiscard]] std::string flaw_in_matching(std::span<const int> partner_of, MatchedSide choosers, MatchedSide partners);

}  // namespace skybid
