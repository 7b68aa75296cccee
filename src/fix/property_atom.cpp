#include <list>

#include "modify/extra_properties.h"

namespace mote {
namespace {

class PropertyAtomFix final : public ExtraProperties {
 public:
  static Syntax syntax() {
    return Syntax(
        "Gives atoms further properties, which start out 0. It may come before the box, for read_data.",
        {arg::word("property")
             .repeated()
             .means("mol, q, rmass (each atom's own mass), i_name for an integer, or d_name for a number")},
        {{"ghost", {arg::yes_no()}, "has no effect"},
         {"writedata", {arg::yes_no().otherwise("yes")}, "give them a section in write_data"}});
  }

  PropertyAtomFix(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExtraProperties(identity, {}),
        system_(context.system),
        names_(arguments["property"].words),
        is_written_(arguments["writedata"].yes()) {
    Particles& atoms = system_.particles;
    for (std::string& name : names_) {
      const bool is_custom = (name.starts_with("i_") || name.starts_with("d_")) && is_name(name.substr(2));
      if (!is_custom && name != "mol" && name != "q" && name != "rmass") {
        fail("mote has no atom property '{}'; use mol, q, rmass, i_name or d_name", name);
      }
      const std::string field = name == "q" ? "charge" : name;
      if (atoms.find<double>(field) || (name == "q" && system_.style.charge) ||
          (name == "rmass" && system_.style.has_size()) ||
          (name == "mol" && (system_.style.molecule || system_.molecule()))) {
        fail("atoms already have the property {}; remove it from this fix", name);
      }
      if (name == "mol") molecule_.emplace(atoms, "molecule");
      if (name != "mol") numbers_.emplace_back(atoms, field);
      if (name == "rmass") name = "mass";
    }
  }

  ~PropertyAtomFix() override {
    if (do_forces_care()) system_.note_edit();
  }
  PropertyAtomFix(const PropertyAtomFix&) = delete;
  PropertyAtomFix& operator=(const PropertyAtomFix&) = delete;

  [[nodiscard]] std::vector<std::string> properties() const override { return names_; }
  [[nodiscard]] bool is_written_to_data() const override { return is_written_; }

 private:
  [[nodiscard]] bool do_forces_care() const {
    return std::ranges::any_of(names_,
                               [](const std::string& name) { return name.find('_') == std::string::npos; });
  }

  System& system_;
  std::vector<std::string> names_;
  bool is_written_;
  std::optional<ScopedField<AtomId>> molecule_;
  std::list<ScopedField<double>> numbers_;
};

Style<Fix> property_atom_style() {
  Style<Fix> style = Style<Fix>::of<PropertyAtomFix>();
  style.may_precede_box = true;
  return style;
}

const bool property_atom_fix_registered = fix_styles().add("property/atom", property_atom_style());

}  // namespace
}  // namespace mote
