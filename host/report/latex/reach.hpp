#pragma once

#include "host/report/layout.hpp"

namespace skybid::report::latex {

/// pgfplots measures a logarithmic axis from 1, which for a very narrow one lies beyond TeX's longest length. Within
/// its frame, such an axis is all but linear anyway.
[[nodiscard]] bool fits_as_logarithmic(const Axis& axis, double frame_pixels);

/// TeX's lengths overflow far outside a frame, so what lies there is brought nearer, in a way that cannot be seen.
class Reach {
  public:
    explicit Reach(const Layout& layout);

    [[nodiscard]] double x(double value) const { return x_.nearest(value); }
    [[nodiscard]] double y(double value) const { return y_.nearest(value); }

    /// With a sample wherever a segment goes out of reach, so that it keeps its slope.
    [[nodiscard]] std::vector<Sample> cut(const std::vector<Sample>& path) const;

  private:
    struct Side {
        Axis axis;
        Interval<double> shares;

        [[nodiscard]] double nearest(double value) const;
        void add_crossings(double from, double to, std::vector<double>& parts) const;
        [[nodiscard]] double between(double from, double to, double part) const;
    };

    Side x_;
    Side y_;
};

}  // namespace skybid::report::latex
