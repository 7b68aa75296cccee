#include "method/mean_components.h"
#include "method/remembered_vectors.h"
#include "modify/compute.h"

namespace mote {
namespace {

class VelocityCorrelation final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The mean product of each velocity with that when the compute was defined: x, y, z and their sum.");
  }

  VelocityCorrelation(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        first_(system_.particles, identity, "velocity") {
    set_offer({.vector_size = 4});
    begin_run();
  }

  void begin_run() override { first_.complete_with(system_.particles.v.view()); }

  std::vector<double> evaluate_vector() override {
    const Rows<const Vec3> v = system_.particles.v.view();
    const Rows<const Remembered> first = first_.view();
    return mean_components(
        system_, comm_, group(), KOKKOS_LAMBDA(int i) { return times(v[i], first[i].vector_or(v[i])); });
  }

 private:
  System& system_;
  const Communicator& comm_;
  RememberedVectors first_;
};

const bool vacf_registered = register_compute<VelocityCorrelation>("vacf");

}  // namespace
}  // namespace mote
