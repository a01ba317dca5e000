#pragma once

#include "host/engine/parameters.hpp"
#include "host/engine/requirement.hpp"
#include "kernels/physics/links.hpp"

namespace skybid {

enum class Channel { paper, free_space, suburban, urban, dense_urban, high_rise, rma_av, uma_av, umi_av };
enum class Shadowing { paper, absent, standard };

/// What a UAV talks to.
enum class FarEnd { mast, ground };

/// The parameters that every model with a radio link has.
struct Radio {
    Channel channel = Channel::paper;
    FadingLaw fading;
    Shadowing shadowing = Shadowing::paper;

    [[nodiscard]] bool draws_sight() const { return channel > Channel::free_space; }

    /// For a model whose paper has neither fading nor shadowing.
    [[nodiscard]] LinkChances chances() const;

    /// Of any channel but the paper's. Its losses are less `gain_db`, so that it may give power over noise at once.
    [[nodiscard]] ChannelLaw law(double altitude_m, double carrier_ghz, double gain_db = 0) const;

    /// Where that law is used beyond what it was made for.
    [[nodiscard]] Names warnings(double altitude_m, double carrier_ghz, FarEnd far_end) const;
};

/// Refuses a combination that no model can honour.
[[nodiscard]] Radio read_radio(ParameterReader& read);

/// Adds what those parameters need.
[[nodiscard]] Requirements with_radio_requirements(Requirements own);

/// For a model whose paper's law needs no carrier.
[[nodiscard]] double read_carrier_ghz(ParameterReader& read);

/// A paper's own law, for links that fade: received power over noise is `snr_at_1m` d^-exponent.
[[nodiscard]] ChannelLaw power_law(double altitude_m, double snr_at_1m, double exponent);

/// The same on every machine, which libm's logarithm is not.
[[nodiscard]] float to_decibels(double ratio);

[[nodiscard]] float free_space_loss_at_1m_db(double carrier_ghz);

}  // namespace skybid
