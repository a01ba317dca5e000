#pragma once

#include "kernels/physics/channel.hpp"
#include "kernels/physics/geometry.hpp"

namespace skybid {

/// Far above those of any model, so that no model's draws move.
enum class LinkPurpose : u32 { sight = 256, shadowing, fading, more_fading };

/// The power gain of small-scale fading. Each law has the mean 1.
struct FadingLaw {
    enum class Kind { paper, absent, rayleigh, rician, nakagami };

    /// So that no link is quite dead.
    static constexpr float least_power = 1e-12F;

    Kind kind = Kind::paper;
    float rician_k = 0;
    float nakagami_m = 1;

    [[nodiscard]] SKYBID_HD bool is_drawn() const { return kind != Kind::paper && kind != Kind::absent; }

    /// For the links at address_of(0..count - 1). Each is 1 unless the law `is_drawn`.
    template <class Team, class AddressOf>
    SKYBID_HD void draw(Team& team, int count, TrialRandom trial, AddressOf address_of, float* power) const {
        if (kind == Kind::nakagami) {
            draw_gamma(team, count, trial, address_of, power);
        } else if (is_drawn()) {
            const float k = kind == Kind::rician ? rician_k : 0;
            const Vec2 direct{math::sqrt(k / (k + 1)), 0};
            const float scattered = math::sqrt(0.5F / (k + 1));
            team.draw(count, trial, LinkPurpose::fading, address_of, [=](int i, RandomWords words) {
                power[i] =
                    math::at_least(squared_length(direct + scattered * standard_normal(words.a, words.b)), least_power);
            });
        } else {
            team.for_each(count, [=](int i) { power[i] = 1; });
        }
    }

  private:
    /// By Marsaglia and Tsang's rejection (doi:10.1145/358407.358414), for the shape m + 1, which a uniform number's
    /// power then lowers to m. Every link makes six tries, so that lanes never part. Each succeeds with a chance above
    /// 0.97, and the less than one link in 10^9 that fails them all takes the mode.
    template <class Team, class AddressOf>
    SKYBID_HD void draw_gamma(Team& team, int count, TrialRandom trial, AddressOf address_of, float* power) const {
        constexpr u32 pairs_of_tries = 3;
        const float m = nakagami_m;
        const float d = m + 2.0F / 3;
        const float c = 1 / math::sqrt(9 * d);
        // Any try that succeeds has the right law, so the last will do as well as the first.
        const auto after_try = [=](float so_far, float normal, u32 word) {
            const float root = math::at_least(math::fma(c, normal, 1.0F), 1e-6F);
            const float cube = root * root * root;
            const bool succeeds =
                math::log(uniform(word)) < 0.5F * square(normal) + d * (1 - cube + 3 * math::log(root));
            return math::from_bits(either(succeeds, math::bits_of(d * cube), math::bits_of(so_far)));
        };
        team.for_each(count, [=](int i) { power[i] = m; });
        for (u32 pair = 0; pair < pairs_of_tries; ++pair) {
            team.draw(count, trial, static_cast<u32>(LinkPurpose::more_fading) + pair, address_of,
                      [=](int i, RandomWords words) {
                          const Vec2 normals = standard_normal(words.a, words.b);
                          power[i] = after_try(after_try(power[i], normals.x, words.c), normals.y, words.d);
                      });
        }
        team.draw(count, trial, LinkPurpose::fading, address_of, [=](int i, RandomWords words) {
            power[i] = math::at_least(power[i] / m * math::exp2(math::log2(uniform(words.a)) / m), least_power);
        });
    }
};

}  // namespace skybid
