#pragma once

#include "skybid/program.hpp"

/// Each paper's own scheme, written as a user would: against the installed headers alone.
namespace outside {

std::vector<skybid::double_auction::Trade> sbda_ld(const skybid::double_auction::Market& market, skybid::Turn& turn);
skybid::stackelberg::full::Decision dara(const skybid::stackelberg::full::Market& market, skybid::Turn& turn);
std::vector<skybid::procurement::Award> ptero(const skybid::procurement::Market& market, skybid::Turn& turn);
skybid::bargaining::full::Decision tjcct(const skybid::bargaining::full::Market& market, skybid::Turn& turn);
std::vector<skybid::mission_planning::Mission> joint(const skybid::mission_planning::Market& market,
                                                     skybid::Turn& turn);

// Two baselines that set prices and moves of their own.
skybid::stackelberg::full::Decision rsfp(const skybid::stackelberg::full::Market& market, skybid::Turn& turn);
skybid::bargaining::full::Decision cooperative(const skybid::bargaining::full::Market& market, skybid::Turn& turn);

}  // namespace outside
