#pragma once

#include <optional>
#include <span>

#include "force/force_field.h"
#include "modify/modify.h"
#include "quantity/fresh_forces.h"

namespace mote {

/// The part of thermo_modify that formulas see too.
struct ThermoSettings {
  std::optional<bool> normalise;  ///< by default, only in lj units
  std::string temperature = "thermo_temp";
  std::string pressure = "thermo_press";
  bool operator==(const ThermoSettings&) const = default;

  void keep(State& state) {
    state("normalise", normalise);
    state("temperature", temperature);
    state("pressure", pressure);
  }
};

/// What thermo keywords are read from.
struct ThermoSources {
  System& system;
  const Communicator& comm;
  ForceField& forces;
  const Neighborhood& neighborhood;
  const Modify& modify;
  const Timers& timers;
  FreshForces& preview;
  ThermoSettings settings = {};

  // For the rates since the last row.
  struct Row {
    Step step = 0;
    double seconds = 0;
  } last_row = {};

  /// What extensive values are divided by.
  [[nodiscard]] double normaliser() const;
};

struct ThermoKeyword {
  enum class Kind { integer, intensive, extensive };

  std::string_view name;
  std::string_view heading;
  Kind kind;
  double (*raw_value)(ThermoSources&);
  bool needs_box = true;

  double value(ThermoSources& sources) const;

  /// Null if there is none of that name.
  static const ThermoKeyword* find(std::string_view name);
  static std::vector<std::string> names();
};

}  // namespace mote
