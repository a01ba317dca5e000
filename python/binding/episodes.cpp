#include "python/binding/episodes.hpp"

#include <nanobind/ndarray.h>

#include "host/base/format.hpp"
#include "host/base/memory_limit.hpp"
#include "host/engine/episodes.hpp"
#include "host/study/idle_parameters.hpp"
#include "python/binding/gil.hpp"
#include "python/binding/request.hpp"
#include "python/binding/values.hpp"

namespace skybid::python {
namespace {

class OwnEpisodes {
  public:
    using Actions = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
    using Rewards = nb::ndarray<double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

    OwnEpisodes(const Request& request, nb::handle settings, int count) : count_(count) {
        Call call(request);
        const Document given{request.command, to_node(settings)};
        episodes_ = call.run([&] {
            const Scenario scenario = call.scenario().scenario;
            model_ = scenario.model;
            const Setup setup = scenario.setup(0);
            const Shape shape = scenario.model->shape(setup);
            require_memory(shape.least_bytes() * count, counted(count, "environment"));
            call.options().tell(&study::Observer::warning, shape.warnings);
            call.options().tell(&study::Observer::warning, study::idle_parameter_warnings(scenario));
            return scenario.model->make_episodes(setup, Field(given), count);
        });
    }

    [[nodiscard]] int slots() const { return episodes_->slots(); }
    [[nodiscard]] int action_size() const { return episodes_->action_size(); }

    void start(u64 seed, u64 first_trial) {
        without_gil([&] { episodes_->start(seed, first_trial); });
    }

    [[nodiscard]] nb::dict observations() {
        ArrayViews views;
        without_gil([&] { views = episodes_->observations(); });
        return to_arrays(views, Access::writable);
    }

    void step(const Actions& actions, const Rewards& rewards) {
        if (static_cast<int>(rewards.size()) != count_) {
            reject("give room for {}", counted(count_, "reward"));
        }
        const Replies replies{{{{"", actions.data(), {actions.shape_ptr(), actions.shape_ptr() + 2}}}}, true};
        try {
            without_gil([&] { episodes_->step(replies, {rewards.data(), rewards.size()}); });
        } catch (const SchemeError& error) {
            reject("{}", error.what());
        }
    }

    [[nodiscard]] nb::bytes history() {
        std::string copy;
        without_gil([&] { copy = episodes_->history(); });
        return nb::bytes(copy.data(), copy.size());
    }

    void replay(const nb::bytes& history) {
        const std::string_view bytes(history.c_str(), history.size());
        without_gil([&] { episodes_->replay(bytes); });
    }

  private:
    template <class Work>
    void without_gil(Work work) {
        const ReleasedGil released;
        const std::lock_guard lock(mutex_);
        work();
    }

    int count_;
    std::shared_ptr<const Model> model_;
    std::unique_ptr<Episodes> episodes_;
    std::mutex mutex_;
};

}  // namespace

void bind_episodes(nb::module_& module) {
    nb::class_<OwnEpisodes>(module, "Episodes")
        .def(nb::init<const Request&, nb::handle, int>())
        .def_prop_ro("slots", &OwnEpisodes::slots)
        .def_prop_ro("action_size", &OwnEpisodes::action_size)
        .def("start", &OwnEpisodes::start)
        .def("history", &OwnEpisodes::history)
        .def("replay", &OwnEpisodes::replay)
        .def("observations", &OwnEpisodes::observations)
        .def("step", &OwnEpisodes::step);
}

}  // namespace skybid::python
