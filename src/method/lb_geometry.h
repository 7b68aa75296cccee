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

/// The walls of fix lb/fluid: the box's faces, numbered from 1 in the order xlo, xhi and so on, and after
/// them the regions that the deck makes solid.
class FluidWalls {
 public:
  static constexpr int faces = 6;

  static std::vector<Keyword> keywords();
  FluidWalls(const Arguments& arguments, const Context& context);

  /// For a checkpoint, since the deck may have deleted or changed the regions by then.
  void keep(State& state);

  /// 0 for a fluid node. A later region wins over an earlier one.
  [[nodiscard]] int number_at(const Int3& node, const NodeBlock& block, const FluidGrid& grid) const;

  /// The numbers that some node has.
  struct Seen {
    std::array<bool, 260> numbers{};

    int note(int number) {
      numbers[number] = true;
      return number;
    }
    void merge(const Seen& other) {
      std::ranges::transform(numbers, other.numbers, numbers.begin(), std::logical_or());
    }
  };
  [[nodiscard]] std::vector<std::string> regions_not_in(const Seen& seen) const;

  /// As the deck gives them, by number.
  using VelocityWords = std::array<std::string, 3>;
  [[nodiscard]] const std::vector<VelocityWords>& velocities() const { return velocities_; }

  /// The numbers of the regions, then those of the faces that are not periodic.
  [[nodiscard]] std::vector<int> in_order_of_output(const Box& box) const;
  [[nodiscard]] Vec3 centre_of(int number, const Box& box) const;

 private:
  static constexpr int first_region = faces + 1;

  std::vector<std::string> region_ids_;
  std::vector<Region> regions_;
  std::vector<VelocityWords> velocities_;
};

}  // namespace mote
