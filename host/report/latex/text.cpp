#include "host/report/latex/text.hpp"

#include <map>

#include "host/io/input_text.hpp"
#include "host/io/run_folder.hpp"

namespace skybid::report::latex {
namespace {

// pdflatex stops at a letter that it has no font for, so there such a letter is shown by its code point.
constexpr std::string_view letter_macro = R"(\protected\def\skybidletter#1#2{\ifdefined\Umathchar#2\else
  \ifcsname u8:\detokenize{#2}\endcsname#2\else[U+#1]\fi\fi}%
)";

/// Those that plain TeX has in mathematics alone. Empty for any other.
std::string_view symbol_name(std::string_view bytes) {
    static const std::map<std::string_view, std::string_view> names{
        {"α", "alpha"},      {"β", "beta"},       {"γ", "gamma"},     {"δ", "delta"},
        {"ε", "varepsilon"}, {"ζ", "zeta"},       {"η", "eta"},       {"θ", "theta"},
        {"ι", "iota"},       {"κ", "kappa"},      {"λ", "lambda"},    {"μ", "mu"},
        {"ν", "nu"},         {"ξ", "xi"},         {"π", "pi"},        {"ρ", "rho"},
        {"σ", "sigma"},      {"τ", "tau"},        {"υ", "upsilon"},   {"φ", "varphi"},
        {"χ", "chi"},        {"ψ", "psi"},        {"ω", "omega"},     {"Γ", "Gamma"},
        {"Δ", "Delta"},      {"Θ", "Theta"},      {"Λ", "Lambda"},    {"Ξ", "Xi"},
        {"Π", "Pi"},         {"Σ", "Sigma"},      {"Υ", "Upsilon"},   {"Φ", "Phi"},
        {"Ψ", "Psi"},        {"Ω", "Omega"},      {"ϵ", "epsilon"},   {"ϑ", "vartheta"},
        {"ϕ", "phi"},        {"ς", "varsigma"},   {"≤", "leq"},       {"≥", "geq"},
        {"≠", "neq"},        {"≈", "approx"},     {"∼", "sim"},       {"∝", "propto"},
        {"∞", "infty"},      {"∈", "in"},         {"∑", "sum"},       {"∂", "partial"},
        {"∇", "nabla"},      {"→", "rightarrow"}, {"←", "leftarrow"}, {"↔", "leftrightarrow"},
        {"⋅", "cdot"},       {"±", "pm"}};
    const auto found = names.find(bytes);
    return found == names.end() ? "" : found->second;
}

std::string escape_letter(std::string_view bytes) {
    static const std::map<std::string_view, std::string_view> special{{"\\", R"(\textbackslash{})"},
                                                                      {"{", R"(\{)"},
                                                                      {"}", R"(\})"},
                                                                      {"$", R"(\$)"},
                                                                      {"&", R"(\&)"},
                                                                      {"#", R"(\#)"},
                                                                      {"%", R"(\%)"},
                                                                      {"_", R"(\_)"},
                                                                      {"^", R"(\textasciicircum{})"},
                                                                      {"~", R"(\textasciitilde{})"},
                                                                      {"<", R"(\textless{})"},
                                                                      {">", R"(\textgreater{})"},
                                                                      {"|", R"(\textbar{})"},
                                                                      {"\"", R"(\texttt{\char34})"},
                                                                      {"`", R"(\textasciigrave{})"},
                                                                      {"[", "{[}"},
                                                                      {"]", "{]}"},
                                                                      {"*", "{*}"},
                                                                      {"\u2212", "$-$"}};
    if (const auto found = special.find(bytes); found != special.end()) {
        return std::string(found->second);
    }
    if (const std::string_view name = symbol_name(bytes); !name.empty()) {
        return fmt::format("$\\{}$", name);
    }
    if (bytes.size() == 1) {
        return bytes[0] < ' ' || bytes[0] == '\x7f' ? " " : std::string(bytes);
    }
    u32 code = static_cast<u8>(bytes[0]) & (0x7fU >> bytes.size());
    for (const char byte : bytes.substr(1)) {
        code = code << 6U | (static_cast<u8>(byte) & 0x3fU);
    }
    return code < 0xa0 ? " " : fmt::format(R"(\skybidletter{{{:04X}}}{{{}}})", code, bytes);
}

}  // namespace

std::string escape(std::string_view text) {
    const std::string valid = valid_utf8(text);
    std::string escaped;
    for (std::size_t at = 0; at < valid.size();) {
        const auto first = static_cast<u8>(valid[at]);
        const std::size_t length = first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
        if (first == '-' && escaped.ends_with('-')) {
            escaped += "{}";  // Or the two would become a dash.
        }
        escaped += escape_letter(std::string_view(valid).substr(at, length));
        at += length;
    }
    return escaped;
}

std::string file_of(std::string_view body) {
    return fmt::format("{}\n{}{}", latex_mark,
                       body.find("\\skybidletter") != std::string_view::npos ? letter_macro : "", body);
}

}  // namespace skybid::report::latex
