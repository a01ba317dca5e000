#include "host/engine/session.hpp"

#include "kernels/core/random.hpp"

namespace skybid {

double scheme_uniform(u64 seed, u64 trial, int slot, u32 draw) {
    constexpr u32 purpose = 0xFFFFFF;  // The last, which no model will reach.
    const RandomWords words = TrialRandom{seed, trial}.words(purpose, slot, static_cast<int>(draw));
    return (static_cast<double>(u64{words.a} << 20U | words.b >> 12U) + 0.5) * 0x1p-52;
}

const Node& SeatsTurn::value(std::string_view name) const {
    const Node* found = seats_.parameters->find(name);
    if (found == nullptr) {
        Names names;
        for (const Entry& entry : seats_.parameters->entries()) {
            names.push_back(entry.key);
        }
        fail("there is no parameter {}; {}", excerpt(name), suggest(name, names));
    }
    return *found;
}

double SeatsTurn::parameter(std::string_view name) const {
    const Node& found = value(name);
    if (const bool* flag = found.as<bool>()) {
        return *flag ? 1 : 0;
    }
    if (!found.is_number()) {
        fail("the parameter {} = {} is not one number", name, to_json(found));
    }
    return found.number();
}

std::vector<double> SeatsTurn::parameter_list(std::string_view name) const {
    const Node& found = value(name);
    if (found.as<Node::List>() == nullptr) {
        fail("the parameter {} = {} is not a range or a list", name, to_json(found));
    }
    std::vector<double> numbers;
    for (const Node& item : found.items()) {
        numbers.push_back(item.number());
    }
    return numbers;
}

std::string SeatsTurn::parameter_text(std::string_view name) const {
    const Node& found = value(name);
    if (found.as<std::string>() == nullptr) {
        fail("the parameter {} = {} is not a choice", name, to_json(found));
    }
    return found.text();
}

}  // namespace skybid
