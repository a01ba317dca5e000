#include "host/study/choices.hpp"

#include "host/io/overrides.hpp"

namespace skybid::study {
namespace {

int whole_option(const char* name, const std::string& text, int low, int high) {
    const Document value = option_value(name, text);
    return Field(value).index(low, high);
}

HardwareRequest read_hardware(const Choices& choices) {
    HardwareRequest request;
    if (choices.backend) {
        const Document value{"--backend", *choices.backend};
        request.backend = static_cast<Backend>(Field(value).choice({"auto", "cpu", "cuda"}));
    }
    if (choices.matching) {
        const Document value{"--matching", *choices.matching};
        request.matching = static_cast<Matching>(Field(value).choice({"auto", "host", "device"}));
    }
    request.threads = choices.threads ? whole_option("--threads", *choices.threads, 1, 1024) : 0;
    request.batch = choices.batch ? whole_option("--batch", *choices.batch, 1, 1'000'000) : 0;
    for (const std::string& index : choices.devices ? split(*choices.devices, ',') : Names()) {
        request.gpus.push_back(whole_option("--devices", index, 0, 1023));
    }
    return request;
}

double read_precision(const std::string& text) {
    const bool in_percent = text.ends_with('%');
    const double share =
        parse_number(trim(std::string_view(text).substr(0, text.size() - (in_percent ? 1 : 0)))).value_or(0) /
        (in_percent ? 100 : 1);
    if (share <= 0 || share >= 1) {
        reject(
            "--precision: {} is not accepted; give the interval's half-width as a share of the mean, above 0 and below "
            "100%, such as 0.5% or 0.005",
            excerpt(text));
    }
    return share;
}

}  // namespace

Options read_choices(const Choices& choices) {
    return {.hardware = read_hardware(choices),
            .precision = choices.precision ? read_precision(*choices.precision) : 0,
            .keep_trials = choices.keep_trials};
}

}  // namespace skybid::study
