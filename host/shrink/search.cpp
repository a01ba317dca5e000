#include "host/shrink/search.hpp"

#include <algorithm>
#include <numeric>

#include "host/base/numbers.hpp"

namespace skybid::shrink {
namespace {

constexpr int most_tries = 2000;

// A try takes time by the size of its market.
constexpr i64 least_numbers = 3'000'000;
constexpr i64 most_whole_markets = 20;

/// Lists up to this length are also tried without each pair of items, which can keep a median in its place.
constexpr int short_list = 10;

class Search {
  public:
    Search(Node market, const std::vector<MarketList>& lists, const std::function<bool(const Node&)>& is_broken)
        : market_(std::move(market)),
          lists_(lists),
          is_broken_(is_broken),
          numbers_left_(least_numbers + most_whole_markets * count_numbers(market_)) {}

    Node run() {
        // Large parts of every list go before small parts of any, since each success makes all later tries cheaper.
        int longest = 1;
        for_each_list([&](const MarketList& /*list*/, const std::string& path) {
            longest = max(longest, count_at(market_, path));
        });
        for (int parts = 2; parts < 2 * longest; parts *= 2) {
            for_each_list([&](const MarketList& list, const std::string& path) { drop_parts(list, path, parts); });
        }
        drop_all_that_can_go();
        simplify_numbers();
        drop_all_that_can_go();
        return market_;
    }

  private:
    [[nodiscard]] bool has_tries() const { return tries_ < most_tries && numbers_left_ > 0; }

    bool take(const std::function<Node()>& make) {
        if (!has_tries()) {
            return false;
        }
        Node candidate = make();
        if (candidate == market_) {
            return true;
        }
        ++tries_;
        numbers_left_ -= count_numbers(candidate);
        if (!is_broken_(candidate)) {
            return false;
        }
        market_ = std::move(candidate);
        return true;
    }

    template <class Visit>
    void for_each_list(Visit visit) {
        for (const MarketList& list : lists_) {
            for (const std::string& path : expand(market_, list.path)) {
                visit(list, path);
            }
        }
    }

    bool drop(const MarketList& list, const std::string& path, const std::vector<int>& places) {
        return take([&] { return without_items(market_, list, path, places); });
    }

    /// Tries without each of so many equal parts, from the last, and starts again with what is left after any success.
    void drop_parts(const MarketList& list, const std::string& path, int parts) {
        for (int before = none, count = 0; (count = count_at(market_, path)) != before && 2 * count > parts;
             before = count) {
            const int length = divide_up(count, parts);
            for (int end = count; end > 0; end -= length) {
                std::vector<int> places(min(length, end));
                std::iota(places.begin(), places.end(), max(end - length, 0));
                drop(list, path, places);
            }
        }
    }

    void drop_a_pair(const MarketList& list, const std::string& path) {
        const int count = count_at(market_, path);
        for (int second = 1; second < count && count <= short_list; ++second) {
            for (int first = 0; first < second; ++first) {
                if (drop(list, path, {first, second})) {
                    return;
                }
            }
        }
    }

    void drop_all_that_can_go() {
        for (Node before; market_ != before && has_tries();) {
            before = market_;
            for_each_list([&](const MarketList& list, const std::string& path) {
                for (int place = count_at(market_, path) - 1; place >= 0; --place) {
                    drop(list, path, {place});
                }
            });
            if (market_ == before) {
                for_each_list([&](const MarketList& list, const std::string& path) { drop_a_pair(list, path); });
            }
        }
    }

    /// One digit would make ties, on which a reader should not have to rely.
    bool round(const std::string& path, int most_digits) {
        for (int digits = 2; digits <= most_digits; ++digits) {
            if (take([&] { return rounded(market_, path, digits); })) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] bool is_listed(const std::string& path) const {
        return std::any_of(lists_.begin(), lists_.end(), [&](const MarketList& list) { return list.path == path; });
    }

    /// A field that is optional and does not matter goes altogether.
    void simplify_numbers() {
        for (const std::string& path : number_paths(market_)) {
            const bool is_gone =
                !path.ends_with('*') && !is_listed(path) && take([&] { return without_key(market_, path); });
            if (!is_gone && !round(path, 2)) {
                for (const std::string& one : expand(market_, path)) {
                    round(one, 5);
                }
            }
        }
    }

    Node market_;
    const std::vector<MarketList>& lists_;
    const std::function<bool(const Node&)>& is_broken_;
    i64 numbers_left_;
    int tries_ = 0;
};

}  // namespace

Node smallest(Node market, const std::vector<MarketList>& lists, const std::function<bool(const Node&)>& is_broken) {
    return Search(std::move(market), lists, is_broken).run();
}

}  // namespace skybid::shrink
