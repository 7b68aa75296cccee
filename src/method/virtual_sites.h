#pragma once

#include "collective/group_sums.h"
#include "modify/sites.h"

namespace mote {

/// What the styles of fix virtual share. Baths, thermostats and temperatures see a site as an atom whose axes
/// are all frozen, and sums over masses see one without mass; so other fixes may have sites in their groups.
class VirtualSites : public Fix {
 public:
  VirtualSites(const Identity& identity, const Context& context, std::vector<Hook> hooks)
      : Fix(identity, {.hooks = std::move(hooks),
                       .role = Role::integrator,
                       .freezes = {true, true, true, true, true, true},
                       .acts_in_minimization = true,
                       .ignores_forces = true,
                       .prescribes_motion = true}),
        system_(context.system),
        comm_(context.comm),
        modify_(context.modify) {}

  void begin_run() override {
    if (modify_.is_dynamic(identity().group.name)) {
      fail("fix {}: an atom cannot become a site within a run; give it a static group", id());
    }
  }

 protected:
  [[nodiscard]] System& system() const { return system_; }
  [[nodiscard]] const Communicator& comm() const { return comm_; }
  [[nodiscard]] const Modify& fixes() const { return modify_; }

 private:
  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
};

}  // namespace mote
