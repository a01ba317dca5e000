#include "host/io/table/moments.hpp"

#include <date/date.h>

#include <array>
#include <utility>

#include "host/base/text.hpp"

namespace skybid::table {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

struct Zone {
    std::string_view name;
    int hours;
};

// Only abbreviations with one common meaning.
constexpr std::array<Zone, 18> zones{{{"z", 0},
                                      {"utc", 0},
                                      {"gmt", 0},
                                      {"est", -5},
                                      {"edt", -4},
                                      {"cdt", -5},
                                      {"mst", -7},
                                      {"mdt", -6},
                                      {"pst", -8},
                                      {"pdt", -7},
                                      {"cet", 1},
                                      {"cest", 2},
                                      {"eet", 2},
                                      {"eest", 3},
                                      {"jst", 9},
                                      {"kst", 9},
                                      {"aest", 10},
                                      {"aedt", 11}}};

/// The place of the name that starts with this word of three letters or more, from 1; else 0.
template <std::size_t Count>
int place_among(const std::array<std::string_view, Count>& names, std::string_view word) {
    for (std::size_t i = 0; i < Count && word.size() >= 3; ++i) {
        if (names[i].starts_with(word)) {
            return static_cast<int>(i) + 1;
        }
    }
    return 0;
}

constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                  "may",       "june",     "july",     "august",
                                                  "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                   "friday", "saturday", "sunday"};

class MomentParser {
  public:
    explicit MomentParser(std::string_view text) : rest_(text) {}

    std::optional<Moment> parse(DayOrder order) {
        while (valid_ && !rest_.empty()) {
            if (is_digit(rest_[0])) {
                take_number();
            } else if (is_letter(rest_[0])) {
                take_word();
            } else if (moment_.has_clock && starts_offset()) {
                take_offset();
            } else {
                // Bytes past ASCII pass too, for the year, month and day signs of Chinese and Japanese.
                valid_ = std::string_view(" -/.,:_").find(rest_[0]) != std::string_view::npos ||
                         static_cast<u8>(rest_[0]) >= 0x80;
                dotted_ = dotted_ || (rest_[0] == '.' && parts_used_ == 1);
                rest_.remove_prefix(1);
            }
        }
        if (parts_used_ > 0 || month_ != 0) {
            add_date(order);
        }
        moment_.microseconds += (hour_ * 3600 - offset_s_) * 1'000'000;
        return valid_ && (moment_.has_date || moment_.has_clock) ? std::optional(moment_) : std::nullopt;
    }

  private:
    struct Digits {
        i64 value = 0;
        int count = 0;
    };

    Digits digits(int most = 14) {
        Digits read;
        for (; !rest_.empty() && is_digit(rest_[0]) && read.count < most; rest_.remove_prefix(1)) {
            read = {read.value * 10 + (rest_[0] - '0'), read.count + 1};
        }
        return read;
    }

