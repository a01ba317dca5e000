#pragma once

#include "host/models/mission_planning/programme.hpp"
#include "kernels/core/device.hpp"

namespace skybid::mission_planning {

/// Solves with A = J Theta J' and never forms it. Groups share no row. Within one, the time and cpu rows make a band
/// that is eliminated with no fill, and what is left is dense, with three rows for each device.
class NormalEquations {
  public:
    explicit NormalEquations(InstructionSet instructions) : instructions_(instructions) {}

    /// False if a pivot is not positive.
    [[nodiscard]] bool factor(const Programme& programme, const double* z, const double* theta);

    /// In place.
    void solve(const Programme& programme, double* right_side) const;

  private:
    struct Band;
    [[nodiscard]] Band band(const Programme& programme, int group) const;

    bool factor_band(const Programme& programme, int group, const double* theta);
    void couple_devices(const Programme& programme, int group, const double* theta);
    void form_remainder(const Programme& programme, int group, const double* z, const double* theta);

    InstructionSet instructions_;
    mutable std::vector<double> bands_;
    std::vector<double> couplings_;   ///< Each task and battery row, through the band's factor.
    std::vector<double> remainders_;  ///< Each group's, by columns; then its Cholesky factor.
};

}  // namespace skybid::mission_planning
