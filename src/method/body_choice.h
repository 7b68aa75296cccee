#pragma once

#include "method/body_table.h"
#include "modify/fix.h"

namespace mote {

/// Which atoms make up which body, and which of a body's forces and torques are switched off.
class BodyChoice {
 public:
  static std::vector<Keyword> keywords();

  BodyChoice(const Identity& fix, const Arguments& arguments, const Context& context);

  /// For each owned atom, as the deck's groups and values stand now.
  [[nodiscard]] std::vector<AtomId> keys() const;

  /// Only atoms in one of these groups are in a body.
  [[nodiscard]] GroupMask groups() const { return groups_; }

  [[nodiscard]] bool is_by_molecule() const { return style_.name == "molecule"; }
  [[nodiscard]] std::string name_of(AtomId key) const;

  /// If the labels are 1 to N whether their bodies have atoms or not, this N.
  [[nodiscard]] std::optional<int> listed_bodies() const;

  /// Sets RigidBody::held.
  void hold(BodyTable& table) const;

 private:
  [[nodiscard]] std::vector<std::int64_t> custom_labels() const;
  [[nodiscard]] std::vector<AtomId> keys_by_group() const;

  /// Counted from 1 in the order of the labels. Returns how many there are.
  int number(const BodyTable& table, std::vector<std::int64_t>& numbers) const;

  Context context_;
  Identity fix_;
  Argument style_;
  std::vector<Argument> switches_;
  GroupMask groups_ = Groups::all;
};

}  // namespace mote
