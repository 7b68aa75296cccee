#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "core/vec3.h"

namespace mote {

/// Red, green and blue, each from 0 to 1.
using Color = Vec3;

/// Rows from the top, with a byte for each of a pixel's red, green and blue.
struct Picture {
  int width = 0;
  int height = 0;
  std::string bytes = {};
};

/// A parallel projection.
struct Camera {
  /// It looks at `centre` from the direction of the two polar angles, in degrees.
  Camera(const Vec3& centre, double theta, double phi, const Vec3& up, double pixels_per_length);

  /// In pixels from the centre: to the right, up, and towards the viewer.
  [[nodiscard]] Vec3 project(const Vec3& x) const;

  Vec3 centre;
  std::array<Vec3, 3> axes;
  double scale;
};

/// Shaded balls and rods. The nearest surface wins each pixel, and of two equally near ones the greater
/// colour, so the order of drawing and merging makes no difference.
class Canvas {
 public:
  struct Pixel {
    std::uint64_t depth_and_color = 0;  ///< 0 for the background

    void merge(const Pixel& other) { depth_and_color = std::max(depth_and_color, other.depth_and_color); }
  };

  Canvas(int width, int height, const Camera& camera, double gloss)
      : width_(width),
        height_(height),
        camera_(camera),
        gloss_(gloss),
        pixels_(static_cast<std::size_t>(width) * height) {}

  void draw_ball(const Vec3& centre, double diameter, const Color& color);

  /// Its ends are open.
  void draw_rod(const Vec3& from, const Vec3& to, double diameter, const Color& color);

  [[nodiscard]] std::vector<Pixel>& pixels() { return pixels_; }

  /// Each pixel of it is the mean of a square with this side.
  [[nodiscard]] Picture picture(const Color& background, int samples) const;

 private:
  /// Calls visit(pixel, x, y) for those whose middles are within `reach` of the rectangle between two places.
  template <class Visit>
  void for_each_near(const Vec3& first, const Vec3& second, double reach, const Visit& visit);

  void paint(Pixel& pixel, double depth, const Vec3& normal, const Color& color) const;

  int width_;
  int height_;
  Camera camera_;
  double gloss_;
  std::vector<Pixel> pixels_;
};

}  // namespace mote
