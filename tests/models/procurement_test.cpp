#include <gmock/gmock.h>

#include <numbers>
#include <set>
#include <utility>

#include "host/models/procurement/audit.hpp"
#include "host/models/procurement/privacy.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/to_reference.hpp"

namespace skybid::test {
namespace {

using namespace procurement;
using Sets = std::vector<std::vector<int>>;

constexpr const char* online = "ptero,greedy,apricing,odsh,trac,truthful";

struct Sampled {
    Sampled(const std::string& changes, u64 trial)
        : scenario(scenario_of("procurement", "slots = 1, " + changes)),
          context(context_of<ModelParts>(*scenario.model, scenario.setup(0))),
          file{"", sample(scenario, trial)},
          store(context, given_sizes(context, file.root.at("market")), *stream, 1) {
        Fields::read(Field(file)["market"], [&](Fields& fields) { declare_fields(fields, store.community(0)); });
    }

    void replay_ptero(const std::function<void(const Cleared&)>& observe) const {
        replay(context, store.community(0), 0, {{&context.scheme_named("ptero")}}, observe);
    }

    [[nodiscard]] Sets catalogue() const {
        Casa casa(*stream, context.parameters.rules, store.for_kernels(), 1);
        wait_for_offers(casa, {}, 0, 1);
        return casa.catalogue(0);
    }

