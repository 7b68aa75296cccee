#include "method/carried_sites.h"

#include "KOKKOS/totals.h"
#include "force/force_field.h"
#include "system/rotors.h"

namespace mote {
namespace {

/// Reads and sets the motion of owned atoms, for kernels.
struct FamilyAtoms {
  FamilyAtoms(const System& system, GroupMask sites_group)
      : box(system.box),
        x(system.particles.x.view()),
        v(system.particles.v.view()),
        image(system.particles.image.view()),
        groups(system.particles.groups.view()),
        sites(sites_group) {}

  Box box;
  Rows<Vec3> x;
  Rows<Vec3> v;
  Rows<Int3> image;
  Rows<const GroupMask> groups;
  GroupMask sites;

  [[nodiscard]] MOTE_INLINE bool is_site(int i) const { return (groups[i] & sites) != 0; }

  [[nodiscard]] MOTE_INLINE MemberMotion motion_of(int i) const {
    MemberMotion motion{x[i], v[i], image[i], is_site(i)};
    box.wrap(motion.x, motion.image);
    return motion;
  }

  /// Without the digits that large image flags would cost.
  [[nodiscard]] MOTE_INLINE Vec3 separation(const MemberMotion& to, const MemberMotion& from) const {
    return (to.x - from.x) + box.shift(to.image - from.image);
  }

