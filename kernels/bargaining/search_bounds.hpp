#pragma once

#include "kernels/bargaining/auction.hpp"
#include "kernels/core/lane_sort.hpp"
#include "kernels/core/scratch.hpp"

namespace skybid::bargaining {

SKYBID_HD inline double worth(const Choice& choice) { return double{choice.deal.qoe} + choice.deal.revenue; }

/// No search through more bidders would end within its nodes.
inline constexpr int most_searched_bidders = 4096;

/// The cores and frequency that a search has granted so far. Grants are taken back in reverse order.
class Grants {
  public:
    SKYBID_HD Grants(Scratch& s, int bidders, int servers)
        : rooms_(s.take<Room>(servers)), busy_users_(s.take<int>(bidders)) {}

    SKYBID_HD void reset(const Auction& auction) {
        for (int server = 0; server < auction.servers; ++server) {
            rooms_[server] = auction.rooms[server].emptied();
        }
        busy_count_ = 0;
    }

    [[nodiscard]] SKYBID_HD Room room(int server) const { return rooms_[server]; }

    [[nodiscard]] SKYBID_HD bool fits(const Choice& choice) const {
        if (choice.server != own_core) {
            return rooms_[choice.server].fits(choice.deal.ghz);
        }
        bool free = true;
        for (int i = 0; i < busy_count_; ++i) {
            free &= busy_users_[i] != choice.user;
        }
        return free;
    }

    /// Returns what `take_back` needs, since subtracting would round.
    [[nodiscard]] SKYBID_HD float grant(const Choice& choice) {
        SKYBID_EXPECT(fits(choice));
        if (choice.server == own_core) {
            busy_users_[busy_count_++] = choice.user;
            return 0;
        }
        const float used_ghz = rooms_[choice.server].used_ghz;
        rooms_[choice.server].take(choice.deal.ghz);
        return used_ghz;
    }

    SKYBID_HD void take_back(const Choice& choice, float used_ghz) {
        if (choice.server == own_core) {
            --busy_count_;
        } else {
            --rooms_[choice.server].taken;
            rooms_[choice.server].used_ghz = used_ghz;
        }
    }

  private:
    Room* rooms_;
    int* busy_users_;
    int busy_count_ = 0;
};

/// What the bidders from some depth of a search on can bring at most.
class SearchBounds {
  public:
    SKYBID_HD SearchBounds(Scratch& s, int bidders, int servers)
        : best_after_(s.take<double>(bidders + 1)),
          local_after_(s.take<double>(bidders + 1)),
          deals_(s.take<int>(servers)),
          by_worth_(s.take<Listed<double>>(i64{bidders} * servers)),
          by_ghz_(s.take<Listed<float>>(i64{bidders} * servers)) {}

    /// `order` lists the bidders by depth.
    SKYBID_HD void prepare(const Auction& auction, const int* order, const double* best_worth) const {
        for (int server = 0; server < auction.servers; ++server) {
            deals_[server] = 0;
        }
        best_after_[auction.bidders] = local_after_[auction.bidders] = 0;
        for (int depth = auction.bidders - 1; depth >= 0; --depth) {
            best_after_[depth] = best_after_[depth + 1] + best_worth[order[depth]];
            local_after_[depth] = local_after_[depth + 1];
            for (int c = auction.starts[order[depth]]; c < auction.starts[order[depth] + 1]; ++c) {
                const Choice& choice = auction.choices[c];
                if (choice.server == own_core) {
                    local_after_[depth] += worth(choice);
                    continue;
                }
                const int place = choice.server * auction.bidders + deals_[choice.server]++;
                by_worth_[place] = {depth, worth(choice)};
                by_ghz_[place] = {depth, choice.deal.ghz};
            }
        }
        for (int server = 0; server < auction.servers; ++server) {
            sort_on_lane(by_worth_ + server * auction.bidders, deals_[server],
                         [](Listed<double> a, Listed<double> b) { return a.value > b.value; });
            sort_on_lane(by_ghz_ + server * auction.bidders, deals_[server],
                         [](Listed<float> a, Listed<float> b) { return a.value < b.value; });
        }
    }

    /// Each one's best choice.
    [[nodiscard]] SKYBID_HD double loose(int depth) const { return best_after_[depth]; }

    /// All their local worth, plus each server's best deals, as many as its smallest would fit.
    [[nodiscard]] SKYBID_HD double tight(const Auction& auction, const Grants& grants, int depth) const {
        double sum = local_after_[depth];
        for (int server = 0; server < auction.servers; ++server) {
            Room room = grants.room(server);
            room.free_ghz *= 1.000001F;  // Another order of adding may round another way.
            const Listed<float>* small = by_ghz_ + server * auction.bidders;
            for (int i = 0; i < deals_[server] && room.fits(small[i].value); ++i) {
                room.take_if(small[i].depth >= depth ? 1 : 0, small[i].value);
            }
            int count = room.taken - grants.room(server).taken;
            for (const Listed<double>* deal = by_worth_ + server * auction.bidders; count > 0; ++deal) {
                sum += deal->depth >= depth ? deal->value : 0;
                count -= deal->depth >= depth ? 1 : 0;
            }
        }
        return sum;
    }

  private:
    template <class Value>
    struct Listed {
        int depth;
        Value value;
    };

    double* best_after_;
    double* local_after_;
    int* deals_;                ///< How many each server has;
    Listed<double>* by_worth_;  ///< those, by falling worth,
    Listed<float>* by_ghz_;     ///< and by rising frequency.
};

}  // namespace skybid::bargaining
