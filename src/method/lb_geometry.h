#pragma once

#include "hydro/node_block.h"
#include "modify/context.h"

namespace mote {

/// Where the nodes of fix lb/fluid lie: at the centres of cubic cells that fill the box.
struct FluidGrid {
  Int3 cells;
  double spacing = 0;
  Vec3 corner;

  /// Fails unless a fluid can fill this box.
  static void check_box(const Box& box);

  /// Fails, with the nearest spacings that do, unless this one divides the box.
  static FluidGrid with_spacing(double spacing, const Box& box);

  /// With the least spacing from this one on that divides the box, or else the largest below it.
  static FluidGrid with_spacing_near(double spacing, const Box& box);

  [[nodiscard]] bool fills(const Box& box) const;

  [[nodiscard]] MOTE_INLINE Vec3 place_of(const Int3& node) const {
    return corner + spacing * (to_vec(node) + Vec3{0.5, 0.5, 0.5});
  }
  [[nodiscard]] MOTE_INLINE std::array<double, 3> coordinates_of(const Vec3& place) const {
    const Vec3 in_cells = (place - corner) / spacing;
    return {in_cells.x - 0.5, in_cells.y - 0.5, in_cells.z - 0.5};
  }

  void keep(State& state);
};

/// The walls of fix lb/fluid: the box's fixed faces, and the regions that the deck makes solid.
class FluidWalls {
 public:
  static std::vector<Keyword> keywords();
  FluidWalls(const Arguments& arguments, const Context& context);

  /// For a checkpoint, since the deck may have deleted or changed the regions by then.
  void keep(State& state);

  /// 0 for a fluid node. A later region wins over an earlier one.
  [[nodiscard]] int number_at(const Int3& node, const NodeBlock& block, const FluidGrid& grid) const;

  /// The numbers that some node has.
  struct Seen {
    std::array<bool, 256> numbers{};

    int note(int number) {
      numbers[number] = true;
      return number;
    }
    void merge(const Seen& other) {
      std::ranges::transform(numbers, other.numbers, numbers.begin(), std::logical_or());
    }
  };
  [[nodiscard]] std::vector<std::string> regions_not_in(const Seen& seen) const;

  /// By number, in multiples of `unit`.
  [[nodiscard]] std::vector<Vec3> velocities(double unit) const;

 private:
  enum Number { none, other_face, bottom, top, first_region };

  std::vector<std::string> region_ids_;
  std::vector<Region> regions_;
  std::vector<Vec3> velocities_;
};

}  // namespace mote
