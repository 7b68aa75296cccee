#pragma once

#include "core/scoped_value.h"
#include "modify/context.h"

namespace mote {

/// Per-atom results, as a kernel fills them in.
struct AtomRows {
  Rows<double> values;
  std::size_t atoms;

  MOTE_INLINE double& operator()(int i, int column) const { return values[column * atoms + i]; }
};

class AtomTable {
 public:
  AtomRows zeroed(int atoms, int columns) {
    atoms_ = atoms;
    return {values_.zeroed(atoms_ * columns), atoms_};
  }

  /// A single column that the host has made.
  void assign(const std::vector<double>& values) { atoms_ = values_.assign(values).size(); }

  [[nodiscard]] Rows<const double> column(int index) const {
    return Rows<const double>(values_.data() + index * atoms_, atoms_);
  }

 private:
  Buffer<double> values_;
  std::size_t atoms_ = 0;
};

/// A measurement. It is evaluated when somebody asks, and at most once for each state of the system.
class Compute : public Provider {
 public:
  Compute(const Identity& identity, const System& system) : Provider(identity), revision_(system.revision) {}

  double scalar() final {
    return cached(scalar_, [&](double& value) { value = evaluate_scalar(); });
  }
  const std::vector<double>& vector() final {
    return cached(vector_, [&](std::vector<double>& values) { values = evaluate_vector(); });
  }
  const Table& array() final {
    return cached(array_, [&](Table& table) { table = evaluate_array(); });
  }
  Rows<const double> per_atom(int column) final {
    return cached(per_atom_, [&](AtomTable& table) { evaluate_per_atom(table); }).column(column);
  }

  virtual double evaluate_scalar() { return Provider::scalar(); }
  virtual std::vector<double> evaluate_vector() { return Provider::vector(); }
  virtual Table evaluate_array() { return Provider::array(); }
  virtual void evaluate_per_atom(AtomTable& /*table*/) { Provider::per_atom(0); }

 private:
  template <class Value>
  struct Cached {
    Value value{};
    std::optional<std::uint64_t> revision;
    std::optional<std::uint64_t> in_evaluation_for;
  };

  template <class Value, class Evaluate>
  const Value& cached(Cached<Value>& cache, const Evaluate& evaluate) {
    if (cache.revision == revision_) return cache.value;
    if (cache.in_evaluation_for == revision_)
      fail("compute {} depends on itself; check the values that it takes", id());
    const ScopedValue in_evaluation(cache.in_evaluation_for, std::optional(revision_));
    evaluate(cache.value);
    cache.revision = revision_;
    return cache.value;
  }

  const std::uint64_t& revision_;
  Cached<double> scalar_;
  Cached<std::vector<double>> vector_;
  Cached<Table> array_;
  Cached<AtomTable> per_atom_;
};

/// A compute whose scalar is a pressure, and whose vector is its tensor.
class Pressure : public Compute {
 public:
  using Compute::Compute;

  /// Takes the kinetic part from another compute.
  virtual void use_temperature(const std::string& id) = 0;

  /// The atoms whose motion it counts.
  [[nodiscard]] virtual GroupMask kinetic_group() const { return Groups::all; }
};

Registry<Style<Compute>>& compute_styles();

template <class Implementation>
bool register_compute(std::string name) {
  return compute_styles().add(std::move(name), Style<Compute>::of<Implementation>());
}

}  // namespace mote
