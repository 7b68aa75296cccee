#include "io/data_header.h"

#include <algorithm>

#include "core/box.h"
#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"

namespace mote {
namespace {

// What the cosine of a right angle comes to in a program that works in doubles, and in one that works in
// floats.
constexpr double skew_of_doubles = 1e-12;
constexpr double skew_of_floats = 5e-8;

class HeaderReader {
 public:
  HeaderReader(DataLine& line, const AtomStyle& style, int dimension, std::vector<std::string>& warnings)
      : line_(line),
        style_(style),
        dimension_(dimension),
        warnings_(warnings),
        origin_{0, 0, dimension == 2 ? -0.5 : 0} {}

  DataHeader read() {
    while (line_.read() && !line_.begins_with_name()) {
      if (!read_bounds() && !read_edge() && !read_count()) refuse_line();
      if (has_bounds_ && has_edges_) {
        line_.refuse(
            "the box is given both by bounds such as 'xlo xhi' and by edges such as 'avec'; keep one of the "
            "two");
      }
    }
    if (header_.types[Typed::atom] == 0) {
      line_.refuse(
          "the header gives no 'N atom types'; note that the first line of a data file is a title, and is "
          "skipped");
    }
    if (has_edges_) take_box_from_edges();
    if (has_bounds_) check_tilts();
    return header_;
  }

 private:
  /// Whether the line has this keyword after that many values. Any words may follow it.
  [[nodiscard]] bool has(std::size_t values, std::string_view keyword) const {
    return line_.words_from(values, std::ranges::count(keyword, ' ') + 1) == keyword;
  }

  [[nodiscard]] Vec3 vector(std::string_view name) const {
    return {line_.real_at(0, name), line_.real_at(1, name), line_.real_at(2, name)};
  }

  bool read_bounds() {
    for (int axis = 0; axis < 3; ++axis) {
      if (!has(2, fmt::format("{0}lo {0}hi", axis_name(axis)))) continue;
      header_.bounds.lo[axis] = line_.real_at(0, line_[2]);
      header_.bounds.hi[axis] = line_.real_at(1, line_[3]);
      if (header_.bounds.lo[axis] >= header_.bounds.hi[axis]) {
        line_.refuse(fmt::format("{} must be less than {}", line_[2], line_[3]));
      }
      return has_bounds_ = true;
    }
    if (!has(3, "xy xz yz")) return false;
    tilts_ = vector("a tilt factor");
    shape_line_ = line_.located("");
    return has_bounds_ = true;
  }

  bool read_edge() {
    for (int axis = 0; axis < 3; ++axis) {
      if (!has(3, fmt::format("{}vec", "abc"[axis]))) continue;
      edges_[axis] = vector(line_[3]);
      if (!std::isnormal(norm(edges_[axis]))) {
        line_.refuse(fmt::format("{} must have a finite length above 0", line_[3]));
      }
      shape_line_ = line_.located("");
      return has_edges_ = true;
    }
    if (!has(3, "abc origin")) return false;
    origin_ = vector("the origin");
    return has_edges_ = true;
  }

  [[nodiscard]] std::int64_t count_of(std::string_view name, std::int64_t most = largest_atom_id) const {
    return line_.integer_at(0, fmt::format("the number of {}", name), 0, most);
  }

  [[nodiscard]] std::int64_t count_if_style_has(bool has_them, std::string_view name) const {
    if (count_of(name) > 0 && !has_them) {
      line_.refuse(fmt::format("atom_style {} has no {}; put a fitting atom_style before read_data",
                               style_.name, name));
    }
    return count_of(name);
  }

  bool read_link_count(Typed kind) {
    const std::string links = fmt::format("{}s", name_of(kind));
    const std::string types = fmt::format("{} types", name_of(kind));
    if (has(1, links)) header_.links[kind] = count_if_style_has(style_.has(kind), links);
    // The sections of torsions are passed over if the atoms can have none, which takes their lengths.
    if (has(1, types) && (style_.has(kind) || atoms_in(kind) == 4)) {
      header_.types[kind] = static_cast<int>(count_of(types, most_link_types));
    }
    return has(1, links) || has(1, types);
  }

