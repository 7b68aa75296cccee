#include "method/bond_order.h"
#include "method/host_columns.h"
#include "method/neighbor_survey.h"
#include "modify/modify.h"

namespace mote {
namespace {

class Coordination final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "The number of each atom's neighbours: those within a cutoff, or those with similar surroundings.",
        {},
        {{"cutoff",
          {arg::real("distance").at_least(0), arg::word("types").optional().repeated()},
          "a count for each type or range of types; by default one of all"},
         {"group",
          {arg::word("ID"), arg::word("types").optional().repeated()},
          "after the distance: count only these"},
         {"orientorder",
          {arg::id("compute"), arg::real("threshold").at_least(-1).at_most(1)},
          "count where the product of the two atoms' components exceeds the threshold"}});
  }

  Coordination(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        forces_(context.forces),
        modify_(context.modify),
        partners_(arguments.given("group") ? arguments["group"].word() : "all") {
    if (arguments.given("orientorder") ? arguments.keywords().size() > 1 : !arguments.given("cutoff")) {
      fail(
          "compute coord/atom takes either 'cutoff distance [group ID] [types...]' or 'orientorder ID "
          "threshold'");
    }
    if (arguments.given("orientorder")) {
      order_id_ = arguments["orientorder"].word();
      threshold_ = arguments["orientorder"].real(1);
    } else {
      cutoff_ = arguments["cutoff"].real();
      for (const Argument& keyword : arguments.keywords()) {
        for (const std::string& word : Words(keyword.words).subspan(1)) {
          types_.push_back(system_.types_named(Typed::atom, word));
        }
      }
    }
    if (types_.empty()) types_.push_back({1, system_.atom_types()});
    set_offer({.atom_columns = types_.size() == 1 ? 0 : static_cast<int>(types_.size())});
    begin_run();
  }

  void begin_run() override {
    static_cast<void>(system_.groups.find(partners_));
    if (!order_id_.empty()) static_cast<void>(order());
  }

  void evaluate_per_atom(AtomTable& table) override {
    if (!order_id_.empty()) return count_similar(table);
    if (cutoff_ > 0) return count_close(table);
    table.zeroed(system_.particles.count(), static_cast<int>(types_.size()));
  }

  void count_close(AtomTable& table) const {
    const GroupMask centres = group();
    const GroupMask partners = system_.groups.find(partners_).bit;
    const NeighborSurvey survey(system_, comm_, forces_, centres | partners, cutoff_);
    const NearbyPairs near = survey.near();
    Buffer<IndexRange> type_buffer;
    Buffer<double> count_buffer;
    const Rows<const IndexRange> types = type_buffer.assign(types_);
    const Rows<double> counts = count_buffer.zeroed(types_.size() * survey.owned());
    for_each(
        "coord/atom", near.cells.slots, KOKKOS_LAMBDA(int slot) {
          near.around(slot, [&](int i, int j, double r2) {
            if (r2 == near.range2 || (near.groups[i] & centres) == 0 || (near.groups[j] & partners) == 0)
              return;
            const int type = near.filter.type[j];
            for (std::size_t k = 0; k < types.size(); ++k) {
              counts[i * types.size() + k] += type >= types[k].first && type <= types[k].last ? 1 : 0;
            }
          });
        });
    survey.give_back({static_cast<int>(types_.size()), count_buffer.copy_to_vector()}, table);
  }

  void count_similar(AtomTable& table) const {
    const Table own = components();
    const NeighborSurvey survey(system_, comm_, forces_, Groups::all, order().range());
    const NearbyPairs near = survey.near();
    Buffer<double> vector_buffer;
    Buffer<double> count_buffer;
    const Rows<const double> vectors = vector_buffer.assign(survey.fetch(own.values, own.columns));
    const Rows<double> counts = count_buffer.zeroed(survey.owned());
    const std::size_t width = own.columns;
    const GroupMask centres = group();
    const double threshold = threshold_;
    for_each(
        "coord/atom: similar", near.cells.slots, KOKKOS_LAMBDA(int slot) {
          near.around(slot, [&](int i, int j, double r2) {
            if (r2 == near.range2 || (near.groups[i] & centres) == 0) return;
            double product = 0;
            for (std::size_t k = 0; k < width; ++k)
              product += vectors[i * width + k] * vectors[j * width + k];
            counts[i] += product > threshold ? 1 : 0;
          });
        });
    survey.give_back({1, count_buffer.copy_to_vector()}, table);
  }

 private:
  [[nodiscard]] BondOrder& order() const {
    auto* const found = dynamic_cast<BondOrder*>(&modify_.compute(order_id_));
    if (!found || found->components().last < found->components().first) {
      fail("compute {} has no components; name one of style orientorder/atom with that keyword", order_id_);
    }
    return *found;
  }

  [[nodiscard]] Table components() const {
    const auto [first, last] = order().components();
    Table table = zero_table(system_.particles.count(), last - first + 1);
    for (int column = 0; column < table.columns; ++column) {
      const HostAccess<const double> values(order().per_atom(first - 1 + column).data(), table.rows());
      for (int i = 0; i < table.rows(); ++i) table.at(i, column) = values[i];
    }
    return table;
  }

  System& system_;
  const Communicator& comm_;
  ForceField& forces_;
  const Modify& modify_;
  std::string partners_;
  double cutoff_ = 0;
  std::vector<IndexRange> types_;
  std::string order_id_;
  double threshold_ = 0;
};

const bool coord_atom_registered = register_compute<Coordination>("coord/atom");

}  // namespace
}  // namespace mote
