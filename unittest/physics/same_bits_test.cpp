// The promise: a trajectory has the same bits however the work is divided. A new style joins with one line.
#include <functional>
#include <sstream>

#include "support/harness.h"

namespace mote::test {
namespace {

struct Scenario {
  std::string name;
  std::string system;    ///< builds the atoms and the force field
  std::string dynamics;  ///< the timestep and the fixes
  int steps = 100;
  std::string columns = {};  ///< what the atoms have beyond position, velocity and force
};

const std::string liquid = "include liquid.inc\n";
const std::string melt = "include melt10.inc\n";
const std::string twisted = "include twisted.inc\n";
const std::string mixed = "package kokkos precision mixed\n";
const std::string nve = "fix move all nve\n";
const std::string bath = nve + "fix bath all langevin 1.2 1.2 0.7 77\n";

/// Lennard-Jones atoms on a lattice that fills the region `box`.
std::string crystal(const std::string& before, const std::string& block, const std::string& after = "") {
  return fmt::format(
      "{}\nregion box block {}\ncreate_box 1 box\ncreate_atoms 1 box\nmass 1 1.3\npair_style lj/cut 2.5\n"
      "pair_coeff 1 1 0.9 1.0\nvelocity all create 1.4 5 dist gaussian\n{}\n",
      before, block, after);
}

std::string beads(const std::string& boundary, const std::string& after) {
  return fmt::format(
      "atom_style sphere\nboundary {}\nlattice bcc 0.4\nregion box block -0.2 2.8 -0.2 2.8 -0.2 "
      "1.8\ncreate_box 2 box\n"
      "create_atoms 1 box basis 2 2\npair_style wca\npair_coeff * * 1 1.2\n{}\n",
      boundary, after);
}

const std::string slab = "include slab.inc\n";
const std::string charged =
    "atom_style charge\n" + liquid + "set type 1 charge 0.4\nset type 2 charge -1.2\n";

/// A bath and a rescaling that leave the bias of this temperature alone.
std::string biased(const std::string& temperature) {
  return fmt::format("region half block INF 3 INF INF INF INF\ncompute bias all {}\n", temperature);
}
const std::string biased_baths =
    bath + "fix_modify bath temp bias\nfix keep all temp/rescale 7 1 1 0 0.5\nfix_modify keep temp bias\n";

const std::string argon_in_si =
    "units si\nlattice fcc 5.5e-10\nregion box block 0 5 0 4 0 4\ncreate_box 1 box\ncreate_atoms 1 box\nmass "
    "1 6.63e-26\n"
    "pair_style lj/cut 8.5e-10\npair_coeff 1 1 1.65e-21 3.4e-10\nvelocity all create 150 3\n";

// clang-format off
const std::vector<Scenario> scenarios{
    {"lj/cut, nve", liquid, nve, 240},
    {"langevin on two groups", liquid + "group a type 1\ngroup b type 2\n", nve + "fix a a langevin 2 2 0.5 7\nfix b b langevin 0.6 0.6 1.5 7\n"},
    {"wca", liquid + "pair_style wca\npair_coeff 1 1 1.3 1.1\npair_coeff 2 2 0.7 0.9\n", bath},
    {"soft", liquid + "pair_style soft 1.4\npair_coeff * * 12\n", bath},
    {"exclusions", melt + "group a type 1\nneigh_modify exclude molecule/intra a exclude type 2 2\n", bath},
    {"fene, angle cosine", melt + "angle_coeff 1 1.5\n", "timestep 0.008\n" + bath, 240},
    {"harmonic bonds and angles", melt + "bond_style harmonic\nbond_coeff 1 200 0.95\nangle_style harmonic\nangle_coeff 1 4 120\n", bath},
    {"hybrids of bonded styles", twisted + "bond_style hybrid fene/expand morse nonlinear\nbond_coeff 1 fene/expand 30 1.5 1 0.8 0.1\nbond_coeff 2 morse 40 1.6 1.0\nbond_coeff 3 nonlinear 20 1.0 0.7\nangle_style hybrid cosine/delta cosine/shift cosine/periodic\nangle_coeff 1 cosine/delta 7 108\nangle_coeff 2 cosine/shift 9 95\nangle_coeff 3 cosine/periodic 5 -1 3\ndihedral_style hybrid harmonic opls charmm\ndihedral_coeff 1 harmonic 1.2 -1 3\ndihedral_coeff 2 opls 0.7 -0.3 0.4 0.1\ndihedral_coeff 3 charmm 0.8 2 40 0\nimproper_style hybrid harmonic cvff\nimproper_coeff 1 harmonic 1.5 70\nimproper_coeff 2 cvff 0.6 -1 2\nspecial_bonds lj 0 0.2 0.5 angle yes dihedral yes\n", bath, 40},
    {"more hybrids of bonded styles", twisted + "bond_style hybrid class2 harmonic/shift harmonic/shift/cut\nbond_coeff 1 class2 1.0 70 -20 30\nbond_coeff 2 harmonic/shift 9 1.0 1.4\nbond_coeff 3 harmonic/shift/cut 0.3 0.95 1.03\nangle_style hybrid quartic gaussian\nangle_coeff 1 quartic 110 5 -1 2\nangle_coeff 2 gaussian 1.2 2 0.4 0.6 100 0.7 0.9 130\nangle_coeff 3 none\ndihedral_style hybrid fourier multi/harmonic nharmonic\ndihedral_coeff 1 fourier 2 0.6 1 35 0.3 3 -70\ndihedral_coeff 2 multi/harmonic 0.5 -0.4 0.3 0.7 -0.2\ndihedral_coeff 3 nharmonic 6 0.1 0.2 -0.3 0.4 0.5 -0.6\n", bath, 40},
    {"quartic bonds that break", melt + "special_bonds lj/coul 1 1 1\nangle_style none\nbond_style quartic\nbond_coeff 1 1200 -0.55 0.25 1.1 30\nvelocity all create 6 5\n", "timestep 0.003\n" + bath, 60},
    {"lj/charmm/coul/charmm, its angles, weighted dihedrals", "fix q all property/atom q\n" + twisted + "set type 1 charge 0.5\npair_style lj/charmm/coul/charmm 1.5 2 1.8 2.4\npair_coeff 1 1 0.5 0.9 0.2 0.7\npair_coeff 2 2 0.3 0.8\nangle_style charmm\nangle_coeff * 9 105 4 1.5\ndihedral_style charmm\ndihedral_coeff * 0.8 2 40 0.5\ndihedral_coeff 3 0.5 1 0 0\n", bath, 40},
    {"lj/charmm/coul/long, feedback from waves between groups", charged + "pair_style lj/charmm/coul/long 1.8 2.5\npair_coeff * * 1 1\nkspace_style pppm 1e-3\ngroup a type 1\ngroup b id 1:99\ncompute waves a group/group b kspace yes\nvariable push equal (c_waves+c_waves[1])/99\n", bath + "fix push all addforce v_push 0 0\n", 24},
    {"gaussian bonds, quadratic dihedrals", twisted + "bond_style gaussian\nbond_coeff * 1.1 1 0.5 0.2 1.0\nbond_coeff 2 0.9 2 0.5 0.2 0.95 0.1 0.1 1.1\ndihedral_style quadratic\ndihedral_coeff * 0.4 130\n", bath, 40},
    {"bonded tables", twisted + "bond_style table spline 40\nbond_coeff * links.table BOND\nangle_style table spline 30\nangle_coeff * links.table ANGLE\ndihedral_style table spline 50\ndihedral_coeff * links.table TWIST\ndihedral_coeff 2 links.table ENERGIES\n", bath, 40},
    {"lepton", twisted + "variable k equal 60+step%7\npair_style lepton 2.0\npair_coeff * * \"4*eps*((sig/r)^12-(sig/r)^6); eps=0.5; sig=0.9\"\npair_coeff 1 2 \"v_k*(r0-r)^2*step(r0-r)/9 - erfc(r)/sqrt(r); r0=1.1\" 1.7\nbond_style lepton\nbond_coeff * 1.0 \"3 + v_k*r^2 + sin(r)^3\"\nangle_style lepton no_offset\nangle_coeff * 105 \"1 + 6*theta^2 - abs(theta)^2.5\"\ndihedral_style lepton\ndihedral_coeff * \"0.1*phi + cos(2*phi-0.3)\"\n", bath, 40},
    {"angle dipole", "atom_style hybrid molecular sphere dipole\nlattice sc 0.7\nregion box block 0 4 0 3 0 3\ncreate_box 1 box angle/types 1 extra/angle/per/atom 3 extra/special/per/atom 3\ncreate_atoms 1 box\nmass 1 1\nset group all dipole/random 7 0.8\nvelocity all create 0.5 12 loop geom\npair_style soft 1.3\npair_coeff * * 5\nangle_style dipole\nangle_coeff 1 6 40\ncreate_bonds single/angle 1 1 4 5\ncreate_bonds single/angle 1 2 3 7\ncreate_bonds single/angle 1 3 2 6\ncreate_bonds single/angle 1 6 18 7\ncreate_bonds single/angle 1 25 1 2\n", "fix move all nve/sphere update dipole\n", 40, "mux muy muz tqx tqy tqz"},
    {"wall/lepton", slab + "variable k equal 2+step%7/5\n", bath + "fix faces all wall/lepton zlo EDGE v_k*(rc-r)^2/r^4 1.5 zhi EDGE 1/r^9 1.5\n", 40},
    {"shake on chains, under npt", melt, "fix hold all shake 1e-6 20 0 b 1\nfix move all npt temp 1 1 0.3 iso 5 5 2\n", 40},
    {"shake on bonds and angles, under gjf, with anchors", twisted + "group free id 2:90\n", "fix hold all shake 1e-6 20 0 b 1 2 a 1 3\nfix bath free gjf 1 1 0.1 5 vel vfull\n", 40},
    {"rattle under npt/langevin, with bonds that form", twisted, "fix hold all rattle 1e-6 20 0 b 1\nfix move all npt/langevin 1 1 1 1 5 piston 0.01 gamma0 1 gammav 0.01\nfix link all bond/create 1 1 2 1.3 1 iparam 2 1 jparam 2 2 prob 0.1 5\n", 40},
    {"rattle in a fluid", twisted, nve + "fix hold all rattle 1e-6 20 0 t 1\nfix fluid all lb/fluid 1 9 1 dx 2 gamma 9 noise 1 56\n", 40},
    {"weighted neighbours", melt + "pair_style lj/cut 2.0\npair_coeff * * 0.8 1\nspecial_bonds lj 0 0.3 0.7\n", bath},
    {"bonds longer than the cutoff", melt + "pair_style none\nbond_style harmonic\nbond_coeff 1 3 0\n", "timestep 0.02\n" + bath},
    {"replicated chains", melt + "replicate 2 1 1\n", bath},
    {"a box below the cutoff", crystal("lattice fcc 0.85", "0 2 0 1 0 3", "pair_coeff 1 1 1 1 4.2"), bath},
    {"two dimensions", crystal("dimension 2\nlattice hex 0.8", "0 14 0 9 -0.5 0.5"), bath},
    {"shrink-wrapped faces", crystal("boundary s p m\nlattice fcc 0.8", "0 4 0 4 0 4"), bath},
    {"empty ranks", "lattice fcc 0.9\nregion box block -3 40 0 3 0 3\nregion drop block 0 3 INF INF INF INF\ncreate_box 1 box\ncreate_atoms 1 region drop\nmass 1 1\npair_style lj/cut 2.5\npair_coeff 1 1 1 1\n", bath},
    {"atoms that jump several boxes", crystal("lattice sc 0.3", "0 6 0 5 0 4", "pair_style soft 1.0\npair_coeff 1 1 2\nvelocity all create 3e7 9"), nve, 40},
    {"lost atoms", crystal("boundary f p p\nlattice fcc 0.6 origin 0.25 0 0", "0 4 0 4 0 4", "thermo_modify lost ignore"), bath},
    {"lj/expand, morse, yukawa, gauss, hybrid", liquid + "pair_style hybrid/overlay lj/expand 2 morse 2.4 yukawa 1.3 2.6 gauss 2\npair_coeff 1 1 lj/expand 1 0.9 0.1\npair_coeff 1 2 morse 1.2 3 1.15\npair_coeff 2 2 yukawa 20\npair_coeff 2 2 gauss -9 1.5\n", bath},
    {"wf/cut, cosine/squared, colloid, lj/smooth, lj/gromacs, lj/smooth/linear", liquid + "pair_style hybrid/overlay wf/cut 2 cosine/squared 2 colloid 2 lj/smooth 1.5 2 lj/gromacs 1.4 2 lj/smooth/linear 2\npair_coeff * * wf/cut 0.5 1 1 1\npair_coeff 1 2 wf/cut 0.5 0.9 2 3\npair_coeff 1 * cosine/squared 0.3 1.1 wca\npair_coeff 1 1 colloid 9 0.9 0 0\npair_coeff 1 2 colloid 9 0.6 0 0.3\npair_coeff 2 2 colloid 9 0.5 0.3 0.3\npair_coeff 1 1 lj/smooth 0.2 1\npair_coeff 1 2 lj/gromacs 0.2 1\npair_coeff 1 1 lj/smooth/linear 0.2 1\n", nve, 30},
    {"mie/cut, nm/cut, lj96/cut, lj/spica, gauss/cut, lj/cut/soft, morse/smooth/linear", liquid + "pair_style hybrid/overlay mie/cut 2 nm/cut 2 lj96/cut 2 lj/spica 2 gauss/cut 2 lj/cut/soft 2 0.5 2 morse/smooth/linear 2\npair_coeff 1 1 mie/cut 0.5 1 14.5 6\npair_coeff 1 2 nm/cut 0.5 1.1 9 5\npair_coeff 2 2 lj96/cut 1 1\npair_coeff 1 * lj/spica lj12_4 0.2 1\npair_coeff 1 1 gauss/cut 0.3 1.5 0.2\npair_coeff 1 2 lj/cut/soft 1 1 0.5\npair_coeff 1 1 morse/smooth/linear 0.3 3 1.1\n", nve, 30},
    {"hybrid/scaled, coul/dsf, weights of a part", "fix q all property/atom q\n" + melt + "set type 1 charge 0.5\nspecial_bonds lj 0 0.5 1\nvariable s equal 1+0.2*sin(x[7])\npair_style hybrid/scaled v_s wca 0.7 coul/dsf 0.8 2 3 gauss 2\npair_coeff * * wca 1 1\npair_coeff * * coul/dsf\npair_coeff * * gauss 1 1\npair_modify pair wca special lj 0 0.8 1\npair_modify pair gauss compute no\n", nve, 30},
    {"yukawa/colloid", beads("p p p", "set type 2 diameter 0.7\npair_style yukawa/colloid 2 2.5\npair_coeff * * 9"), bath, 30},
    {"gayberne, ylz", "include ellipsoids.inc\nset type 1 shape 1 0.8 0.6\nset type 2 shape 0.7 0.7 0.9\npair_style hybrid/overlay gayberne 1 2 1.5 2.1 ylz 2\npair_coeff * * gayberne 1 0.7 1 0.8 0.3 0 0 0\npair_coeff 2 2 gayberne 1 0.7 1 1 2 0 0 0\npair_coeff 1 * ylz 0.5 1 4 3 0.1\n", "fix move all nve/asphere update dipole\n", 30, "quatw quati angmomx tqx tqz"},
    {"mdpd on chains, mvv/dpd", melt + "special_bonds lj 0 0.5 1\npair_style hybrid/overlay mdpd/rhosum mdpd 1 1.6 5\npair_coeff * * mdpd/rhosum 1.4\npair_coeff * * mdpd -4 25 4.5 1.6 1.4\nbond_style harmonic\nbond_coeff 1 30 1\n", "fix move all mvv/dpd 0.65\n", 30},
    {"lj/cubic", liquid + "pair_style lj/cubic\npair_coeff * * 1.1 0.95\n", bath},
    {"table", liquid + "pair_style table spline 500\npair_coeff * * lj.table SLOPES\n", bath},
    {"lj/cut/coul/debye, coul/cut, efield", charged + "pair_style hybrid/overlay lj/cut/coul/debye 0.7 2.4 coul/cut 2\npair_coeff * * lj/cut/coul/debye 1 1\npair_coeff 2 2 coul/cut\n", bath + "fix field all efield 0.3 0 0\n"},
    {"lj/cut/coul/cut, coul/debye on chains", "fix q all property/atom q\n" + melt + "set type 1 charge 0.5\nspecial_bonds lj 0 1 1 coul 0.3 0.6 1\npair_style hybrid/overlay lj/cut/coul/cut 1.2 2.5 coul/debye 1 2\npair_coeff * * lj/cut/coul/cut 1 1\npair_coeff 1 1 coul/debye\n", bath},
    {"addforce, setforce, aveforce, gravity, viscous", liquid + "group a id 1:50\ngroup b id 51:99\nvariable f atom 0.3*x-vy+normal(0,1,5)+0.01*temp\n", nve + "fix a all addforce v_f 0 0.1\nfix b a setforce 0 NULL 0\nfix c b aveforce NULL 0.2 0\nfix d all gravity 0.3 chute 20\nfix e all viscous 0.3\n"},
    {"spring, spring/self, indent, momentum, nve/limit", liquid + "group a id 1:50\nfix own a spring/self 3\n", "fix move all nve/limit 0.01\nfix a a spring tether 30 2 2 NULL 0\nfix b all indent 20 sphere 0.1 3 3 1\nfix c all momentum 7 linear 1 1 1 angular rescale\n"},
    {"drag, spring/rg, spring/chunk, restrain, nve/noforce", melt + "group a id 1:50\ngroup b subtract all a\n", "compute chains all chunk/atom molecule\ncompute centres all com/chunk chains\nfix move b nve\nfix slow a nve/noforce\nfix a b drag 1 NULL 20 0.7 2\nfix b b spring/rg 30 NULL\nfix c all spring/chunk 9 chains centres\nfix d all restrain bond 61 700 1 1 2 lbound 3 99 2 2 9 angle 70 300 500 9 9 80 dihedral 71 72 73 74 2 2 30 mult 2\n", 40},
    {"rigid bodies beside free chains, with their own bath", melt + "group stiff molecule 1:50\ngroup loose subtract all stiff\n", "fix bodies stiff rigid/small molecule langevin 1.2 1.2 0.5 7 force 2*5 on off on\nfix move loose nve\nvariable pull equal 1e-3*(press+f_bodies+f_bodies[3][4])\nfix pull loose addforce v_pull 0 0\n", 120},
    {"two bodies that span the box, under rigid/nvt", liquid + "group a type 1\ngroup b type 2\npair_style soft 1.2\npair_coeff * * 3\n", "fix bodies all rigid/nvt group 2 a b temp 40 40 0.2\n", 60},
    {"rigid/npt beside other atoms", melt + "group stiff molecule 1:60\ngroup loose subtract all stiff\n", "fix bodies stiff rigid/npt/small molecule temp 1 1 0.3 aniso 3 3 1\nfix move loose nve\n", 60},
    {"bodies under gjf and npt/langevin", melt + "group stiff molecule 1:60\ngroup loose subtract all stiff\n", "fix bodies stiff rigid/nve molecule\nfix move loose npt/langevin 1 1 4 4 5 piston 0.01 gamma0 0 gammav 0.01\nfix bath all gjf 1 1 0.3 8\n", 60},
    {"bodies under temp/csvr and press/berendsen, and also under nve", melt, "fix move all nve\nfix bodies all rigid molecule\nfix keep all temp/csvr 1 1 0.2 8\nfix box all press/berendsen iso 3 3 1\n", 40},
    {"bodies of ellipsoids with dipoles", "include ellipsoids.inc\nvariable triple atom floor((id-1)/3)\n", "fix bodies all rigid/nve custom v_triple langevin 1 1 1 5\n", 40, "quatw quati angmomx mux muz"},
    {"propel/chain", melt + "group a id 1:333\nvariable F atom 1+id%3\n", bath + "fix a a propel/chain v_F\nfix b all propel/chain 2 along tangent\n", 60},
    {"press/berendsen, wall/lj1043", slab, bath + "fix a all wall/lj1043 zlo EDGE 0.2 0.8 2 zhi EDGE 0.2 0.8 2\nfix b all press/berendsen x 1 1 1 y 2 2 1\n", 60},
    {"walls", slab + "region ball sphere 2 2 -6 5.4 side out\n", bath + "fix a all wall/lj93 zlo EDGE 1 1 2.5\nfix b all wall/lj126 zhi EDGE 1 0.8 2\nfix c all wall/harmonic zhi EDGE 3 1 1.5\nfix d all wall/reflect zhi 3.56\nfix e all wall/region ball lj93 1 1 2\n"},
    {"adapt", liquid + "variable e equal 1+0.1*sin(temp)\n", bath + "fix a all adapt 5 pair lj/cut epsilon * * v_e\n"},
    {"a push-off from random positions", "region box block 0 9 0 7 0 8\ncreate_box 1 box\ncreate_atoms 1 random 400 9 NULL\nmass 1 1\npair_style lj/cut 2.5\npair_coeff 1 1 1 1\n", "fix move all nve/limit 0.05\nfix bath all langevin 1 1 0.5 3\n", 40},
    {"stiff bonds beside faint pairs, and a stretched fene bond", melt + "pair_coeff * * 1e-9 1\nangle_coeff 1 1e-12\ngroup one id 5\ndisplace_atoms one move 0.9 0.9 0 units box\n", "fix move all nve/limit 0.01\n", 60},
    {"feedback from the pressure, from energies and from other fixes", slab + "compute pe all pe/atom\ncompute p all pressure NULL virial\ncompute most all reduce max c_pe\nvariable high atom c_pe>-2||fz>9\nvariable lid equal zhi-0.9+0.01*c_p+0.001*c_most+1e-5*f_floor[1]\nvariable pull equal 1e-4*f_floor+0.01*pe\nvariable T equal 1+0.01*abs(press)\nvariable e equal 1+0.001*press\ngroup high dynamic all var high\n", nve + "fix lid all wall/reflect zhi v_lid units box\nfix pull all addforce 0 0 v_pull\nfix floor all wall/lj93 zlo EDGE 1 1 2.5\nfix drag high viscous 1\nfix bath all langevin v_T 1 1 5\nfix tune all adapt 3 pair lj/cut epsilon * * v_e\n", 60},
    {"feedback from local values, clusters, order parameters and stored values", melt + "group a type 1\ncompute b all bond/local engpot engvib\ncompute t all angle/local theta\ncompute p a pair/local fx\ncompute n a property/local patom2\ncompute local all reduce ave c_b[*] c_t c_p c_n inputs local\ncompute between a group/group all\ncompute wca all pair lj/cut\ncompute types a count/type bond\ncompute piece a fragment/atom\ncompute drop a cluster/atom 1.1\ncompute clump a aggregate/atom 1\ncompute near all coord/atom cutoff 1.3\ncompute ends all nbond/atom\ncompute q a orientorder/atom degrees 1 6 nnn 4 cutoff 1.4 wl yes\ncompute psi a hexorder/atom nnn 3 cutoff 1.4\ncompute shift all displace/atom\ncompute chains all chunk/atom c_piece compress yes\ncompute sizes all property/chunk chains count\ncompute heat all reduce/chunk chains sum c_near\ncompute own all chunk/spread/atom chains c_sizes c_heat\nfix start all store/state 0 xu\nvariable f atom 0.01*(c_drop-c_clump)/800+c_q[1]+c_q[2]+c_psi[2]+0.001*(c_own[1]+c_own[2]+c_ends+c_shift[4]+f_start)+1e-5*(sum(c_local)+c_between[1]+c_wca+c_types[1])\n", nve + "fix push all addforce v_f 0 0\n", 26},
    {"a dynamic group", liquid + "region half block INF 3 INF INF INF INF\ngroup left dynamic all region half every 4\n", nve + "fix bath left langevin 2 2 0.5 7\n"},
    {"temp/partial", liquid + biased("temp/partial 1 0 1"), biased_baths, 60},
    {"temp/com", liquid + biased("temp/com"), biased_baths, 60},
    {"temp/region", liquid + biased("temp/region half"), biased_baths, 60},
    {"temp/ramp", liquid + biased("temp/ramp vx 0 1 y 0 6"), biased_baths, 60},
    {"temp/profile", liquid + biased("temp/profile 1 1 0 xz 3 4"), biased_baths, 60},
    {"langevin's keywords, temp/csvr, temp/berendsen", liquid + "group a id 1:400\ngroup b id 401:600\ngroup c id 601:864\nvariable local atom 1+x/9\n", nve + "fix a a langevin v_local 0 NULL 5 gamma 2 scale 2 3 zero yes tally yes rng gaussian\nfix b b temp/csvr 1 1 0.2 3\nfix c c temp/berendsen 1 1 0.2\n", 60},
    {"gjf, brownian, nvt", liquid + "group a id 1:300\ngroup b id 301:500\ngroup c id 501:700\ngroup d id 701:864\n", "fix a a gjf 1 1 0.3 5 method 2 scale 1 2\nfix move b nve\nfix b b gjf 1 1 0.3 5 vel vfull\nfix c c brownian 1 3 gamma_t 90\nfix d d nvt temp 1 1 0.3\n", 60},
    {"npt on chains", melt + "group a id 1:400\ngroup b id 401:800\n", "fix b b nve\nfix a a npt temp 1 1 0.3 x 4 4 1 y 6 6 1 z 6 6 1 couple yz\n"},
    {"gjf on a dynamic group", liquid + "region half block INF 3 INF INF INF INF\ngroup a dynamic all region half\n", nve + "fix bath a gjf 1 1 0.3 5\n"},
    {"gjf in a region", liquid + biased("temp/region half"), nve + "fix bath all gjf 1 1 0.3 5 vel vfull\nfix_modify bath temp bias\n"},
    {"gjf with a flow, between mirrors", crystal("boundary p p f\nlattice fcc 0.8", "0 4 0 4 -0.1 3.6") + biased("temp/profile 1 1 0 z 3"), "fix bath all gjf 1 1 0.3 5\nfix_modify bath temp bias\nfix mirrors all wall/reflect zlo EDGE zhi EDGE\n"},
    {"brownian/sphere with Maxwell velocities", "include dipoles.inc\n", "fix move all brownian/sphere 1 5 gamma_t 80 gamma_r 9 vel maxwell\n", 60, "omegax omegay omegaz"},
    {"dipoles that turn with ellipsoids", "atom_style hybrid ellipsoid dipole\nlattice sc 0.5\nregion box block 0 5 0 4 0 4\ncreate_box 1 box\ncreate_atoms 1 box\nset group all shape 1 1.2 2 mass 1 dipole/random 3 1\npair_style lj/cut/dipole/cut 2.2\npair_coeff * * 1 1\n", "fix move all nve/asphere update dipole\n", 60, "mux muy muz"},
    {"move in all its styles, recenter", "include ellipsoids.inc\npair_style soft 1.6\npair_coeff * * 3\ngroup a id 1:9\ngroup b id 10:19\ngroup c id 20:29\ngroup d id 30:39\ngroup e id 30:216\nvariable d atom sin(id)*vcm(e,x)\nvariable v atom 30*cos(y)\n", "fix a a move linear 30 NULL 1\nfix b b move wiggle 4 2 NULL 0.3\nfix c c move transrot 9 0 0 1 2 3 1 1 2 0.4 update dipole\nfix d d move variable v_d NULL NULL NULL v_v NULL\nfix move e nve\nfix hold e recenter INIT 0.1 NULL units fraction\nfix slab a recenter NULL INIT NULL periodic yes\n", 40, "quatw angmomx mux f_c[2]"},
    {"nvt/sphere, npt/sphere", "include dipoles.inc\ngroup a type 1\ngroup b type 2\n", "fix a a nvt/sphere temp 1 1 0.2 update dipole\nfix b b npt/sphere temp 1 1 0.2 iso 1 1 1\n", 30, "mux omegay"},
    {"nvt/asphere, nph/asphere", "include ellipsoids.inc\ngroup a type 1\ngroup b type 2\n", "fix a a nvt/asphere temp 1 1 0.2 update dipole\nfix b b nph/asphere iso 1 1 1\n", 30, "quatw angmomy"},
    {"virtual relative under dpd and a barostat", "include patchy.inc\npair_style dpd 1 1.6 5\npair_coeff * * 5 2\n", "timestep 0.02\nfix sites sites virtual relative\nfix move all nph/asphere iso 1 1 2\nfix_modify move press thermo_press\n", 40, "quatw angmomx tqy"},
    {"virtual com", "include patchy.inc\nvariable pairs atom floor((id+5)/6)\nset group all mol v_pairs\ngroup few id 2:144:6\n", "timestep 0.02\nfix sites few virtual com\n" + bath + "fix box all press/berendsen iso 1 1 5\n", 40},
    {"virtual tracer and relative in a fluid", "include patchy.inc\ngroup a id 2:144:3\ngroup b id 3:144:3\n", "timestep 0.02\nfix a a virtual tracer\nfix b b virtual relative\nfix move all nve/asphere\nfix fluid all lb/fluid 2 3 1 dx 1 gamma 2 noise 1 5\n", 40},
    {"regions that move", slab + "variable a equal 0.02*count(all,half)/20+vcm(all,x)\nvariable up equal 0.5*vcm(all,z)\nvariable r equal 5.3+vcm(all,y)\nregion half block INF 2 INF INF INF INF\nregion ball sphere 2 2 -6 v_r side out move NULL NULL v_up\nregion egg ellipsoid 2 2 2 1 2 3 rotate v_a 2 2 2 1 1 0\n", bath + "fix a all wall/region ball lj93 1 1 2\nfix b all wall/dpd ball 1 3 2 7\nfix c all addforce 3 0 0 region egg\nfix d all wall/reflect zlo EDGE zhi EDGE\n", 40},
    {"nph under gjf", liquid, "fix move all nph iso 1 1 1\nfix bath all gjf 1 1 0.5 7\n", 60},
    {"npt/langevin, Andersen's piston", liquid, "fix move all npt/langevin 1.2 1.2 1 1 9 piston 0.005 gamma0 0.5 gammav 0.002 direction xz\n", 60},
    {"npt/langevin, the MTK piston", liquid, "fix move all npt/langevin 1.2 1.2 1 1 9 piston 5000 gamma0 0.5 gammav 2000 barostat mtk\n", 60},
    {"dpd, hat, wall/dpd", slab + "region gap block INF INF INF INF -0.3 3.8\npair_style hybrid/overlay dpd 1.2 1.6 5 hat 1.4\npair_coeff * * dpd 20 4.5\npair_coeff 1 2 hat 9\n", nve + "fix a all wall/reflect zlo EDGE zhi EDGE\nfix b all wall/dpd gap 1.2 5 1 3 velocity 1 0 0\n", 60},
    {"dpd/ext, dpd/tstat on chains under nph", melt + "special_bonds lj 0 0.5 1\npair_style hybrid/overlay wca dpd/tstat 1 1 1.3 5 dpd/ext 1 1.5 5\npair_coeff * * wca 1 1\npair_coeff 1 1 dpd/tstat 3\npair_coeff * 2 dpd/ext 2 3 4 0.5 1\n", "fix move all nph iso 5 5 2\n", 60},
    {"dpd/ext/tstat in a box below the cutoff", crystal("lattice fcc 0.85", "0 3 0 1 0 3", "pair_style dpd/ext/tstat 1 1 2 5\npair_coeff 1 1 1 2 1 1"), nve, 60},
    {"dipolar spheres, torques, frozen axes", "include dipoles.inc\ngroup a type 1\ngroup b type 2\n", "fix a a nve/sphere update dipole\nfix bath a langevin 1 1 1 5 omega yes tally yes\nfix b b brownian/sphere 1 5 gamma_t 80 gamma_r 9\nfix c all propel/self dipole 2\nfix d a addtorque 0 9 30\nfix e b addtorque/atom 1 0 0\nfix f a settorque NULL 0.1 NULL\nfix g all freeze/axes x rz\n", 60, "mux muz omegay tqx"},
    {"ellipsoids", "include ellipsoids.inc\ngroup a id 1:70\ngroup b id 71:140\ngroup c id 141:216\ngroup ab union a b\n", "fix move ab nve/asphere\nfix a a langevin 1 1 NULL 5 gamma_t_eigen 1 2 3 gamma_r_eigen 0.3 0.2 0.1\nfix b b gjf 1 1 NULL 5 gamma_t_eigen 1 2 3 angmom 2\nfix c c brownian/asphere 1 5 gamma_t_eigen 70 80 90 gamma_r_eigen 7 8 9 dipole 1 0 0\n", 60, "quatw quatk angmomx muy tqz"},
    {"lb/fluid on chains, with a wall in it", melt + "region ball sphere 3 4 5 2.5\nvariable u atom sin(y)\nvariable G atom 3+id%4\n", "timestep 0.005\n" + nve + "fix fluid all lb/fluid 3 2.4 0.9 dx $(lx/10) gamma v_G stencil 3 noise 1 56 velocity v_u 0 0 wall ball 0 0.2 0\n", 60},
    {"lb/fluid with fewer nodes than ranks, beside a bath", crystal("boundary p p f\nlattice sc 0.6 origin 0 0 0.5", "0 4 0 4 0 8", "group few id 1:2\ngroup rest subtract all few"), nve + "fix faces all wall/reflect zlo EDGE zhi EDGE\nfix fluid all lb/fluid 1 400 0.9 dx $(lx) stencil 4 noise 1 56 zwall_velocity 0 1 bodyforce 1 0 0\nfix couple few lb/viscous\nfix bath rest langevin 1 1 1 5\n", 60},
    {"lb/fluid with varying drives, swimmers and held atoms", "atom_style dipole\nregion box block -2 4.5 0 4.5 0 5.5\ncreate_box 1 box\ncreate_atoms 1 random 60 3 NULL\nmass 1 2\nset group all dipole/random 3 1\ngroup held id 1:9\n", "variable a atom sin(y+9*vcm(held,z))\nvariable spin atom (x-1)*cos(20*vcm(held,z))\nvariable b equal 0.01*f_fluid[1][3]\nregion ball sphere 1 2 2 1.4\n" + nve + "fix swim all propel/self dipole 3 counter -1.2\nfix fluid all lb/fluid 3 9 3 dx 0.5 gamma 20 stencil 3 noise 0.5 56 bodyforce v_a 0 v_b wall ball 0 v_spin 0\nfix hold held setforce NULL 0 0\n", 60},
    {"lb/fluid with few atoms", "region box block -2 4.5 0 4.5 0 5.5\ncreate_box 1 box\ncreate_atoms 1 random 40 3 NULL\nmass 1 2\n", nve + "fix fluid all lb/fluid 1 9 3 dx 0.5 gamma 20 noise 2 56\n", 60},
    {"brownian/hi on chains, beside a bath", melt + "group a id 1:200\ngroup b subtract all a\n", "timestep 0.001\nfix a a brownian/hi 1 5 viscosity 2 radius 0.4\nfix move b nve\nfix bath b langevin 1 1 1 5\n", 26},
    {"brownian/hi with two radii, by Cholesky, with a frozen axis", beads("p p p", "set type 2 diameter 0.7"), "fix move all brownian/hi 1 5 viscosity 2 noise cholesky tolerance 0.02\nfix flat all freeze/axes y\n", 26},
    {"brownian/hi in an open box, by Chebyshev", beads("s s s", "set type 2 diameter 0.7\nreplicate 3 2 2"), "fix move all brownian/hi 1 5 viscosity 2 noise chebyshev\n", 26},
    {"stokesian with lubrication", beads("s s s", "delete_atoms random count 30 no all NULL 5"), "fix move all stokesian 1 5 viscosity 2 lubrication yes\nfix turn all addtorque/atom 1 0 2\n", 26, "omegay"},
    {"pppm on chains with weights, under npt", "fix q all property/atom q\n" + melt + "set type 1 charge 0.5\nset type 2 charge -0.5\nspecial_bonds lj 0 1 1 coul 0 0.6 1\npair_style lj/cut/coul/long 1.2 2.5\npair_coeff * * 1 1\nkspace_style pppm 1e-3\n", "fix move all npt temp 1 1 0.3 iso 60 60 0.5\n", 40},
    {"pppm in a fluid, with few charges", "atom_style charge\n" + liquid + "set atom 1*9 charge 1\nset atom 801*809 charge -1\npair_style hybrid/overlay wca coul/long 3\npair_coeff * * wca 1 1\npair_coeff * * coul/long\nkspace_style pppm 1e-3\nkspace_modify order 3 mesh 9 10 7\n", nve + "fix fluid all lb/fluid 1 9 1 dx $(lx/5) gamma 9 noise 1 56\n", 40},
    {"pppm that is chosen again, under npt/langevin", "atom_style charge\n" + liquid + "set type 1 charge 0.1\nset type 2 charge -0.3\npair_style lj/cut/coul/long 2.5\npair_coeff * * 1 1\nkspace_style pppm 1e-3\n", "fix move all npt/langevin 1 1 9 9 5 piston 0.01 gamma0 1 gammav 0.01\nvariable s equal 1+(1080-vol)/20\nfix raise all adapt 1 atom charge v_s scale yes\n", 30},
    {"a piston beside other movers, in a DPD fluid", liquid + "group a id 1:400\ngroup b subtract all a\npair_style dpd 1 1.5 3\npair_coeff * * 5 4.5\n", "fix b b nve\nfix a a npt/langevin 1 1 9 9 9 piston 0.005 gamma0 0 gammav 0.002\n", 40},
    {"bonds that form at an angle, feedback from bond energies and stored forces", melt + "compute parts all bond\ncompute stored all property/atom nbonds\n", bath + "fix link all bond/create/angle 3 1 2 1.2 1 aconstrain 70 150\nfix even all balance 5 1.1 rcb\nfix before all store/force\nvariable shove atom c_parts[1]/1e4+c_stored/9+f_before[2]/50\nfix push all addforce v_shove 0 0\n", 40},
    {"bonds that form and break", melt, bath + "fix link all bond/create 3 1 2 1.1 1 iparam 3 1 jparam 3 2 prob 0.5 5 atype 1\nfix cut all bond/break 6 1 1.02 prob 0.3 7\n", 40, "type"},
    {"bonds that swap", melt + "variable place atom (id-1)%2\nset group all mol v_place\n", bath + "fix swap all bond/swap 1 0.5 1.3 5\n", 60},
    {"atoms that come and go", liquid + "region spot sphere 3 3 3 2\n", bath + "fix rain all deposit 9 2 4 5 region spot near 0.5 attempt 200 vx 0 1 id next\nfix dry all evaporate 3 2 spot 7\n", 40},
    {"npt with new reference boxes", liquid, "fix move all npt temp 1 1 0.3 x 1 1 1 z 3 3 1 nreset 7\n", 30},
    {"ewald in a slab", "atom_style charge\n" + slab + "set type 1 charge 0.4\nset type 2 charge -1\npair_style lj/cut/coul/long 2.5\npair_coeff * * 1 1\nkspace_style ewald 2e-2\nkspace_modify slab 2\n", nve + "fix faces all wall/reflect zlo EDGE zhi EDGE\n", 30},
    {"a plugin's pair style and thermostat", liquid + "pair_style hertz 1.3\npair_coeff * * 40\n", nve + "fix bath all andersen 1 0.1 5\n", 40, "f_bath"},
    {"SI units", argon_in_si, "timestep 5e-15\n" + nve + "fix bath all langevin 120 120 1e-12 4\n"},
    // These come last, since the precision outlasts `clear`.
    {"mixed precision, barostat", mixed + liquid, "fix move all npt temp 1.5 1.5 0.5 iso 1 1 2\n"},
    {"mixed precision, weighted neighbours", mixed + melt + "pair_style lj/cut 2.0\npair_coeff * * 0.8 1\nspecial_bonds lj 0 0.3 0.7\n", bath},
    {"mixed precision, pppm", mixed + charged + "pair_style lj/cut/coul/long 2 2.6\npair_coeff * * 1 1\nkspace_style pppm 1e-3\n", bath, 40},
    {"mixed precision, elementary functions", mixed + liquid + "pair_style hybrid/overlay morse 2.4 soft 1.4 hertz 1.3\npair_coeff * * morse 1.2 3 1.15\npair_coeff * * soft 12\npair_coeff * * hertz 30\n", bath, 40},
};
// clang-format on

/// Those lines of a set-up that a restart file does not stand for.
std::string lines_to_repeat(const std::string& deck, const Workspace& space) {
  std::string repeated;
  std::istringstream lines(deck);
  for (std::string line; getline(lines, line);) {
    if (line.starts_with("include ")) repeated += lines_to_repeat(space.read(line.substr(8)), space);
    if (matches(line,
                R"(^(lattice|region|variable|compute|fix|neigh_modify|thermo_modify|group \w+ dynamic) )")) {
      repeated += line + '\n';
    }
  }
  return repeated;
}

using DeckOf = std::function<std::string(const Scenario&)>;

/// Takes every other scenario, so that CTest can run two halves side by side. Starting MPI takes longer than
/// most of them, so they share one deck.
class ScenarioBatch {
 public:
  explicit ScenarioBatch(std::size_t first) {
    for (std::size_t k = first; k < scenarios.size(); k += 2) chosen_.push_back(&scenarios[k]);
  }

