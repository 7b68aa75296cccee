// The interfaces of pair and bonded styles. potential/ turns small potentials into these.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "KOKKOS/bonded_driver.h"
#include "KOKKOS/pair_lists.h"
#include "comm/communicator.h"
#include "deck/registry.h"
#include "force/link_list.h"
#include "force/pair_bath.h"
#include "system/system.h"

namespace mote {

enum class MixingRule { geometric, arithmetic, sixthpower };

/// The settings of pair_modify.
struct PairOptions {
  MixingRule mixing = MixingRule::geometric;
  bool shift = false;
  bool tail = false;
  bool is_computed = true;

  // For a part of a hybrid style, in place of those of special_bonds.
  std::optional<std::array<double, 4>> special_lj = {};
  std::optional<std::array<double, 4>> special_coulomb = {};

  [[nodiscard]] SpecialWeights weights_in_place_of(const SpecialWeights& common) const {
    return {special_lj.value_or(common.lj), special_coulomb.value_or(common.coulomb)};
  }

  void keep(State& state) {
    state("mixing", mixing);
    state("shift", shift);
    state("tail", tail);
    if (state.loads() ? state.has("is computed") : !is_computed) state("is computed", is_computed);
    state("special lj", special_lj);
    state("special coulomb", special_coulomb);
  }
};

/// What the pairs beyond the cutoff add to the energy and to each diagonal virial, times the volume.
struct TailCorrection {
  double energy = 0;
  double virial = 0;

  TailCorrection& operator+=(const TailCorrection& other) {
    return *this = {energy + other.energy, virial + other.virial};
  }
};

/// What pair coefficients are prepared for.
struct PairSetting {
  int types = 0;
  int dimension = 3;
  double coulomb_constant = 0;  ///< over the dielectric constant
  double largest_charge = 0;
  Units units = {};
  double ewald_cutoff = 0;
  double ewald_splitting = 0;
  Precision precision = Precision::full;
  int part = 0;  ///< of a hybrid style, whose parts must not share their noise

  // By type.
  std::span<const double> masses = {};
  std::span<const Extent> half_axes =
      {};  ///< their range among the atoms, for styles with radii or orientations
};

using TypePair = std::pair<int, int>;

/// The pairs with I <= J that two ranges name; two single types may come in either order. Fails if there are
/// none.
std::vector<TypePair> type_pairs(IndexRange first, IndexRange second);

/// What a force style is made with.
struct StyleOrigin {
  std::string name;
  const Syntax& coefficients;
  const Communicator& comm;
};

/// Two atoms that an analysis asks about. A style adds what it gives them to the last three members.
struct PairProbe {
  std::array<int, 2> types;
  double r2;
  double charge_product = 0;
  double weight = 1;  ///< those of special_bonds
  double coulomb_weight = 1;

  double energy = 0;
  double coulomb_energy = 0;
  double force_over_r = 0;
};

/// The same for a link. The arms lead from its second atom to each of the others, on which the forces act.
struct LinkProbe {
  int type;
  std::array<Vec3, 3> arms;

  double energy = 0;
  std::array<Vec3, 3> forces = {};
};

class PairStyle {
 public:
  virtual ~PairStyle() = default;

  PairOptions options;

  /// Takes the arguments of pair_style, which may be given again.
  virtual void configure(const Arguments& settings) = 0;
  virtual void set_coefficients(IndexRange first, IndexRange second, Words values) = 0;

  /// All that the deck has given. The same force field must give the same sections, however it was arrived
  /// at.
  virtual void keep(State& state) = 0;

  [[nodiscard]] virtual PairNeeds needs() const { return {}; }

  /// How often it gives two types the near part of an Ewald sum.
  [[nodiscard]] virtual int ewald_terms(const TypePair& /*types*/) const { return needs().ewald_cutoff > 0; }

  /// The styles of that name that this one is or holds; all of them for an empty name.
  virtual std::vector<PairStyle*> parts_named(std::string_view name) = 0;

  /// Where one coefficient of some pairs is kept, until the next pair_coeff or pair_style.
  virtual std::vector<double*> adjustable(std::string_view name, IndexRange /*first*/,
                                          IndexRange /*second*/) {
    fail("this pair style has no coefficient '{}' that could be changed", name);
  }

  /// The variables that its forces depend on, as v_name, and their values in that order.
  [[nodiscard]] virtual std::vector<std::string> variables() const { return {}; }
  virtual void set_variables(std::span<const double> /*values*/) {}

  /// Fills in mixed coefficients, or fails if some are missing. It comes before all that follows.
  virtual void prepare(const PairSetting& setting) = 0;

  /// 0 if no pair interacts.
  [[nodiscard]] virtual double cutoff() const = 0;

  /// The cutoff as the deck gave it, which analyses take as their default range.
  [[nodiscard]] virtual double nominal_cutoff() const { return cutoff(); }

  /// For a single style, prepared for mixed precision: empty unless it stays in doubles.
  [[nodiscard]] virtual std::string why_not_mixed() const { return {}; }

  [[nodiscard]] virtual PairBath bath(int /*types*/) const { return {}; }

