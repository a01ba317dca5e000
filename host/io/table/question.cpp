#include "host/io/table/question.hpp"

#include <algorithm>
#include <set>

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"
#include "host/io/table/guesses.hpp"
#include "host/io/toml.hpp"

namespace skybid::table {
namespace {

struct Candidate {
    Reading reading;
    Unit unit;
    int cost;  ///< The lower, the likelier.
};

/// What is possible but unusual counts against a reading.
int oddity_of(const Verdict& verdict, Contents contents) {
    const double speed = verdict.tracks.median_m_per_s;
    const bool has_odd_speed = contents == Contents::trace && (speed < 0.1 || speed > 40);
    const bool wastes_rows = 4 * (verdict.data->fixes.size() - verdict.tracks.lone_fixes) < 3 * verdict.rows;
    return (verdict.makes_sense() ? 0 : 8) + (has_odd_speed ? 6 : 0) +
           (verdict.bulk_m > 2e6 || verdict.bulk_m < 30 ? 3 : 0) +
           (contents == Contents::trace && wastes_rows ? 6 : 0) + (verdict.reading.clock.step_s > 0 ? 12 : 0);
}

class Suggester {
  public:
    Suggester(Tables& tables, const Keys& keys, const Node& data_table)
        : tables_(tables), keys_(keys), data_table_(data_table), layout_(tables.layout()), named_(layout_, keys) {}

    /// Each is the lines of one choice.
    std::vector<Names> offers_for(const Choice& choice) {
        for (const Reading& reading : choice.rivals) {
            candidates_.push_back({reading, tables_.try_on_sample(reading).unit, 0});
        }
        if (!choice.rivals.empty()) {
            return try_candidates();
        }
        if (choice.flaw == Flaw::unusable_rows) {
            gather_guesses(Trust::nothing);
            return try_candidates();
        }
        if (choice.flaw != Flaw::unit && choice.flaw != Flaw::speed && choice.flaw != Flaw::extent) {
            gather_guesses(Trust::names);
            if (std::vector<Names> offers = try_candidates(); !offers.empty()) {
                return offers;
            }
        }
        gather_guesses(Trust::columns);
        return try_candidates();
    }

  private:
    std::vector<Names> try_candidates() {
        std::ranges::stable_sort(candidates_, {}, &Candidate::cost);
        // Every try reads all the data.
        const std::size_t most_offers = tables_.is_sample_whole() ? 4 : 3;
        const std::size_t most_tries = tables_.is_sample_whole() ? 24 : 8;
        std::vector<Names> offers;
        const std::size_t tried_before = tried_.size();
        int best_cost = 0;
        std::set<u64> outcomes;
        for (const Candidate& candidate : candidates_) {
            const Names lines = lines_for(candidate);
            if (offers.size() == most_offers || tried_.size() == tried_before + most_tries ||
                (!offers.empty() && candidate.cost > best_cost + 5)) {
                break;
            }
            const std::optional<u64> outcome = tried_.insert(lines).second ? outcome_with(lines) : std::nullopt;
            if (outcome && outcomes.insert(*outcome).second) {
                best_cost = offers.empty() ? candidate.cost : best_cost;
                offers.push_back(lines);
            }
        }
        return offers;
    }

    void gather_guesses(Trust trust) {
        candidates_.clear();
        int position_cost = 0;
        for (const Positions& positions : guess_positions(layout_, keys_, named_, trust)) {
            Reading reading{positions};
            bool has_clock = false;  // Then no step need be made up.
            int clock_cost = 0;
            const std::size_t before = candidates_.size();
            for (const Clock& clock : guess_clocks(layout_, keys_, named_, reading)) {
                reading = {positions, clock};
                if (clock.step_s == 0 || !has_clock) {
                    const bool is_usual = gather_ids(reading, position_cost + clock_cost);
                    // A rising number may be anything.
                    has_clock = has_clock || (is_usual && (clock.step_s > 0 || !layout_.has_header));
                }
                clock_cost += clock.step_s > 0 ? 0 : 1;
            }
            position_cost += candidates_.size() > before ? 2 : 0;
        }
    }

