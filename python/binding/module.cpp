#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cerrno>

#include "host/cli/options.hpp"
#include "host/engine/foreign.hpp"
#include "host/io/input_text.hpp"
#include "host/io/model_description.hpp"
#include "host/models/catalogue.hpp"
#include "host/report/claims_page.hpp"
#include "host/report/figures.hpp"
#include "host/report/verdict.hpp"
#include "python/binding/episodes.hpp"
#include "python/binding/request.hpp"
#include "python/binding/values.hpp"

namespace skybid::python {
namespace {

[[noreturn]] void raise_failure(const SchemeError& error, std::optional<u64> trial, const Node& point) {
    nb::object cause = nb::none();
    try {
        if (error.cause) {
            std::rethrow_exception(error.cause);
        }
    } catch (const nb::python_error& raised) {
        cause = nb::borrow(raised.value());
    }
    const nb::object type = nb::module_::import_("skybid._core").attr("SchemeFailure");
    PyErr_SetObject(type.ptr(), type(valid_utf8(error.what()), error.scheme, trial, to_json(point), cause).ptr());
    throw nb::python_error();
}

template <class Work>
auto study_of(Call& call, Work work) {
    try {
        return call.run(work);
    } catch (const TrialError& failed) {
        raise_failure(failed.error, failed.trial, failed.point);
    } catch (const SchemeError& error) {
        raise_failure(error, call.market_trial, Node::Table());
    }
}

nb::tuple run(const Request& request) {
    Call call(request);
    study::Files files;
    Results results = study_of(call, [&] {
        study::Run done = study::run(call.scenario(), call.options());
        files = files_of(done);
        return std::move(done.results);
    });
    return nb::make_tuple(std::move(results), to_dict(files));
}

nb::tuple audit(const Request& request) {
    Call call(request);
    const study::Audit found = study_of(call, [&] {
        return request.is_market ? study::audit(call.market(), call.options())
                                 : study::audit(call.scenario(), call.options());
    });
    std::string text = format_audit(found.scenario, found.rows);
    for (const study::Counterexample& counterexample : found.counterexamples) {
        text += "\n" + counterexample.note;
    }
    return nb::make_tuple(text, to_dict(files_of(found)));
}

nb::tuple judge_claims(const Request& request, nb::handle robustness) {
    const Document given{"robustness", to_node(robustness)};
    const int settings = Field(given).index(0, study::most_settings);
    Call call(request);
    const study::Claims found =
        study_of(call, [&] { return study::judge_claims(call.scenario(), settings, call.options()); });
    std::vector<Names> texts;
    for (const claims::Finding& finding : found.hearing.findings) {
        texts.push_back({finding.claim.text, finding.claim.source, finding.claim.stated});
    }
    return nb::make_tuple(report::as_text(found.hearing), to_dict(files_of(found)), texts);
}

std::string claims_source(const std::string& source) { return study::claims_source(all_models(), source); }

std::string sample(const Request& request, nb::handle trial) {
    const Document given{"trial", to_node(trial)};
    const i64 number = Field(given).integer({0, max_trials - 1});
    Call call(request);
    return study_of(call, [&] { return to_json(study::sample(call.scenario().scenario, number, call.options())); });
}

std::string solve(const Request& request) {
    Call call(request);
    return study_of(call, [&] { return to_json(study::solve(call.market(), call.options()).document); });
}

Results load(const std::string& folder) { return read_results(all_models(), folder); }

Results restore(const nb::dict& files) { return read_results(all_models(), to_files(files)); }

void save(const nb::dict& files, const Results* results, const std::string& folder, bool overwrite) {
    study::save(to_files(files), results, folder, overwrite ? Overwrite::allow : Overwrite::refuse);
}

/// The model; the subject that it names, if any; and whether it is a run's record.
nb::tuple outline_of(nb::handle source, bool is_market) {
    const Models models = all_models();
    const Document given{is_market ? "the market" : "the scenario", to_node(source)};
    const ScenarioFile file = is_market ? ScenarioFile(market_file(given)) : scenario_file(models, given);
    const Field root(file.document);
    return nb::make_tuple(find_model(models, root["model"]).info().name,
                          root.find("subject") ? root["subject"].text() : "", !file.record.is_null());
}

void check_scheme(const std::string& model, const std::string& name) {
    check_scheme_name(name);
    const Document given{"skybid.scheme", model};
    static_cast<void>(find_model(all_models({{{name, "", Origin::user}, ForeignScheme{model}}}), Field(given)));
}

std::string describe_models(const std::optional<std::string>& name) {
    const Models models = all_models();
    if (name) {
        const Document given{"skybid.models", *name};
        return to_json(describe_as_node(find_model(models, Field(given)).info()));
    }
    Node all = Node::Table();
    for (const auto& model : models) {
        all.set(model->info().name, describe_as_node(model->info()));
    }
    return to_json(all);
}

std::string describe_devices() {
    const auto device = [](std::string_view backend, Node index, std::string name, std::string kind,
                           std::string problem) {
        return Node::Table{{"backend", std::string(backend)}, {"index", std::move(index)},
                           {"name", std::move(name)},         {"kind", std::move(kind)},
                           {"usable", problem.empty()},       {"problem", std::move(problem)}};
    };
    Node::List devices{device("cpu", {}, cpu_name(),
                              fmt::format("{} threads, {}", usable_cores(), name_of(chosen_instruction_set())), "")};
    GpuSurvey survey = survey_gpus();
    if (survey.gpus.empty()) {
        devices.emplace_back(device("cuda", {}, "", "", survey.problem));
    }
    for (Gpu& gpu : survey.gpus) {
        open_gpu(gpu);
        devices.emplace_back(device("cuda", gpu.index, gpu.name, fmt::format("sm_{}", gpu.architecture), gpu.problem));
    }
    return to_json(devices);
}

nb::object draw_uniform(u64 seed, const std::vector<u64>& trials, int slot, u32 first, int count) {
    ViewMaker<u64> views(trials);
    views.add("numbers", views.fixed_axis("draws", count),
              [&](u64 trial, int draw) { return scheme_uniform(seed, trial, slot, first + draw); });
    return to_arrays(views.finish(), Access::writable)["numbers"];
}

int run_command(const std::vector<nb::bytes>& arguments) {
    // Messages name the program, which would otherwise be the interpreter.
    static std::array name = std::to_array("skybid");
    program_invocation_name = name.data();
    std::vector<const char*> words{name.data()};
    for (const nb::bytes& argument : arguments) {
        words.push_back(argument.c_str());
    }
    return cli::run_program(all_models, count_of(words), words.data());
}

void translate_errors(const std::exception_ptr& failure, void* /*payload*/) {
    try {
        std::rethrow_exception(failure);
    } catch (const InputError& error) {
        PyErr_SetString(PyExc_ValueError, valid_utf8(error.what()).c_str());
    }
}

void bind_classes(nb::module_& module) {
    nb::class_<Request>(module, "Request")
        .def(nb::init<>())
        .def_rw("source", &Request::source)
        .def_rw("is_market", &Request::is_market)
        .def_rw("keys", &Request::keys)
        .def_rw("frames", &Request::frames)
        .def_rw("schemes", &Request::schemes)
        .def_rw("choices", &Request::choices)
        .def_rw("out", &Request::out, nb::arg("folder").none())
        .def_rw("overwrite", &Request::overwrite)
        .def_rw("keep_trials", &Request::keep_trials)
        .def_rw("command", &Request::command)
        .def_rw("call", &Request::call)
        .def_rw("observer", &Request::observer);

    nb::class_<Results>(module, "Results")
        .def("text", [](const Results& results) { return report::as_text(results); })
        .def("verdict", [](const Results& results) { return report::verdict(results); })
        .def("means",
             [](const Results& results) { return report::table_of_means(results, headline_index(results.info()), 60); })
        .def("figure", [](const Results& results, nb::handle request) {
            const Document given{"plot", to_node(request)};
            return to_json(plot_node(report::make_figure(results, Field(given))));
        });
}

}  // namespace
}  // namespace skybid::python

NB_MODULE(_core, module) {
    using namespace skybid::python;
    nb::set_leak_warnings(false);  // A notebook keeps its results until the interpreter is gone.
    nb::register_exception_translator(translate_errors);
    module.attr("version") = SKYBID_VERSION;
    module.attr("SchemeFailure") = nb::steal(PyErr_NewException("skybid._core.SchemeFailure", nullptr, nullptr));
    bind_classes(module);
    bind_episodes(module);
    module.def("run", run);
    module.def("audit", audit);
    module.def("claims", judge_claims, nb::arg("request"), nb::arg("robustness").none());
    module.def("claims_source", claims_source);
    module.def("sample", sample, nb::arg("request"), nb::arg("trial").none());
    module.def("solve", solve);
    module.def("load", load);
    module.def("restore", restore);
    module.def("save", save, nb::arg("files"), nb::arg("results").none(), nb::arg("folder"), nb::arg("overwrite"));
    module.def("outline_of", outline_of);
    module.def("is_market_file", skybid::is_market_file);
    module.def("check_scheme", check_scheme);
    module.def("models", describe_models, nb::arg("name").none());
    module.def("devices", describe_devices);
    module.def("uniform", draw_uniform);
    module.def("main", run_command);
}
