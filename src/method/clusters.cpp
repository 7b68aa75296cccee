#include "method/clusters.h"

#include "collective/group_links.h"
#include "collective/large_ids.h"
#include "comm/components.h"
#include "method/neighbor_survey.h"

namespace mote {
namespace {

class Clusters final : public Compute {
 public:
  Clusters(const Identity& identity, const Arguments& arguments, const Context& context, JoinedBy rule)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        forces_(context.forces),
        follows_bonds_(rule != JoinedBy::distance),
        cutoff_(rule == JoinedBy::bonds ? 0 : arguments["cutoff"].real()),
        counts_single_atoms_(rule != JoinedBy::bonds || arguments["single"].yes()) {
    if (follows_bonds_) require_links(system_, Typed::bond, "compute " + identity.style);
    set_offer({.atom_columns = 0});
  }

  void evaluate_per_atom(AtomTable& table) override {
    require_exact_in_doubles(*AtomProperty::named("id", system_), system_, comm_);
    Components components(system_.particles.id.read().span());
    if (follows_bonds_) join_bonded(components);
    if (cutoff_ > 0) join_close(components);
    const std::vector<AtomId> labels = components.labels(comm_);

    const auto bonds = system_.topology.bonds.field.read();
    const std::size_t width = system_.topology.bonds.field.width();
    const auto is_bonded = [&](int i) {
      return std::ranges::any_of(bonds.span().subspan(i * width, width), &Link<2>::type);
    };
    std::vector<double> values(labels.size());
    for (const int i : Selection(group()).rows(system_)) {
      if (counts_single_atoms_ || is_bonded(i)) values[i] = static_cast<double>(labels[i]);
    }
    table.assign(values);
  }

 private:
  void join_bonded(Components& components) const {
    for (const GroupLink& bond : links_within(system_, comm_, Typed::bond, group())) {
      components.join(components.node_of(bond.atoms[0]), components.node_of(bond.atoms[1]));
    }
  }

  void join_close(Components& components) const {
    const NeighborSurvey survey(system_, comm_, forces_, group(), cutoff_);
    std::vector<int> nodes;
    for (const AtomId id : survey.ids()) nodes.push_back(components.node_of(id));
    survey.for_each_batch(NeighborSurvey::Listing::each_once, [&](const Buffer<NeighborSurvey::Pair>& batch) {
      for (const auto& [i, j] : batch.read()) components.join(nodes[i], nodes[j]);
    });
  }

  System& system_;
  const Communicator& comm_;
  ForceField& forces_;
  bool follows_bonds_;
  double cutoff_;
  bool counts_single_atoms_;
};

}  // namespace

Style<Compute> cluster_style(JoinedBy rule, std::string summary) {
  const Keyword single{
      "single", {arg::yes_no().otherwise("no")}, "give an atom without bonds its own ID, not 0"};
  return Style<Compute>::variant_of<Clusters>(
      rule == JoinedBy::bonds ? Syntax(std::move(summary), {}, {single})
                              : Syntax(std::move(summary), {arg::real("cutoff").at_least(0)}),
      rule);
}

}  // namespace mote
