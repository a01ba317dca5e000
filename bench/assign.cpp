// Solves square tables of doubles from standard input, for python/assignment.py. Prints the seconds for one table, and
// the total weight of all matchings.

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>

#include "host/engine/matcher.hpp"
#include "kernels/core/stopwatch.hpp"

int main(int argc, char** argv) {
    using namespace skybid;
    const int size = argc == 2 ? static_cast<int>(std::strtol(argv[1], nullptr, 10)) : 0;
    std::vector<std::vector<double>> tables;
    for (std::vector<double> table(square<std::size_t>(size));
         size > 0 && std::fread(table.data(), sizeof(double), table.size(), stdin) == table.size();) {
        tables.push_back(table);
    }
    if (tables.empty()) {
        fmt::print(stderr, "usage: skybid_assign SIZE < TABLES\n");
        return 2;
    }
    Matcher matcher;
    double seconds = 0;
    double total = 0;
    {
        const ScopeTimer timer(seconds);
        for (const std::vector<double>& table : tables) {
            const std::span<const int> column_of = matcher.assign(table, size, size);
            for (int r = 0; r < size; ++r) {
                total += column_of[r] == none ? 0 : row(table.data(), r, size)[column_of[r]];
            }
        }
    }
    fmt::print("{} {}\n", seconds / static_cast<double>(tables.size()), total);
}
