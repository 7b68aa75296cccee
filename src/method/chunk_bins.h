#pragma once

#include "modify/chunks.h"

namespace mote {

/// The spatial bins of compute chunk/atom: layers along up to three axes, spherical shells, or rings in
/// layers.
class ChunkBins {
 public:
  /// One for each style, and the keywords bound, pbc and units.
  static std::vector<Keyword> keywords();

  ChunkBins(const Argument& style, const Arguments& arguments, const System& system);

  [[nodiscard]] int coordinates() const { return static_cast<int>(directions_.size()); }

  /// Whether the bins stay the same in number when the box changes.
  [[nodiscard]] bool is_reduced() const { return is_reduced_; }

  /// Lays the bins over the present box.
  void lay_out(const Box& box);

  /// What lay_out() has found.
  void keep(State& state);

  [[nodiscard]] int count() const;
  [[nodiscard]] std::vector<double> centre_of(int bin) const;
  [[nodiscard]] double volume_of(int bin, const Box& box) const;

  /// -1 for a position that is discarded.
  [[nodiscard]] int bin_of(const Vec3& x, const Box& box) const;

 private:
  /// Layers along an axis, or shells if the axis is -1.
  struct Direction {
    int axis = -1;
    std::string origin = {};
    double width = 0;
    std::optional<double> low_bound = {};
    std::optional<double> high_bound = {};
    double first = 0;  // where the first layer begins
    int layers = 0;
  };

  void add_layers(const Argument& style, std::size_t at, const Arguments& arguments, int dimension);
  void add_shells(const Argument& style, std::size_t at, double unit);
  [[nodiscard]] double coordinate_of(const Direction& direction, const Vec3& x, const Box& box) const;
  [[nodiscard]] std::vector<int> layers_of(int bin) const;

  std::vector<Direction> directions_;  // the last varies fastest
  Vec3 unit_{1, 1, 1};
  bool is_reduced_;
  std::string discard_;
  bool shells_are_periodic_;
  Vec3 centre_;
  Vec3 radial_axes_;
};

}  // namespace mote
