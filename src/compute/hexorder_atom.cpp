#include "method/bond_order.h"

namespace mote {
namespace {

class HexaticOrder final : public BondOrder {
 public:
  static Syntax syntax() {
    return Syntax(
        "The mean of exp(i n theta) over each atom's nearest neighbours, with theta in the xy plane: its "
        "real "
        "and its imaginary part.",
        {},
        concatenated(
            {{{"degree", {arg::integer("n").at_least(0).at_most(1e6).otherwise("6")}}}, keywords(6)}));
  }

  HexaticOrder(const Identity& identity, const Arguments& arguments, const Context& context)
      : BondOrder(identity, arguments, context), degree_(arguments["degree"].small_integer()) {
    set_offer({.atom_columns = 2});
  }

 private:
  void measure(std::span<const Vec3> bonds, std::span<double> row) override {
    for (const Vec3& bond : bonds) {
      const double phase = degree_ * std::atan2(bond.y, bond.x);
      row[0] += std::cos(phase);
      row[1] += std::sin(phase);
    }
    for (double& part : row) part /= static_cast<double>(bonds.size());
  }

  int degree_;
};

const bool hexorder_atom_registered = register_compute<HexaticOrder>("hexorder/atom");

}  // namespace
}  // namespace mote