  [[nodiscard]] virtual TailCorrection tail(std::span<const double> atoms_by_type) const = 0;
  [[nodiscard]] virtual Tally add_forces(const ForcePass& pass, const PairLists& lists,
                                         const SpecialWeights& weights, const Box& box) const = 0;

  /// For PairNeeds::sums_densities. Under the half driver it adds to the ghosts too.
  virtual void add_densities(const Rows<double>& /*densities*/, const ForcePass& /*pass*/,
                             const PairLists& /*lists*/, const SpecialWeights& /*weights*/,
                             const Box& /*box*/) {}

  virtual void probe(const Rows<PairProbe>& /*pairs*/) const {
    fail(
        "the forces of this pair style depend on more than the distance, so single pairs cannot be asked "
        "for");
  }

  /// The lines of a data file's Pair Coeffs or PairIJ Coeffs section; none if some are not set.
  [[nodiscard]] virtual std::vector<std::string> data_lines(int /*types*/, bool /*all_pairs*/) const {
    return {};
  }
};

/// The lengths at which a bond with a finite extension gets into trouble.
struct BondLimits {
  double clamped = HUGE_VAL;        ///< its force is held at the stiffness that it has here
  double overstretched = HUGE_VAL;  ///< its true force has diverged
  double broken = HUGE_VAL;

  [[nodiscard]] double watched(bool clamps) const { return clamps ? clamped : overstretched; }
};

/// What the coefficients of links are prepared for.
struct LinkSetting {
  int types = 0;
  bool clamps = false;  ///< bonds that are nearly overstretched are clamped too
  Units units = {};

  /// For a part of a hybrid style: by type, whether its links are left to that part.
  std::vector<char> covered = {};

  [[nodiscard]] bool covers(int type) const { return covered.empty() || covered[type] != 0; }
};

class BondedStyle {
 public:
  virtual ~BondedStyle() = default;

  /// Takes the arguments of bond_style and its like, which may be given again.
  virtual void configure(const Arguments& /*settings*/) {}
  virtual void set_coefficients(IndexRange types, Words values) = 0;
  virtual void keep(State& state) = 0;

  [[nodiscard]] virtual bool turns_dipoles() const { return false; }
  [[nodiscard]] virtual bool needs_list() const { return true; }

  virtual void prepare(const LinkSetting& setting) = 0;
  virtual std::vector<double*> adjustable(std::string_view name, IndexRange types) = 0;

  /// The length that LAMMPS calls a bond's equilibrium distance; for an angle, its equilibrium in radians.
  [[nodiscard]] virtual double rest_length(int /*type*/) const { return 0; }

  [[nodiscard]] virtual BondLimits limits(int /*type*/) const { return {}; }
  [[nodiscard]] virtual BondedOutcome add_forces(const ForcePass& pass, const LinkList& list) const = 0;
  virtual void probe(const Rows<LinkProbe>& links) const = 0;

  /// The lines of a data file's Coeffs section; none if some are not set.
  [[nodiscard]] virtual std::vector<std::string> data_lines(int /*types*/) const { return {}; }
};

/// How a force style is registered.
template <class Interface>
struct ForceStyle {
  Syntax settings;      ///< of pair_style and its like
  Syntax coefficients;  ///< of pair_coeff and its like, after the types
  std::function<std::unique_ptr<Interface>(const StyleOrigin& origin)> make;
};

/// A force style under the name the deck chose it by; empty for `none`.
template <class Interface>
struct Chosen {
  std::string name = "none";
  std::unique_ptr<Interface> style;

  /// Giving the same style again keeps its coefficients, as in LAMMPS. Returns the style's parsed settings.
  Arguments choose(const Registry<ForceStyle<Interface>>& styles, std::string_view word, Words settings,
                   const Communicator& comm) {
    const std::string wanted(without_suffix(word));
    const std::string subject = fmt::format("{}_style {}", styles.kind(), wanted);
    if (wanted == "none") {
      *this = {};
      return Syntax().parse(subject, settings);
    }
    const ForceStyle<Interface>& found = styles.find(wanted);
    Arguments parsed = found.settings.parse(subject, settings);
    if (wanted != name) *this = {wanted, found.make({wanted, found.coefficients, comm})};
    return parsed;
  }

  [[nodiscard]] Interface& required(std::string_view kind) const {
    if (!style) fail("there is no {0} style yet; put a {0}_style command first", kind);
    return *style;
  }

  void keep(State state, const Registry<ForceStyle<Interface>>& styles, const Communicator& comm) {
    state("style", name);
    if (state.loads()) {
      if (name != "none" && !styles.has(name)) {
        fail("its {} style {} is not built in; load the plugin first, or name its folder in MOTE_PLUGIN_PATH",
             styles.kind(), name);
      }
      style = name == "none" ? nullptr : styles.find(name).make({name, styles.find(name).coefficients, comm});
    }
    if (style) style->keep(state);
  }
};

Registry<ForceStyle<PairStyle>>& pair_styles();

Registry<ForceStyle<BondedStyle>>& bonded_styles(Typed kind);

}  // namespace mote
