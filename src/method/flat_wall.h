#pragma once

#include "modify/context.h"
#include "quantity/deck_number.h"

namespace mote {

/// One of the faces that a wall fix names, such as `zlo EDGE`.
class FlatWall {
 public:
  /// A keyword for each of the six faces, each with its position and then `values`; and `units`.
  static std::vector<Keyword> keywords(const std::vector<Parameter>& values);

  /// In the deck's order. Fails if there is none, or one that makes no sense.
  static std::vector<FlatWall> all_in(const Arguments& arguments, const Context& context,
                                      bool may_be_periodic, bool has_formula = false);

  int axis;
  double inwards;                  ///< 1 for a low face, -1 for a high one
  std::vector<DeckNumber> values;  ///< the position first
  std::string formula = {};        ///< for a wall that has one, in front of its other values

  void check() const;

  /// A resumed job keeps a wall at EDGE where the box was when the wall was defined.
  static void keep_positions(State& state, std::vector<FlatWall>& walls) {
    for (std::size_t k = 0; k < walls.size() && state.is_checkpoint(); ++k) {
      state(fmt::format("position {}", k), walls[k].values[0]);
    }
  }
};

}  // namespace mote
