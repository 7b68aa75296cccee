#include <filesystem>

#include "force/bond_forces.h"
#include "modify/fix.h"
#include "quantity/deck_number.h"

namespace mote {
namespace {

class Halt final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Ends the run once a condition holds, which it checks every N steps.",
        {arg::positive_int("N"),
         arg::word("attribute").means("v_name, bondmax, tlimit (seconds of this run) or diskfree (MB)"),
         arg::choice("comparison", {"<", "<=", ">", ">=", "==", "!=", "|^"}), arg::real("limit")},
        {{"error",
          {arg::choice("kind", {"hard", "soft", "continue"}).otherwise("soft")},
          "end the job with an error; skip all later runs; or carry them out"},
         {"message", {arg::yes_no().otherwise("yes")}},
         {"path", {arg::word("folder").otherwise(".")}, "for diskfree"}});
  }

  Halt(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::end_of_step}, .acts_in_minimization = true}),
        clock_(context.system.clock),
        comm_(context.comm),
        log_(context.log),
        forces_(context.forces),
        arguments_(arguments),
        every_(arguments["N"].integer()),
        attribute_(arguments["attribute"].word()),
        variable_(attribute_.starts_with("v_") ? attribute_ : "NULL", context.quantities) {
    const std::vector<std::string> built_in{"bondmax", "tlimit", "diskfree"};
    if (variable_.is_null() && std::ranges::find(built_in, attribute_) == built_in.end()) {
      fail("fix halt cannot watch '{}'; {}", attribute_,
           suggestion(attribute_, built_in, "use v_name, bondmax, tlimit or diskfree"));
    }
  }

  void begin_run() override {
    variable_.check(Quantities::Shape::scalar);
    began_ = Timers::now();
  }

  [[nodiscard]] bool is_due(Step step) const override { return step % every_ == 0; }

  void end_of_step() override {
    const double value = watched_value();
    if (apply(operation_named(arguments_["comparison"].word()), value, arguments_["limit"].real(), 0) == 0) {
      return;
    }
    const std::string message = fmt::format("Fix halt condition for fix-id {} met on step {} with value {}",
                                            id(), clock_.step(), value);
    if (arguments_["error"].is("hard")) fail("{}", message);
    if (arguments_["message"].yes()) log_.line("{}", message);
    clock_.halt(arguments_["error"].is("soft"));
  }

 private:
  double watched_value() {
    if (attribute_ == "bondmax") return BondForces::of(forces_).longest();
    if (attribute_ == "tlimit") return comm_.broadcast_value(Timers::now() - began_);
    if (attribute_ != "diskfree") return variable_.value();
    double megabytes = 0;
    comm_.on_root([&] {
      std::error_code problem;
      megabytes = static_cast<double>(std::filesystem::space(arguments_["path"].word(), problem).available) /
                  (1 << 20);
      if (problem) {
        fail("fix {} cannot measure the space in '{}': {}; check its path", id(), arguments_["path"].word(),
             problem.message());
      }
    });
    return comm_.broadcast_value(megabytes);
  }

  Clock& clock_;
  const Communicator& comm_;
  Log& log_;
  ForceField& forces_;
  Arguments arguments_;
  Step every_;
  std::string attribute_;
  DeckNumber variable_;
  double began_ = 0;
};

const bool halt_registered = register_fix<Halt>("halt");

}  // namespace
}  // namespace mote
