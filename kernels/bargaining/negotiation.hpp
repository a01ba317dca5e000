#pragma once

#include "kernels/bargaining/market.hpp"

/// Algorithm 1: one task and one server settle on a frequency and a unit price by alternating offers.
namespace skybid::bargaining {

struct Terms {
    float gigacycles;
    float left_s;
    float upload_s;
    float delay_weight;
    float radio_cost;
    float free_ghz;
    float usd_per_joule;   ///< What the server must be paid for its energy,
    float flight_j;        ///< of which a UAV also spends this in the slot.
    float revenue_weight;  ///< Of a dollar, to the server.
};

struct Deal {
    float ghz;
    float price;
    float qoe;
    float revenue;

    [[nodiscard]] SKYBID_HD bool pleases_both() const { return qoe > 0 && revenue > 0; }
};

/// The server's part of the surplus after 2 `offers` rounds, in a form that does not cancel. The two arguments before
/// are one less each side's discount factor.
SKYBID_HD inline float server_share(float user_impatience, float server_impatience, float offers,
                                    Shares shares = Shares::induction) {
    const float patience = (1 - user_impatience) * (1 - server_impatience);
    const float power = math::at_least(math::exp2(offers * math::log2(math::at_least(patience, 1e-30F))), 0x1p-60F);
    const float conceded = user_impatience * (1 - server_impatience);
    if (shares == Shares::printed) {
        return user_impatience + user_impatience * (1 - power) / (conceded + server_impatience);  // Eq. (15b).
    }
    return math::fma(server_impatience, power, conceded) / (conceded + server_impatience);
}

class Negotiator {
  public:
    SKYBID_HD explicit Negotiator(const Rules& rules)
        : usd_weight_((1 - rules.user_weight) / rules.user_budget_usd),
          usd_per_qoe_(1 / usd_weight_),
          chip_(rules.joules_per_ghz2_gigacycle),
          budget_usd_(rules.user_budget_usd),
          price_cap_(rules.price_cap_usd_per_ghz),
          offers_(static_cast<float>(divide_up(rules.bargaining_rounds, 2))),
          shares_(rules.shares) {}

    /// The three parts of a price are apart, so that a kernel can run each as a short loop of its own.
    [[nodiscard]] SKYBID_HD static float benefit(const Terms& t, float ghz) {
        return t.delay_weight * math::log1p(math::at_least(t.left_s - t.upload_s - t.gigacycles / ghz, 0.0F)) -
               t.radio_cost;
    }

    [[nodiscard]] SKYBID_HD float share(const Terms& t, float ghz) const {
        const float per_cycle = 1 / (ghz * t.left_s);
        return server_share(math::at_most(t.upload_s * ghz * per_cycle, 1.0F),
                            math::at_most(t.gigacycles * per_cycle, 1.0F), offers_, shares_);
    }

    [[nodiscard]] SKYBID_HD float price(const Terms& t, float ghz, float its_benefit, float its_share) const {
        const float least = floor_usd(t, ghz);
        return math::at_most(
            math::at_most(math::fma(its_share, math::at_least(its_benefit * usd_per_qoe_ - least, 0.0F), least),
                          budget_usd_) /
                ghz,
            price_cap_);
    }

    /// The frequency that the user likes best at this price, as far as it is free.
    [[nodiscard]] SKYBID_HD float demand(const Terms& t, float unit_price) const {
        const float span = 1 + t.left_s - t.upload_s;
        const float pull = 4 * span * t.delay_weight * usd_per_qoe_ / math::at_least(unit_price, 1e-30F);
        return math::at_most((t.gigacycles + math::sqrt(t.gigacycles * (t.gigacycles + pull))) / (2 * span),
                             t.free_ghz);
    }

    [[nodiscard]] SKYBID_HD Deal deal(const Terms& t, float ghz, float unit_price, float its_benefit) const {
        return {ghz, unit_price, its_benefit - usd_weight_ * unit_price * ghz,
                t.revenue_weight * (unit_price * ghz - floor_usd(t, ghz))};
    }

    /// One negotiation on its own.
    [[nodiscard]] SKYBID_HD Deal negotiate(const Terms& t, int steps) const {
        for (float ghz = t.free_ghz;; --steps) {
            const float unit_price = price(t, ghz, benefit(t, ghz), share(t, ghz));
            if (steps == 0) {
                return deal(t, ghz, unit_price, benefit(t, ghz));
            }
            ghz = demand(t, unit_price);
        }
    }

  private:
    /// The payment at which the server gains nothing.
    [[nodiscard]] SKYBID_HD float floor_usd(const Terms& t, float ghz) const {
        return t.usd_per_joule * math::fma(chip_ * t.gigacycles, square(ghz), t.flight_j);
    }

    float usd_weight_;
    float usd_per_qoe_;
    float chip_;
    float budget_usd_;
    float price_cap_;
    float offers_;
    Shares shares_;
};

}  // namespace skybid::bargaining
