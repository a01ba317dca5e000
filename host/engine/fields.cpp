#include "host/engine/fields.hpp"

#include "host/base/numbers.hpp"

namespace skybid {
namespace {

void read_reals(const Field& list, float* first, int count, Interval<double> bounds, i64 stride) {
    const std::vector<Field> items = list.items({count, count});
    for (int i = 0; i < count; ++i) {
        first[i * stride] = items[i].real(bounds);
    }
}

}  // namespace

void Fields::read(const Field& table, const Declare& declare) {
    // Keys are checked first, since a misspelt one says more than the missing one that it causes.
    Fields listing(Mode::listing);
    declare(listing);
    table.allow_only(listing.keys_);
    for (const std::string& key : listing.required_keys_) {
        static_cast<void>(table[key]);
    }
    Fields reading(Mode::reading, &table);
    declare(reading);
}

Node Fields::write(const Declare& declare, Detail detail) {
    Fields writing(Mode::writing);
    writing.detail_ = detail;
    declare(writing);
    return std::move(writing.written_);
}

bool Fields::any(const char* key, const std::function<void(const Field&)>& read, const std::function<Node()>& write,
                 Need need) {
    if (mode_ == Mode::listing) {
        keys_.emplace_back(key);
        if (need == required) {
            required_keys_.emplace_back(key);
        }
    } else if (mode_ == Mode::writing) {
        if (Node value = write(); !value.is_null()) {
            written_.push_back({key, std::move(value)});
        }
    } else if (const std::optional<Field> given = table_->find(key)) {
        read(*given);
    } else {
        return false;
    }
    return true;
}

void Fields::real(const char* key, float& value, Interval<double> bounds, Need need) {
    any(
        key, [&](const Field& given) { value = given.real(bounds); }, [&] { return value; }, need);
}

bool Fields::whole(const char* key, int& value, Interval<int> bounds, Need need) {
    return any(
        key, [&](const Field& given) { value = given.index(bounds.low, bounds.high); }, [&] { return value; }, need);
}

void Fields::seed(const char* key, u32& value) {
    any(
        key,
        [&](const Field& given) {
            value = static_cast<u32>(given.integer({0, 0xffffffff}));
        },
        [&] { return value; }, optional);
}

void Fields::position(float& x_m, float& y_m, Need need) {
    real("x_m", x_m, coordinate_bounds, need);
    real("y_m", y_m, coordinate_bounds, need);
}

void Fields::point(const char* key, Vec2& value) {
    any(
        key, [&](const Field& given) { value = read_point(given); }, [&] { return point_node(value); });
}

void Fields::reals(const char* key, float* first, int count, Interval<double> bounds, i64 stride) {
    any(
        key, [&](const Field& list) { read_reals(list, first, count, bounds, stride); },
        [&] { return list_of(count, [&](int i) { return first[i * stride]; }); });
}

bool Fields::optional_reals(const char* key, float* first, int count, Interval<double> bounds, bool is_there) {
    return any(
        key, [&](const Field& list) { read_reals(list, first, count, bounds, 1); },
        [&] { return is_there ? list_of(std::span(first, count)) : Node(); }, optional);
}

void Fields::record(const char* key, const Declare& declare) {
    any(
        key, [&](const Field& table) { read(table, declare); }, [&] { return write(declare, detail_); });
}

void Fields::records(const char* key, int& count, Interval<int> lengths,
                     const std::function<void(Fields&, int)>& declare) {
    const auto read_all = [&](const Field& list) {
        const std::vector<Field> items = list.items({lengths.low, lengths.high});
        count = count_of(items);
        for (int i = 0; i < count; ++i) {
            read(items[i], [&](Fields& fields) { declare(fields, i); });
        }
    };
    const auto write_one = [&](int i) { return write([&](Fields& fields) { declare(fields, i); }, detail_); };
    any(key, read_all, [&] { return list_of(count, write_one); });
}

void Fields::require(bool holds, const char* complaint, const char* key) const {
    if (mode_ == Mode::reading && !holds) {
        (key == nullptr ? *table_ : (*table_)[key]).reject(complaint);
    }
}

std::span<const Node> items_in(const Node& table, std::string_view key, int most) {
    const Node* list = table.find(key);
    if (list == nullptr || list->as<Node::List>() == nullptr) {
        return {};
    }
    return std::span(list->items()).first(min(count_of(list->items()), most));
}

double number_in(const Node& table, std::string_view key, Interval<double> bounds) {
    const Node* value = table.find(key);
    return value != nullptr && value->is_number() ? clamp(value->number(), bounds.low, bounds.high) : bounds.low;
}

}  // namespace skybid
