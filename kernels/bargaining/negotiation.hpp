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
SKYBID_HD inline float server_share(float user_impatience, float server_impatience, float offers) {
    const float patience = (1 - user_impatience) * (1 - server_impatience);
    const float power = math::exp2(max(offers * math::log2(max(patience, 1e-30F)), -60.0F));
    const float conceded = user_impatience * (1 - server_impatience);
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
          offers_(static_cast<float>(divide_up(rules.bargaining_rounds, 2))) {}

    /// The three parts of a price are apart, so that a kernel can run each as a short loop of its own.
    [[nodiscard]] SKYBID_HD static float benefit(const Terms& t, float ghz) {
        return t.delay_weight * math::log1p(max(t.left_s - t.upload_s - t.gigacycles / ghz, 0.0F)) - t.radio_cost;
    }

    [[nodiscard]] SKYBID_HD float share(const Terms& t, float ghz) const {
        const float per_cycle = 1 / (ghz * t.left_s);
        return server_share(min(t.upload_s * ghz * per_cycle, 1.0F), min(t.gigacycles * per_cycle, 1.0F), offers_);
    }

    [[nodiscard]] SKYBID_HD float price(const Terms& t, float ghz, float its_benefit, float its_share) const {
        const float least = floor_usd(t, ghz);
        return min(min(math::fma(its_share, max(its_benefit * usd_per_qoe_ - least, 0.0F), least), budget_usd_) / ghz,
                   price_cap_);
    }

    /// The frequency that the user likes best at this price, as far as it is free.
    [[nodiscard]] SKYBID_HD float demand(const Terms& t, float unit_price) const {
        const float span = 1 + t.left_s - t.upload_s;
        const float pull = 4 * span * t.delay_weight * usd_per_qoe_ / max(unit_price, 1e-30F);
        return min((t.gigacycles + math::sqrt(t.gigacycles * (t.gigacycles + pull))) / (2 * span), t.free_ghz);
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
};

/// Many trials' negotiations side by side, which fills the lanes that one slot's few could not.
class NegotiationTable {
  public:
    SKYBID_HD NegotiationTable(float* memory, int capacity) : memory_(memory), capacity_(capacity) {}

    static constexpr int columns = 13;

    SKYBID_HD void set(int i, const Terms& t) const {
        at(0, i) = t.gigacycles;
        at(1, i) = t.left_s;
        at(2, i) = t.upload_s;
        at(3, i) = t.delay_weight;
        at(4, i) = t.radio_cost;
        at(5, i) = at(ghz, i) = t.free_ghz;
        at(6, i) = t.usd_per_joule;
        at(7, i) = t.flight_j;
        at(8, i) = t.revenue_weight;
    }

    [[nodiscard]] SKYBID_HD Terms terms(int i) const {
        return {at(0, i), at(1, i), at(2, i), at(3, i), at(4, i), at(5, i), at(6, i), at(7, i), at(8, i)};
    }

    /// After `negotiate`.
    [[nodiscard]] SKYBID_HD Deal deal(int i) const { return {at(ghz, i), at(price, i), at(benefit, i), at(share, i)}; }

    template <class Team>
    SKYBID_HD void negotiate(Team& team, const Negotiator negotiator, int count, int steps) const {
        for (int step = 0; step <= steps && count > 0; ++step) {
            team.for_each(count, [&](int i) { at(benefit, i) = Negotiator::benefit(terms(i), at(ghz, i)); });
            team.for_each(count, [&](int i) { at(share, i) = negotiator.share(terms(i), at(ghz, i)); });
            team.for_each(count, [&](int i) {
                at(price, i) = negotiator.price(terms(i), at(ghz, i), at(benefit, i), at(share, i));
            });
            team.for_each(step < steps ? count : 0,
                          [&](int i) { at(ghz, i) = negotiator.demand(terms(i), at(price, i)); });
        }
        team.for_each(count, [&](int i) {
            const Deal done = negotiator.deal(terms(i), at(ghz, i), at(price, i), at(benefit, i));
            at(benefit, i) = done.qoe;
            at(share, i) = done.revenue;
        });
    }

  private:
    enum Column { ghz = 9, price, benefit, share };

    [[nodiscard]] SKYBID_HD float& at(int column, int i) const { return row(memory_, column, capacity_)[i]; }

    float* memory_;
    int capacity_;
};

}  // namespace skybid::bargaining
