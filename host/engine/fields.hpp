#pragma once

#include <functional>
#include <span>

#include "host/data/position.hpp"

namespace skybid {

/// Whether a market file also holds what follows from it and may stand in for it, such as bids for positions.
enum class Detail { given, derived };

/// A model has one function that names each field of its market in turn, with its bounds and its place in the arrays.
/// That function reads a market file, checks it, and writes one.
class Fields {
  public:
    using Declare = std::function<void(Fields&)>;
    enum Need { required, optional };

    static void read(const Field& table, const Declare& declare);
    [[nodiscard]] static Node write(const Declare& declare, Detail detail = Detail::given);

    [[nodiscard]] bool writes_derived() const { return detail_ == Detail::derived; }

    /// Any field; what `write` gives as null is left out. Returns false only for an optional field that a file lacks.
    bool any(const char* key, const std::function<void(const Field&)>& read, const std::function<Node()>& write,
             Need need = required);

    void real(const char* key, float& value, Interval<double> bounds, Need need = required);
    bool whole(const char* key, int& value, Interval<int> bounds, Need need = required);
    void seed(const char* key, u32& value);                       ///< Optional.
    void position(float& x_m, float& y_m, Need need = required);  ///< As two keys,
    void point(const char* key, Vec2& value);                     ///< and as [x, y].

    /// Exactly `count` numbers, which lie `stride` apart in their array.
    void reals(const char* key, float* first, int count, Interval<double> bounds, i64 stride = 1);

    /// The same if they are there: a file may lack them, and they are written only if `is_there`.
    bool optional_reals(const char* key, float* first, int count, Interval<double> bounds, bool is_there);

    void record(const char* key, const Declare& declare);

    /// A list of records. Reading sets `count` before the first.
    void records(const char* key, int& count, Interval<int> lengths, const std::function<void(Fields&, int)>& declare);

    /// For a rule between fields. Rejects the record that is being read, or that field of it.
    void require(bool holds, const char* complaint, const char* key = nullptr) const;

  private:
    enum class Mode { listing, reading, writing };

    explicit Fields(Mode mode, const Field* table = nullptr) : mode_(mode), table_(table) {}

    Mode mode_;
    Detail detail_ = Detail::given;
    const Field* table_;
    Names keys_;
    Names required_keys_;
    Node::Table written_;
};

// Arrays are sized before a market is read, so these look at one that is not yet checked. They refuse nothing.

/// Empty unless `table` has a list of this name.
[[nodiscard]] std::span<const Node> items_in(const Node& table, std::string_view key, int most);

/// Brought within the bounds; the lower one if there is none.
[[nodiscard]] double number_in(const Node& table, std::string_view key, Interval<double> bounds);

}  // namespace skybid
