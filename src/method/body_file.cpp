#include "method/body_file.h"

#include "comm/shared_text.h"
#include "core/error.h"
#include "core/text.h"
#include "deck/parameter.h"
#include "deck/tokens.h"

namespace mote {
namespace {

constexpr std::string_view body_columns =
    "ID mass xcm ycm zcm ixx iyy izz ixy ixz iyz vxcm vycm vzcm lx ly lz ixcm iycm izcm";

std::int64_t whole_in_body_file(const std::string& word) {
  const std::optional<std::int64_t> value = to_exact_integer(word);
  if (!value) fail("'{}' is no whole number; correct it", word);
  return *value;
}

GivenBody body_from(Words words) {
  const auto real = [&](int k) {
    const std::optional<double> value = to_real(words[k]);
    if (!value) fail("'{}' is no number{}; correct it", words[k], comma_advice(words[k]));
    return *value;
  };
  const auto vector = [&](int k) { return Vec3{real(k), real(k + 1), real(k + 2)}; };
  GivenBody body{real(1),    vector(2), {}, Inertia{vector(5), {real(10), real(9), real(8)}},
                 vector(11), vector(14)};
  for (int axis = 0; axis < 3; ++axis) {
    const std::int64_t flag = whole_in_body_file(words[17 + axis]);
    if (flag < -(1 << 30) || flag > 1 << 30) fail("the image flag {} is too large; correct it", flag);
    body.image[axis] = static_cast<int>(flag);
  }
  if (real(1) <= 0) fail("a body's mass must be positive; correct it");
  if (!(PrincipalAxes(body.inertia.value(), 3).moments.x >= 0)) {
    fail(
        "this tensor of inertia has a negative moment; check its columns, which are ixx iyy izz ixy ixz iyz");
  }
  return body;
}

}  // namespace

GivenBody GivenBody::of(const Molecule::Whole& whole, const Placement& placement) {
  GivenBody body;
  body.mass = whole.mass;
  if (whole.centre)
    body.centre = placement.place_of({.x = {(*whole.centre)[0], (*whole.centre)[1], (*whole.centre)[2]}});
  if (!whole.inertia) return body;
  const auto [xx, yy, zz, xy, xz, yz] = *whole.inertia;
  const auto column = [&, own = Inertia{{xx, yy, zz}, {yz, xz, xy}}](const Vec3& axis) {
    return placement.turn.rotate(own.applied_to(placement.turn.rotate_back(axis)));
  };
  const std::array columns{column({1, 0, 0}), column({0, 1, 0}), column({0, 0, 1})};
  body.inertia = {{columns[0].x, columns[1].y, columns[2].z}, {columns[1].z, columns[0].z, columns[0].y}};
  return body;
}

GivenBodies read_body_file(const Communicator& comm, const std::string& path) {
  GivenBodies bodies;
  std::optional<std::int64_t> count;
  std::int64_t line_number = 0;
  for (const std::string& line : read_lines(comm, path)) {
    ++line_number;
    const std::vector<std::string> words = split(without_comment(line));
    if (words.empty()) continue;
    try {
      if (!count) {
        count = whole_in_body_file(words[0]);
        if (*count < 0 || words.size() >= 20)
          fail("the file must begin with the number of its bodies; add that line");
      } else if (std::ssize(bodies) == *count) {
        fail("the file announces {} bodies, but has more; correct that number", *count);
      } else if (words.size() != 20) {
        fail("this line has {} values; give these 20: {}", words.size(), body_columns);
      } else if (!bodies.emplace(whole_in_body_file(words[0]), body_from(words)).second) {
        fail("body {} has a line already; remove one", words[0]);
      }
    } catch (Error& error) {
      error.locate({path, line_number, line});
      throw;
    }
  }
  if (!count)
    fail("'{}' is empty; give the number of bodies, and then a line for each: {}", path, body_columns);
  if (std::ssize(bodies) < *count) {
    fail("'{}' announces {} bodies, but has only {}; check whether it is cut short", path, *count,
         bodies.size());
  }
  return bodies;
}

}  // namespace mote
