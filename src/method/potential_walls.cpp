#include "method/potential_walls.h"

#include "method/pushing_walls.h"

namespace mote {
namespace {

class PotentialWalls final : public PushingWalls {
 public:
  static Syntax syntax() {
    return syntax_with(
        "Flat walls that push the atoms within a cutoff.",
        {arg::real("epsilon").at_least(0).or_variable(), arg::real("sigma").at_least(0).or_variable()});
  }

  PotentialWalls(const Identity& identity, const Arguments& arguments, const Context& context,
                 WallPotential::Kind kind)
      : PushingWalls(identity, context, FlatWall::all_in(arguments, context, arguments["pbc"].yes())),
        kind_(kind) {}

 private:
  WallSums push_from(std::size_t k) override {
    const std::vector<DeckNumber>& values = walls()[k].values;
    return push(walls()[k], WallPotential(kind_, values[1].value(), values[2].value(), values[3].value()));
  }

  WallPotential::Kind kind_;
};

}  // namespace

Style<Fix> potential_walls_style(WallPotential::Kind kind) {
  return Style<Fix>::variant_of<PotentialWalls>(PotentialWalls::syntax(), kind);
}

}  // namespace mote
