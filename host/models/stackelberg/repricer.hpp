#pragma once

#include "host/models/stackelberg/store.hpp"

namespace skybid::stackelberg {

/// A copy of one community, which may be changed and priced again on this core, by a rule of the caller's choice.
class Repricer {
  public:
    Repricer(Context context, Pricing pricing, const Community& community)
        : context_(with_pricing(std::move(context), pricing)),
          stream_(open_stream({none, context_.instructions}, context_.stop)),
          store_(context_, community.sizes, *stream_, 1) {
        store_.assign(community);
    }

    [[nodiscard]] Community community() const { return store_.community(0); }

    /// Valid until the next call.
    [[nodiscard]] Priced price() {
        store_.place();
        return store_.result(0);
    }

  private:
    static Context with_pricing(Context context, Pricing pricing) {
        context.parameters.pricing = pricing;
        context.data = nullptr;
        return context;
    }

    Context context_;
    std::unique_ptr<Stream> stream_;
    Store store_;
};

}  // namespace skybid::stackelberg
