#pragma once

#include "run/context.h"

namespace mote {

/// A measurement. It is evaluated when somebody asks, and at most once for each state of the system.
class Compute : public Provider {
 public:
  Compute(const Identity& identity, const System& system) : Provider(identity), revision_(system.revision) {}

  double scalar() final { return cached(scalar_, &Compute::evaluate_scalar); }
  const std::vector<double>& vector() final { return cached(vector_, &Compute::evaluate_vector); }
  const Table& array() final { return cached(array_, &Compute::evaluate_array); }

  virtual double evaluate_scalar() { return Provider::scalar(); }
  virtual std::vector<double> evaluate_vector() { return Provider::vector(); }
  virtual Table evaluate_array() { return Provider::array(); }

 private:
  template <class Value>
  struct Cached {
    Value value{};
    std::optional<std::uint64_t> revision;
  };

  template <class Value>
  const Value& cached(Cached<Value>& cache, Value (Compute::*evaluate)()) {
    if (cache.revision != revision_) cache = {(this->*evaluate)(), revision_};
    return cache.value;
  }

  const std::uint64_t& revision_;
  Cached<double> scalar_;
  Cached<std::vector<double>> vector_;
  Cached<Table> array_;
};

/// A compute whose scalar is a temperature, and whose vector is the tensor sum of m v v in energy units.
class Temperature : public Compute {
 public:
  using Compute::Compute;

  /// The number of degrees of freedom.
  virtual double freedoms() = 0;
};

/// A compute whose scalar is a pressure, and whose vector is its tensor.
class Pressure : public Compute {
 public:
  using Compute::Compute;

  /// Takes the kinetic part from another compute.
  virtual void use_temperature(const std::string& id) = 0;
};

Registry<Style<Compute>>& compute_styles();

template <class Implementation>
bool register_compute(std::string name) {
  return compute_styles().add(std::move(name), Style<Compute>::of<Implementation>());
}

}  // namespace mote
