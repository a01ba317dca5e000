#pragma once

#include <nanobind/nanobind.h>

#include "host/base/plot.hpp"
#include "host/engine/views.hpp"
#include "host/study/study.hpp"

/// Values on their way between the engine and Python.
namespace skybid::python {

namespace nb = nanobind;

/// Of None, booleans, numbers, texts, lists and dicts.
[[nodiscard]] Node to_node(nb::handle value);

[[nodiscard]] nb::dict to_dict(const study::Files& files);
[[nodiscard]] study::Files to_files(const nb::dict& files);

enum class Access { read_only, writable };

/// NumPy arrays by name, which share the views' memory and keep it alive.
[[nodiscard]] nb::dict to_arrays(const ArrayViews& views, Access access = Access::read_only);

/// For each padded array, every market's length along each axis; None for an axis with no padding.
[[nodiscard]] nb::dict padding_of(const ArrayViews& views);

/// A chart of lines or bars, with the report's styles.
[[nodiscard]] Node plot_node(const Plot& plot);

}  // namespace skybid::python
