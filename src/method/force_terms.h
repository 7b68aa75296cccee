#pragma once

#include "quantity/quantities.h"

namespace mote {

/// The keywords by which an energy or a pressure picks its contributions; without any, all count.
class ForceTerms {
 public:
  static std::vector<Keyword> keywords() {
    return {{"pair"},
            {"bond"},
            {"angle"},
            {"dihedral"},
            {"improper"},
            {"kspace"},
            {"fix", {}, "those that fix_modify has switched on"}};
  }
  static std::vector<Keyword> pressure_keywords() {
    return concatenated({{{"ke"}, {"virial", {}, "all but ke"}}, keywords()});
  }

  ForceTerms(const Arguments& arguments, const Context& context)
      : forces_(context.forces), modify_(context.modify), preview_(context.quantities.thermo.preview) {
    const bool all = arguments.keywords().empty() || arguments.given("virial");
    for (const auto& entry : forces_.terms()) {
      const auto is_named = [&](const Argument& keyword) { return keyword.name == entry.name; };
      if (all || std::ranges::any_of(arguments.keywords(), is_named)) names_.push_back(entry.name);
    }
    has_fixes_ = all || arguments.given("fix");
    is_kinetic_ = arguments.keywords().empty() || arguments.given("ke");
  }

  [[nodiscard]] bool is_kinetic() const { return is_kinetic_; }

  [[nodiscard]] Contribution total() const {
    if (has_fixes_ && std::ranges::any_of(modify_.fixes(), &Fix::contributes))
      preview_.before_reading_fix_totals();
    preview_.before_reading_energies();
    Contribution sum;
    for (const std::string& name : names_) sum += forces_.contribution(name);
    for (const auto& fix : modify_.fixes()) {
      if (has_fixes_ && fix->contributes()) sum += fix->contribution();
    }
    return sum;
  }

  [[nodiscard]] Rows<const AtomTally> of_atoms() const {
    preview_.before_reading_energies();
    return forces_.atom_tallies(names_);
  }

  [[nodiscard]] std::vector<Rows<const AtomVirial>> fix_virials_of_atoms() const {
    std::vector<Rows<const AtomVirial>> all;
    for (const auto& fix : modify_.fixes()) {
      if (has_fixes_ && fix->contributes_virial() && fix->splits_virial()) all.push_back(fix->atom_virials());
    }
    return all;
  }

  void refuse_fix_virials() const {
    for (const auto& fix : modify_.fixes()) {
      if (has_fixes_ && fix->contributes_virial() && !fix->splits_virial()) {
        fail(
            "the virial of fix {} is not split among the atoms; name the parts that you want, such as 'ke "
            "pair bond'",
            fix->id());
      }
    }
  }

 private:
  ForceField& forces_;
  const Modify& modify_;
  FreshForces& preview_;
  std::vector<std::string> names_;
  bool has_fixes_;
  bool is_kinetic_;
};

inline void require_group_all(const Identity& identity) {
  if (identity.group.bit != Groups::all) {
    fail("compute {} covers the whole system; give it the group all", identity.style);
  }
}

}  // namespace mote
