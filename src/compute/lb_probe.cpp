#include "modify/flow.h"
#include "modify/modify.h"

namespace mote {
namespace {

class FluidProbe final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax("The velocity and the density of the lattice Boltzmann fluid at a point, in box units.",
                  {arg::real("x"), arg::real("y"), arg::real("z")});
  }

  FluidProbe(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        box_(context.system.box),
        modify_(context.modify),
        place_(arguments.vector("")) {
    set_offer({.vector_size = 4});
  }

  void begin_run() override { static_cast<void>(flow()); }

  std::vector<double> evaluate_vector() override {
    const auto [velocity, density] = flow().sample_at(place_);
    return {velocity.x, velocity.y, velocity.z, density};
  }

 private:
  [[nodiscard]] Flow& flow() const {
    if (box_.has_lost(place_) || norm(place_ - box_.lo()) > 1e6 * box_.longest_edge()) {
      fail("the point of compute {} lies outside the box, {}; move it in", id(), box_.describe());
    }
    if (auto* const found = dynamic_cast<Flow*>(fix_with_flow(modify_))) return *found;
    fail("compute {} has no fluid to probe; add a fix lb/fluid, or uncompute it", id());
  }

  const Box& box_;
  const Modify& modify_;
  Vec3 place_;
};

const bool fluid_probe_registered = register_compute<FluidProbe>("lb/probe");

}  // namespace
}  // namespace mote
