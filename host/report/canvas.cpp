#include "host/report/canvas.hpp"

#include <fmt/core.h>

#include "host/io/input_text.hpp"
#include "host/io/run_folder.hpp"

namespace skybid::report {

void Canvas::path(const std::string& outline, const std::string& paint) {
    if (!outline.empty()) {
        elements_ += fmt::format("<path d=\"{}\" {}/>\n", outline, paint);
    }
}

void Canvas::rectangle(Pixel corner, Pixel size, const std::string& paint) {
    elements_ += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" {}/>\n", corner.x,
                             corner.y, size.x, size.y, paint);
}

void Canvas::circle(Pixel centre, double radius, const std::string& paint) {
    elements_ +=
        fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:.1f}\" {}/>\n", centre.x, centre.y, radius, paint);
}

void Canvas::text(Pixel at, std::string_view content, TextStyle style) {
    if (content.empty()) {
        return;
    }
    elements_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{}")", at.x, at.y, style.size);
    elements_ += style.anchor == Anchor::start    ? ""
                 : style.anchor == Anchor::middle ? R"( text-anchor="middle")"
                                                  : R"( text-anchor="end")";
    elements_ += style.bold ? R"( font-weight="bold")" : "";
    elements_ += style.is_white ? R"( fill="#fff")" : "";
    elements_ += style.turn_degrees == 0
                     ? ""
                     : fmt::format(" transform=\"rotate({} {:.1f} {:.1f})\"", style.turn_degrees, at.x, at.y);
    elements_ += fmt::format(">{}</text>\n", escape(content));
}

void Canvas::begin_clip(Pixel corner, Pixel size) {
    // Named by its shape, so that the charts of one page cannot clash.
    elements_ += fmt::format(
        R"svg(<clipPath id="c{0:.0f}_{1:.0f}_{2:.0f}_{3:.0f}"><rect x="{0:.0f}" y="{1:.0f}" width="{2:.0f}" height="{3:.0f}"/></clipPath><g clip-path="url(#c{0:.0f}_{1:.0f}_{2:.0f}_{3:.0f})">)svg"
        "\n",
        corner.x, corner.y, size.x, size.y);
}

void Canvas::end_clip() { elements_ += "</g>\n"; }

std::string Canvas::document(Pixel size, std::string_view title, double points_per_pixel) const {
    const auto length = [&](double pixels) {
        return points_per_pixel > 0 ? fmt::format("{:.0f}pt", points_per_pixel * pixels)
                                    : fmt::format("{:.0f}", pixels);
    };
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {0} width=\"{5}\" height=\"{6}\" viewBox=\"0 0 {1:.0f} "
        "{2:.0f}\" role=\"img\" "
        "font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" fill=\"#1a1a1a\" stroke-linejoin=\"round\">\n"
        "<title>{3}</title>\n<rect width=\"{1:.0f}\" height=\"{2:.0f}\" fill=\"#fff\"/>\n{4}</svg>\n",
        figure_mark, size.x, size.y, escape(title), elements_, length(size.x), length(size.y));
}

std::string outline(std::span<const Pixel> points) {
    std::string path;
    for (const Pixel& point : points) {
        path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', point.x, point.y);
    }
    return path;
}

std::string escape(std::string_view text) {
    std::string escaped;
    for (const char c : valid_utf8(text)) {
        switch (c) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case '"': escaped += "&quot;"; break;
            case '\'': escaped += "&#39;"; break;
            default:
                escaped +=
                    static_cast<unsigned char>(c) < 0x20 ? ' ' : c;  // XML has no way to write a control character.
        }
        if (escaped.ends_with("\xef\xbf\xbe") || escaped.ends_with("\xef\xbf\xbf")) {
            escaped.back() = '\xbd';  // Nor these two.
        }
    }
    return escaped;
}

double text_width(std::string_view text, double size) {
    double ems = 0;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        const auto among = [&](std::string_view set) { return set.find(c) != std::string_view::npos; };
        ems += byte >= 0xe0                  ? 1.05
               : byte >= 0xc0                ? 0.75
               : byte >= 0x80                ? 0
               : among("mwMW%@")             ? 1
               : among(" iljtfr.,:;()[]/'-") ? 0.36
               : c >= 'A' && c <= 'Z'        ? 0.76
                                             : 0.6;
    }
    return ems * size;
}

Names wrap_text(std::string_view text, double width, double size) {
    Names lines;
    for (const std::string& word : split(text, ' ')) {
        if (!lines.empty() && text_width(lines.back() + " " + word, size) <= width) {
            lines.back() += " " + word;
        } else {
            lines.push_back(fit_text(word, width, size));
        }
    }
    return lines;
}

std::string fit_text(std::string_view text, double width, double size) {
    std::string fitted(text);
    for (std::size_t bytes = min<std::size_t>(text.size(), 400); bytes > 1 && text_width(fitted, size) > width;) {
        fitted = excerpt(text, --bytes);
    }
    return fitted;
}

}  // namespace skybid::report
