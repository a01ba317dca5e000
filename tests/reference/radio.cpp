#include "tests/reference/radio.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numbers>

namespace reference {
namespace {

Path path_by_3gpp(const Radio& radio, double h, double ground) {
    const double l = std::log10(h);
    const double g = 20 * std::log10(radio.carrier_ghz);
    const double f = 20 * std::log10(40 * std::numbers::pi * radio.carrier_ghz / 3);
    const auto decades = [&](double mast) { return std::log10(std::hypot(ground, h - mast)); };
    const auto sight = [&](double d1, double p1) {
        return ground <= d1 ? 1 : d1 / ground + (1 - d1 / ground) * std::exp(-ground / p1);
    };
    if (radio.channel == "rma_av") {
        const double clear = std::max(23.9 - 1.8 * l, 20.0) * decades(35) + f;
        return {h > 40 ? 1 : sight(std::max(1350.8 * l - 1602, 18.0), std::max(15021 * l - 16053, 1000.0)), clear,
                std::max(clear, -12 + (35 - 5.3 * l) * decades(35) + f), 4.2 * std::exp(-0.0046 * h), 6};
    }
    if (radio.channel == "uma_av") {
        return {h > 100 ? 1 : sight(std::max(460 * l - 700, 18.0), 4300 * l - 3800), 28 + 22 * decades(25) + g,
                -17.5 + (46 - 7 * l) * decades(25) + f, 4.64 * std::exp(-0.0066 * h), 6};
    }
    const double clear = std::max(20 * decades(10) + f, 30.9 + (22.25 - 0.5 * l) * decades(10) + g);
    return {sight(std::max(294.05 * l - 432.94, 18.0), 233.98 * l - 0.95), clear,
            std::max(clear, 32.4 + (43.2 - 7.6 * l) * decades(10) + g), std::max(5 * std::exp(-0.01 * h), 2.0), 8};
}

}  // namespace

double free_space_db(double carrier_ghz, double distance) {
    return 20 * std::log10(4 * std::numbers::pi * distance * carrier_ghz / 0.299792458);
}

Path path_of(const Radio& radio, double altitude, double ground) {
    if (radio.channel.ends_with("_av")) {
        return path_by_3gpp(radio, altitude, ground);
    }
    const double free = free_space_db(radio.carrier_ghz, std::hypot(altitude, ground));
    if (radio.channel == "free_space") {
        return {1, free, free};
    }
    const auto [a, b, clear, blocked] = std::map<std::string, std::array<double, 4>>{
        {"suburban", {4.88, 0.43, 0.1, 21}},
        {"urban", {9.61, 0.16, 1, 20}},
        {"dense_urban", {12.08, 0.11, 1.6, 23}},
        {"high_rise",
         {27.23, 0.08, 2.3, 34}}}.at(radio.channel);
    const double degrees = std::atan2(altitude, ground) * 180 / std::numbers::pi;
    return {1 / (1 + a * std::exp(-b * (degrees - a))), free + clear, free + blocked};
}

double link_gain(const Radio& radio, double altitude, double ground, LinkDraw draw) {
    const Path path = path_of(radio, altitude, ground);
    const double gain_db = draw.sight < path.sight ? path.clear_deviation_db * draw.shadowing - path.clear_db
                                                   : path.blocked_deviation_db * draw.shadowing - path.blocked_db;
    return draw.fading * std::pow(10, gain_db / 10);
}

}  // namespace reference
