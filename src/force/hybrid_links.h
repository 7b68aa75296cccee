#pragma once

#include "force/force_styles.h"

namespace mote {

/// bond_style hybrid and its like: each type of link is left to one of several styles, or to none.
class HybridLinks final : public BondedStyle {
 public:
  using Part = Chosen<BondedStyle>;

  /// A part that it starts with has all types.
  HybridLinks(Typed kind, const Communicator& comm, Part only_part = {});

  /// From the words after `hybrid`, the name of each style with its arguments. The styles need not exist.
  static std::vector<Words> split_into_parts(const Registry<ForceStyle<BondedStyle>>& styles, Words words);

  [[nodiscard]] std::vector<const Part*> parts() const;

  /// Null unless it has one part, and no type is set to none.
  [[nodiscard]] Part* sole_part();

  [[nodiscard]] std::string style_of(int type) const;

  void configure(const Arguments& settings) override;
  void set_coefficients(IndexRange types, Words values) override;
  void keep(State& state) override;
  [[nodiscard]] bool turns_dipoles() const override;
  void prepare(const LinkSetting& setting) override;
  std::vector<double*> adjustable(std::string_view name, IndexRange types) override;
  [[nodiscard]] double rest_length(int type) const override;
  [[nodiscard]] BondLimits limits(int type) const override;
  [[nodiscard]] BondedOutcome add_forces(const ForcePass& pass, const LinkList& list) const override;
  void probe(const Rows<LinkProbe>& links) const override;

 private:
  static constexpr int no_part = -1;

  /// Null for none. Fails if the deck has not said which it is.
  [[nodiscard]] const Part* part_for(int type) const;
  [[nodiscard]] int index_of(std::string_view style) const;

  Typed kind_;
  const Communicator& comm_;
  std::vector<Part> parts_;
  std::map<int, int> part_by_type_;
};

}  // namespace mote
