#pragma once

#include "kernels/physics/channel_law.hpp"
#include "kernels/physics/fading.hpp"

// Links that stay as they are for a whole trial.
namespace skybid {

/// What chance decides of a link.
struct LinkChances {
    bool sight = false;
    bool shadowing = false;
    bool fading = false;
    bool are_kept = false;  ///< False under a model's own law with none of the three, which needs no arrays.
};

/// A view of one community's links, with those of the others following. What is not left to chance stays 0.
struct LinkDraws {
    LinkChances chances;
    i64 links;
    float* sight = nullptr;      ///< Uniform; a link has sight if this is below its chance of it.
    float* shadowing = nullptr;  ///< In standard deviations.
    float* fading = nullptr;

    [[nodiscard]] SKYBID_HD i64 width() const { return chances.are_kept ? links : 0; }

    template <class Visit>
    void arrays(Visit visit) {
        visit(sight, width());
        visit(shadowing, width());
        visit(fading, width());
    }

    [[nodiscard]] SKYBID_HD LinkDraws operator[](int index) const {
        return {chances, links, row(sight, index, width()), row(shadowing, index, width()),
                row(fading, index, width())};
    }

    /// Turns each link's squared ground distance, in place, into its gain.
    template <class Team>
    SKYBID_HD void find_gains(Team& team, const ChannelLaw law, int count, float* link) const {
        constexpr float greatest_gain = 1e30F;
        law.with_sight([&, own = *this](auto chance) {
            team.for_each(count, [=](int i) {
                const BySight loss = law.loss_db(link[i]);
                const float clear_db = math::fma(law.shadowing_db.clear, own.shadowing[i], -loss.clear);
                const float blocked_db = math::fma(law.shadowing_db.blocked, own.shadowing[i], -loss.blocked);
                link[i] = pick(own.sight[i] < chance(math::sqrt(link[i])), {clear_db, blocked_db});
            });
        });
        team.for_each(count, [=](int i) { link[i] = math::at_most(power_ratio(link[i]), greatest_gain); });
        team.for_each(chances.fading ? count : 0, [=, power = fading](int i) { link[i] *= power[i]; });
    }
};

/// The links form a table, and each is addressed by its row and column, so that it keeps its draws as the table grows.
struct DrawLinks {
    static constexpr const char* name = "draw_links";

    LinkDraws draws;
    int columns;
    FadingLaw fading;
    BatchRandom random;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const LinkDraws own = draws[community];
        const auto count = static_cast<int>(draws.links);
        // A vector unit cannot divide integers.
        const auto address_of = [width = columns, inverse = 1.0 / max(columns, 1)](int i) {
            const auto its_row = static_cast<int>((i + 0.5) * inverse);
            return Address{its_row, i - its_row * width};
        };
        team.draw(draws.chances.sight ? count : 0, random[community], LinkPurpose::sight, address_of,
                  [=](int i, RandomWords words) { own.sight[i] = uniform(words.a); });
        team.draw(draws.chances.shadowing ? count : 0, random[community], LinkPurpose::shadowing, address_of,
                  [=](int i, RandomWords words) { own.shadowing[i] = standard_normal(words.a, words.b).x; });
        fading.draw(team, draws.chances.fading ? count : 0, random[community], address_of, own.fading);
    }
};

}  // namespace skybid
