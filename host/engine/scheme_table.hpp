#pragma once

#include "host/engine/foreign.hpp"
#include "host/engine/schemes.hpp"

namespace skybid {

/// The forms in which one model takes users' schemes.
template <class SchemeEntry, class PlainScheme>
struct SchemeForms {
    using Market = typename SchemeEntry::Market;
    using Decision = typename SchemeEntry::Decision;
    using FullScheme = typename FunctionSession<Market, Decision>::Function;

    std::string_view model;
    Decision (*call_plain)(const SchemeInfo&, const PlainScheme&, const Market&);  ///< It sees the market alone.
    Translation<Market, Decision> arrays;
    typename SchemeEntry::Rule rule{};
    Translation<Market, Decision> (*policy)(const Node& parameters, const Field& settings) = nullptr;

    /// Empty if the scheme is for another model.
    [[nodiscard]] typename SchemeEntry::Opener opener_of(const UserScheme& added) const {
        if (const auto* plain = std::any_cast<PlainScheme>(&added.function)) {
            return open_function([call = call_plain, info = added.info, scheme = *plain](
                                     const Market& market, Turn& /*turn*/) { return call(info, scheme, market); });
        }
        if (const auto* full = std::any_cast<FullScheme>(&added.function)) {
            return open_function(*full);
        }
        const auto* foreign = std::any_cast<ForeignScheme>(&added.function);
        if (foreign == nullptr || foreign->model != model) {
            return nullptr;
        }
        SKYBID_EXPECT(!foreign->policy || policy != nullptr);
        return [forms = *this, scheme = *foreign](const SchemeInfo& info, const Seats& seats) {
            return std::make_unique<ForeignSession<Market, Decision>>(
                info, scheme.policy ? forms.policy(*seats.parameters, Field(*scheme.policy)) : forms.arrays,
                scheme.open(info, seats));
        };
    }

  private:
    static typename SchemeEntry::Opener open_function(FullScheme function) {
        return [function = std::move(function)](const SchemeInfo& info, Seats seats) {
            return std::make_unique<FunctionSession<Market, Decision>>(info, function, std::move(seats));
        };
    }
};

/// A model's own schemes, followed by those of the user's that are for it.
template <class SchemeEntry, class PlainScheme>
std::vector<SchemeEntry> make_scheme_table(std::vector<SchemeEntry> table, const UserSchemes& user_schemes,
                                           const SchemeForms<SchemeEntry, PlainScheme>& forms) {
    for (const UserScheme& added : user_schemes) {
        typename SchemeEntry::Opener opener = forms.opener_of(added);
        if (!opener) {
            continue;
        }
        for (SchemeEntry& known : table) {
            if (known.info.name == added.info.name && known.info.since == Since::first_release) {
                reject("the scheme name {} is taken; register yours under another", added.info.name);
            }
            // The user's program may be older than our scheme, and must keep working.
            if (known.info.name == added.info.name) {
                known.info.name.insert(0, "skybid_");
            }
        }
        table.push_back({added.info, forms.rule, std::move(opener)});
        table.back().info.takes_turns = std::any_cast<PlainScheme>(&added.function) == nullptr;
    }
    return table;
}

}  // namespace skybid
