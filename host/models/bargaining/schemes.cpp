#include "host/models/bargaining/schemes.hpp"

namespace skybid::bargaining {
namespace {

const std::vector<Declared<Rule>>& rules() {
    static const std::vector<Declared<Rule>> all{
        {{"tjcct", Origin::paper,
          "Deferred acceptance over the negotiated deals; UAVs fly towards the users whom they serve"},
         Rule::tjcct},
        {{"local", Origin::baseline, "Tasks run only on their users' own cores"}, Rule::local},
        {{"greedy", Origin::baseline, "Each task in turn takes its best option that fits"}, Rule::greedy},
        {{"nearest", Origin::baseline, "Each task tries only the nearest server"}, Rule::nearest},
        {{"game", Origin::baseline, "Best responses, with a server's frequency shared among its choosers"}, Rule::game},
        {{"cooperative", Origin::baseline, "As tjcct, with one new task for a server in a slot, and straight flight"},
         Rule::cooperative},
        {{"optimal", Origin::benchmark,
          "The best assignment within each slot; it is myopic, so no upper bound on a trial"},
         Rule::by_host},
    };
    return all;
}

}  // namespace

std::vector<SchemeInfo> describe_schemes(const UserSchemes& user_schemes) {
    return scheme_infos(rules(), user_schemes);
}

Rule rule_of(int scheme) { return scheme < count_of(rules()) ? rules()[scheme].rule : Rule::by_host; }

void HostMatcher::match_by_user(const Declared<Scheme>& scheme, const Auction& auction, int slot) {
    options_.clear();
    vacancies_.clear();
    for (const Choice& choice : std::span(auction.choices, auction.starts[auction.bidders])) {
        options_.push_back({choice.task, choice.user, choice.server, choice.deal.ghz, choice.deal.price,
                            choice.deal.qoe, choice.deal.revenue});
    }
    for (Room& room : std::span(auction.rooms, auction.servers)) {
        vacancies_.push_back({room.idle, room.free_ghz});
        room.used_ghz = -1e-6F * room.free_ghz;  // The scheme may have added in another order, or in double.
    }
    for (const int option : call_user_scheme(scheme, Market{slot, vacancies_, options_})) {
        const auto bidder =
            static_cast<int>(std::upper_bound(auction.starts, auction.starts + auction.bidders, option) -
                             auction.starts) -
            1;
        const char* problem = option < 0 || option >= count_of(options_) ? "does not exist"
                              : auction.granted[bidder].task != none     ? "is the second for its task"
                              : !auction.fits(auction.choices[option])   ? "does not fit beside those before it"
                                                                         : nullptr;
        require_feasible(scheme.info,
                         problem == nullptr ? "" : fmt::format("in slot {}, option {} {}", slot, option, problem));
        auction.grant(bidder, auction.choices[option]);
    }
}

bool HostMatcher::match(int scheme, const Auction& auction, int slot) {
    if (const auto* added = find_user_scheme(rules(), user_schemes_, scheme)) {
        match_by_user(*added, auction, slot);
        return true;
    }
    const std::vector<int>* best = search_.best_assignment(auction);
    for (int bidder = 0; best != nullptr && bidder < auction.bidders; ++bidder) {
        if ((*best)[bidder] != none) {
            auction.grant(bidder, auction.choices[(*best)[bidder]]);
        }
    }
    return best != nullptr;
}

}  // namespace skybid::bargaining
