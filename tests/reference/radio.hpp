#pragma once

#include "tests/reference/common.hpp"

namespace reference {

struct Radio {
    std::string channel = "paper";
    double carrier_ghz = 2;
};

struct LinkDraw {
    double sight = 0;
    double shadowing = 0;
    double fading = 1;
};

/// What a standard channel says of one link.
struct Path {
    double sight = 1;
    double clear_db = 0;
    double blocked_db = 0;
    double clear_deviation_db = 0;
    double blocked_deviation_db = 0;
};

double free_space_db(double carrier_ghz, double distance);
Path path_of(const Radio& radio, double altitude, double ground);
double link_gain(const Radio& radio, double altitude, double ground, LinkDraw draw);

}  // namespace reference
