#pragma once

#include <span>
#include <string>

#include "host/base/text.hpp"

namespace skybid::report {

struct Pixel {
    double x;
    double y;
};

enum class Anchor { start, middle, end };

struct TextStyle {
    double size = 12;
    Anchor anchor = Anchor::start;
    double turn_degrees = 0;
    bool bold = false;
    bool is_white = false;
};

/// Collects SVG elements.
class Canvas {
  public:
    /// `paint` is a list of attributes of our own making.
    void path(const std::string& outline, const std::string& paint);
    void rectangle(Pixel corner, Pixel size, const std::string& paint);
    void circle(Pixel centre, double radius, const std::string& paint);
    void text(Pixel at, std::string_view content, TextStyle style = {});

    /// What is drawn between these two is cut off at the rectangle.
    void begin_clip(Pixel corner, Pixel size);
    void end_clip();

    /// `points_per_pixel` gives it a size on paper, unless it is 0.
    [[nodiscard]] std::string document(Pixel size, std::string_view title, double points_per_pixel = 0) const;

  private:
    std::string elements_;
};

/// Straight lines through the points.
[[nodiscard]] std::string outline(std::span<const Pixel> points);
[[nodiscard]] inline std::string outline(std::initializer_list<Pixel> points) {
    return outline(std::span(points.begin(), points.size()));
}

/// Users' text for HTML or SVG.
[[nodiscard]] std::string escape(std::string_view text);

/// An estimate that errs wide, since the reader's font is unknown.
[[nodiscard]] double text_width(std::string_view text, double size = 12);

/// Broken at spaces into lines that fit.
[[nodiscard]] Names wrap_text(std::string_view text, double width, double size = 12);

/// Cut, with an ellipsis, to fit.
[[nodiscard]] std::string fit_text(std::string_view text, double width, double size = 12);

}  // namespace skybid::report
