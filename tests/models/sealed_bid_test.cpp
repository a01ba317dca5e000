#include <gmock/gmock.h>

#include <cmath>

#include "host/base/error.hpp"
#include "host/base/text.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

const std::string sealed_bid = SKYBID_SEALED_BID;

/// Of a second-price auction among n bidders with uniform values, under a reserve price r.
double expected_revenue(double n, double r) {
    return (n - 1) / (n + 1) + std::pow(r, n) - 2 * n / (n + 1) * std::pow(r, n + 1);
}

TEST(SealedBid, RevenuesAreTheClosedFormsAtEveryPointOfASweep) {
    const Sandbox box;
    box.must(sealed_bid + " run sealed_bid --sweep bidders=1,2,5 --out out && " + sealed_bid + " report out");
    int checked = 0;
    for (const std::string& line : split(box.read("out/summary.csv"), '\n')) {
        if (const Names cells = split(line, ','); cells.size() > 5 && cells[2] == "revenue") {
            const double standard_error = std::stod(cells[5]) / std::sqrt(std::stod(cells[3]));
            EXPECT_NEAR(std::stod(cells[4]), expected_revenue(std::stod(cells[0]), cells[1] == "reserve" ? 0.5 : 0),
                        4 * standard_error)
                << line;
            ++checked;
        }
    }
    EXPECT_EQ(checked, 9);
    EXPECT_THAT(box.read("out/report.html"), testing::HasSubstr("second_price"));
}

TEST(SealedBid, SolvesAGivenMarketAndRefusesABadOne) {
    const Sandbox box;
    const auto market = [](const char* bidders) {
        return fmt::format(R"({{"format": 1, "model": "sealed_bid", "market": {{"bidders": [{}]}}}})", bidders);
    };
    box.write("good.json", market(R"({"value": 0.25}, {"value": 0.75})"));
    EXPECT_THAT(box.must(sealed_bid + " solve good.json --schemes second_price"),
                testing::AllOf(testing::HasSubstr(R"("winner": 1)"), testing::HasSubstr(R"("payment": 0.25)")));
    box.write("bad.json", market(R"({"valeu": 0.25})"));
    EXPECT_THAT(box.shell(sealed_bid + " solve bad.json").err, testing::HasSubstr("valeu"));
    box.write("empty.json", market(""));
    EXPECT_EQ(box.shell(sealed_bid + " solve empty.json").status, 2);
}

TEST(SealedBid, OnlyTheFirstPriceAuctionRewardsALie) {
    const Sandbox box;
    box.must(sealed_bid + " audit sealed_bid --out out");
    EXPECT_EQ(box.must("LC_ALL=C ls out/counterexamples"),
              "first_price_truthfulness.json\nfirst_price_truthfulness_small.json\n");
}

}  // namespace

}  // namespace skybid::test
