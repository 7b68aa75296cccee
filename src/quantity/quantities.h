#pragma once

#include "core/noise.h"
#include "deck/variables.h"
#include "quantity/list_reader.h"
#include "quantity/reference.h"
#include "quantity/thermo_keywords.h"

namespace mote {

/// One evaluation of random(low,high,seed) or normal(mean,deviation,seed).
struct RandomDraw {
  Noise noise;
  bool is_normal = false;

  /// The ID is 0 where one number serves all atoms.
  MOTE_INLINE double operator()(double a, double b, AtomId id) const {
    const Vec3 drawn = noise.centred(id);
    return is_normal ? a + b * sqrt(-2 * log(drawn.x + 0.5)) * cos(6.283185307179586 * drawn.y)
                     : a + (b - a) * (drawn.x + 0.5);
  }
};

/// Turns the names in a deck into numbers: thermo keywords, and references to computes, fixes and variables.
/// All ranks must ask together.
class Quantities final : public FormulaScope {
 public:
  Quantities(ThermoSources sources, Variables& variables)
      : thermo(std::move(sources)), variables_(variables) {
    variables.set_scope(*this);
  }

  ThermoSources thermo;

  /// While there is one, next() goes through it.
  ListReader* list_reader = nullptr;

  [[nodiscard]] System& system() const { return thermo.system; }
  [[nodiscard]] const Communicator& comm() const { return thermo.comm; }
  [[nodiscard]] Variables& variables() const { return variables_; }

  /// What a reference is to stand for.
  enum class Shape { scalar, vector, per_atom };

  /// Fails unless the reference exists and can have that shape. Returns whether its value is extensive.
  bool check(const Reference& reference, Shape shape);

  /// Thermo output shows 0 for an element that a vector of varying length lacks. Of a fix, such an
  /// element is 0 for all readers.
  enum class Missing { error, zero };

  double scalar(const Reference& reference, Missing missing = Missing::error);
  std::vector<double> vector(const Reference& reference);

  /// Of a compute or a fix. AtomValue covers variables and properties too.
  Rows<const double> per_atom(const Reference& reference);

  // What is behind the ID of a reference; its indices do not count.
  [[nodiscard]] bool has_per_atom(const Reference& reference) const;
  [[nodiscard]] int atom_columns(const Reference& reference) const;
  [[nodiscard]] bool has_global(const Reference& reference, std::size_t indices) const;

  /// The length of a vector, if that is known without evaluating it, or else 0.
  [[nodiscard]] int known_length(const Reference& reference) const;

  /// Spells out c_ID[*] and f_ID[2*4].
  [[nodiscard]] std::vector<std::string> expand_wildcards(Words words, Shape shape) const;

  /// While one exists, evaluating a formula has no effect: next() stays, and random numbers follow the step.
  class Peek {
   public:
    explicit Peek(Quantities& quantities) : is_peeking_(quantities.is_peeking_, true) {}

   private:
    ScopedValue<bool> is_peeking_;
  };
  [[nodiscard]] bool is_peeking() const { return is_peeking_; }

  /// The reference that a formula's term makes, with its indices evaluated.
  [[nodiscard]] Reference reference_in(const Formula& term) const;

  /// In a run, a variable's random numbers depend on the step alone, so looking at them changes nothing.
  /// Otherwise each evaluation draws new ones.
  RandomDraw random_draw(const Formula& call);

  [[nodiscard]] FunctionInput input_of(std::string_view function) const override;
  double value_of(const Formula& term) override;
  std::optional<std::vector<double>> vector_of(const Formula& term) override;
  std::string environment(const std::string& name) override;

 private:
  [[nodiscard]] Provider& provider(const Reference& reference) const;

  /// The same, with its global values up to date.
  [[nodiscard]] Provider& provider_to_read(const Reference& reference) const;
  [[nodiscard]] Offer offer_of(const Reference& reference) const;

  Variables& variables_;
  bool is_peeking_ = false;
};

}  // namespace mote
