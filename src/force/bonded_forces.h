#pragma once

#include "force/end_pairs.h"
#include "force/force_styles.h"
#include "force/link_holder.h"
#include "force/term.h"

namespace mote {

/// The term of one kind of link: bonds, angles, dihedrals or impropers.
class BondedForces : public ForceTerm {
 public:
  BondedForces(Typed kind, const TermContext& context);
  static BondedForces& of(const ForceField& forces, Typed kind);

  Chosen<BondedStyle> chosen;

  /// From the words after bond_style and its like. Returns a warning if the style has to stay without effect.
  std::optional<std::string> choose_style(const std::string& name, Words words);

  /// From the type and the words after it, in bond_coeff and its like or in a data file.
  void set_coefficients(std::string_view types, Words words);

  /// Force fields name torsion styles whether or not a system has any such link. If it has none, then styles
  /// that mote lacks, and coefficients without a style, are passed over.
  [[nodiscard]] bool passes_over_coefficients() const;

  /// The chosen style, or the parts of a hybrid one.
  [[nodiscard]] std::vector<const Chosen<BondedStyle>*> parts() const;

  /// That one of them which has this name; null if there is none.
  [[nodiscard]] BondedStyle* part_named(std::string_view name) const;

  /// The name of the style that acts on this type.
  [[nodiscard]] std::string style_of(int type) const;

  /// Those of a data file's Coeffs section; none if some are not set.
  [[nodiscard]] std::vector<std::string> data_lines() const;

  /// For as long as the holder lasts, the links that it holds have no force and no energy.
  void leave_out(std::weak_ptr<LinkHolder> holder);

  /// What its links change in the pair term.
  Tally add_end_pairs(const ForcePass& pass, PairStyle& style, const SpecialWeights& weights);

  void keep_definition(State& state) override;
  void prepare(ListDemand& demand) override;
  void set_up() override;
  [[nodiscard]] bool acts() const final {
    return chosen.style && chosen.style->needs_list() && links_.total > 0;
  }
  Tally add_forces(const ForcePass& shared_pass) override;

 protected:
  [[nodiscard]] const TermContext& context() const { return context_; }
  [[nodiscard]] const LinkList& list() const { return *list_; }
  [[nodiscard]] const EndPairs& end_pairs() const { return end_pairs_; }
  void prepare_style() const;

 private:
  [[nodiscard]] virtual bool clamps() const { return false; }
  [[nodiscard]] bool is_torsion() const { return atoms_in(links_.kind) == 4; }

  TermContext context_;
  const LinkKind& links_;
  std::unique_ptr<LinkList> list_;
  std::vector<std::weak_ptr<LinkHolder>> holders_;
  std::unique_ptr<LinkList> list_builder_;  // builds list_ without the held links
  EndPairs end_pairs_;
  std::string missing_style_;
  bool is_set_up_ = false;
};

}  // namespace mote
