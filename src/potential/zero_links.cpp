// bond_style zero and its like.
#include "potential/type_link_style.h"

namespace mote {
namespace {

/// No force. Bonds are listed all the same, for the fixes that follow chains.
class ZeroLinks final : public TypeLinkStyle {
 public:
  ZeroLinks(Typed kind, const StyleOrigin& origin)
      : TypeLinkStyle(kind, origin), are_bonds_(kind == Typed::bond) {}

  [[nodiscard]] bool needs_list() const override { return are_bonds_; }

  void configure(const Arguments& settings) override { reads_coefficients_ = !settings.given("nocoeff"); }

  void set_coefficients(IndexRange types, Words values) override {
    TypeLinkStyle::set_coefficients(types, reads_coefficients_ ? values : Words());
  }

  void keep(State& state) override {
    state("reads coefficients", reads_coefficients_);
    TypeLinkStyle::keep(state);
  }

  void prepare(const LinkSetting& /*setting*/) override {}

  [[nodiscard]] BondedOutcome add_forces(const ForcePass& /*pass*/, const LinkList& /*list*/) const override {
    return {};
  }

  void probe(const Rows<LinkProbe>& /*links*/) const override {}

 private:
  bool are_bonds_;
  bool reads_coefficients_ = true;
};

bool register_zero_links(Typed kind) {
  std::vector<Parameter> rest;
  if (kind == Typed::bond) rest.push_back(arg::real("r0").otherwise("0"));
  if (kind == Typed::angle) rest.push_back(arg::real("theta0").otherwise("0"));
  return bonded_styles(kind).add(
      "zero",
      {Syntax("No forces.", {}, {{"nocoeff", {}, "accept the coefficients of any style"}}), Syntax("", rest),
       [kind](const StyleOrigin& origin) { return std::make_unique<ZeroLinks>(kind, origin); }});
}

const bool zero_links_registered = std::ranges::all_of(link_kinds, register_zero_links);

}  // namespace
}  // namespace mote