  /// The site stays near its last position, as the lists need, and its image flags make up for that.
  MOTE_INLINE void put(int i, const Vec3& place, const Int3& place_image) const {
    x[i] = box.image_near(place, x[i]);
    image[i] = place_image + box.periods_in(place - x[i]);
  }
};

enum class SiteNews : char { none, adopted, too_far };

struct FamilyCount {
  AtomId parents = 0;
  FirstAtom site;
};

/// The symmetric part of -arm * force.
MOTE_INLINE AtomVirial virial_of_handing(const Vec3& arm, const Vec3& force) {
  return {-arm.x * force.x,
          -arm.y * force.y,
          -arm.z * force.z,
          -0.5 * (arm.x * force.y + arm.y * force.x),
          -0.5 * (arm.x * force.z + arm.z * force.x),
          -0.5 * (arm.y * force.z + arm.z * force.y)};
}

/// Gives each member the count of its family.
void count_families(Assembly& families, Buffer<FamilyCount>& own, const Particles& atoms, GroupMask sites) {
  const Rows<const AtomId> id = atoms.id.view();
  const Rows<const GroupMask> groups = atoms.groups.view();
  Buffer<FamilyCount> buffer;
  const Rows<FamilyCount> members = families.gather(
      buffer, KOKKOS_LAMBDA(int i) {
        return (groups[i] & sites) != 0 ? FamilyCount{0, {id[i]}} : FamilyCount{1, {}};
      });
  const Rows<const int> first = families.first_members().view();
  for_each(
      "sites: count", families.set_count(), KOKKOS_LAMBDA(int set) {
        FamilyCount all;
        for (int m = first[set]; m < first[set + 1]; ++m) {
          all.parents += members[m].parents;
          all.site.merge(members[m].site);
        }
        for (int m = first[set]; m < first[set + 1]; ++m) members[m] = all;
      });
  const Rows<FamilyCount> counts = own.zeroed(atoms.count());
  families.scatter(buffer, KOKKOS_LAMBDA(int i, const FamilyCount& count) { counts[i] = count; });
}

}  // namespace

CarriedSites::CarriedSites(const Identity& identity, const Context& context, bool needs_ellipsoid)
    : VirtualSites(identity, context, {Hook::place_sites, Hook::hand_on_force, Hook::finish_motion}),
      forces_(context.forces),
      needs_ellipsoid_(needs_ellipsoid),
      families_(context.system, context.comm, identity.field_name("family")) {
  static_cast<void>(system().required_molecule());
  if (needs_ellipsoid) require_rotors(system(), Rotor::ellipsoid, "fix virtual relative");
  // Sites that a restart file has placed must stay where its forces were computed.
  const auto is_this_fix = [&](const Saved& saved) {
    return saved.identity.label() == identity.label() && saved.identity.group.name == identity.group.name &&
           joined(saved.definition.arguments) == (needs_ellipsoid ? "relative" : "com");
  };
  if (std::ranges::none_of(fixes().unclaimed_state(), is_this_fix)) system().note_edit();
}

void CarriedSites::begin_run() {
  VirtualSites::begin_run();
  if (!system().clock.running || system().clock.is_resuming) return;
  find_families(true);
  const bool has_new_sites = adopt_new_sites();
  // A run that goes on from the last must find the sites where its kept forces were computed.
  if (!has_new_sites && forces_.is_as_last_run_left_it()) return;
  system().note_edit();
  place_sites();
}

void CarriedSites::place_sites() {
  const bool lacks_masses = !system().own_mass() &&
                            std::count(system().type_masses.begin() + 1, system().type_masses.end(), 0.0) > 0;
  if (lacks_masses) return;  // which only a deck between runs can
  system().assign_masses();
  find_families(system().clock.running);
  place(Placing::all);
  ++system().revision;
}

void CarriedSites::hand_on_force() {
  find_families(true);
  pass_forces();
}

void CarriedSites::find_families(bool insists) {
  if (families_.needs_labels() || (insists && has_left_out_)) label_families(insists);
  families_.follow_atoms();
}

void CarriedSites::label_families(bool insists) {
  const Particles& atoms = system().particles;
  const auto id = atoms.id.read();
  const auto groups = atoms.groups.read();
  const auto molecule = system().required_molecule().read();
  std::vector<AtomId> labels(atoms.count());
  for (int i = 0; i < atoms.count(); ++i) {
    if ((groups[i] & group()) != 0 || (groups[i] & system().sites()) == 0) labels[i] = molecule[i];
  }
  if (needs_ellipsoid_) {
    const auto half_axes = system().half_axes()->read();
    for (int i = 0; i < atoms.count(); ++i) {
      if ((groups[i] & group()) == 0 && half_axes[i].x == 0) labels[i] = 0;
    }
  }
  families_.label(labels);
  families_.follow_atoms();
  Buffer<FamilyCount> counts;
  count_families(families_, counts, atoms, group());

  FirstAtom orphan;
  FirstAtom disputed;
  const auto count = counts.read();
  for (int i = 0; i < atoms.count(); ++i) {
    const bool has_too_many = needs_ellipsoid_ && count[i].parents > 1;
    if ((groups[i] & group()) != 0 && count[i].parents == 0) orphan.merge({id[i]});
    if ((groups[i] & group()) != 0 && has_too_many) disputed.merge({id[i]});
    if (!count[i].site.exists() || count[i].parents == 0 || has_too_many) labels[i] = 0;
  }
  families_.label(labels);
  orphan = comm().merged(orphan);
  disputed = comm().merged(disputed);
  has_left_out_ = orphan.exists() || disputed.exists();
  if (insists && orphan.exists()) {
    fail(
        "atom {} is a site of fix {} without a parent; give it the molecule ID, above 0, of {} that is no "
        "site",
        orphan.id, this->id(), needs_ellipsoid_ ? "an ellipsoid" : "an atom");
  }
  if (insists && disputed.exists()) {
    fail(
        "atom {} is a site of fix {} with several ellipsoids in its molecule; give each parent and its sites "
        "a "
        "molecule ID of their own",
        disputed.id, this->id());
  }
}

void CentreSites::place(Placing what) {
  const FamilyAtoms atoms(system(), group());
  const Rows<const double> mass = system().particles.mass.view();
  const Rows<Member> members =
      families().gather(members_, KOKKOS_LAMBDA(int i) { return Member{atoms.motion_of(i), mass[i]}; });
  const Rows<const int> first = families().first_members().view();
  for_each(
      "sites: centres", families().set_count(), KOKKOS_LAMBDA(int set) {
        int anchor = first[set];
        while (members[anchor].motion.is_site) ++anchor;
        MemberMotion centre = members[anchor].motion;
        Vec3 moment;
        Vec3 momentum;
        double total = 0;
        for (int m = anchor; m < first[set + 1]; ++m) {
          if (members[m].motion.is_site) continue;
          moment += members[m].mass * atoms.separation(members[m].motion, centre);
          momentum += members[m].mass * members[m].motion.v;
          total += members[m].mass;
        }
        if (total > 0) centre = {centre.x + moment / total, momentum / total, centre.image, false};
        for (int m = first[set]; m < first[set + 1]; ++m) members[m].motion = centre;
      });
  const Rows<Vec3> spin = rows_of(system().spin());
  families().scatter(
      members_, KOKKOS_LAMBDA(int i, const Member& centre) {
        if (!atoms.is_site(i)) return;
        if (what == Placing::all) atoms.put(i, centre.motion.x, centre.motion.image);
        atoms.v[i] = centre.motion.v;
        if (spin.size() > 0) spin[i] = {};
      });
}

void CentreSites::pass_forces() {
  const FamilyAtoms atoms(system(), group());
  const Rows<const double> mass = system().particles.mass.view();
  const Rows<Vec3> f = system().particles.f.view();
  const Rows<Vec3> torque = rows_of(system().torque());
  const Rows<Load> loads = families().gather(
      loads_, KOKKOS_LAMBDA(int i) { return atoms.is_site(i) ? Load{f[i], 0} : Load{{}, mass[i]}; });
  const Rows<const int> first = families().first_members().view();
  for_each(
      "sites: share forces", families().set_count(), KOKKOS_LAMBDA(int set) {
        Load all{};
        for (int m = first[set]; m < first[set + 1]; ++m)
          all = {all.force + loads[m].force, all.mass + loads[m].mass};
        for (int m = first[set]; m < first[set + 1]; ++m)
          loads[m].force = (loads[m].mass / all.mass) * all.force;
      });
  families().scatter(
      loads_, KOKKOS_LAMBDA(int i, const Load& share) {
        f[i] = atoms.is_site(i) ? Vec3{} : f[i] + share.force;
        if (atoms.is_site(i) && torque.size() > 0) torque[i] = {};
      });
}

RelativeSites::RelativeSites(const Identity& identity, const Context& context)
    : CarriedSites(identity, context, true),
      mounts_(context.system.particles, identity.field_name("mount")),
      arms_(context.system.particles, identity.field_name("arm")),
      handed_(context.system.particles, identity.field_name("handed force")) {
  if (context.disk.is_resuming) return;
  find_families(false);
  RelativeSites::adopt_new_sites();
}

void RelativeSites::spread_parents() {
  const FamilyAtoms atoms(system(), group());
  const Rotors rotors(system());
  const Rows<Member> members = families().gather(
      members_, KOKKOS_LAMBDA(int i) {
        const bool spins = !atoms.is_site(i) && rotors.mass[i] > 0;
        return Member{atoms.motion_of(i), spins ? times(rotors.free.about(i), rotors.spin(i)) : Vec3{},
                      rotors.orientation[i]};
      });
  const Rows<const int> first = families().first_members().view();
  for_each(
      "sites: parents", families().set_count(), KOKKOS_LAMBDA(int set) {
        int place = first[set];
        while (members[place].motion.is_site) ++place;
        Member parent = members[place];
        parent.spin = parent.orientation.rotate(parent.spin);
        for (int m = first[set]; m < first[set + 1]; ++m) members[m] = parent;
      });
}

bool RelativeSites::adopt_new_sites() {
  spread_parents();
  const FamilyAtoms atoms(system(), group());
  const Rotors rotors(system());
  const Rows<Mount> mounts = mounts_->view();
  Buffer<SiteNews> buffer;
  const Rows<SiteNews> news = buffer.zeroed(system().particles.count());
  families().scatter(
      members_, KOKKOS_LAMBDA(int i, const Member& parent) {
        if (!atoms.is_site(i) || mounts[i].offset.is_set != 0) return;
        const Vec3 arm = atoms.separation(atoms.motion_of(i), parent.motion);
        const Quaternion& frame = parent.orientation;
        news[i] = atoms.box.is_minimum_image(arm) ? SiteNews::adopted : SiteNews::too_far;
        mounts[i] = {Remembered::of(frame.rotate_back(arm)),
                     Remembered::of(rotors.dipole.size() > 0 ? frame.rotate_back(rotors.dipole[i]) : Vec3{}),
                     Quaternion{frame.w, -frame.x, -frame.y, -frame.z} * rotors.orientation[i]};
      });

  FirstAtom adopted;
  FirstAtom far;
  const auto atom_id = system().particles.id.read();
  const auto found = buffer.read();
  for (int i = 0; i < system().particles.count(); ++i) {
    if (found[i] == SiteNews::adopted) adopted.merge({atom_id[i]});
    if (found[i] == SiteNews::too_far) far.merge({atom_id[i]});
  }
  if (far = comm().merged(far); far.exists()) {
    fail(
        "atom {}, a site of fix {}, lies more than half the box from its parent; check the image flags of "
        "both, "
        "or set them with 'set ... image'",
        far.id, id());
  }
  return comm().merged(adopted).exists();
}

void RelativeSites::place(Placing what) {
  spread_parents();
  const FamilyAtoms atoms(system(), group());
  const Rotors rotors(system());
  const Rows<const Mount> mounts = mounts_->view();
  const Rows<Vec3> arms = arms_->view();
  families().scatter(
      members_, KOKKOS_LAMBDA(int i, const Member& parent) {
        if (!atoms.is_site(i) || mounts[i].offset.is_set == 0) return;
        if (what == Placing::all) {
          arms[i] = times(atoms.box.axes(), parent.orientation.rotate(mounts[i].offset.vector()));
          atoms.put(i, parent.motion.x + arms[i], parent.motion.image);
          rotors.orientation[i] = parent.orientation * mounts[i].orientation;
          if (rotors.dipole.size() > 0)
            rotors.dipole[i] = parent.orientation.rotate(mounts[i].dipole.vector());
        }
        atoms.v[i] = parent.motion.v + times(atoms.box.axes(), cross(parent.spin, arms[i]));
        rotors.angular_momentum[i] = {};
      });
}

void RelativeSites::pass_forces() {
  const FamilyAtoms atoms(system(), group());
  const Rows<Vec3> f = system().particles.f.view();
  const Rows<Vec3> torque = system().torque()->view();
  const Rows<const Vec3> arms = arms_->view();
  const Rows<Vec3> handed = handed_->view();
  const Rows<Load> loads = families().gather(
      loads_, KOKKOS_LAMBDA(int i) {
        return atoms.is_site(i) ? Load{f[i], torque[i] + cross(arms[i], f[i])} : Load{};
      });
  const Rows<const int> first = families().first_members().view();
  for_each(
      "sites: sum forces", families().set_count(), KOKKOS_LAMBDA(int set) {
        Load all{};
        for (int m = first[set]; m < first[set + 1]; ++m)
          all = {all.force + loads[m].force, all.torque + loads[m].torque};
        for (int m = first[set]; m < first[set + 1]; ++m) loads[m] = all;
      });
  families().scatter(
      loads_, KOKKOS_LAMBDA(int i, const Load& all) {
        if (atoms.is_site(i)) {
          handed[i] = f[i];
          f[i] = torque[i] = {};
        } else {
          f[i] += all.force;
          torque[i] += all.torque;
        }
      });
}

Contribution RelativeSites::contribution() {
  const Rows<const Vec3> arms = arms_->view();
  const Rows<const Vec3> handed = handed_->view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<6>& sums) {
    const AtomVirial virial = virial_of_handing(arms[i], handed[i]);
    for (int k = 0; k < 6; ++k) sums[k].add(virial[k]);
  };
  return {.virial = sum_over<6>(system(), comm(), group(), terms).values()};
}

Rows<const AtomVirial> RelativeSites::atom_virials() {
  const Rows<const Vec3> arms = arms_->view();
  const Rows<const Vec3> handed = handed_->view();
  const Rows<AtomVirial> virials = virials_.zeroed(system().particles.count());
  for_each_in(
      system().particles, group(), "sites: virials",
      KOKKOS_LAMBDA(int i) { virials[i] = virial_of_handing(arms[i], handed[i]); });
  return virials;
}

}  // namespace mote
