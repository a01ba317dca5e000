#include "host/engine/schemes.hpp"

namespace skybid {

void check_scheme_name(const std::string& name) {
    constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";
    if (name.size() > 40 || name.find_first_of(letters) != 0 ||
        name.find_first_not_of(std::string(letters) + "0123456789_") != std::string::npos) {
        reject(
            "the scheme name \"{}\" is not accepted; give up to 40 lower-case letters, digits and underscores, a "
            "letter "
            "first",
            excerpt(name));
    }
}

}  // namespace skybid
