#pragma once

#include "host/study/inputs.hpp"

/// A scenario that comes from a run's record, and what the record says beside it.
namespace skybid::study {

/// Refuses a record that names a user's scheme which the caller has not brought. Its command is never run.
void require_recorded_schemes(const Models& models, const ScenarioFile& file);

/// The file that the paths of its data are relative to.
[[nodiscard]] std::string origin_of_data(const ScenarioFile& file);

/// Of what makes this run another than the recorded one, though the caller did not ask for that.
[[nodiscard]] Names differences_from_record(const ScenarioFile& file, const Scenario& scenario);

/// 0 if it had none.
[[nodiscard]] double recorded_precision(const ScenarioFile& file);

}  // namespace skybid::study
