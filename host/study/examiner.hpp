#pragma once

#include "host/engine/model.hpp"

namespace skybid::study {

/// Audits markets of one's own making, for one scheme and one property.
class Examiner {
  public:
    Examiner(const Model& model, Setup setup, int property);

    /// A market that is not valid, or on which a user's scheme fails, has no violation.
    [[nodiscard]] Finding examine(const Node& market);

    /// A scheme in C++ may count on the sizes that its scenario has, and crash on others. So it runs in a copy of the
    /// process, and no other thread may work meanwhile.
    [[nodiscard]] static bool isolates(const SchemeInfo& scheme);

  private:
    [[nodiscard]] Finding audit(const Node& market) const;
    [[nodiscard]] Finding audit_isolated(const Node& market);

    const Model& model_;
    Setup setup_;
    int property_;
    int failures_left_ = 100;  ///< Another program may take long to start again after each.
};

}  // namespace skybid::study
