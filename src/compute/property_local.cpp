#include "collective/large_ids.h"
#include "method/link_values.h"
#include "method/local_compute.h"
#include "method/single_pairs.h"

namespace mote {
namespace {

/// The first letter of a value says what the rows are, and a last digit which of their atoms is meant.
class PropertyLocal final : public LocalCompute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The atom IDs and types of each pair or link within the group, in the rows of the other local "
        "computes.",
        {arg::choice("value",
                     split("natom1 natom2 ntype1 ntype2 patom1 patom2 ptype1 ptype2 batom1 batom2 btype "
                           "aatom1 aatom2 aatom3 atype datom1 datom2 datom3 datom4 dtype "
                           "iatom1 iatom2 iatom3 iatom4 itype"))
             .repeated()},
        {pair_reach_keyword()});
  }

  PropertyLocal(const Identity& identity, const Arguments& arguments, const Context& context)
      : LocalCompute(identity, arguments, context),
        quantities_(context.quantities),
        reach_(pair_reach_in(arguments, context.system)) {
    const char letter = names()[0][0];
    for (const std::string& name : names()) {
      if (name[0] != letter) {
        fail("{} and {} belong to different rows; give each kind a compute of its own", names()[0], name);
      }
      columns_.push_back({name[1] == 'a', name.ends_with("type") ? 0 : name.back() - '1'});
    }
    if (letter == 'n') reach_ = PairReach::cutoff_and_skin;
    for (const Typed kind : link_kinds) {
      if (name_of(kind)[0] == letter) kind_ = kind;
    }
    if (kind_) require_links(system(), *kind_, "compute property/local " + names()[0]);
  }

 private:
  struct Column {
    bool is_id;
    int atom;
  };

  LocalTable evaluate_local() override {
    if (std::ranges::any_of(columns_, &Column::is_id)) {
      require_exact_in_doubles(*AtomProperty::named("id", system()), system(), comm());
    }
    if (!kind_) {
      return tabulate(pairs_within(group(), reach_, false, quantities_),
                      [&](const PairRow& pair, int column) {
                        const auto [is_id, atom] = columns_[column];
                        return static_cast<double>(is_id ? pair.atoms[atom] : pair.types[atom]);
                      });
    }
    std::vector<LinkState> links;
    for (const GroupLink& link : links_within(system(), comm(), *kind_, group())) links.push_back({link});
    return tabulate(links, [&](const LinkState& link, int column) {
      const auto [is_id, atom] = columns_[column];
      return static_cast<double>(is_id ? link.atoms[atom] : link.type);
    });
  }

  Quantities& quantities_;
  PairReach reach_;
  std::optional<Typed> kind_;  // none for pairs
  std::vector<Column> columns_;
};

const bool property_local_registered = register_compute<PropertyLocal>("property/local");

}  // namespace
}  // namespace mote