    Scenario scenario;
    Context context;
    Document file;
    std::unique_ptr<Stream> stream = open_stream({});
    Store store;
};

// One flipped near-tie changes all later slots, in up to about 1% of full markets.
TEST(Procurement, AgreesWithTheReferenceSlow) {
    EXPECT_LE(disagreements(scenario_of("procurement", "", online), 30, solve_by_reference, 1e-3), 1);
    for (const char* changes :
         {"max_bids = 4096", "max_bids = 1", "users = 100, active_share = 1", "users = 330, uavs = 4, hotspots = 0",
          "uavs = 0", "users = 0", "flight_coins_per_m = 0.2, cost_distribution = 'exponential'",
          "hotspots = 2, hotspot_spread_m = 0", "capacity_mbit = 500, users = 40, hotspots = 1"}) {
        EXPECT_EQ(disagreements(scenario_of("procurement", std::string("slots = 2, ") + changes, online), 5,
                                solve_by_reference, 1e-3),
                  0)
            << changes;
    }
}

TEST(Procurement, TheCatalogueIsTheReferencesForAnyWidthOfSet) {
    for (const char* changes :
         {"users = 55", "users = 90, active_share = 1", "users = 270, active_share = 1, hotspots = 0",
          "users = 35, hotspots = 1, capacity_mbit = 1000"}) {
        const Sampled market(changes, 1);
        const auto given = to_procurement(market.file.root);
        Sets expected;
        for (const reference::procurement::Set& set : catalogue(given.parameters, given.market.slots[0].tasks)) {
            expected.push_back(set.members);
        }
        EXPECT_EQ(market.catalogue(), expected) << changes;
    }
}

/// The sets that some point covers exactly, found by looking just inside and outside of every circle, all the way
/// round.
std::set<std::vector<int>> covers_by_brute_force(const Tasks& tasks, double radius_m) {
    std::set<std::vector<int>> found;
    for (int centre = 0; centre < tasks.count; ++centre) {
        for (int step = 0; step < 40'000; ++step) {
            const double reach = radius_m + (step % 2 == 0 ? -1e-6 : 1e-6);
            const double angle = step * std::numbers::pi / 20'000;
            std::vector<int> cover;
            for (int k = 0; k < tasks.count; ++k) {
                const Vec2 way = tasks.position(k) - tasks.position(centre);
                if (square(way.x - reach * std::cos(angle)) + square(way.y - reach * std::sin(angle)) <=
                    square(radius_m)) {
                    cover.push_back(k);
                }
            }
            found.insert(cover);
        }
    }
    found.erase(std::vector<int>());
    return found;
}

TEST(Procurement, TheCatalogueHoldsJustTheSetsThatAPointCanCoverSlow) {
    for (int trial = 0; trial < 20; ++trial) {
        const Sampled market(
            "users = 8, active_share = 1, hotspots = 0, area_width_m = 1500, area_height_m = 1500, capacity_mbit = "
            "1000",
            trial);
        const Sets catalogue = market.catalogue();
        EXPECT_EQ(std::set(catalogue.begin(), catalogue.end()),
                  covers_by_brute_force(market.store.community(0).tasks(0, 0), 400))
            << trial;
    }
}

TEST(Procurement, TheOneSlotOptimumEqualsEnumeration) {
    const auto cost_only = [](const Node& file, const Names& schemes) {
        return std::vector<std::vector<double>>{{solve_by_reference(file, schemes)[0][0]}};
    };
    EXPECT_EQ(
        disagreements(
            scenario_of(
                "procurement",
                "slots = 1, uavs = 4, users = 16, area_width_m = 1500, area_height_m = 1500, flight_coins_per_m = 0.1",
                "optimal"),
            30, cost_only, 1e-6),
        0);
}

TEST(Procurement, AnUnprovenOptimumIsNone) {
    int unproven = 0;
    for (int trial = 0; trial < 15; ++trial) {
        const Sampled market("max_bids = 32", trial);
        market.replay_ptero([&](const Cleared& cleared) {
            Programme programme;
            programme.add(cleared.round);
            EXPECT_TRUE(programme.solve_exactly(nullptr));
            unproven += programme.solve_exactly(nullptr, 0) ? 0 : 1;
        });
    }
    EXPECT_GT(unproven, 0);
}

// Measured with an independent float64 implementation.
TEST(Procurement, MeansAreThoseOfAnIndependentImplementationSlow) {
    const auto ratio_of = [](const Means& means) {
        return means.of("ptero", "social_cost").mean / means.of("optimal", "social_cost").mean;
    };
    const Means round(scenario_of("procurement", "slots = 1"), 1000);
    for (const auto& [scheme, cost] : {std::pair("ptero", 6190), std::pair("odsh", 7443), std::pair("trac", 7103),
                                       std::pair("truthful", 5771), std::pair("optimal", 4917)}) {
        round.expect(scheme, "social_cost", cost, 70);
    }
    EXPECT_NEAR(ratio_of(round), 1.259, 0.014);
    const Means all_sets(scenario_of("procurement", "slots = 1, max_bids = 4096", "ptero,optimal"), 150);
    all_sets.expect("ptero", "social_cost", 8125, 120);
    all_sets.expect("optimal", "social_cost", 4440, 120);
    const Means full(scenario_of("procurement", "", "ptero,optimal"), 50);
    full.expect("ptero", "social_cost", 272'600, 1600);
    EXPECT_NEAR(ratio_of(full), 1.242, 0.022);
    EXPECT_DOUBLE_EQ(full.series("ptero", 0, 44), full.of("ptero", "social_cost").mean);
}

TEST(Procurement, TheAuditFindsWhatAnIndependentOneDidSlow) {
    const auto round = audit(scenario_of("procurement", "slots = 1"), 100);
    EXPECT_EQ(round.at("ptero truthfulness").violations, 100);
    EXPECT_NEAR(share_of_cases(round.at("ptero truthfulness")), 0.77, 0.05);
    EXPECT_GT(round.at("ptero optimality").worst, 1.3);
    const auto full = audit(scenario_of("procurement", "", online), 4);
    EXPECT_NEAR(share_of_cases(full.at("ptero below_cloud")), 0.042, 0.02);
    EXPECT_NEAR(share_of_cases(full.at("ptero reachable_offered")), 0.024, 0.02);
    EXPECT_GT(full.at("truthful truthfulness_across_slots").violations, 0);
    for (const auto& rows :
         {round, full,
          audit(scenario_of("procurement", "slots = 1, flight_coins_per_m = 0.2, cost_distribution = 'exponential'",
                            "truthful"),
                50)}) {
        for (const auto& [name, row] : rows) {
            const std::string property = name.substr(name.find(' ') + 1);
            const bool promised =
                name == "truthful truthfulness" ||
                find_name({"feasibility", "individual_rationality", "lower_bound", "view_privacy"}, property) != none;
            EXPECT_TRUE(!promised || row.violations == 0) << name;
        }
    }
}

TEST(Procurement, TheAuditFindsTheFaultsWorkedByHand) {
    EXPECT_THAT(audit(case_file("procurement", "misreport"), "ptero").at("ptero truthfulness").note,
                testing::HasSubstr("rises from 40 to 130"));
    EXPECT_THAT(audit(case_file("procurement", "located"), "ptero").at("ptero location_privacy").note,
                testing::HasSubstr("at (600, 800)"));
}

TEST(Procurement, TheAuditCatchesABadPointAndALeakingView) {
    const Sampled market("uavs = 15", 0);
    Finding infeasible{.explained = true};
    market.replay_ptero([&](const Cleared& cleared) {
        Round moved = cleared.round;
        std::vector<Lot> lots(moved.lots.begin(), moved.lots.end());
        moved.lots = lots;
        moved.lots[cleared.wins->at(0).lot].offer.service_point.x += 900;
        audit_feasibility({0, 0, moved, cleared.wins, cleared.positions, cleared.account}, infeasible);
    });
    EXPECT_THAT(infeasible.note, testing::HasSubstr("does not cover its tasks"));
    Finding leak;
    audit_views({{{7, 100}}}, {{{7, 101}}}, leak);
    EXPECT_EQ(leak.violations, 1);
}

}  // namespace
}  // namespace skybid::test
