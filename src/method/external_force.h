#pragma once

#include "collective/group_sums.h"
#include "modify/fix.h"
#include "quantity/deck_number.h"

namespace mote {

/// What a fix has added in one step.
struct ForceSums : ExactSums<10> {
  static constexpr int energy = 0;
  static constexpr int force = 1;
  static constexpr int virial = 4;

  MOTE_INLINE void add_energy(double term) { sums[energy].add(term); }
  MOTE_INLINE void add_force(const Vec3& term) { add(force, term); }
  MOTE_INLINE void add_virial(const Vec3& arm, const Vec3& pull) { add_outer_product(virial, pull, arm); }
};

/// The keyword `region ID`, and the atoms that it leaves of a fix's group.
inline Keyword region_keyword() {
  return {"region", {arg::word("ID")}, "act only on the atoms that are in it"};
}

inline Keyword every_keyword() {
  return {"every", {arg::positive_int("N").otherwise("1")}, "act only on these steps"};
}

inline Selection selection_of(const Identity& identity, const Arguments& arguments, const System& system) {
  return {identity.group.bit, system, arguments.given("region") ? arguments["region"].word() : ""};
}

inline Parameter number_or_variable(std::string name) { return arg::real(std::move(name)).or_variable(); }

/// A fix that acts on the forces. Each rank keeps the sums of its last step; the ranks add them up only when
/// asked. Its scalar is the energy and its vector the force, as far as it offers them.
class ExternalForce : public Fix {
 public:
  struct Reports {
    bool energy = false;
    bool force = false;
    bool virial = false;
  };

  ExternalForce(const Identity& identity, const Context& context, Reports reports,
                Traits traits = {.hooks = {Hook::post_force}, .acts_in_minimization = true})
      : Fix(identity, std::move(traits)), system_(context.system), comm_(context.comm), reports_(reports) {
    set_offer({.scalar = reports.energy,
               .scalar_is_extensive = true,
               .vector_size = reports.force ? std::optional(3) : std::nullopt,
               .extensive = {true}});
  }

  double scalar() override { return totals().value(ForceSums::energy); }

  const std::vector<double>& vector() override {
    const Vec3 force = totals().vector(ForceSums::force);
    return vector_ = {force.x, force.y, force.z};
  }

  void keep(State& state) override { keep_totals<ExactSum>(state, "sums", sums_.sums, comm_); }

  bool modify(const Argument& keyword) override {
    const bool is_energy = keyword.name == "energy" && reports_.energy;
    if (!is_energy && !(keyword.name == "virial" && reports_.virial)) return false;
    (is_energy ? counts_energy_ : counts_virial_) = keyword.yes();
    return true;
  }

  [[nodiscard]] bool contributes() const final { return counts_energy_ || counts_virial_; }
  [[nodiscard]] bool hides_energy() const final { return reports_.energy && !counts_energy_; }
  [[nodiscard]] bool contributes_virial() const final { return counts_virial_; }

  Contribution contribution() final {
    Contribution added{counts_energy_ ? scalar() : 0};
    if (!counts_virial_) return added;
    const ForceSums sums = totals();
    for (int k = 0; k < 6; ++k) added.virial[k] = sums.value(ForceSums::virial + k);
    return added;
  }

 protected:
  [[nodiscard]] System& system() const { return system_; }
  [[nodiscard]] const Communicator& comm() const { return comm_; }
  [[nodiscard]] bool counts_energy() const { return counts_energy_; }
  [[nodiscard]] virtual ForceSums totals() const { return comm_.merged(sums_); }
  void set_sums(const ForceSums& sums) { sums_ = sums; }

  /// Calls body(i, sums) for each selected atom, and keeps the sums.
  template <class Body>
  void act_on(const Selection& selection, const Body& body) {
    sums_ = reduce_in<ForceSums>(system_, selection, "external force", body);
  }

  void require_plane(const DeckNumber& z_component) const {
    if (system_.box.dimension == 2 && !z_component.is_zero()) {
      fail("fix {}: a 2d simulation takes no force along z; set it to 0", identity().style);
    }
  }

 private:
  System& system_;
  const Communicator& comm_;
  Reports reports_;
  bool counts_energy_ = false;
  bool counts_virial_ = false;
  ForceSums sums_;
  std::vector<double> vector_;
};

}  // namespace mote
