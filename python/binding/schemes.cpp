#include "python/binding/schemes.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "host/engine/foreign.hpp"
#include "python/binding/values.hpp"

namespace skybid::python {
namespace {

// Markets for one visit to Python's thread. A batch repays NumPy's cost for each call, and still fits the cache.
constexpr int single_markets = 64;
constexpr int batched_markets = 1024;

using Doubles = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

/// The result points into the arrays of `decided`.
Replies to_replies(nb::handle decided) {
    Replies replies{.is_stacked = nb::cast<bool>(decided[0])};
    for (const nb::handle decision : decided[1]) {
        std::vector<Numbers>& arrays = replies.decisions.emplace_back();
        for (const auto [name, value] : nb::borrow<nb::dict>(decision)) {
            Numbers& numbers = arrays.emplace_back(Numbers{nb::cast<std::string>(name)});
            if (nb::isinstance<nb::str>(value)) {
                numbers.problem = nb::cast<std::string>(value);
                continue;
            }
            const auto array = nb::cast<Doubles>(value, false);
            numbers.values = array.data();
            numbers.shape.assign(array.shape_ptr(), array.shape_ptr() + array.ndim());
        }
    }
    return replies;
}

class PythonCorrespondent final : public Correspondent {
  public:
    PythonCorrespondent(nb::handle scheme, const SchemeInfo& info, Seats seats, Relay& relay)
        : scheme_(scheme), info_(info), seats_(std::move(seats)), relay_(relay) {}

    ~PythonCorrespondent() override {
        if (session_) {
            const nb::gil_scoped_acquire held;
            session_.reset();
        }
    }

    PythonCorrespondent(const PythonCorrespondent&) = delete;
    PythonCorrespondent& operator=(const PythonCorrespondent&) = delete;

    void ask(const ArrayViews& views, int slot, const std::function<void(const Replies&)>& read) override {
        in_python([&] {
            if (!session_) {
                session_ = scheme_.attr("_open")(to_json(*seats_.parameters), seats_.seed, seats_.trials);
            }
            const nb::object decided = session_.attr("decide")(to_arrays(views), padding_of(views), slot);
            read(to_replies(decided));
        });
    }

    [[nodiscard]] std::unique_ptr<Correspondent> copies(int seat, int count) const override {
        auto copy = std::make_unique<PythonCorrespondent>(scheme_, info_, seats_.copies(seat, count), relay_);
        if (session_) {
            in_python([&] { copy->session_ = session_.attr("copies")(seat, count); });
        }
        return copy;
    }

  private:
    void in_python(const std::function<void()>& work) const {
        relay_.call([&] {
            try {
                work();
            } catch (const nb::python_error& raised) {
                if (!raised.matches(PyExc_Exception)) {
                    relay_.interrupt(std::current_exception());
                    throw Interrupted();
                }
                if (!seats_.is_tentative) {
                    relay_.close();
                }
                throw failure(std::current_exception());
            }
        });
    }

    [[nodiscard]] SchemeError failure(std::exception_ptr cause) const {
        const bool names_seat =
            !nb::cast<bool>(scheme_.attr("batched")) || seats_.trials.front() == seats_.trials.back();
        SchemeError error(
            info_,
            names_seat ? "raised this"
                       : fmt::format("raised this, for a batch of the trials from there to {}", seats_.trials.back()),
            std::move(cause));
        error.index_in_batch = session_ ? nb::cast<int>(session_.attr("seat")) : 0;
        return error;
    }

    nb::handle scheme_;
    const SchemeInfo& info_;
    Seats seats_;
    Relay& relay_;
    nb::object session_;  ///< It is opened by the first call.
};

Fingerprint fingerprint_of(nb::handle scheme) {
    const auto read = [scheme] {
        const nb::gil_scoped_acquire held;
        return nb::cast<std::pair<SchemeParts, Names>>(scheme.attr("_parts")());
    };
    const auto [code, version] = nb::cast<std::pair<std::string, std::string>>(scheme.attr("_fingerprint")());
    const auto [parts, unhashed] = read();
    return {code, "", version, true, parts, unhashed, [read] { return read().first; }};
}

}  // namespace

UserScheme to_user_scheme(nb::handle scheme, Relay& relay) {
    SchemeInfo info{.name = nb::cast<std::string>(scheme.attr("name")),
                    .label = nb::cast<std::string>(scheme.attr("label")),
                    .origin = Origin::user,
                    .help = "A user's scheme",
                    .fingerprint = fingerprint_of(scheme),
                    .batch = nb::cast<bool>(scheme.attr("batched")) ? batched_markets : single_markets};
    check_scheme_name(info.name);
    const auto open = [scheme, &relay](const SchemeInfo& own, const Seats& seats) {
        return std::make_unique<PythonCorrespondent>(scheme, own, seats, relay);
    };
    ForeignScheme foreign{nb::cast<std::string>(scheme.attr("model")), open};
    if (const nb::object settings = scheme.attr("_policy_settings"); !settings.is_none()) {
        foreign.policy = {"skybid.gym.scheme", to_node(settings)};
    }
    return {std::move(info), std::move(foreign)};
}

}  // namespace skybid::python