  [[nodiscard]] const Workspace& space() const { return space_; }

  /// Each scenario has a folder of its own, named by ${here}.
  [[nodiscard]] std::string deck(const DeckOf& deck_of) const {
    std::string all = fmt::format("plugin load \"{}\"\n", example_plugin());
    for (std::size_t k = 0; k < chosen_.size(); ++k) {
      all += fmt::format(
          "clear\nvariable here string {0}\nshell mkdir {0}\n{1}write_dump all custom {0}/state.txt id x y z "
          "ix iy iz vx "
          "vy vz fx fy fz {2} modify format float %.17g header no\n"
          "print \"$(pe:%.17g) $(ke:%.17g) $(ecouple:%.17g) $(press*vol:%.11g)\" append {0}/state.txt\n",
          k, deck_of(*chosen_[k]), chosen_[k]->columns);
    }
    return all;
  }

  [[nodiscard]] std::vector<std::string> states() const {
    std::vector<std::string> all;
    for (std::size_t k = 0; k < chosen_.size(); ++k)
      all.push_back(space_.read(fmt::format("{}/state.txt", k)));
    return all;
  }

  /// The names of the scenarios whose last states are, or are not, these.
  [[nodiscard]] std::string names_where(bool are_same, const std::vector<std::string>& others) const {
    const std::vector<std::string> own = states();
    std::string names;
    for (std::size_t k = 0; k < own.size(); ++k)
      names += (own[k] == others[k]) == are_same ? chosen_[k]->name + "; " : "";
    return names;
  }

