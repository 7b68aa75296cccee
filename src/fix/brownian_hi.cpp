#include "hydro/bead_solvers.h"
#include "method/stokes_motion.h"

namespace mote {
namespace {

class BrownianHi final : public StokesMotion {
 public:
  static Syntax syntax() {
    return syntax_with(
        "Moves spheres without inertia, by the forces on all of them and by noise, in an open or a periodic "
        "box.",
        {{"tensor",
          {arg::choice("kind", {"rpy", "oseen"}).otherwise("rpy")},
          "Rotne-Prager-Yamakawa's, or that of points"},
         {"noise",
          {arg::choice("method", {"lanczos", "chebyshev", "cholesky"}).otherwise("lanczos")},
          "for the root of the mobility"},
         {"tolerance",
          {arg::real("E").at_least(1e-10).at_most(0.1).otherwise("1e-3")},
          "of the noise and the Ewald sum"},
         {"split",
          {arg::real("XI").above(0)},
          "Ewald's parameter, an inverse length; by default the fastest"}});
  }

  BrownianHi(const Identity& identity, const Arguments& arguments, const Context& context)
      : StokesMotion(identity, arguments, context, false),
        comm_(context.comm),
        options_{arguments["tensor"].is("rpy") ? Tensor::rpy : Tensor::oseen,
                 arguments["noise"].is("lanczos")
                     ? RootMethod::lanczos
                     : (arguments["noise"].is("chebyshev") ? RootMethod::chebyshev : RootMethod::cholesky),
                 arguments["tolerance"].real(),
                 arguments.given("split") ? std::optional(arguments["split"].real()) : std::nullopt} {}

  void begin_run() override {
    solver_.reset();
    StokesMotion::begin_run();
  }

 private:
  StokesSolver& solver_for(const Census& census, const Box& box) override {
    if (options_.root == RootMethod::cholesky) {
      require_memory(std::pow(3.0 * static_cast<double>(census.beads), 2) * sizeof(double), census,
                     "use 'noise lanczos'");
    }
    if (solver_) return *solver_;
    const bool is_periodic = box.periodic(0);
    if (box.periodic(1) != is_periodic || box.periodic(2) != is_periodic) {
      fail(
          "fix {} needs a box that is periodic along all axes or none, not '{}'; for walls, use fix lb/fluid",
          id(), box.face_letters());
    }
    if (options_.split && !is_periodic)
      fail("fix {} has no Ewald sum to split in an open box; remove that keyword", id());
    solver_ = (is_periodic ? periodic_bead_solver : open_bead_solver)(options_, comm_);
    return *solver_;
  }

  // Both tensors are free of divergence, but their parts within a plane are not.
  [[nodiscard]] double drift_probe(const Census& census) const override {
    return census.has_frozen_axes ? 1e-2 : 0;
  }

  const Communicator& comm_;
  BeadOptions options_;
  std::unique_ptr<StokesSolver> solver_;
};

const bool brownian_hi_registered = register_fix<BrownianHi>("brownian/hi");

}  // namespace
}  // namespace mote
