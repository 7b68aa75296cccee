#include "method/link_values.h"

#include "comm/directory.h"
#include "force/bonded_forces.h"
#include "method/local_compute.h"
#include "quantity/column_formula.h"
#include "quantity/quantities.h"

namespace mote {
namespace {

std::vector<std::string> names_of_measures(const std::vector<LinkMeasure>& measures) {
  std::vector<std::string> names;
  for (const LinkMeasure& measure : measures) names.push_back(measure.name);
  return names;
}

class LinkValues final : public LocalCompute {
 public:
  LinkValues(const Identity& identity, const Arguments& arguments, const Context& context, Typed kind,
             const std::vector<LinkMeasure>& measures)
      : LocalCompute(identity, arguments, context),
        quantities_(context.quantities),
        kind_(kind),
        input_measure_(measures[0]),
        input_(arguments.given("set") ? arguments["set"].word(1) : "") {
    const std::string subject = "compute " + identity.style;
    require_links(system(), kind, subject);
    for (const std::string& name : names()) {
      const auto found = std::ranges::find(measures, name, &LinkMeasure::name);
      if (found == measures.end() && !name.starts_with("v_")) {
        const std::vector<std::string> known = names_of_measures(measures);
        fail("{} has no value '{}'; {}", subject, name,
             suggestion(name, known, "use v_name or one of: " + joined(known)));
      }
      columns_.push_back(found == measures.end() ? std::nullopt : std::optional(*found));
    }
    if (std::ranges::all_of(columns_, &std::optional<LinkMeasure>::has_value) != input_.empty()) {
      fail("{0}: a value v_name and the keyword 'set {1} name' go together; give both or neither", subject,
           input_measure_.name);
    }
  }

  void begin_run() override {
    if (needs(LinkMeasure::Needs::forces)) static_cast<void>(style());
    if (!input_.empty()) static_cast<void>(quantities_.variables()[input_]);
    for (const std::string& name : names()) {
      if (name.starts_with("v_")) quantities_.check(Reference::require(name), Quantities::Shape::scalar);
    }
  }

 private:
  [[nodiscard]] bool needs(LinkMeasure::Needs what) const {
    return std::ranges::any_of(columns_, [&](const auto& column) { return column && column->needs == what; });
  }

  [[nodiscard]] const BondedStyle& style() const {
    return BondedForces::of(quantities_.thermo.forces, kind_).chosen.required(name_of(kind_));
  }

  LocalTable evaluate_local() override {
    begin_run();
    std::vector<LinkState> links;
    for (const GroupLink& link : links_within(system(), comm(), kind_, group())) links.push_back({link});
    if (needs(LinkMeasure::Needs::forces)) add_forces(links);
    if (needs(LinkMeasure::Needs::motion)) add_motion(links);
    LocalTable table = tabulate(links, [&](const LinkState& link, int column) {
      return columns_[column] ? columns_[column]->factor * columns_[column]->of(link) : 0;
    });
    if (!input_.empty()) fill_formulas(links, table);
    return table;
  }

  void add_forces(std::vector<LinkState>& links) const {
    quantities_.thermo.preview.before_reading_energies();
    quantities_.thermo.forces.catch_up(ForceField::Stage::coefficients);
    std::vector<LinkState*> active;
    std::vector<LinkProbe> probes;
    for (LinkState& link : links) {
      if (link.type < 0) continue;
      active.push_back(&link);
      probes.push_back({link.type, link.arms});
    }
    Buffer<LinkProbe> buffer;
    style().probe(buffer.assign(probes));
    const auto results = buffer.read();
    for (std::size_t k = 0; k < active.size(); ++k) {
      active[k]->energy = results[k].energy;
      active[k]->force = results[k].forces[0];
    }
  }

  void add_motion(std::vector<LinkState>& links) const {
    system().assign_masses();
    const Particles& atoms = system().particles;
    const auto id = atoms.id.read();
    std::vector<AtomId> ends;
    for (const LinkState& link : links) ends.insert(ends.end(), {link.atoms[0], link.atoms[1]});
    const std::vector<Vec3> v = look_up<Vec3>(comm(), id.span(), atoms.v.read().span(), 1, ends);
    const std::vector<double> mass = look_up<double>(comm(), id.span(), atoms.mass.read().span(), 1, ends);
    for (std::size_t k = 0; k < ends.size(); ++k) {
      links[k / 2].velocities[k % 2] = v[k];
      links[k / 2].masses[k % 2] = system().units.energy_per_mv2 * mass[k];
    }
  }

  void fill_formulas(const std::vector<LinkState>& links, LocalTable& table) const {
    std::vector<double> inputs;
    for (const LinkState& link : links) inputs.push_back(input_measure_.of(link));
    for (int column = 0; column < table.columns; ++column) {
      if (columns_[column]) continue;
      const std::vector<double> results =
          evaluate_for_each(names()[column].substr(2), input_, inputs, quantities_.variables());
      for (int row = 0; row < table.rows(); ++row) table.at(row, column) = results[row];
    }
  }

  Quantities& quantities_;
  Typed kind_;
  LinkMeasure input_measure_;
  std::string input_;                                // the variable that stands for it; empty if none does
  std::vector<std::optional<LinkMeasure>> columns_;  // none for a formula
};

}  // namespace

Style<Compute> link_values_style(Typed kind, std::string summary, const std::vector<LinkMeasure>& measures) {
  const std::string& input = measures[0].name;
  const auto make = [=](const Identity& identity, const Arguments& arguments, const Context& context) {
    return std::make_unique<LinkValues>(identity, arguments, context, kind, measures);
  };
  return {Syntax(std::move(summary),
                 {arg::word("value").repeated().means("v_name, or: " + joined(names_of_measures(measures)))},
                 {{"set",
                   {arg::choice("value", {input}), arg::id("name")},
                   fmt::format("the variable that stands for {} in the formulas v_name", input)}}),
          make};
}

}  // namespace mote
