#pragma once

#include "minimize/landscape.h"

namespace mote {

/// A min_style: how to take one step downhill.
class Minimizer {
 public:
  virtual ~Minimizer() = default;

  /// Comes before the first evaluation, unless the job resumes.
  virtual void begin() {}

  /// Moves the atoms, and leaves the landscape evaluated where they are. Returns why it cannot go on, or
  /// nothing.
  virtual std::string iterate() = 0;

  /// Whether a small change of the energy in the last iteration means that the minimum is near.
  [[nodiscard]] virtual bool is_energy_telling() const { return true; }

  /// Whether it goes astray if the energy is not that of the forces.
  [[nodiscard]] virtual bool compares_energies() const { return false; }

  /// For the log: the length of the last step, as a multiple of its direction.
  [[nodiscard]] virtual double last_alpha() const { return 0; }

  /// For a checkpoint, along with the fields that have names from field_name().
  virtual void keep(State& /*state*/) {}

 protected:
  static std::string field_name(std::string_view what) {
    return fmt::format("{}minimizer's {}", Particles::checkpoint_prefix, what);
  }
};

/// It takes the values of min_modify, which outlast it.
using MinStyle = std::function<std::unique_ptr<Minimizer>(Landscape&, const Arguments&)>;

Registry<MinStyle>& min_styles();

template <class Implementation>
bool register_minimizer(std::string name) {
  return min_styles().add(std::move(name), [](Landscape& landscape, const Arguments& settings) {
    return std::make_unique<Implementation>(landscape, settings);
  });
}

}  // namespace mote