    bool skip_before_digit(std::string_view marks) {
        const bool found = rest_.size() > 1 && marks.find(rest_[0]) != std::string_view::npos && is_digit(rest_[1]);
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    void set_clock(i64 hour, i64 minute, i64 second) {
        valid_ = valid_ && !moment_.has_clock && hour <= 24 && minute < 60 && second <= 60;
        moment_.has_clock = true;
        hour_ = valid_ ? hour : 0;
        moment_.microseconds = valid_ ? (minute * 60 + second) * 1'000'000 : 0;
        if (skip_before_digit(".,")) {
            for (Digits fraction = digits(6); fraction.count <= 6;
                 fraction = {fraction.value * 10, fraction.count + 1}) {
                moment_.microseconds += fraction.count == 6 ? fraction.value : 0;
            }
            digits();
        }
    }

    void add_part(Digits part) {
        valid_ = valid_ && parts_used_ < 3 && part.count <= 4;
        if (valid_) {
            parts_[parts_used_++] = part;
        }
    }

    void take_number() {
        Digits read = digits();
        if (read.count <= 2 && skip_before_digit(":")) {
            const i64 minute = digits().value;
            set_clock(read.value, minute, skip_before_digit(":") ? digits().value : 0);
            return;
        }
        if (read.count == 8 || read.count == 14) {
            const i64 day = read.count == 8 ? read.value : read.value / 1'000'000;
            add_part({day / 10000, 4});
            add_part({day / 100 % 100, 2});
            add_part({day % 100, 2});
            read = read.count == 8 ? Digits{} : Digits{read.value % 1'000'000, 6};
        }
        if (read.count == 6 && parts_used_ == 3) {
            set_clock(read.value / 10000, read.value / 100 % 100, read.value % 100);
        } else if (read.count > 0) {
            add_part(read);
        }
    }

    void take_word() {
        std::size_t length = 0;
        while (length < rest_.size() && is_letter(rest_[length])) {
            ++length;
        }
        const std::string word = lower_case(rest_.substr(0, length));
        rest_.remove_prefix(length);
        if (word == "t" || word == "at" || word == "st" || word == "nd" || word == "rd" || word == "th" ||
            place_among(weekdays, word) != 0) {
            return;
        }
        if (word == "am" || word == "pm") {
            valid_ = moment_.has_clock && hour_ <= 12;
            hour_ = hour_ % 12 + (word == "pm" ? 12 : 0);
            return;
        }
        for (const Zone& zone : zones) {
            if (word == zone.name && moment_.has_clock) {
                if (offset_s_ == 0) {
                    offset_s_ = i64{zone.hours} * 3600;
                }
                return;
            }
        }
        valid_ = month_ == 0;
        month_ = place_among(months, word);
        valid_ = valid_ && month_ != 0;
    }

    /// While the year is still to come, a minus may be the one of "10:00 4-Mar-2023" or of "Mar 4 10:00 -0500 2023".
    [[nodiscard]] bool starts_offset() const {
        return rest_[0] == '+' ||
               (rest_[0] == '-' && (parts_used_ != 1 || month_ == 0 || rest_.find(' ') != std::string_view::npos));
    }

    void take_offset() {
        const int sign = rest_[0] == '-' ? -1 : 1;
        rest_.remove_prefix(1);
        const Digits hours = digits(2);
        skip_before_digit(":");
        offset_s_ = sign * (hours.value * 3600 + digits(2).value * 60);
        valid_ = hours.count > 0 && hours.value <= 14;
    }

    void add_date(DayOrder order) {
        if (parts_used_ != (month_ == 0 ? 3 : 2)) {
            valid_ = false;
            return;
        }
        const bool year_first = parts_[0].count == 4;
        const Digits year = parts_[year_first ? 0 : parts_used_ - 1];
        i64 month = month_ != 0 ? month_ : parts_[1].value;
        i64 day = parts_[year_first ? parts_used_ - 1 : 0].value;
        // Nobody writes the month first between dots.
        if (month_ == 0 && !year_first && !dotted_ && day != month) {
            moment_.evidence = max(day, month) > 12 ? OrderEvidence::only_this : OrderEvidence::either;
            if (order == DayOrder::month_first) {
                std::swap(day, month);
            }
        }
        const i64 century = year.count == 4 ? 0 : year.value < 69 ? 2000 : 1900;
        const date::year_month_day date{date::year(static_cast<int>(century + year.value)),
                                        date::month(static_cast<unsigned>(min<i64>(month, 99))),
                                        date::day(static_cast<unsigned>(min<i64>(day, 99)))};
        valid_ = valid_ && date.ok() && year.count % 2 == 0;
        moment_.has_date = true;
        moment_.day = valid_ ? date::sys_days(date).time_since_epoch().count() : 0;
        moment_.microseconds += moment_.day * 86'400'000'000;
    }

    std::string_view rest_;
    Moment moment_;
    std::array<Digits, 3> parts_{};
    int parts_used_ = 0;
    int month_ = 0;
    i64 hour_ = 0;
    i64 offset_s_ = 0;
    bool dotted_ = false;
    bool valid_ = true;
};

}  // namespace

std::optional<Moment> read_moment(std::string_view text, DayOrder order) {
    if (text.size() > 80) {
        return std::nullopt;
    }
    const bool may_be_wide = text.find('\xef') != std::string_view::npos;
    return may_be_wide ? MomentParser(half_width(text)).parse(order) : MomentParser(text).parse(order);
}

}  // namespace skybid::table