  [[nodiscard]] std::size_t size() const { return chosen_.size(); }

 private:
  Workspace space_;
  std::vector<const Scenario*> chosen_;
};

/// In these lines, {0} is the scenario's number of steps.
DeckOf set_up_and(const std::string& lines) {
  return [=](const Scenario& scenario) {
    return scenario.system + scenario.dynamics + fmt::format(fmt::runtime(lines), scenario.steps);
  };
}

void check_every_other_scenario(std::size_t first) {
  const ScenarioBatch batch(first);
  const Workspace& space = batch.space();
  const std::string whole = "run {0}\n";
  space.run(batch.deck(set_up_and(whole)));
  const std::vector<std::string> reference = batch.states();
  space.run(batch.deck(set_up_and("run 0\n")));
  REQUIRE(batch.names_where(true, reference).empty());

  // The step count jumps by a multiple of every interval in the table.
  const std::string pieces =
      "run 1\nrun 0\nrun 17\ngroup spare id 1:5\nthermo 7\ncompute spare all msd\nreset_timestep "
      "858\nwrite_data "
      "between.data\nprint $(pe)\nrun $({0}-18)\n";
  for (const auto& [lines, ranks, flags] : std::vector<std::tuple<std::string, int, std::string>>{
           {whole, 3, ""},
           {whole, 4, "-package kokkos gpu/aware on"},
           {pieces, 2, ""},
           {"neighbor 0.73 bin\n" + whole, 1, ""},
           {"neighbor 0 bin\n" + whole, 1, ""},
           {"print $(press)\nthermo 3\ndump often all atom 7 often.dump\n" + whole, 1, "-kokkos on t 2"},
           {whole, 3, "-package kokkos neigh full gpu/aware off"}}) {
    space.run(batch.deck(set_up_and(lines)), ranks, flags);
    const std::string differing = batch.names_where(false, reference);
    CAPTURE(lines, ranks, flags, differing);
    CHECK(differing.empty());
  }

  // The job stops once in each scenario, and goes on with another number of ranks.
  const std::string job =
      batch.deck(set_up_and("restart 13 ${{here}}/step.*\nrun 22\n" + stop_soon + "run {0} upto\n"));
  for (std::size_t stops = 0; stops < batch.size(); ++stops) {
    REQUIRE(space.attempt(job, 1 + stops % 2, "-checkpoint job.ckpt").status == 75);
  }
  space.run(job, 3, "-checkpoint job.ckpt");
  const std::string differing_after_checkpoints = batch.names_where(false, reference);
  space.run(batch.deck([&](const Scenario& scenario) {
    return "read_restart ${here}/step.13\n" + lines_to_repeat(scenario.system, space) + scenario.dynamics +
           fmt::format("run {} upto\n", scenario.steps);
  }));
  const std::string differing_after_restarts = batch.names_where(false, reference);
  CAPTURE(differing_after_checkpoints, differing_after_restarts);
  CHECK(differing_after_checkpoints.empty());
  CHECK(differing_after_restarts.empty());
}

TEST_CASE("same bits on any ranks, in pieces, through restarts, with any skin, output and driver: part 1") {
  check_every_other_scenario(0);
}
TEST_CASE("same bits on any ranks, in pieces, through restarts, with any skin, output and driver: part 2") {
  check_every_other_scenario(1);
}

TEST_CASE("all measurements and files have the same bits on any ranks and drivers") {
  const std::string deck =
      melt + bath +
      "angle_coeff 1 1.5\ncompute pe all pe/atom\ncompute s all stress/atom "
      "NULL\ncompute ke all ke/atom\ncompute m all chunk/atom molecule\n"
      "compute sk all structure/factor 4 20\n"
      "compute z all chunk/atom bin/1d z lower 2\ncompute rouse all rouse 2 m\ncompute "
      "com all com/chunk m\ncompute rg all gyration/chunk m tensor\n"
      "compute msd all msd/chunk m\ncompute rdf all rdf 20 cutoff 3\ncompute gap all "
      "mindist\ncompute vacf all vacf\ncompute sum all reduce sum c_pe c_s[4]\n"
      "fix a all ave/time 5 2 10 c_rouse[*] c_com[*] c_rg[*] c_msd[*] mode vector file "
      "a.txt format ' %.17g'\n"
      "fix b all ave/time 5 2 10 c_rdf[*] c_sk[*] mode vector file b.txt format ' %.17g'\n"
      "fix c all ave/time 5 2 10 c_gap c_vacf[4] c_sum[*] file c.txt format ' %.17g'\n"
      "fix d all ave/chunk 5 2 10 z c_s[1] temp density/mass file d.txt format ' "
      "%.17g'\nfix e all ave/histo 5 2 10 0 5 9 c_ke mode vector file e.txt\n"
      "dump f all custom 10 f.txt id c_pe c_s[*] c_z\ndump_modify f format float "
      "%.17g\ndump g all dcd 10 g.txt\nrun 30\n";
  const auto files_after = [&](int ranks, const std::string& flags) {
    const Workspace space;
    space.run(deck, ranks, flags);
    std::vector<std::string> files;
    for (const char name : std::string("abcdefg")) files.push_back(space.read(fmt::format("{}.txt", name)));
    return files;
  };
  const std::vector<std::string> reference = files_after(1, "");
  for (const auto& others : {files_after(3, ""), files_after(2, "-pk kokkos neigh full")}) {
    for (std::size_t k = 0; k < reference.size(); ++k) {
      CAPTURE(k);
      const bool is_same = others[k] == reference[k] && reference[k].size() > 100;
      CHECK(is_same);
    }
  }
}

TEST_CASE("a ramp has the same bits in pieces that share its start and stop") {
  const Workspace space;
  const std::string deck = liquid + nve + "fix bath all langevin 2 0.5 0.5 3\n";
  const bool same =
      space.atoms_after(deck + "run 100", "x vx") ==
      space.atoms_after(deck + "run 30 start 0 stop 100\nrun 100 upto start 0 stop 100", "x vx", 3);
  CHECK(same);
}

TEST_CASE("forces are kept until something changes them") {
  const Workspace space;
  const auto forces_after = [&](const std::string& change) {
    return space.atoms_after(
        liquid + bath + "variable push equal step/10\nfix push all addforce v_push 0 0\nrun 20\n" + change,
        "fx");
  };
  const Numbers kept = forces_after("");
  const Numbers recomputed = forces_after("run 0 forces recompute");
  const bool friction_sees_new_velocities = kept != recomputed;
  CHECK(friction_sees_new_velocities);
  const bool edit_recomputes = forces_after("set atom 1 type 1\nrun 0") == recomputed;
  CHECK(edit_recomputes);
  const bool same_lines_keep = forces_after(
                                   "timestep 0.005\nmass 1 1.0\npair_style lj/cut 2.5\npair_coeff 2 2 0.6 "
                                   "0.9 2.2\ngroup all type 1\n" +
                                   bath + "variable push equal step/10\nrun 0") == kept;
  CHECK(same_lines_keep);
  const bool reuse_overrides = forces_after("mass 1 1.1\nrun 0 forces reuse") == kept;
  CHECK(reuse_overrides);
  for (const char* change :
       {"timestep 0.004", "unfix bath", "mass 1 1.1", "pair_style lj/cut 2.5",
        "neigh_modify exclude type 1 2", "pair_coeff 1 1 1.1 1", "fix bath all langevin 1 1 0.7 77",
        "variable push equal 2", "reset_timestep 500"}) {
    CAPTURE(change);
    const bool follows = forces_after(change + std::string("\nrun 0")) ==
                         forces_after(change + std::string("\nrun 0 forces recompute"));
    CHECK(follows);
  }
}

}  // namespace
}  // namespace mote::test
