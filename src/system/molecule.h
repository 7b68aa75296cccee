#pragma once

#include <map>
#include <vector>

#include "core/state.h"
#include "system/type_labels.h"

namespace mote {

/// What a molecule file describes.
struct Molecule {
  struct Atom {
    Vec3 x = {};  ///< from the mean position of all
    Vec3 dipole = {};
    int type = 0;
    AtomId molecule = 1;
    double charge = 0;
    double radius = 0.5;
    double mass = 0;  ///< 0 for that of the density 1

    void keep(State& state);
  };

  struct Link {
    Typed kind = Typed::bond;
    int type = 0;
    std::array<int, 4> atoms{};  ///< counted from 0

    void keep(State& state);
  };

  std::vector<Atom> atoms;
  std::vector<Link> links;

  /// What the header says of it as a rigid body.
  struct Whole {
    std::optional<double> mass;
    std::optional<std::array<double, 3>> centre;   ///< from the mean position of its atoms
    std::optional<std::array<double, 6>> inertia;  ///< xx, yy, zz, xy, xz, yz
  };
  Whole whole = {};

  /// One atom, whose type is all in the offset that it is placed with.
  static Molecule single_atom() { return {{{.molecule = 0}}, {}}; }

  /// How many molecule IDs each copy takes.
  [[nodiscard]] AtomId molecule_ids() const;

  void keep(State& state);
};

/// By the ID of the molecule command, which may name several files.
class MoleculeTemplates {
 public:
  void add(const std::string& id, std::vector<Molecule> molecules);
  [[nodiscard]] const std::vector<Molecule>& find(const std::string& id) const;
  void keep(State& state) { state("", templates_); }

 private:
  std::map<std::string, std::vector<Molecule>> templates_;
};

}  // namespace mote
