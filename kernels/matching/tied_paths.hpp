#pragma once

#include "kernels/core/lane_team.hpp"

namespace skybid {

/// `Assignment`'s search while every price is still 0, as in a table of many equal weights. A path of length 0 then
/// runs through the rows' greatest weights alone, which are kept as bits. It is the very path that the full search
/// would find, since which of several optima comes out decides a trial's bits.
class TiedPaths {
  public:
    SKYBID_HD TiedPaths(Scratch& s, int rows, int columns)
        : words_(divide_up(columns, 64)), favourites_(s.take<u64>(i64{rows} * words_)), reached_(s.take<u64>(words_)) {}

    template <class Team>
    SKYBID_HD void note_row(Team& team, int r, const double* weights, int columns, double greatest) const {
        team.spread(words_, [&](int word) {
            const double* own = row(weights, word, 64);
            row(favourites_, r, words_)[word] =
                LaneTeam::mask(min(columns - 64 * word, 64), [&](int i) { return own[i] == greatest; });
        });
    }

    /// The free column at which a path from row `r` ends, or `none`. `order` must list the columns by rising number,
    /// and `reached_from` gets the row before each column of the path. It takes one lane.
    SKYBID_HD int search(int r, int columns, const int* row_of, const int* column_of, int* order,
                         int* reached_from) const {
        for (int word = 0; word < words_; ++word) {
            reached_[word] = row(favourites_, r, words_)[word];
        }
        for (int settled = 0; settled < columns; ++settled) {
            int place = settled;
            while (place < columns && !holds(reached_, order[place])) {
                ++place;
            }
            if (place == columns) {
                break;
            }
            const int column = order[place];
            if (row_of[column] == none) {
                trace_back(r, column, row_of, column_of, order, reached_from);
                return column;
            }
            order[place] = exchange(order[settled], column);
            const u64* further = row(favourites_, row_of[column], words_);
            for (int word = 0; word < words_; ++word) {
                reached_[word] |= further[word];
            }
        }
        return none;
    }

  private:
    SKYBID_HD static bool holds(const u64* bits, int column) { return (bits[column >> 6] >> (column & 63) & 1U) != 0; }

    /// A column is reached from the first row of the search that has it as a favourite.
    SKYBID_HD void trace_back(int r, int column, const int* row_of, const int* column_of, const int* order,
                              int* reached_from) const {
        while (column != none) {
            int from = r;
            for (int place = 0; !holds(row(favourites_, from, words_), column); ++place) {
                from = row_of[order[place]];
            }
            reached_from[column] = from;
            column = column_of[from];
        }
    }

    int words_;
    u64* favourites_;
    u64* reached_;
};

}  // namespace skybid
