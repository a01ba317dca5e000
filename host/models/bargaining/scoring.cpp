#include "host/models/bargaining/scoring.hpp"

namespace skybid::bargaining {

Scoring::Scoring(const Context& context, const Store& store, Sheet& sheet)
    : context_(context),
      store_(store),
      sheet_(sheet),
      slots_(divide_slots()),
      runner_(context, store, store.stream(), store.capacity(), slots_.in_kernel) {}

Scoring::Slots Scoring::divide_slots() const {
    Slots slots;
    for (int slot = 0; slot < context_.scheme_count(); ++slot) {
        const Rule rule = context_.scheme(slot).rule;
        const bool is_on_host = rule == Rule::by_host || (rule == Rule::optimal && !sheet_.is_on_device());
        (is_on_host ? slots.on_host : slots.in_kernel).push_back(slot);
    }
    return slots;
}

void Scoring::start(int count) {
    if (!slots_.on_host.empty()) {
        store_.fetch_tasks(count);
    }
    runner_.run(store_.for_kernels(), count);
    if (sheet_.is_on_device()) {
        runner_.score(sheet_.stream(), count, sheet_.rows());
    } else {
        runner_.results().download(count);
    }
}

void Scoring::finish(int count) {
    if (!sheet_.is_on_device()) {
        runner_.score(sheet_.stream(), count, sheet_.rows());
    }
    if (slots_.on_host.empty()) {
        return;
    }
    const Rows rows = sheet_.open_for_host();
    for (const int slot : slots_.on_host) {
        const int size = HostRunner::group_size(context_.scheme(slot));
        sheet_.host().share_out(divide_up(count, size), [&](int first_group, int end_group) {
            HostRunner& runner = host_runners_.own(context_, store_);
            for (int first = first_group * size; first < end_group * size; first += size) {
                runner.measure(slot, first, min(size, count - first), rows);
            }
        });
    }
}

}  // namespace skybid::bargaining
