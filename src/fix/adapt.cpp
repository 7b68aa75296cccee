#include <numbers>

#include "force/bonded_forces.h"
#include "force/coefficient_jump.h"
#include "force/pair_forces.h"
#include "modify/fix.h"
#include "quantity/deck_number.h"

namespace mote {
namespace {

struct AdaptedValue {
  using Number = double;

  double from_deck = 0;
  double last_set = 0;

  /// A value that is not as the fix left it has been given by the deck.
  MOTE_INLINE void follow(double present) {
    if (present != last_set) from_deck = last_set = present;
  }
  MOTE_INLINE double set(double factor, double offset) { return last_set = factor * from_deck + offset; }
};

class Adapt final : public Fix {
 public:
  static Syntax syntax() {
    const Parameter coefficient = arg::word("coefficient");
    const Parameter variable = arg::word("v_name");
    return Syntax(
        "Sets coefficients or charges from variables every N steps; with N = 0, only when forces are "
        "computed at the start of a run.",
        {arg::integer("N").at_least(0)},
        {{"pair",
          {arg::word("style"), coefficient, arg::word("I"), arg::word("J"), variable},
          "style:2 names the second of a hybrid's two"},
         {"bond", {arg::word("style"), coefficient, arg::word("types"), variable}},
         {"angle", {arg::word("style"), coefficient, arg::word("types"), variable}},
         {"dihedral", {arg::word("style"), coefficient, arg::word("types"), variable}},
         {"improper", {arg::word("style"), coefficient, arg::word("types"), variable}},
         {"atom", {arg::choice("property", {"charge"}), variable}, "for the atoms of the group"},
         {"scale", {arg::yes_no().otherwise("no")}, "multiply the deck's value instead of replacing it"},
         {"reset", {arg::yes_no().otherwise("no")}, "put the deck's values back after each run"},
         {"mass", {arg::yes_no()}, "has no effect: no diameter is changed"}});
  }

  Adapt(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::pre_force}, .changes_force_field = true}),
        system_(context.system),
        forces_(context.forces),
        arguments_(arguments.text_without({})),
        every_(arguments["N"].integer()),
        scales_(arguments["scale"].yes()),
        resets_(arguments["reset"].yes()) {
    for (const Argument& keyword : arguments.keywords()) {
      if (keyword.name == "scale" || keyword.name == "reset" || keyword.name == "mass") continue;
      if (!keyword.words.back().starts_with("v_")) {
        fail("fix adapt takes its values from variables; write v_name, not '{}'", keyword.words.back());
      }
      // As in LAMMPS, the variable is in radians, though angle_coeff takes degrees.
      const bool is_angle =
          keyword.name != "pair" && !scales_ &&
          (keyword.word(1) == "theta0" || keyword.word(1) == "phi0" || keyword.word(1) == "chi0");
      changes_.push_back(
          {keyword, {keyword.words.back(), context.quantities, is_angle ? 180 / std::numbers::pi : 1}});
      if (keyword.name == "atom" && !charges_) {
        charges_.emplace(system_.particles, identity.field_name("charges"));
      }
    }
    if (changes_.empty()) fail("fix adapt has nothing to change; add pair, bond, angle or atom");
  }

  void keep(State& state) override {
    state.same("arguments", arguments_);
    for (std::size_t k = 0; k < changes_.size(); ++k) {
      state.each(std::to_string(k), changes_[k].values, [](State& part, AdaptedValue& value) {
        part("deck's", value.from_deck);
        part("last set", value.last_set);
      });
      const std::string name = fmt::format("last value {}", k);
      if (!state.loads() || state.has(name)) state(name, changes_[k].last_value);
    }
  }

  void begin_run() override {
    for (Change& change : changes_) {
      change.value.check(Quantities::Shape::scalar);
      change.numbers = numbers_for(change.request);
      if (change.values.size() != change.numbers.size()) change.values.assign(change.numbers.size(), {});
      for (std::size_t k = 0; k < change.numbers.size(); ++k) change.values[k].follow(*change.numbers[k]);
    }
    if (!charges_) return;
    const Rows<const double> charge = system_.required_charge().view();
    const Rows<AdaptedValue> adapted = (*charges_)->view();
    for_each(
        "adapt charges", system_.particles.count(), KOKKOS_LAMBDA(int i) { adapted[i].follow(charge[i]); });
  }