    /// Returns whether any gives a usual speed.
    bool gather_ids(Reading reading, int cost) {
        bool is_usual = false;
        std::optional<double> first_length_m;
        for (const int id : guess_ids(layout_, keys_, named_, reading)) {
            reading.id = id;
            const Verdict verdict = tables_.try_on_sample(reading);
            if (!may_make_sense(verdict, tables_) && verdict.flaw != Flaw::coarse_clock) {
                continue;
            }
            // Any column can part one mover's rows, but a true id makes its paths shorter.
            const double length_m = verdict.tracks.length_m;
            const int id_cost = !first_length_m ? 0 : length_m > 0 && 3 * length_m < *first_length_m ? -1 : 6;
            first_length_m = first_length_m          ? first_length_m
                             : verdict.makes_sense() ? std::optional(length_m)
                                                     : std::nullopt;
            candidates_.push_back({reading, verdict.unit, cost + id_cost + oddity_of(verdict, keys_.contents)});
            is_usual = is_usual || (verdict.makes_sense() && verdict.tracks.median_m_per_s <= 40);
        }
        return is_usual;
    }

    /// The fewest keys that say this reading.
    [[nodiscard]] Names lines_for(const Candidate& candidate) const {
        const Reading& reading = candidate.reading;
        const bool has_named_columns =
            (layout_.has_header || keys_.gives_positions()) && named_.positions.size() == 1 &&
            named_.positions[0].ends == reading.positions.ends && named_.ids == std::vector{reading.id} &&
            (reading.clock.ends.empty() ||
             (!named_.clocks.empty() && named_.clocks.front().ends == named_.clocks.back().ends &&
              named_.clocks[0].ends[0].time == reading.clock.ends[0].time));
        Names lines;
        const bool has_other_unit = has_named_columns
                                        ? reading.positions.unit != named_.positions[0].unit
                                        : candidate.unit == Unit::kilometres || candidate.unit == Unit::feet;
        if (has_other_unit && !keys_.unit) {
            lines.push_back("unit = " + to_json(symbol_of(candidate.unit)));
        }
        if (reading.clock.format != keys_.time_format) {
            lines.push_back("time_format = " + to_json(reading.clock.format));
        }
        if (reading.clock.step_s != keys_.step_s) {
            lines.push_back(fmt::format("step_s = {}", reading.clock.step_s));
        }
        if (!has_named_columns || lines.empty()) {
            lines.insert(lines.begin(), reading.columns_line(layout_, candidate.unit));
        }
        return lines;
    }

    /// What a model would get with these lines under [data], if they load.
    std::optional<u64> outcome_with(const Names& lines) {
        try {
            Document changed{"", data_table_};
            const Document added = parse_toml(join(lines, "\n"), "");
            for (const Entry& entry : added.root.entries()) {
                changed.root.set(entry.key, entry.value);
            }
            const Choice choice = choose_reading(tables_, Keys(keys_.contents, Field(changed)));
            return choice.taken ? std::optional(choice.taken->fingerprint()) : std::nullopt;
        } catch (const InputError&) {
            return std::nullopt;
        }
    }

    Tables& tables_;
    const Keys& keys_;
    const Node& data_table_;
    const Layout& layout_;
    NamedColumns named_;
    std::vector<Candidate> candidates_;
    std::set<Names> tried_;
};

std::string advice_for(const std::vector<Names>& offers, const Keys& keys) {
    if (offers.empty()) {
        return "No other reading that was tried makes sense. Under [data], `columns` can say which column is which, by "
               "name or by number from 1, and `unit`, `time_format` and `step_s` what they hold";
    }
    Names choices;
    for (const Names& lines : offers) {
        choices.push_back("    " + join(lines, "\n    "));
    }
    const std::string all = join(choices, "\nor\n");
    return fmt::format(
        "{} under [data]{}{}:\n{}", offers.size() == 1 ? "Check this, and put it" : "Put the right one of these",
        keys.columns && all.find("columns =") != std::string::npos ? ", in place of your `columns`" : "",
        all.find("step_s =") != std::string::npos ? ", with the true seconds between positions as `step_s`" : "", all);
}

}  // namespace

std::string question_for(const Choice& choice, Tables& tables, const Keys& keys, const Node& data_table) {
    return fmt::format("{}. The first row is `{}`. {}", choice.doubt, tables.layout().first_row,
                       advice_for(Suggester(tables, keys, data_table).offers_for(choice), keys));
}

}  // namespace skybid::table
