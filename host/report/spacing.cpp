#include "host/report/spacing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/report/words.hpp"

namespace skybid::report {
namespace {

/// Empty unless each value has a number of its own.
std::vector<double> numbers_of(const SweptKey& key) {
    const ParameterKind kind = key.parameter->kind;
    std::vector<double> numbers;
    for (const Node& value : key.values) {
        if (kind == ParameterKind::range || kind == ParameterKind::integer_range) {
            numbers.push_back((value.items()[0].number() + value.items()[1].number()) / 2);
        } else if (value.is_number()) {
            numbers.push_back(value.number());
        }
    }
    std::vector<double> sorted = numbers;
    std::sort(sorted.begin(), sorted.end());
    return std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end() ? numbers : std::vector<double>();
}

constexpr int most_categories = 20;

/// A few values pile up if two markers would overlap, and many if half of them lie at the axis's start.
bool pile_up(std::vector<double> places) {
    std::sort(places.begin(), places.end());
    const double width = places.back() - places.front();
    if (count_of(places) > most_categories) {
        return places[places.size() / 2] - places.front() < 0.15 * width;
    }
    return std::adjacent_find(places.begin(), places.end(), [&](double a, double b) { return b - a < 0.02 * width; }) !=
           places.end();
}

}  // namespace

Spacing even_spacing(const SweptKey& key) {
    const std::vector<double> numbers = numbers_of(key);
    std::vector<int> order(key.values.size());
    std::iota(order.begin(), order.end(), 0);
    if (!numbers.empty()) {
        std::sort(order.begin(), order.end(), [&](int a, int b) { return numbers[a] < numbers[b]; });
    }
    Spacing spacing{.places = std::vector<double>(order.size()), .is_ordered = !numbers.empty()};
    for (const int value : order) {
        spacing.places[value] = count_of(spacing.categories);
        spacing.categories.push_back(value_label(*key.parameter, key.values[value]));
    }
    return spacing;
}

Spacing choose_spacing(const SweptKey& key, const AxisRequest& request) {
    const std::vector<double> numbers = numbers_of(key);
    if (numbers.empty()) {
        return even_spacing(key);
    }
    if (request.is_logarithmic || request.limits || !pile_up(numbers)) {
        return {.places = numbers, .is_logarithmic = request.is_logarithmic.value_or(false)};
    }
    if (*std::min_element(numbers.begin(), numbers.end()) > 0) {
        std::vector<double> logarithms(numbers.size());
        std::transform(numbers.begin(), numbers.end(), logarithms.begin(),
                       [](double number) { return std::log(number); });
        if (!pile_up(logarithms)) {
            return {.places = numbers, .is_logarithmic = true};
        }
    }
    return count_of(numbers) <= most_categories ? even_spacing(key) : Spacing{numbers};
}

}  // namespace skybid::report
