#include "host/study/examiner.hpp"

#include "host/base/isolated.hpp"
#include "host/base/json.hpp"
#include "host/engine/hardware.hpp"
#include "host/engine/one_market.hpp"
#include "host/engine/scheme_error.hpp"
#include "host/io/input_text.hpp"

namespace skybid::study {

Examiner::Examiner(const Model& model, Setup setup, int property)
    : model_(model), setup_(std::move(setup)), property_(property) {
    setup_.data = nullptr;
    setup_.is_tentative = true;
}

bool Examiner::isolates(const SchemeInfo& scheme) {
    return scheme.origin == Origin::user && !scheme.fingerprint.needs_version;
}

Finding Examiner::audit(const Node& market) const {
    try {
        const Document document{"a smaller market", market};
        return OneMarket(model_, setup_, Device{none, chosen_instruction_set()}, Field(document))
            .audit(property_)
            .at(0, property_);
    } catch (const InputError&) {
        return {};
    }
}

Finding Examiner::audit_isolated(const Node& market) {
    constexpr unsigned limit_s = 30;
    const auto work = [&] {
        const Finding found = audit(market);
        return to_json(
            Node::List{found.violations, valid_utf8(found.note),
                       list_of(count_of(found.outcomes), [&](int i) { return list_of(found.outcomes[i]); })});
    };
    const IsolatedResult result = run_isolated(work, limit_s, setup_.stop);
    if (result.end != IsolatedResult::End::returned) {
        failures_left_ = result.end == IsolatedResult::End::timed_out ? 0 : failures_left_ - 1;
        return {};
    }
    const Node::List parts = parse_json(result.text, "a finding").root.items();
    Finding found{.violations = static_cast<int>(parts[0].number()), .note = parts[1].text()};
    for (const Node& row : parts[2].items()) {
        Names& cells = found.outcomes.emplace_back();
        for (const Node& cell : row.items()) {
            cells.push_back(cell.text());
        }
    }
    return found;
}

Finding Examiner::examine(const Node& market) {
    check_stop(setup_.stop);
    if (failures_left_ == 0) {
        return {};
    }
    try {
        return isolates(model_.info().schemes[setup_.schemes[0]]) ? audit_isolated(market) : audit(market);
    } catch (const SchemeError&) {
        --failures_left_;
        return {};
    }
}

}  // namespace skybid::study
