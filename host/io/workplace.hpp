#pragma once

#include <optional>

#include "host/io/run_folder.hpp"

namespace skybid {

/// Where a study writes. Results that it replaces stay as they are until it has finished, and it works in a draft
/// folder within theirs.
class Workplace {
  public:
    /// Beside the results that the folder holds. A draft there is given up, which adds a warning.
    [[nodiscard]] static Workplace in_place(const RunFolder& folder, Names& warnings);

    /// In place of them. `request` stands for what is asked, so that `find_draft` can tell the same work.
    [[nodiscard]] static Workplace afresh(const RunFolder& folder, const std::string& request);

    /// The draft that `afresh` began for this request, if it has not been finished.
    [[nodiscard]] static std::optional<Workplace> find_draft(const RunFolder& folder, const std::string& request);

    [[nodiscard]] const RunFolder& folder() const { return draft_ ? *draft_ : home_; }

    /// Where the results are once they are finished.
    [[nodiscard]] const std::string& path() const { return home_.path(); }

    /// Puts a draft in the place of the old results. If this is cut short, the draft is still whole.
    void finish() const;

  private:
    Workplace(RunFolder home, std::optional<RunFolder> draft) : home_(std::move(home)), draft_(std::move(draft)) {}

    RunFolder home_;
    std::optional<RunFolder> draft_;
};

}  // namespace skybid
