#include "method/balancing.h"
#include "modify/fix.h"

namespace mote {
namespace {

class BalanceReport final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Reports how evenly the ranks share the atoms. It leaves the subdomains as they are.",
                  {arg::integer("Nfreq").at_least(0), arg::real("threshold")}, balancing_keywords());
  }

  BalanceReport(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {}, .is_memoryless = true}),
        atoms_(context.system.particles),
        comm_(context.comm) {
    warn_of_balancing_output(arguments, context.log);
    set_offer({.scalar = true, .vector_size = 3});
  }

  double scalar() override { return AtomLoad::of(atoms_.count(), comm_).imbalance; }

  const std::vector<double>& vector() override {
    const AtomLoad load = AtomLoad::of(atoms_.count(), comm_);
    return values_ = {load.most, 0, load.imbalance};
  }

 private:
  const Particles& atoms_;
  const Communicator& comm_;
  std::vector<double> values_;
};

const bool balance_report_registered = register_fix<BalanceReport>("balance");

}  // namespace
}  // namespace mote
