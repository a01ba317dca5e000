#pragma once

#include <any>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace skybid {

/// What a scheme knows beside the market, for the length of one call.
class Turn {
  public:
    virtual ~Turn() = default;

    [[nodiscard]] virtual std::uint64_t trial() const = 0;

    // The model's parameters at this point of the sweep. Each throws for a name or a kind that the model does not have.
    [[nodiscard]] virtual double parameter(std::string_view name) const = 0;  ///< A number, or 1 and 0 for a boolean.
    [[nodiscard]] virtual std::vector<double> parameter_list(std::string_view name) const = 0;  ///< A range or a list.
    [[nodiscard]] virtual std::string parameter_text(std::string_view name) const = 0;          ///< A choice.

    /// The next of this call's random numbers, above 0 and below 1. They follow from the seed, the trial and the slot
    /// alone, so a lie in an audit meets the same ones as the truth.
    [[nodiscard]] virtual double uniform() = 0;

    /// Lasts from one slot of a trial to the next, and starts as `State{}`. The audit copies it to try a lie.
    template <class State>
    [[nodiscard]] State& state() {
        if (!memory().has_value()) {
            memory().emplace<State>();
        }
        return std::any_cast<State&>(memory());
    }

  private:
    [[nodiscard]] virtual std::any& memory() = 0;
};

}  // namespace skybid
