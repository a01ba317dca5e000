#pragma once

#include "host/base/plot.hpp"
#include "host/claims/hearing.hpp"

namespace skybid::report {

/// For each claim that a parameter decides, its margin against that parameter.
[[nodiscard]] std::vector<Plot> draw_margins(const claims::Hearing& hearing);

[[nodiscard]] std::string claims_page(const claims::Hearing& hearing, const std::vector<Plot>& margins);

/// The verdicts, for a terminal.
[[nodiscard]] std::string as_text(const claims::Hearing& hearing);

}  // namespace skybid::report
