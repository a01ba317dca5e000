#include "host/io/formats/ns2.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/error.hpp"
#include "host/base/memory_limit.hpp"
#include "host/io/formats/lines.hpp"

namespace skybid::formats {
namespace {

struct Command {
    enum class Kind { set_x, set_y, go };

    Kind kind;
    double time_s;
    double x_m;
    double y_m;
    double m_per_s;
    long line;
};

struct Script {
    std::optional<double> x_m;
    std::optional<double> y_m;
    std::vector<Command> commands;
    long line = 0;
    double placed_at_s = 0;  ///< The time of the command above its position.

    /// SUMO places a vehicle only when it sets off. BonnMotion also places nodes among the commands, but each of its
    /// nodes starts from the beginning again.
    [[nodiscard]] bool joins_late() const {
        return placed_at_s > 0 && !commands.empty() && commands[0].time_s >= placed_at_s;
    }
};

class ScriptReader {
  public:
    ScriptReader(std::string path, RowSink& sink) : path_(std::move(path)), sink_(sink) {}

    void take(std::span<const std::string_view> words, long line) {
        line_ = line;
        const bool is_timed = words.size() > 3 && words[1] == "at";
        const double time_s = is_timed ? number(words[2]) : 0;
        words = words.subspan(is_timed ? 3 : 0);
        if (words[0].starts_with("$god_")) {
            return;  // Hop counts, for routing.
        }
        const bool sets = words.size() >= 4 && words[1] == "set";
        const bool goes = is_timed && words.size() >= 5 && words[1] == "setdest";
        if (words[0].find("$node") == std::string_view::npos || (!sets && !goes)) {
            ++sink_.left_out["lines that move no node"];
            return;
        }
        Script& script = scripts[std::string(words[0].substr(words[0].find('$')))];
        if (goes) {
            script.commands.push_back(
                {Command::Kind::go, time_s, number(words[2]), number(words[3]), number(words[4]), line});
        } else if (words[2] == "X_" || words[2] == "Y_") {
            set(script, words[2] == "X_", number(words[3]), is_timed ? std::optional(time_s) : std::nullopt);
        }
        last_time_s_ = is_timed ? time_s : last_time_s_;
        end_s = max(end_s, time_s);
        if (++commands_ % 100'000 == 0) {
            require_memory(static_cast<double>(2 * commands_ * sizeof(Command) + 200 * scripts.size()),
                           "reading " + path_);
        }
    }

    std::map<std::string, Script> scripts;
    double end_s = 0;

  private:
    [[nodiscard]] double number(std::string_view word) const {
        const std::optional<double> value = parse_number(word.substr(0, word.find(';')));
        if (!value || std::abs(*value) > 1e11) {
            reject("{}:{}: `{}` is not a time, a position or a speed", path_, line_, excerpt(word));
        }
        return *value;
    }

    void set(Script& script, bool is_x, double value, std::optional<double> time_s) const {
        if (time_s) {
            script.commands.push_back(
                {is_x ? Command::Kind::set_x : Command::Kind::set_y, *time_s, value, value, 0, line_});
            return;
        }
        (is_x ? script.x_m : script.y_m) = value;
        script.placed_at_s = last_time_s_;
        script.line = line_;
    }

    std::string path_;
    RowSink& sink_;
    long line_ = 0;
    double last_time_s_ = 0;
    std::size_t commands_ = 0;
};

/// One node, on its way.
class Traveller {
  public:
    Traveller(std::string id, const Script& script, RowSink& sink)
        : id_(std::move(id)), sink_(sink), x_m_(script.x_m), y_m_(script.y_m), line_(script.line) {
        now_s_ = script.joins_late() ? script.commands[0].time_s : 0;
    }

    void obey(const Command& command) {
        advance_to(command.time_s);
        line_ = command.line;
        leg_.reset();
        if (command.kind == Command::Kind::go && x_m_ && y_m_) {
            leg_ = command;
        } else if (command.kind == Command::Kind::go) {
            ++sink_.left_out["commands to a node that has no position"];
        } else {
            (command.kind == Command::Kind::set_x ? x_m_ : y_m_) = command.x_m;
        }
    }

    void finish(double end_s) {
        advance_to(max(leg_ && leg_->m_per_s > 0 ? now_s_ + metres_left() / leg_->m_per_s : now_s_, end_s));
        report();
    }

  private:
    [[nodiscard]] double metres_left() const {
        return std::sqrt(square(leg_->x_m - *x_m_) + square(leg_->y_m - *y_m_));
    }

    /// A position is reported only when time goes on, since several commands may share a moment.
    void advance_to(double time_s) {
        constexpr double instant_s = 1e-3;
        if (time_s < now_s_ + instant_s) {
            return;
        }
        report();
        if (leg_ && leg_->m_per_s > 0) {
            const double left_s = metres_left() / leg_->m_per_s;
            const double share = left_s <= time_s - now_s_ ? 1 : (time_s - now_s_) / left_s;
            x_m_ = *x_m_ + share * (leg_->x_m - *x_m_);
            y_m_ = *y_m_ + share * (leg_->y_m - *y_m_);
            if (left_s >= instant_s && now_s_ + left_s + instant_s <= time_s) {
                now_s_ += left_s;
                report();
            }
        }
        now_s_ = time_s;
    }

    void report() const {
        if (x_m_ && y_m_) {
            sink_.take(
                Names{id_, fmt::format("{:.6f}", now_s_), fmt::format("{:.4f}", *x_m_), fmt::format("{:.4f}", *y_m_)},
                line_);
        }
    }

    std::string id_;
    RowSink& sink_;
    std::optional<double> x_m_;
    std::optional<double> y_m_;
    long line_;
    double now_s_;
    std::optional<Command> leg_;
};

}  // namespace

void read_ns2(InputText& input, RowSink& sink) {
    ScriptReader reader(input.bytes().path(), sink);
    for_each_line(input, sink, [&](const Words& words, long line) { reader.take(words, line); });
    const bool nodes_come_and_go =
        std::ranges::any_of(reader.scripts, [](const auto& entry) { return entry.second.joins_late(); });
    for (auto& [id, script] : reader.scripts) {
        std::ranges::stable_sort(script.commands, {}, &Command::time_s);
        Traveller traveller(id, script, sink);
        for (const Command& command : script.commands) {
            traveller.obey(command);
        }
        traveller.finish(nodes_come_and_go ? 0 : reader.end_s);
    }
}

}  // namespace skybid::formats
