// Measurements of a group as one body: ke, com and gyration.
#include "modify/compute.h"
#include "collective/group_sums.h"

namespace mote {
namespace {

class BodyCompute : public Compute {
 public:
  BodyCompute(const Identity& identity, const Context& context, Offer offer)
      : Compute(identity, context.system), body_(context.system, context.comm, identity.group.bit) {
    set_offer(std::move(offer));
  }

 protected:
  [[nodiscard]] const GroupBody& body() const { return body_; }

 private:
  GroupBody body_;
};

class KineticEnergy final : public BodyCompute {
 public:
  static Syntax syntax() { return Syntax("The kinetic energy of a group, with nothing taken off."); }

  KineticEnergy(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : BodyCompute(identity, context, {.scalar = true, .scalar_is_extensive = true}) {}

  double evaluate_scalar() override { return body().kinetic_energy(); }
};

class CentreOfMass final : public BodyCompute {
 public:
  static Syntax syntax() { return Syntax("The centre of mass of a group, from unwrapped positions."); }

  CentreOfMass(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : BodyCompute(identity, context, {.vector_size = 3}) {}

  std::vector<double> evaluate_vector() override {
    const Vec3 centre = body().centre();
    return {centre.x, centre.y, centre.z};
  }
};

class Gyration final : public BodyCompute {
 public:
  static Syntax syntax() {
    return Syntax("The radius of gyration of a group; the vector is the tensor of its square.");
  }

  Gyration(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : BodyCompute(identity, context, {.scalar = true, .vector_size = 6}) {}

  double evaluate_scalar() override { return body().gyration_radius(); }

  std::vector<double> evaluate_vector() override {
    const double mass = body().mass();
    std::vector<double> tensor;
    for (const double moment : body().second_moments()) tensor.push_back(mass > 0 ? moment / mass : 0);
    return tensor;
  }
};

const bool body_registered = register_compute<KineticEnergy>("ke") && register_compute<CentreOfMass>("com") &&
                             register_compute<Gyration>("gyration");

}  // namespace
}  // namespace mote
