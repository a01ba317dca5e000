#include "host/report/latex/run_name.hpp"

#include <filesystem>

#include "host/base/hash.hpp"
#include "host/io/run_folder.hpp"

namespace skybid::report::latex {
namespace {

/// Of the signs that any label may hold. Others give their bytes, so that two names stay two.
std::string name_for_labels(const std::string& folder) {
    std::string name;
    for (const char c : std::filesystem::weakly_canonical(folder + "/.").filename().string()) {
        const bool is_plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
                              c == '_' || c == '.';
        name += is_plain ? std::string(1, c) : fmt::format("+{:02X}", static_cast<u8>(c));
    }
    return name;
}

std::string hash_of(const Results& results) {
    const Field record = results.record();
    const std::string what =
        to_json(record["identity"].node()) + to_json(record["scenario"].node()) + to_json(record["precision"].node());
    return to_hex(sha256(what)).substr(0, 12);
}

}  // namespace

RunName::RunName(const Results& results, const std::string& folder)
    : name_(name_for_labels(folder)), hash_(hash_of(results)) {}

std::string RunName::labels(std::string_view kind, std::string_view name) const {
    return fmt::format(R"(\label{{{0}:{2}:{1}}}%
\ifcsname skybid@{0}:{1}\endcsname
  \PackageWarning{{skybid}}{{{0}:{1} is an earlier float; this one is {0}:{2}:{1}}}%
\else\expandafter\gdef\csname skybid@{0}:{1}\endcsname{{}}\label{{{0}:{1}}}\fi)",
                       kind, name, name_);
}

std::string RunName::data_file(std::string_view table) const {
    return fmt::format("{}, for the run {}\n{}", latex_mark, hash_, table);
}

std::string RunName::find_data(std::string_view file) const {
    return fmt::format(R"(% The data lie beside this file, or else in \skybidpath, which ends in a slash.
\providecommand{{\skybidpath}}{{}}\edef\skybiddata{{\skybidpath}}%
\ifdefined\CurrentFilePath\ifx\CurrentFilePath\empty\else
  \IfFileExists{{\CurrentFilePath/{0}}}{{\edef\skybiddata{{\CurrentFilePath/}}}}{{}}\fi\fi
\ifdefined\skybidstream\else\csname newread\endcsname\skybidstream\fi
\def\skybidunlessin#1#2{{\edef\skybidpair{{{{#1}}{{#2}}}}\csname in@\expandafter\endcsname\skybidpair
  \csname ifin@\endcsname\csname @gobble\expandafter\endcsname\else\csname @firstofone\expandafter\endcsname\fi}}%
\let\skybidfolder\skybiddata\edef\skybiddata{{\string"\skybidfolder\string"}}%
\skybidunlessin{{ }}{{\skybidfolder}}{{\let\skybiddata\skybidfolder}}%
\openin\skybidstream=\skybiddata {0}\relax
\ifeof\skybidstream\else\readline\skybidstream to\skybidline\closein\skybidstream
  \skybidunlessin{{\detokenize{{{1}}}}}{{\skybidline}}{{\PackageError{{skybid}}%
    {{\skybiddata {0} is from another run than this figure}}{{Let \string\skybidpath\space be the folder of its data.}}}}%
\fi
)",
                       file, hash_);
}

}  // namespace skybid::report::latex
