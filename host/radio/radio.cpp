#include "host/radio/radio.hpp"

#include <array>
#include <cmath>

#include "host/base/error.hpp"

namespace skybid {
namespace {

Names channel_names() {
    return {"paper", "free_space", "suburban", "urban", "dense_urban", "high_rise", "rma_av", "uma_av", "umi_av"};
}

bool is_by_3gpp(Channel channel) { return channel >= Channel::rma_av; }

/// Al-Hourani, Kandeepan and Lardner: the loss is that of free space, plus an excess.
ChannelLaw elevation_law(Channel channel, ChannelLaw free_space) {
    struct Surroundings {
        float a;
        float b;
        BySight excess_db;
    };
    constexpr std::array<Surroundings, 4> all{{{4.88F, 0.43F, {0.1F, 21}},
                                               {9.61F, 0.16F, {1, 20}},
                                               {12.08F, 0.11F, {1.6F, 23}},
                                               {27.23F, 0.08F, {2.3F, 34}}}};
    const Surroundings& own = all.at(static_cast<int>(channel) - static_cast<int>(Channel::suburban));
    ChannelLaw law = free_space;
    law.sight = ChannelLaw::Sight::by_elevation;
    law.sight_a = own.a;
    law.sight_b = own.b;
    law.clear.at_1m_db += own.excess_db.clear;
    law.blocked.at_1m_db += own.excess_db.blocked;
    return law;
}

struct Cell {
    float mast_m;
    Interval<float> heights_m;
    float always_clear_above_m;
};

Cell cell_of(Channel channel) {
    constexpr std::array<Cell, 3> all{{{35, {10, 300}, 40}, {25, {22.5F, 300}, 100}, {10, {22.5F, 300}, math::huge}}};
    return all.at(static_cast<int>(channel) - static_cast<int>(Channel::rma_av));
}

/// 3GPP TR 36.777, Tables B-1 to B-3. Beyond their heights, the constants stay those of the nearest height.
ChannelLaw mast_law(Channel channel, float altitude_m, double carrier_ghz) {
    const Cell cell = cell_of(channel);
    const float h = clamp(altitude_m, cell.heights_m.low, cell.heights_m.high);
    const float log_h = to_decibels(h) / 10;
    const float carrier_db = 2 * to_decibels(carrier_ghz);
    const float free_db = 2 * to_decibels(40 * math::pi * carrier_ghz / 3);
    ChannelLaw law{.sight = h > cell.always_clear_above_m ? ChannelLaw::Sight::always : ChannelLaw::Sight::by_distance,
                   .height_m = std::abs(altitude_m - cell.mast_m)};
    if (channel == Channel::rma_av) {
        law.sight_a = max(1350.8F * log_h - 1602, 18.0F);
        law.sight_b = max(15021 * log_h - 16053, 1000.0F);
        law.clear = law.least_clear = {free_db, max(23.9F - 1.8F * log_h, 20.0F)};
        law.blocked = {free_db - 12, 35 - 5.3F * log_h};
        law.shadowing_db = {4.2F * math::exp(-0.0046F * h), 6};
    } else if (channel == Channel::uma_av) {
        law.sight_a = max(460 * log_h - 700, 18.0F);
        law.sight_b = 4300 * log_h - 3800;
        law.clear = law.least_clear = {28 + carrier_db, 22};
        law.blocked = {free_db - 17.5F, 46 - 7 * log_h};
        law.blocked_is_no_better = false;
        law.shadowing_db = {4.64F * math::exp(-0.0066F * h), 6};
    } else {
        law.sight_a = max(294.05F * log_h - 432.94F, 18.0F);
        law.sight_b = 233.98F * log_h - 0.95F;
        law.clear = {30.9F + carrier_db, 22.25F - 0.5F * log_h};
        law.least_clear = {free_db, 20};
        law.blocked = {32.4F + carrier_db, 43.2F - 7.6F * log_h};
        law.shadowing_db = {max(5 * math::exp(-0.01F * h), 2.0F), 8};
    }
    return law;
}

ChannelLaw law_of_one_line(double altitude_m, LossLine line) {
    return {.height_m = static_cast<float>(altitude_m), .clear = line, .least_clear = line, .blocked = line};
}

}  // namespace

float to_decibels(double ratio) {
    int exponent = 0;
    const auto mantissa = static_cast<float>(std::frexp(ratio, &exponent));
    return static_cast<float>(10 / 3.321928094887362 * (exponent + double{math::log2(mantissa)}));
}

float free_space_loss_at_1m_db(double carrier_ghz) { return 2 * to_decibels(4 * math::pi * carrier_ghz / 0.299792458); }

ChannelLaw power_law(double altitude_m, double snr_at_1m, double exponent) {
    return law_of_one_line(altitude_m, {-to_decibels(snr_at_1m), static_cast<float>(10 * exponent)});
}

LinkChances Radio::chances() const {
    return {draws_sight(), shadowing == Shadowing::standard, fading.is_drawn(),
            channel != Channel::paper || fading.is_drawn()};
}

ChannelLaw Radio::law(double altitude_m, double carrier_ghz, double gain_db) const {
    SKYBID_EXPECT(channel != Channel::paper);
    ChannelLaw made = law_of_one_line(altitude_m, {free_space_loss_at_1m_db(carrier_ghz), 20});
    if (is_by_3gpp(channel)) {
        made = mast_law(channel, static_cast<float>(altitude_m), carrier_ghz);
    } else if (channel != Channel::free_space) {
        made = elevation_law(channel, made);
    }
    for (LossLine* line : {&made.clear, &made.least_clear, &made.blocked}) {
        line->at_1m_db -= static_cast<float>(gain_db);
    }
    return made;
}

Names Radio::warnings(double altitude_m, double carrier_ghz, FarEnd far_end) const {
    const std::string name = channel_names()[static_cast<int>(channel)];
    if (draws_sight() && !is_by_3gpp(channel) && std::abs(carrier_ghz - 2) > 0.25) {
        return {fmt::format(
            "channel = {} is made for 2 GHz, so at carrier_ghz = {:g} only its loss in free space follows the carrier",
            name, carrier_ghz)};
    }
    if (!is_by_3gpp(channel)) {
        return {};
    }
    const Cell cell = cell_of(channel);
    Names said;
    if (altitude_m < cell.heights_m.low || altitude_m > cell.heights_m.high) {
        said.push_back(
            fmt::format("channel = {} holds for heights from {:g} to {:g} m, so at altitude_m = {:g} it has the "
                        "constants of the nearest of those",
                        name, cell.heights_m.low, cell.heights_m.high, altitude_m));
    }
    if (far_end == FarEnd::ground) {
        said.push_back(
            fmt::format("channel = {} is a law for a mast of {:g} m, so this model's users count as standing on one",
                        name, cell.mast_m));
    }
    return said;
}

Radio read_radio(ParameterReader& read) {
    const Radio radio{
        .channel =
            read.choice<Channel>({"channel", "Channel", "", "The law of path loss on a UAV's links"}, channel_names()),
        .fading = {read.choice<FadingLaw::Kind>({"fading", "Fading", "", "Small-scale fading, of mean power 1"},
                                                {"paper", "none", "rayleigh", "rician", "nakagami"}),
                   power_ratio(read.real(
                       {"rician_k_db", "Rician K factor", "dB", "Direct over scattered power, under rician fading"}, 10,
                       {-40, 60})),
                   read.real({"nakagami_m", "Nakagami shape", "", "The shape of nakagami fading"}, 3, {0.5, 100})},
        .shadowing = read.choice<Shadowing>(
            {"shadowing", "Shadowing", "", "Standard is log-normal, with the channel's deviation"},
            {"paper", "none", "standard"})};
    if (radio.shadowing == Shadowing::standard && !is_by_3gpp(radio.channel)) {
        reject(
            "shadowing = standard takes its deviation from the channel, and channel = {} gives none; use rma_av, "
            "uma_av or umi_av, or another shadowing",
            channel_names()[static_cast<int>(radio.channel)]);
    }
    return radio;
}

Requirements with_radio_requirements(Requirements own) {
    own.insert(own.end(),
               {only_with("fading", "rician", {"rician_k_db"}), only_with("fading", "nakagami", {"nakagami_m"}),
                only_for_drawing({"rician_k_db", "nakagami_m"})});
    return own;
}

double read_carrier_ghz(ParameterReader& read) {
    return read.number({"carrier_ghz", "Carrier frequency", "GHz",
                        "For any channel but the paper's, which has a reference gain in its place"},
                       2, {0.1, 100});
}

}  // namespace skybid
