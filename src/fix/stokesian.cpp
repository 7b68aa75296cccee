#include "hydro/stokesian_solver.h"
#include "method/stokes_motion.h"

namespace mote {
namespace {

class Stokesian final : public StokesMotion {
 public:
  static Syntax syntax() {
    return syntax_with(
        "Moves and turns rigid spheres without inertia, by Stokesian dynamics in an open box.",
        {{"method",
          {arg::choice("moments", {"fts", "ft"}).otherwise("fts")},
          "forces and torques, with or without stresslets"},
         {"lubrication",
          {arg::yes_no().otherwise("no")},
          "make each pair exact down to contact; for equal radii"},
         {"self_mobility", {arg::yes_no().otherwise("yes")}, "no leaves out the motion of a lone sphere"},
         {"pair_mobility", {arg::yes_no().otherwise("yes")}, "no leaves out all else"}});
  }

  Stokesian(const Identity& identity, const Arguments& arguments, const Context& context)
      : StokesMotion(identity, arguments, context, context.system.torque() != nullptr),
        log_(context.log),
        clock_(context.system.clock),
        options_{arguments["method"].is("fts"), arguments["lubrication"].yes(),
                 arguments["self_mobility"].yes(), arguments["pair_mobility"].yes()},
        solver_(options_, context.comm) {
    if (!options_.has_self_mobility && !options_.has_pair_mobility) {
      fail("fix stokesian would move nothing; keep self_mobility or pair_mobility");
    }
    if (!options_.has_self_mobility && to_real(arguments["T"].word()) != 0.0) {
      fail("fix stokesian has no noise without self_mobility, since the rest is not positive; set T to 0");
    }
    if (options_.has_lubrication && !options_.has_pair_mobility)
      fail("fix stokesian: lubrication needs 'pair_mobility yes'");
  }

  void first_step() override { has_warned_ = false; }

  void initial_integrate() override {
    StokesMotion::initial_integrate();
    if (!solver_.overlap() || std::exchange(has_warned_, true)) return;
    log_.warn(
        "step {}: atoms {} and {} of fix {} overlap, so their motion is approximate; keep spheres apart with "
        "a "
        "repulsion of longer range, or shorten the timestep",
        clock_.step() - 1, solver_.overlap()->first, solver_.overlap()->second, id());
  }

  void keep(State& state) override {
    if (state.is_checkpoint()) state("has warned", has_warned_);
  }

 private:
  StokesSolver& solver_for(const Census& census, const Box& box) override {
    if (box.has_face(Face::periodic))
      fail("fix {} needs an open box; use 'boundary s s s', or fix brownian/hi", id());
    if (options_.has_lubrication && census.largest.radius > (1 + 1e-9) * census.smallest.radius &&
        census.beads > 0) {
      fail(
          "the lubrication of fix {} needs equal radii, but atom {} has {:g} and atom {} has {:g}; add "
          "'radius A', or use 'lubrication no'",
          id(), census.smallest.id, census.smallest.radius, census.largest.id, census.largest.radius);
    }
    require_memory(solver_.bytes_for(static_cast<double>(census.beads)), census,
                   "use fewer, or fix brownian/hi");
    return solver_;
  }

  [[nodiscard]] double drift_probe(const Census& /*census*/) const override {
    return options_.has_pair_mobility ? 1e-5 : 0;
  }

  Log& log_;
  const Clock& clock_;
  StokesianSolver::Options options_;
  StokesianSolver solver_;
  bool has_warned_ = false;
};

const bool stokesian_registered = register_fix<Stokesian>("stokesian");

}  // namespace
}  // namespace mote
