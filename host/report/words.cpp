#include "host/report/words.hpp"

#include <algorithm>

namespace skybid::report {

std::string with_unit(const std::string& label, const std::string& unit) {
    return unit.empty() ? label : fmt::format("{} ({})", label, unit);
}

std::string in_sentence(std::string label) {
    const bool is_name = label.starts_with("Rician") || label.starts_with("Nakagami");
    const std::string first_word = label.substr(0, label.find(' '));
    if (!is_name && !label.empty() && lower_case(first_word.substr(1)) == first_word.substr(1)) {
        label[0] = lower_case(first_word)[0];
    }
    return label;
}

std::string value_label(const ParameterInfo& parameter, const Node& value) {
    std::string shown = display(parameter, value);
    if (parameter.kind == ParameterKind::choice) {
        if (shown.ends_with("_av")) {
            return shown == "rma_av" ? "RMa-AV" : shown == "uma_av" ? "UMa-AV" : "UMi-AV";  // As 3GPP writes them.
        }
        std::replace(shown.begin(), shown.end(), '_', ' ');
        shown[0] = static_cast<char>(std::toupper(shown[0]));
    } else if (shown.starts_with('[') && parameter.kind != ParameterKind::list) {
        return fmt::format("{:g} to {:g}", value.items()[0].number(), value.items()[1].number());
    }
    return shown;
}

std::string Words::scheme(int slot) const {
    const SchemeInfo& info = scenario_.info().schemes[scenario_.schemes[slot]];
    return has_labels_ ? info.label_or_name() : info.name;
}

std::string Words::metric_in_sentence(int metric) const {
    const Quantity& quantity = scenario_.info().metrics[metric];
    return has_labels_ ? in_sentence(quantity.label) : quantity.name;
}

std::string Words::metric_heading(int metric) const {
    const Quantity& quantity = scenario_.info().metrics[metric];
    return has_labels_ ? with_unit(quantity.label, quantity.unit) : quantity.name;
}

Names Words::key_headings() const {
    Names headings;
    for (const SweptKey& key : scenario_.sweep) {
        headings.push_back(has_labels_ ? with_unit(key.parameter->label, key.parameter->unit) : key.parameter->name);
    }
    return headings;
}

Names Words::values(int point) const {
    Names shown = scenario_.labels(point);
    const std::vector<int> at = scenario_.coordinates(point);
    for (int key = 0; key < count_of(shown) && has_labels_; ++key) {
        shown[key] = value_label(*scenario_.sweep[key].parameter, scenario_.sweep[key].values[at[key]]);
    }
    return shown;
}

Names Words::assignments(int point) const {
    if (!has_labels_) {
        return scenario_.assignments(point);
    }
    Names parts = values(point);
    for (int key = 0; key < count_of(parts); ++key) {
        const ParameterInfo& parameter = *scenario_.sweep[key].parameter;
        parts[key] = std::string(trim(fmt::format("{} = {} {}", parameter.label, parts[key], parameter.unit)));
    }
    return parts;
}

}  // namespace skybid::report
