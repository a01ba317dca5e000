#include "tests/reference/bargaining_slot.hpp"

#include <algorithm>
#include <utility>

namespace reference::bargaining {
namespace {

bool ranked_above(const Option& a, const Option& b) { return std::pair(a.r, -a.task) > std::pair(b.r, -b.task); }

bool fits(const Slot& slot, const Option& option, const std::vector<Option>& beside) {
    int count = 0;
    double used = 0;
    for (const Option& other : beside) {
        if (other.task != -1 && other.server == option.server && (option.server != -1 || other.user == option.user)) {
            ++count;
            used += other.f;
        }
    }
    return option.server == -1 ? count == 0
                               : count < slot.idle[option.server] && used + option.f <= slot.free[option.server];
}

}  // namespace

void Slot::defer_acceptance(int most_tasks) {
    std::vector<int> tried(options.size());
    for (bool proposed = true; proposed;) {
        proposed = false;
        for (int k = 0; k < length(options); ++k) {
            if (granted[k].task == -1 && tried[k] < length(options[k])) {
                granted[k] = options[k][tried[k]++];
                proposed = true;
            }
        }
        for (int j = 0; j < length(idle) && proposed; ++j) {
            std::vector<Option*> held;
            for (Option& option : granted) {
                if (option.server == j) {
                    held.push_back(&option);
                }
            }
            std::sort(held.begin(), held.end(), [](const Option* a, const Option* b) { return ranked_above(*a, *b); });
            std::vector<Option> kept;
            for (Option* option : held) {
                if (length(kept) < most_tasks && fits(*this, *option, kept)) {
                    kept.push_back(*option);
                } else {
                    *option = {};
                }
            }
        }
    }
}

void Slot::take_in_turn(const std::function<bool(const Option&)>& allowed) {
    for (int k = 0; k < length(options); ++k) {
        const auto taken = std::find_if(options[k].begin(), options[k].end(), [&](const Option& option) {
            return allowed(option) && fits(*this, option, granted);
        });
        granted[k] = taken == options[k].end() ? Option() : *taken;
    }
}

void Slot::play(const std::function<Option(const Option&, double f)>& at_frequency) {
    const auto choosers = [&](int j) {
        return static_cast<int>(
            std::count_if(granted.begin(), granted.end(), [&](const Option& o) { return o.server == j; }));
    };
    const auto terms = [&](const Option& option, int count) {
        const Option shared =
            option.server == -1 ? option : at_frequency(option, std::min(option.f, free[option.server] / count));
        return shared.server == -1 || (shared.q > 0 && shared.r > 0) ? shared : Option();
    };
    bool changed = true;
    for (int pass = 0; pass < 10 && changed; ++pass) {
        changed = false;
        for (int k = 0; k < length(options); ++k) {
            const Option before = std::exchange(granted[k], {});
            Option best;
            Option chosen;
            for (const Option& option : options[k]) {
                const bool open =
                    option.server == -1 ? fits(*this, option, granted) : choosers(option.server) < idle[option.server];
                const Option joined = open ? terms(option, choosers(option.server) + 1) : Option();
                if (joined.task != -1 &&
                    (best.task == -1 || std::pair(joined.q, -joined.server) > std::pair(best.q, -best.server))) {
                    best = joined;
                    chosen = option;
                }
            }
            granted[k] = chosen;
            changed = changed || chosen.task != before.task || chosen.server != before.server;
        }
    }
    std::vector<Option> settled = granted;
    std::transform(granted.begin(), granted.end(), settled.begin(),
                   [&](const Option& option) { return terms(option, choosers(option.server)); });
    granted = settled;
}

void Slot::maximise() {
    std::vector<double> best_after(options.size() + 1);
    for (int k = length(options) - 1; k >= 0; --k) {
        for (const Option& option : options[k]) {
            best_after[k] = std::max(best_after[k], best_after[k + 1] + option.q + option.r);
        }
    }
    std::vector<Option> current = granted;
    double best = 0;
    const std::function<void(int, double)> search = [&](int k, double value) {
        if (value > best) {
            best = value;
            granted = current;
        }
        if (k == length(options) || value + best_after[k] <= best) {
            return;
        }
        for (const Option& option : options[k]) {
            if (fits(*this, option, current)) {
                current[k] = option;
                search(k + 1, value + option.q + option.r);
                current[k] = {};
            }
        }
        search(k + 1, value);
    };
    search(0, 0);
}

int Slot::blocking_pairs() const {
    int count = 0;
    for (int k = 0; k < length(options); ++k) {
        for (const Option& deal : options[k]) {
            if (deal.server != -1 && deal.server != granted[k].server && deal.q > granted[k].q) {
                std::vector<Option> above;
                std::copy_if(granted.begin(), granted.end(), std::back_inserter(above),
                             [&](const Option& other) { return ranked_above(other, deal); });
                count += fits(*this, deal, above) ? 1 : 0;
            }
        }
    }
    return count;
}

}  // namespace reference::bargaining
