#pragma once

#include "host/engine/skeleton.hpp"
#include "kernels/core/arrays.hpp"

namespace skybid::sealed_bid {

// One item, and bidders whose values are uniform on (0, 1). W. Vickrey, "Counterspeculation, Auctions, and Competitive
// Sealed Tenders", doi:10.1111/j.1540-6261.1961.tb02789.x.

struct Parameters {
    int bidders;
    double reserve;
};

struct Sale {
    int winner = none;
    double payment = 0;
};

using Rule = Sale (*)(std::span<const float> reports, const Parameters&);
using SchemeEntry = SchemeEntryOf<Rule>;
using Context = ContextOf<Parameters, SchemeEntry>;

struct Sizes {
    int bidders;
};

struct Community {
    Sizes sizes;
    std::span<float> values{};

    template <class Visit>
    void arrays(Visit visit) {
        visit(values, sizes.bidders);
    }
};

class Store : public Arrays<Community> {
  public:
    Store(const Context& /*context*/, const Sizes& sizes, Stream& stream, int capacity)
        : Arrays(stream, {sizes}, capacity) {}

    void draw(BatchRandom random, int count) {
        enum class Purpose : u32 { value };
        for (int index = 0; index < count; ++index) {
            const std::span<float> values = community(index).values;
            for (int bidder = 0; bidder < count_of(values); ++bidder) {
                values[bidder] = uniform(random[index].words(Purpose::value, bidder).a);
            }
        }
    }

    static void place() {}  // A given market needs no preparing.
};

class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store) : context(its_context), store_(store) {}

    void open(int index) {
        values = store_.community(index).values;
        reports.assign(values.begin(), values.end());
    }

    [[nodiscard]] Sale clear(int slot) const { return context.scheme(slot).rule(reports, context.parameters); }

    [[nodiscard]] double utility(int bidder, Sale sale) const {
        return sale.winner == bidder ? values[bidder] - sale.payment : 0;
    }

    const Context& context;
    std::span<const float> values;
    std::vector<float> reports;

  private:
    const Store& store_;
};

[[nodiscard]] std::shared_ptr<const Model> make_model();

[[nodiscard]] std::vector<SchemeEntry> declared_schemes();
[[nodiscard]] std::vector<PropertyInfo> declared_properties();
void audit(Clearing& clearing, Findings& findings);

}  // namespace skybid::sealed_bid
