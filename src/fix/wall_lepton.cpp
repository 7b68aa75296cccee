#include "method/pushing_walls.h"
#include "potential/lepton_formula.h"

namespace mote {
namespace {

struct LeptonWallPotential {
  double program;
  double range;

  [[nodiscard]] MOTE_INLINE double cutoff() const { return range; }

  [[nodiscard]] MOTE_INLINE WallPotential::Push at(double r) const {
    const Sloped<double> energy = run_lepton(program, r);
    return {energy.value, -energy.slope};
  }
};

class LeptonWalls final : public PushingWalls {
 public:
  static Syntax syntax() {
    return syntax_with("Flat walls whose energy is a formula of the distance r and the cutoff rc.",
                       {arg::word("formula")});
  }

  LeptonWalls(const Identity& identity, const Arguments& arguments, const Context& context)
      : PushingWalls(identity, context, FlatWall::all_in(arguments, context, arguments["pbc"].yes(), true)),
        variables_(context.quantities.variables()) {
    for (const FlatWall& wall : walls()) {
      formulas_.push_back(
          {checked_lepton_text(fmt::format("{};rc={}", wall.formula, wall.values[1].value()), "r")});
    }
  }

  /// Those of the arguments are found by their first letters, which a formula hides.
  [[nodiscard]] std::string force_arguments() const override {
    std::string text = PushingWalls::force_arguments();
    for (const WallFormula& formula : formulas_) {
      for (const std::string& name : variables_in_lepton(formula.text)) text += " v_" + name;
    }
    return text;
  }

 private:
  struct WallFormula {
    std::string text;
    std::optional<VariableValues> compiled_with = {};
    Buffer<LeptonStep> steps = {};
  };

  WallSums push_from(std::size_t k) override {
    WallFormula& formula = formulas_[k];
    const double cutoff = walls()[k].values[1].value();
    const VariableValues values = values_of(variables_in_lepton(formula.text), variables_);
    if (std::exchange(formula.compiled_with, values) != values) {
      LeptonProgram program(formula.text, "r", values);
      program.shift_to_zero_at(cutoff, "change the cutoff");
      formula.steps.assign(program.steps());
    }
    return push(walls()[k], LeptonWallPotential{address_of(formula.steps.data()), cutoff});
  }

  Variables& variables_;
  std::vector<WallFormula> formulas_;
};

const bool wall_lepton_registered = register_fix<LeptonWalls>("wall/lepton");

}  // namespace
}  // namespace mote
