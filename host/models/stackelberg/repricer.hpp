#pragma once

#include "host/models/stackelberg/store.hpp"

namespace skybid::stackelberg {

/// Copies of one community, which may be changed and priced again on this core, by a rule of the caller's choice.
class Repricer {
  public:
    Repricer(Context context, Pricing pricing, const Community& community, int copies = 1)
        : context_(with_pricing(std::move(context), pricing)),
          stream_(open_stream({none, context_.instructions}, context_.stop)),
          store_(context_, community.sizes, *stream_, copies),
          original_(community) {
        restore(0);
    }

    /// Makes a copy like the original again, and returns it.
    Community restore(int copy) {
        store_.assign(original_, copy);
        return store_.community(copy);
    }

    /// Prices so many copies, and returns the first. All are valid until the next call.
    [[nodiscard]] Priced price(int copies = 1) {
        store_.place(copies);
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
    Community original_;
};

}  // namespace skybid::stackelberg
