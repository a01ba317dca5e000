#include <deque>

#include "host/models/bargaining/policy.hpp"
#include "host/models/bargaining/stepper.hpp"

namespace skybid::bargaining {
namespace {

/// One group of trials after another ends its slot and opens the next, while its state is still in the cache.
class Slots {
  public:
    Slots(const Context& context, int count)
        : count_(count),
          stream_(open_stream({none, context.instructions})),
          store_(context, drawn_sizes(context), *stream_, count) {
        for (int first = 0; first < count; first += cpu_group_size) {
            groups_.emplace_back(context, store_, *stream_);
        }
    }

    std::span<const full::Market> start(BatchRandom random) {
        store_.draw(random, count_);
        slot_ = 0;
        markets_.clear();
        for (int first = 0; first < count_; first += cpu_group_size) {
            Stepper& group = groups_[first / cpu_group_size];
            group.start(first, min(cpu_group_size, count_ - first));
            open(group);
        }
        return markets_;
    }

    std::span<const full::Market> advance(const SchemeInfo& scheme, std::span<const full::Decision> decisions,
                                          std::span<double> rewards) {
        ++slot_;
        markets_.clear();
        for (int first = 0; first < count_; first += cpu_group_size) {
            Stepper& group = groups_[first / cpu_group_size];
            const int size = min(cpu_group_size, count_ - first);
            group.settle(scheme, decisions.subspan(first, size));
            for (int index = 0; index < size; ++index) {
                rewards[first + index] = double{group.gained(index).qoe} + group.gained(index).revenue;
            }
            if (slot_ < store_.for_kernels().slots) {
                open(group);
            }
        }
        return markets_;
    }

    static void fields(auto& decision, auto& archive) {
        archive(decision.grants, decision.moves, decision.local_first);
    }

  private:
    void open(Stepper& group) {
        const std::span<const full::Market> own = group.open(slot_, Listing::bidders).markets();
        markets_.insert(markets_.end(), own.begin(), own.end());
    }

    int count_;
    int slot_ = 0;
    std::unique_ptr<Stream> stream_;
    Store store_;
    std::deque<Stepper> groups_;
    std::vector<full::Market> markets_;
};

}  // namespace

std::unique_ptr<Episodes> make_episodes(const Context& context, const Field& settings, int count) {
    return std::make_unique<EpisodesOf<Context, Slots>>(context, policy_rules(context.parameters, settings), count);
}

}  // namespace skybid::bargaining
