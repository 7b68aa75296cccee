// Virtual sites that the other atoms of their molecule carry. Those are their parents.
#pragma once

#include "collective/assembly.h"
#include "method/remembered_vectors.h"
#include "method/virtual_sites.h"

namespace mote {

class CarriedSites : public VirtualSites {
 public:
  enum class Placing { velocities, all };

  CarriedSites(const Identity& identity, const Context& context, bool needs_ellipsoid);

  void begin_run() final;

  void place_sites() final;
  void hand_on_force() final;
  void finish_motion() final { place(Placing::velocities); }

 protected:
  /// Makes the assembly hold the sites and their parents as they are now. A site without its parents is an
  /// error, or else left out.
  void find_families(bool insists);

  [[nodiscard]] Assembly& families() { return families_; }

 private:
  /// Returns whether there are any.
  virtual bool adopt_new_sites() { return false; }
  virtual void place(Placing what) = 0;
  virtual void pass_forces() = 0;

  void label_families(bool insists);

  ForceField& forces_;
  bool needs_ellipsoid_;
  Assembly families_;
  bool has_left_out_ = false;  // some sites, in the present labels
};

/// A member of a family, as its host sees it.
struct MemberMotion {
  Vec3 x;  ///< wrapped
  Vec3 v;
  Int3 image;
  bool is_site;
};

/// Each is at the centre of mass of its parents.
class CentreSites final : public CarriedSites {
 public:
  CentreSites(const Identity& identity, const Context& context) : CarriedSites(identity, context, false) {}

  void place(Placing what) override;
  void pass_forces() override;

  struct Member {
    MemberMotion motion;
    double mass;
  };
  struct Load {
    Vec3 force;
    double mass;  ///< 0 for a site
  };

 private:
  Buffer<Member> members_;
  Buffer<Load> loads_;
};

/// Each is fixed in the frame of an ellipsoid, and so are its own axes and its dipole.
class RelativeSites final : public CarriedSites {
 public:
  RelativeSites(const Identity& identity, const Context& context);

  bool adopt_new_sites() override;
  void place(Placing what) override;
  void pass_forces() override;

  // The pair and bonded virials take each force where the site is, but it is the parent that moves.
  [[nodiscard]] bool contributes() const override { return true; }
  [[nodiscard]] bool contributes_virial() const override { return true; }
  [[nodiscard]] bool splits_virial() const override { return true; }
  Contribution contribution() override;
  Rows<const AtomVirial> atom_virials() override;

  /// What a site is in its parent's frame.
  struct Mount {
    using Number = double;

    Remembered offset;
    Remembered dipole;
    Quaternion orientation;
  };
  struct Member {
    MemberMotion motion;
    Vec3 spin;
    Quaternion orientation;
  };
  struct Load {
    Vec3 force;
    Vec3 torque;
  };

  /// Leaves each member with the record of its family's parent.
  void spread_parents();

 private:
  ScopedField<Mount> mounts_;
  ScopedField<Vec3> arms_;    // from the parent, in the box's frame
  ScopedField<Vec3> handed_;  // the last force
  Buffer<Member> members_;
  Buffer<Load> loads_;
  Buffer<AtomVirial> virials_;
};

}  // namespace mote
