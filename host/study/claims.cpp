#include <filesystem>
#include <set>

#include "host/base/format.hpp"
#include "host/base/hash.hpp"
#include "host/base/output_file.hpp"
#include "host/io/scenario_file.hpp"
#include "host/report/claims_page.hpp"
#include "host/study/experiment.hpp"
#include "host/study/idle_parameters.hpp"
#include "host/study/study.hpp"

namespace skybid::study {
namespace {

/// Makes many experiments look like one.
class Chair final : public Observer {
  public:
    Chair(Observer* observer, const std::string& folder, double trials_in_all, bool can_continue)
        : observer_(observer != nullptr ? *observer : nobody_), trials_in_all_(trials_in_all) {
        observer_.began(folder, 0, can_continue);
    }

    void warning(const std::string& line) override {
        if (said_.insert(line).second) {
            observer_.warning(line);
        }
    }

    void progressed(double trials_done, double /*trials_in_all*/) override {
        observer_.progressed(earlier_trials_ + trials_done, trials_in_all_);
    }

    void add_finished(double trials) { earlier_trials_ += trials; }
    void close() { observer_.ended(); }

  private:
    Observer nobody_;
    Observer& observer_;
    double trials_in_all_;
    double earlier_trials_ = 0;
    std::set<std::string> said_;
};

/// An experiment, and where its judgements go.
struct Planned {
    Experiment experiment;
    int setting;  ///< `none` for the scenario as it stands.
    std::vector<int> findings;
    double trials = 0;
};

Scenario at_setting(const claims::Claim& claim, const claims::Hearing& hearing, int setting) {
    Scenario varied = claim.setting;
    for (int i = 0; setting != none && i < count_of(hearing.uncertain); ++i) {
        const claims::Uncertain& uncertain = hearing.uncertain[i];
        if (find_name(claim.fixed_parameters, uncertain.parameter->name) == none) {
            varied.parameters.set(uncertain.parameter->name, uncertain.value_at(hearing.settings[setting][i]));
        }
    }
    return varied;
}

std::vector<Planned> plan_experiments(const claims::Hearing& hearing, const StopFlag* stop) {
    std::vector<Planned> all;
    for (int setting = none; setting < count_of(hearing.settings); ++setting) {
        std::map<Digest, int> places;
        for (int finding = 0; finding < count_of(hearing.findings); ++finding) {
            check_stop(stop);
            const claims::Claim& claim = hearing.findings[finding].claim;
            if (claim.kind == claims::Kind::untestable) {
                continue;
            }
            Experiment own(claim, at_setting(claim, hearing, setting));
            const auto [place, is_new] = places.emplace(own.key(), count_of(all));
            if (is_new) {
                all.push_back({std::move(own), setting});
            }
            all[place->second].experiment.take(claim);
            all[place->second].findings.push_back(finding);
        }
    }
    for (Planned& planned : all) {
        planned.trials = planned.experiment.plan(stop);
    }
    return all;
}

/// A list of schemes from the caller can move the subject, and with it the claims that name no scheme.
Names moved_subject_warnings(const ScenarioInput& input, const claims::Hearing& hearing) {
    const Field document(input.document);
    const bool names_subject =
        input.overrides.subject || (input.overrides.keys && input.overrides.keys->root.find("subject") != nullptr);
    Scenario unchanged = input.scenario;
    unchanged.schemes =
        document.find("schemes") ? read_schemes(unchanged.info(), document["schemes"]) : all_schemes(unchanged.info());
    const std::vector<Field> tables = document["claim"].items({0, max_points});
    for (int i = 0; i < count_of(tables) && !names_subject && unchanged.subject == none; ++i) {
        const int scheme = hearing.findings[i].claim.scheme;
        if (!tables[i].find("scheme") && !tables[i].find("untestable") &&
            scheme != unchanged.schemes[unchanged.subject_slot()]) {
            return {fmt::format("with these schemes, the claims that name none are about {}, and not {}",
                                unchanged.info().schemes[scheme].name,
                                unchanged.scheme_name(unchanged.subject_slot()))};
        }
    }
    return {};
}

claims::Hearing open_hearing(const ScenarioInput& input, int robustness, const Options& options) {
    const Field document(input.document);
    claims::Hearing hearing{.scenario = input.scenario, .command = options.command};
    if (const auto list = document.find("claim")) {
        for (claims::Claim& claim : claims::read_claims(input.scenario, *list, input.overrides)) {
            hearing.findings.push_back({std::move(claim)});
        }
    }
    if (hearing.findings.empty()) {
        reject("{} has no [[claim]]; add one, or name a model for those of its paper", input.scenario.source);
    }
    options.tell(&Observer::warning, moved_subject_warnings(input, hearing));
    if (const auto table = document.find("uncertain")) {
        hearing.uncertain = claims::read_uncertain(input.scenario.info(), *table);
    }
    if (robustness > 0 && hearing.uncertain.empty()) {
        reject("{} has no [uncertain], so --robustness has nothing to vary", input.scenario.source);
    }
    if (robustness > 0) {
        const Names overridden = overridden_parameters(input.overrides);
        std::erase_if(hearing.uncertain, [&](const claims::Uncertain& uncertain) {
            const bool is_fixed = find_name(overridden, uncertain.parameter->name) != none;
            if (is_fixed) {
                options.tell(&Observer::note,
                             {uncertain.parameter->name + " is given by the command, so it is not varied"});
            }
            return is_fixed;
        });
        hearing.settings = claims::spread_settings(robustness, hearing.uncertain);
    }
    return hearing;
}

/// The claims themselves may be edited and judged again in one folder, so they are no part of its identity.
Workplace open_workplace(const ScenarioInput& input, const Identity& identity, const Options& options) {
    const Storage& storage = *options.storage;
    const RunFolder folder(
        request_folder(storage, input.name.ends_with("claims") ? input.name : input.name + "-claims", identity).path);
    const std::string asked = fmt::format("claims {} {}", identity.settings, identity.data);
    if (storage.overwrite == Overwrite::allow) {
        return Workplace::afresh(folder, asked);
    }
    if (const std::optional<Workplace> draft = Workplace::find_draft(folder, asked)) {
        return *draft;
    }
    const bool is_finished = std::filesystem::exists(folder.file("claims.json"));
    if (storage.overwrite == Overwrite::unless_unfinished && (is_finished || !folder.owners().empty())) {
        return Workplace::afresh(folder, asked);
    }
    if (is_finished) {
        const Document record = read_json_file(folder.file("claims.json"));
        if (read_identity(Field(record)["identity"]).short_hash() != identity.short_hash()) {
            reject("{} holds the claims of another scenario; {}", folder.path(), overwrite_cure);
        }
    } else if (!folder.owners().empty()) {
        reject("{} holds the results of a run or an audit; {}", folder.path(), overwrite_cure);
    }
    Names warnings;
    Workplace workplace = Workplace::in_place(folder, warnings);
    options.tell(&Observer::warning, warnings);
    return workplace;
}

void hear(claims::Hearing& hearing, const std::vector<Planned>& plan, Options options,
          const std::optional<Workplace>& workplace) {
    double trials = 0;
    bool can_continue = true;
    IdleParameters idle;
    for (const Planned& planned : plan) {
        trials += planned.trials;
        idle.add(planned.experiment.scenario());
        can_continue = can_continue && unversioned_schemes(planned.experiment.scenario()).empty();
    }
    options.tell(&Observer::note, {fmt::format("{}: {}, by {} of {} in all", hearing.scenario.info().name,
                                               counted(count_of(hearing.findings), "claim"),
                                               counted(count_of(plan), "experiment"), counted(trials, "trial"))});
    options.tell(&Observer::warning, idle.warnings());
    Chair chair(options.observer, workplace ? workplace->path() : "", trials, can_continue);
    options.observer = &chair;
    if (workplace) {
        options.storage->path = workplace->folder().file("experiments");
        options.storage->overwrite = Overwrite::refuse;
    }
    for (const Planned& planned : plan) {
        const std::vector<claims::Judgement> judgements = planned.experiment.carry_out(options);
        for (int i = 0; i < count_of(judgements); ++i) {
            claims::Finding& finding = hearing.findings[planned.findings[i]];
            (planned.setting == none ? finding.judgement : finding.at_settings.emplace_back()) = judgements[i];
        }
        chair.add_finished(planned.trials);
    }
    chair.close();
}

}  // namespace

Claims judge_claims(const ScenarioInput& input, int robustness, const Options& options) {
    Claims found{open_hearing(input, robustness, options)};
    const std::vector<Planned> plan = plan_experiments(found.hearing, options.stop);
    const Identity identity = identify(input.scenario);
    found.record = Node::Table{{"format", 1},
                               {"version", SKYBID_VERSION},
                               {"command", options.command},
                               {"identity", identity.to_node()},
                               {"scenario", input.scenario.to_node()},
                               {"robustness", robustness}};
    std::optional<Workplace> workplace;
    if (options.storage) {
        found.folder = workplace.emplace(open_workplace(input, identity, options)).path();
    }
    hear(found.hearing, plan, options, workplace);
    for (claims::Finding& finding : found.hearing.findings) {
        check_stop(options.stop);
        finding.decider = found.hearing.find_decider(finding);
        if (finding.claim.kind != claims::Kind::untestable && !is_defined(finding.judgement.measured)) {
            options.tell(&Observer::warning,
                         {fmt::format("the claim \"{}\" has nothing to measure: what it names is undefined or untested "
                                      "in these trials, or it divides by a mean of 0",
                                      excerpt(finding.claim.text, 200))});
        }
    }
    if (workplace) {
        write_files(files_of(found), workplace->folder());
        workplace->finish();
    }
    return found;
}

}  // namespace skybid::study
