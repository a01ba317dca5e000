#include "host/models/procurement/policy.hpp"
#include "host/models/procurement/simulation.hpp"
#include "host/models/procurement/store.hpp"

namespace skybid::procurement {
namespace {

/// One fleet for each trial.
class Slots {
  public:
    Slots(const Context& context, int count)
        : count_(count),
          stream_(open_stream({none, context.instructions})),
          store_(context, drawn_sizes(context), *stream_, count),
          casa_(*stream_, context.parameters.rules, store_.for_kernels(), count),
          fleets_(*stream_, *stream_, context.parameters.rules, store_.for_kernels(), {1, count, false}) {}

    std::span<const Market> start(BatchRandom random) {
        store_.draw(random, count_);
        fleets_.start(count_);
        return open(0);
    }

    std::span<const Market> advance(const SchemeInfo& scheme, std::span<const std::vector<Award>> awards,
                                    std::span<double> rewards) {
        const Fleets& fleets = fleets_.view();
        for (int index = 0; index < count_; ++index) {
            const Round round = round_of(index);
            const Wins& wins = auction_.accept(scheme, round, awards[index]);
            Account& account = fleets.account(index, 0);
            const double before = account.social_cost();
            account.add(round, wins);
            rewards[index] = before - account.social_cost();
            fleets.fly(index, 0, round, wins);
        }
        return slot_ + 1 < fleets.markets.slots ? open(slot_ + 1) : std::span<const Market>();
    }

    static void fields(auto& awards, auto& archive) { archive(awards); }

  private:
    std::span<const Market> open(int slot) {
        slot_ = slot;
        wait_for_offers(casa_, std::array{&fleets_}, slot, count_);
        showing_.clear();
        for (int index = 0; index < count_; ++index) {
            showing_.add(round_of(index));
        }
        return showing_.markets();
    }

    [[nodiscard]] Round round_of(int index) {
        return fleets_.view().round(index, 0, slot_, memory_.lay_out<RoundMemory>(fleets_.view().round_sizes()));
    }

    int count_;
    int slot_ = 0;
    std::unique_ptr<Stream> stream_;
    Store store_;
    Casa casa_;
    FleetStore fleets_;
    HostScratch memory_;
    SlotAuction auction_;
    Showing<SchemeEntry, Shown> showing_;
};

}  // namespace

std::unique_ptr<Episodes> make_episodes(const Context& context, const Field& settings, int count) {
    return std::make_unique<EpisodesOf<Context, Slots>>(context, policy_rules(context.parameters, settings), count);
}

}  // namespace skybid::procurement
