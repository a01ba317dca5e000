#pragma once

#include "kernels/core/math.hpp"

namespace skybid {

/// Received power over noise where path loss is a power of distance: snr_at_1m d^-exponent.
SKYBID_HD inline float power_law_snr(float snr_at_1m, float exponent, float squared_distance_m2) {
    return snr_at_1m * math::exp2(-0.5F * exponent * math::log2(squared_distance_m2));
}

/// Shannon's bits a second and hertz.
SKYBID_HD inline float spectral_efficiency(float snr) { return math::log2_1p(snr); }

/// The chance of a line of sight to a street-level mast (3GPP's urban micro cell).
SKYBID_HD inline float ground_sight_probability(float ground_distance_m) {
    const float near = math::exp(ground_distance_m * (-1.0F / 36));
    return 18 / math::at_least(ground_distance_m, 18.0F) * (1 - near) + near;
}

/// The same for a UAV, by Al-Hourani's logistic law of the elevation in degrees.
SKYBID_HD inline float air_sight_probability(float a, float b, float altitude_m, float ground_distance_m) {
    const float degrees = 180 / math::pi * math::elevation(altitude_m, ground_distance_m);
    return 1 / (1 + a * math::exp(math::at_most(b * (a - degrees), 60.0F)));
}

/// The power gain of Nakagami fading of a whole shape m, from the product of m uniform numbers. Its mean is 1.
SKYBID_HD inline float nakagami_power(float product_of_uniforms, float shape) {
    return -math::ln2 / shape * math::log2(product_of_uniforms);
}

SKYBID_HD inline float power_ratio(float decibels) { return math::exp2(0.1F * math::log2_10 * decibels); }

}  // namespace skybid
