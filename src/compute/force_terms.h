#pragma once

#include "run/compute.h"
#include "run/force_field.h"

namespace mote {

/// The keywords by which an energy or a pressure picks its contributions; without any, all count.
class ForceTerms {
 public:
  static std::vector<Keyword> keywords() {
    return {{"pair"}, {"bond"}, {"angle"}, {"dihedral"}, {"improper"}, {"kspace"}, {"fix"}};
  }

  explicit ForceTerms(const Arguments& arguments) {
    const auto asks_for_all = [](const Argument& keyword) { return keyword.name == "virial"; };
    const bool all = arguments.keywords().empty() || std::ranges::any_of(arguments.keywords(), asks_for_all);
    if (all || arguments.given("pair")) parts_.push_back(ForceField::pair_part);
    if (all || arguments.given("bond")) parts_.push_back(ForceField::bond_part);
    if (all || arguments.given("angle")) parts_.push_back(ForceField::angle_part);
  }

  Contribution total(ForceField& forces) const {
    Contribution sum;
    for (const ForceField::Part part : parts_) sum += forces.contribution(part);
    return sum;
  }

 private:
  std::vector<ForceField::Part> parts_;
};

inline void require_group_all(const Identity& identity) {
  if (identity.group.bit != Groups::all) {
    fail("compute {} covers the whole system; give it the group all", identity.style);
  }
}

}  // namespace mote
