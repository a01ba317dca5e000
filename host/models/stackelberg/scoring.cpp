#include "host/models/stackelberg/scoring.hpp"

#include "kernels/core/launch.hpp"

namespace skybid::stackelberg {

Scoring::Scoring(const Context& context, const Store& store, const Sheet& sheet)
    : context_(context),
      store_(store),
      sheet_(sheet),
      kernel_{store.priced_for(sheet.stream()), context.parameters.costs(), sheet.rows(),
              context.slots_of_methods<ClearMarkets::methods>()} {}

void Scoring::clear(int count) {
    const Priced& all = kernel_.markets;
    const double cost = 100.0 * all.users() * (all.uavs() + all.generations);
    launch_in_slices(sheet_.stream(), count, cost, [&](int first, int communities) {
        kernel_.first_community = first;
        launch(sheet_.stream(), communities, kernel_);
    });
}

void Scoring::start(int count) {
    if (sheet_.is_on_device()) {
        clear(count);
    }
    if (!sheet_.is_on_device() || context_.has_users_scheme()) {
        store_.fetch_prices(count);
    }
    if (context_.parameters.consensus.nodes.enabled) {
        store_.fetch_mining(count);
    }
}

void Scoring::finish(int count) {
    if (!sheet_.is_on_device()) {
        clear(count);
    }
}

}  // namespace skybid::stackelberg