  void pre_force() override {
    const Clock& clock = system_.clock;
    if (clock.step() != clock.run.first && (every_ == 0 || clock.step() % every_ != 0)) return;
    bool has_jumped = false;
    for (Change& change : changes_) {
      const double value = change.value.value();
      const double before = std::exchange(change.last_value, value);
      has_jumped = has_jumped || is_jump(before, value);
      set_values(change, scales_ ? value : 0, scales_ ? 0 : value);
    }
    forces_.refresh_coefficients(has_jumped);
  }

  [[nodiscard]] bool has_pending_change() const override {
    const auto is_pending = [&](const Change& change) {
      const auto is_as_set = [](const double* number, const AdaptedValue& value) {
        return *number == value.last_set;
      };
      return change.value.value() != change.last_value ||
             !std::ranges::equal(numbers_for(change.request), change.values, is_as_set);
    };
    try {
      return !resets_ && std::ranges::any_of(changes_, is_pending);
    } catch (const Error&) {
      return true;  // it is for the run to say what is missing
    }
  }

  void end_run() override {
    if (!resets_) return;
    for (Change& change : changes_) set_values(change, 1, 0);
    system_.note_edit();
  }

  struct Change {
    Argument request;
    DeckNumber value;
    std::vector<double*> numbers = {};
    std::vector<AdaptedValue> values = {};
    double last_value = 0;
  };

  /// To factor times the deck's value, plus the offset.
  void set_values(Change& change, double factor, double offset) {
    for (std::size_t k = 0; k < change.numbers.size(); ++k) {
      *change.numbers[k] = change.values[k].set(factor, offset);
    }
    if (change.request.name != "atom") return;
    const Rows<double> charge = system_.charge()->view();
    const Rows<AdaptedValue> adapted = (*charges_)->view();
    for_each_in(
        system_.particles, group(), "adapt charges",
        KOKKOS_LAMBDA(int i) { charge[i] = adapted[i].set(factor, offset); });
  }

 private:
  [[nodiscard]] std::vector<double*> numbers_for(const Argument& request) const {
    if (request.name == "atom") return {};
    for (const Typed kind : link_kinds) {
      if (request.name == name_of(kind)) return bonded_numbers(request, kind);
    }

    const Chosen<PairStyle>& pair = PairForces::of(forces_).chosen;
    const std::size_t colon = request.word().find(':');
    const std::vector<PairStyle*> parts =
        pair.style ? pair.style->parts_named(without_suffix(request.word().substr(0, colon)))
                   : std::vector<PairStyle*>{};
    if (parts.empty()) refuse_style(request, pair.name);
    const int number = IndexRange::single(colon == std::string::npos ? "1" : request.word().substr(colon + 1),
                                          static_cast<int>(parts.size()), "number of the style");
    const auto types = [&](int k) { return system_.types_named(Typed::atom, request.word(k)); };
    return parts[number - 1]->adjustable(request.word(1), types(2), types(3));
  }

  [[nodiscard]] std::vector<double*> bonded_numbers(const Argument& request, Typed kind) const {
    const BondedForces& links = BondedForces::of(forces_, kind);
    BondedStyle* const style = links.part_named(request.word());
    if (!style) refuse_style(request, links.chosen.name);
    return style->adjustable(request.word(1), system_.types_named(kind, request.word(2)));
  }

  [[noreturn]] static void refuse_style(const Argument& request, const std::string& chosen) {
    fail("fix adapt names the {0} style {1}, but {0}_style is {2}; name that, or unfix it", request.name,
         request.word(), chosen);
  }

  System& system_;
  ForceField& forces_;
  std::string arguments_;
  Step every_;
  bool scales_;
  bool resets_;
  std::vector<Change> changes_;
  std::optional<ScopedField<AdaptedValue>> charges_;
};

const bool adapt_registered = register_fix<Adapt>("adapt");

}  // namespace
}  // namespace mote
