#include "io/canvas.h"

#include <algorithm>
#include <bit>
#include <numbers>

#include "core/error.h"

namespace mote {
namespace {

Vec3 unit_vector(const Vec3& a) { return a / norm(a); }

std::uint32_t packed_color(const Color& color) {
  std::uint32_t bits = 0;
  for (int k = 0; k < 3; ++k)
    bits = bits << 8U | static_cast<std::uint32_t>(std::lround(255 * std::clamp(color[k], 0.0, 1.0)));
  return bits;
}

/// Bits that are ordered as the numbers are, and never all 0.
std::uint64_t ordered_depth(double depth) {
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(std::clamp(depth, -1e30, 1e30)));
  constexpr std::uint32_t sign = 1U << 31U;
  return (bits & sign) != 0 ? ~bits : bits | sign;
}

}  // namespace

Camera::Camera(const Vec3& centre, double theta, double phi, const Vec3& up, double pixels_per_length)
    : centre(centre), scale(pixels_per_length) {
  if (squared(up) == 0) fail("the up vector of an image has no length; give another");
  theta *= std::numbers::pi / 180;
  phi *= std::numbers::pi / 180;
  const Vec3 towards{std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
  Vec3 right = cross(unit_vector(up), towards);
  // Looking along `up` counts as the limit of a slightly larger theta, or near the far pole a smaller one.
  if (norm(right) < 1e-6) {
    const Vec3 onwards{std::cos(theta) * std::cos(phi), std::cos(theta) * std::sin(phi), -std::sin(theta)};
    right = cross(up, (towards.z < -0.999999 ? -1 : 1) * onwards);
  }
  right = unit_vector(right);
  axes = {right, cross(towards, right), towards};
}

Vec3 Camera::project(const Vec3& x) const {
  const Vec3 offset = scale * (x - centre);
  return {dot(offset, axes[0]), dot(offset, axes[1]), dot(offset, axes[2])};
}

template <class Visit>
void Canvas::for_each_near(const Vec3& first, const Vec3& second, double reach, const Visit& visit) {
  const auto range = [&](int axis, int count) {
    const auto index = [&](double place) {
      return static_cast<int>(std::fmin(std::fmax(std::ceil(place + 0.5 * (count - 1)), 0), count));
    };
    return std::pair(index(std::min(first[axis], second[axis]) - reach),
                     index(std::max(first[axis], second[axis]) + reach));
  };
  const auto [left, right] = range(0, width_);
  const auto [bottom, top] = range(1, height_);
  for (int row = bottom; row < top; ++row) {
    for (int column = left; column < right; ++column) {
      visit(pixels_[static_cast<std::size_t>(height_ - 1 - row) * width_ + column],
            column - 0.5 * (width_ - 1), row - 0.5 * (height_ - 1));
    }
  }
}

void Canvas::paint(Pixel& pixel, double depth, const Vec3& normal, const Color& color) const {
  const std::uint64_t nearness = ordered_depth(depth);
  if (nearness < pixel.depth_and_color >> 32U) return;
  // A lamp above the viewer's left shoulder, a weaker one at the eye, and some light from all around.
  static const Vec3 lamp = unit_vector({-0.5, 0.6, 0.8});
  static const Vec3 mirroring = unit_vector(lamp + Vec3{0, 0, 1});
  const double light = 0.15 + 0.65 * std::max(dot(normal, lamp), 0.0) + 0.3 * normal.z;
  const double highlight = 0.7 * gloss_ * std::pow(std::max(dot(normal, mirroring), 0.0), 40);
  pixel.merge({nearness << 32U | packed_color(light * color + highlight * Color{1, 1, 1})});
}

void Canvas::draw_ball(const Vec3& centre, double diameter, const Color& color) {
  const Vec3 middle = camera_.project(centre);
  const double radius = 0.5 * diameter * camera_.scale;
  for_each_near(middle, middle, radius, [&](Pixel& pixel, double x, double y) {
    Vec3 normal = Vec3{x - middle.x, y - middle.y, 0} / radius;
    if (!(squared(normal) < 1)) return;
    normal.z = std::sqrt(1 - squared(normal));
    paint(pixel, middle.z + radius * normal.z, normal, color);
  });
}

void Canvas::draw_rod(const Vec3& from, const Vec3& to, double diameter, const Color& color) {
  const Vec3 start = camera_.project(from);
  const Vec3 end = camera_.project(to);
  const double radius = 0.5 * diameter * camera_.scale;
  const Vec3 along = unit_vector(end - start);
  const double slant = std::hypot(along.x, along.y);
  if (!(slant > 1e-9)) return;  // it is seen from its end, or has no length
  // The normal is a mixture of these two, which are both across the rod.
  const Vec3 sideways{-along.y / slant, along.x / slant, 0};
  const Vec3 facing = cross(along, sideways);
  for_each_near(start, end, radius, [&](Pixel& pixel, double x, double y) {
    const Vec3 offset{x - start.x, y - start.y, 0};
    const double side = dot(offset, sideways) / radius;
    if (!(side * side < 1)) return;
    const Vec3 normal = side * sideways + std::sqrt(1 - side * side) * facing;
    const double distance = dot(offset - radius * normal, {along.x, along.y, 0}) / (slant * slant);
    if (distance < 0 || distance > norm(end - start)) return;
    paint(pixel, start.z + distance * along.z + radius * normal.z, normal, color);
  });
}

Picture Canvas::picture(const Color& background, int samples) const {
  Picture picture{width_ / samples, height_ / samples};
  const std::uint32_t empty = packed_color(background);
  for (std::size_t row = 0; row < static_cast<std::size_t>(height_); row += samples) {
    for (int column = 0; column < width_; column += samples) {
      for (const unsigned shift : {16U, 8U, 0U}) {
        std::uint64_t sum = 0;
        for (int k = 0; k < samples * samples; ++k) {
          const std::uint64_t bits =
              pixels_[(row + k / samples) * width_ + column + k % samples].depth_and_color;
          sum += (bits == 0 ? empty : bits) >> shift & 0xffU;
        }
        picture.bytes += static_cast<char>(sum / samples / samples);
      }
    }
  }
  return picture;
}

}  // namespace mote
