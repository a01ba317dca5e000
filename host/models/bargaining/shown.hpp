#pragma once

#include "host/models/bargaining/model.hpp"

namespace skybid::bargaining {

[[nodiscard]] inline bool ends_epoch(const Rules& rules, const Community& market, int slot) {
    return (slot + 1) % rules.epoch_slots == 0 || slot + 1 == market.slots;
}

/// Which of the waiting tasks are shown. A policy has no use for the many that have no option.
enum class Listing { all_tasks, bidders };

/// What a user's view of one slot points to.
class Shown {
  public:
    [[nodiscard]] full::Market show(const Rules& rules, const Trial& trial, int slot, Listing listing);

  private:
    std::vector<Option> options_;
    std::vector<Vacancy> vacancies_;
    std::vector<full::Task> tasks_;
    std::vector<full::Site> sites_;
};

}  // namespace skybid::bargaining
