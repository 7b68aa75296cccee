// The interfaces of pair, bond and angle styles. pair/ and bond/ turn small potentials into these.
#pragma once

#include <functional>
#include <memory>

#include "KOKKOS/bonded_driver.h"
#include "KOKKOS/pair_lists.h"
#include "deck/registry.h"
#include "system/system.h"

namespace mote {

enum class MixingRule { geometric, arithmetic, sixthpower };

/// The settings of pair_modify.
struct PairOptions {
  MixingRule mixing = MixingRule::geometric;
  bool shift = false;
  bool tail = false;
  bool operator==(const PairOptions&) const = default;
};

/// What the pairs beyond the cutoff add to the energy and to each diagonal virial, times the volume.
struct TailCorrection {
  double energy = 0;
  double virial = 0;
};

class PairStyle {
 public:
  virtual ~PairStyle() = default;

  PairOptions options;

  /// Takes the arguments of pair_style, which may be given again.
  virtual void configure(const Arguments& settings) = 0;
  virtual void set_coefficients(IndexRange first, IndexRange second, Words values) = 0;

  /// Fills in mixed coefficients, or fails if some are missing. It comes before all that follows.
  virtual void prepare(const System& system) = 0;

  /// 0 if no pair interacts.
  [[nodiscard]] virtual double cutoff() const = 0;

  /// The size of a typical force, which sets the quantum of the sums.
  [[nodiscard]] virtual double force_scale() const = 0;

  [[nodiscard]] virtual TailCorrection tail(std::span<const double> atoms_by_type) const = 0;
  [[nodiscard]] virtual Tally add_forces(const ForcePass& pass, const PairLists& lists,
                                         const SpecialWeights& weights, const Box& box) const = 0;

  /// The lines of a data file's Pair Coeffs or PairIJ Coeffs section; none if some are not set.
  [[nodiscard]] virtual std::vector<std::string> data_lines(int types, bool all_pairs) const = 0;
};

template <int size>
class BondedStyle {
 public:
  virtual ~BondedStyle() = default;

  virtual void set_coefficients(IndexRange types, Words values) = 0;
  virtual void prepare(int types) = 0;

  /// As for pairs, given the length of a typical bond.
  [[nodiscard]] virtual double force_scale(double bond_length) const = 0;
  [[nodiscard]] virtual double breaking_length(int type) const = 0;
  [[nodiscard]] virtual BondedOutcome add_forces(const ForcePass& pass,
                                                 const BondedList<size>& list) const = 0;
  [[nodiscard]] virtual std::vector<std::string> data_lines(int types) const = 0;
};

/// How a force style is registered.
template <class Interface>
struct ForceStyle {
  Syntax settings;      ///< of pair_style and its like
  Syntax coefficients;  ///< of pair_coeff and its like, after the types
  std::function<std::unique_ptr<Interface>(const std::string& name, const Syntax& coefficients)> make;
};

Registry<ForceStyle<PairStyle>>& pair_styles();

template <int size>
Registry<ForceStyle<BondedStyle<size>>>& bonded_styles();

}  // namespace mote