  bool read_count() {
    if (has(1, "atoms")) {
      header_.atoms = count_of("atoms");
    } else if (has(1, "atom types")) {
      header_.types[Typed::atom] = static_cast<int>(count_of("atom types", most_atom_types));
    } else if (has(1, "ellipsoids")) {
      header_.ellipsoids = count_if_style_has(style_.ellipsoid, "ellipsoids");
    } else {
      return std::ranges::any_of(link_kinds, [&](Typed kind) { return read_link_count(kind); }) ||
             read_idle_count();
    }
    return true;
  }

  [[nodiscard]] bool read_idle_count() const {
    for (const char* name : {"lines", "triangles", "bodies"}) {
      if (!has(1, name)) continue;
      if (count_of(name) > 0) line_.refuse(fmt::format("mote has no {}; remove them from the file", name));
      return true;
    }
    return has(1, "extra") && has(3, "per atom") && count_of("extra places") >= 0;
  }

  [[noreturn]] void refuse_line() const {
    const std::vector<std::string> known{"atoms",      "bonds",      "angles",
                                         "atom types", "bond types", "angle types"};
    line_.refuse(fmt::format("'{}' is no header line; {}", line_.words_from(0).substr(0, 80),
                             suggestion(line_.words_from(1), known,
                                        "one reads 'N atoms', 'N atom types' or 'LOW HIGH xlo xhi', and a "
                                        "section begins with its name")));
  }

  /// `skew` is the largest cosine of an angle between two edges.
  void require_right_angles(double skew) {
    if (skew <= skew_of_doubles) return;
    if (skew > skew_of_floats) fail("{}mote has no tilted boxes; use an orthogonal one", shape_line_);
    warnings_.push_back(
        fmt::format("{}the box is tilted by {:.2g} of an edge, which is taken for rounding and left out",
                    shape_line_, skew));
  }

  void check_tilts() {
    const Vec3 lengths = header_.bounds.hi - header_.bounds.lo;
    require_right_angles(std::max(
        {std::abs(tilts_.x) / lengths.y, std::abs(tilts_.y) / lengths.z, std::abs(tilts_.z) / lengths.z}));
  }

  void take_box_from_edges() {
    std::array<Vec3, 3> axes;
    Vec3 lengths;
    double turn = 0;
    for (int axis = 0; axis < 3; ++axis) {
      lengths[axis] = norm(edges_[axis]);
      axes[axis] = edges_[axis] / lengths[axis];
      Vec3 offset = axes[axis];
      offset[axis] -= 1;
      turn = std::max(turn, norm(offset));
    }
    const double skew = std::max(
        {std::abs(dot(axes[0], axes[1])), std::abs(dot(axes[0], axes[2])), std::abs(dot(axes[1], axes[2]))});
    require_right_angles(skew);
    header_.bounds = {origin_, origin_ + lengths};
    if (turn <= skew_of_doubles + 2 * skew) return;

    if (dot(cross(axes[0], axes[1]), axes[2]) < 0) {
      fail("{}avec, bvec and cvec must be right-handed; swap two of them", shape_line_);
    }
    if (dimension_ == 2 && norm(axes[2] - Vec3{0, 0, 1}) > skew_of_floats) {
      fail("{}in a 2d box, cvec points along z; write '0 0 1 cvec'", shape_line_);
    }
    if (header_.ellipsoids > 0) {
      fail("{}mote cannot turn ellipsoids with the box; give edges along x, y and z", shape_line_);
    }
    header_.axes = axes;
  }

  DataLine& line_;
  const AtomStyle& style_;
  int dimension_;
  std::vector<std::string>& warnings_;
  DataHeader header_;

  bool has_bounds_ = false;
  Vec3 tilts_;
  bool has_edges_ = false;
  std::array<Vec3, 3> edges_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Vec3 origin_;
  std::string shape_line_;  // "file:line: " of the tilts, or of the last edge
};

}  // namespace

DataHeader read_data_header(DataLine& line, const AtomStyle& style, int dimension,
                            std::vector<std::string>& warnings) {
  return HeaderReader(line, style, dimension, warnings).read();
}

}  // namespace mote
