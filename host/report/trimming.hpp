#pragma once

#include "host/base/plot.hpp"

// Each takes something out of a plot, and adds a note if it does.
namespace skybid::report {

/// Keeps the page small enough to open, however many swept values there are along x.
void thin_out(Plot& plot, int x_values);

void drop_what_has_no_logarithm(Plot& plot);

}  // namespace skybid::report
