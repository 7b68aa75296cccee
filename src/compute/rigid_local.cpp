#include "collective/large_ids.h"
#include "method/body_fix.h"
#include "method/local_compute.h"

namespace mote {
namespace {

const std::vector<std::string>& body_value_names() {
  static const std::vector<std::string> names = split(
      "id mol mass quatw quati quatj quatk x y z xu yu zu ix iy iz vx vy vz fx fy fz omegax omegay omegaz "
      "angmomx angmomy angmomz tqx tqy tqz inertiax inertiay inertiaz");
  return names;
}

/// In the order of those names.
struct BodyRow {
  BodyRow(const RigidBody& body, AtomId atom, AtomId molecule, const Box& box)
      : id(atom),
        values{static_cast<double>(atom),
               static_cast<double>(molecule),
               body.mass,
               body.orientation.w,
               body.orientation.x,
               body.orientation.y,
               body.orientation.z} {
    for (const Vec3& vector : {body.centre, box.unwrapped(body.centre, body.image), to_vec(body.image),
                               body.velocity, body.load.force + body.added.force, body.spin, body.momentum,
                               body.load.torque + body.added.torque, body.moments}) {
      values.insert(values.end(), {vector.x, vector.y, vector.z});
    }
  }

  [[nodiscard]] LocalTable::Key key() const { return {id}; }

  AtomId id;
  std::vector<double> values;
};

class RigidLocal final : public LocalCompute {
 public:
  static Syntax syntax() {
    return Syntax("A row for each body of a fix whose atom with the lowest ID is in the group.",
                  {arg::id("fix-ID"), arg::choice("value", body_value_names()).repeated()});
  }

  RigidLocal(const Identity& identity, const Arguments& arguments, const Context& context)
      : LocalCompute(identity, arguments, context),
        modify_(context.modify),
        fix_(arguments["fix-ID"].word()) {
    for (const std::string& name : names()) {
      columns_.push_back(std::ranges::find(body_value_names(), name) - body_value_names().begin());
      if (name == "mol") static_cast<void>(system().required_molecule());
    }
  }

  void begin_run() override { BodyFix::named(modify_, fix_); }

 private:
  LocalTable evaluate_local() override {
    for (const std::string& name : names()) {
      if (name == "id" || name == "mol")
        require_exact_in_doubles(*AtomProperty::named(name, system()), system(), comm());
    }
    const BodyTable& table = BodyFix::named(modify_, fix_).bodies().table();
    const std::vector<RigidBody> bodies = table.copy();
    const Particles& atoms = system().particles;
    const auto id = atoms.id.read();
    const auto groups = atoms.groups.read();
    const auto molecule = (system().molecule() ? *system().molecule() : atoms.id).read();
    std::vector<BodyRow> rows;
    for (int i = 0; i < atoms.count(); ++i) {
      const int body = table.body_of_rows()[i];
      if (body < 0 || bodies[body].first_atom != id[i] || (groups[i] & group()) == 0) continue;
      rows.emplace_back(bodies[body], id[i], molecule[i], system().box);
    }
    std::ranges::sort(rows, {}, &BodyRow::id);
    return tabulate(rows, [&](const BodyRow& row, int column) { return row.values[columns_[column]]; });
  }

  const Modify& modify_;
  std::string fix_;
  std::vector<std::size_t> columns_;
};

const bool rigid_local_registered = register_compute<RigidLocal>("rigid/local");

}  // namespace
}  // namespace mote
