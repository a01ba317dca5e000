#pragma once

#include "host/io/table/named_columns.hpp"

/// What the columns' values propose where their names are silent or have failed. Each list has the likeliest first, and
/// leaves alone what the user's keys have settled.
namespace skybid::table {

/// How much of what the names say about positions is still believed.
enum class Trust { names, columns, nothing };

/// The same columns in each unit, and as degrees the other way round.
[[nodiscard]] std::vector<Positions> in_each_unit(Positions positions, const Keys& keys);

[[nodiscard]] std::vector<Positions> guess_positions(const Layout& layout, const Keys& keys, const NamedColumns& named,
                                                     Trust trust);

/// For a reading that has its positions.
[[nodiscard]] std::vector<Clock> guess_clocks(const Layout& layout, const Keys& keys, const NamedColumns& named,
                                              const Reading& reading);

/// For a reading that has its positions and clock.
[[nodiscard]] std::vector<int> guess_ids(const Layout& layout, const Keys& keys, const NamedColumns& named,
                                         const Reading& reading);

}  // namespace skybid::table
