#include "command/command.h"
#include "system/selection.h"

namespace mote {
namespace {

/// The keywords of one change_box command act in their order, as in LAMMPS.
class BoxChange {
 public:
  BoxChange(Job& job, const Arguments& arguments)
      : job_(job),
        system_(job.system()),
        group_(system_.groups.find(arguments["group"].word()).bit),
        unit_(job.distance_unit(arguments)),
        bounds_{system_.box.lo(), system_.box.hi()},
        saved_(bounds_) {}

  void apply(const Argument& keyword) {
    if (keyword.name == "boundary") {
      system_.box.set_faces(keyword.words);
    } else if (keyword.name == "remap") {
      remap();
    } else if (keyword.name == "set") {
      saved_ = bounds_;
    } else if (keyword.name.size() > 1 && keyword.name[1] == ' ') {
      resize(keyword.name[0] - 'x', keyword.name.substr(2), keyword);
    }
  }

  void finish() {
    system_.box.define(bounds_);
    const Box& box = system_.box;
    const auto id = system_.particles.id.read();
    const auto x = system_.particles.x.write();
    const auto image = system_.particles.image.write();
    job_.comm.together([&] {
      for (int i = 0; i < system_.particles.count(); ++i) {
        box.require_near(x[i], id[i]);
        box.wrap(x[i], image[i]);
        for (int axis = 0; axis < 3; ++axis) image[i][axis] *= box.periodic(axis) ? 1 : 0;
      }
    });
    job_.log.line("Changing box ...\n  orthogonal box = {}", box.describe());
  }

 private:
  [[nodiscard]] double volume() const {
    const Vec3 size = bounds_.hi - bounds_.lo;
    return size.x * size.y * (system_.box.dimension == 3 ? size.z : 1);
  }

  void stretch(int axis, double factor) {
    const double middle = (bounds_.lo[axis] + bounds_.hi[axis]) / 2;
    bounds_.lo[axis] = middle + factor * (bounds_.lo[axis] - middle);
    bounds_.hi[axis] = middle + factor * (bounds_.hi[axis] - middle);
  }

  void resize(int axis, const std::string& how, const Argument& keyword) {
    if (axis >= system_.box.dimension) fail("a 2d box cannot change along z");
    if (how == "volume") return restore_volume(axis);
    volume_before_ = volume();
    following_.clear();
    if (how == "scale") {
      stretch(axis, keyword.real());
    } else {
      bounds_.lo[axis] = (how == "delta" ? bounds_.lo[axis] : 0) + unit_[axis] * keyword.real(0);
      bounds_.hi[axis] = (how == "delta" ? bounds_.hi[axis] : 0) + unit_[axis] * keyword.real(1);
    }
    if (bounds_.lo[axis] >= bounds_.hi[axis]) {
      fail("the box would have no length along {}; check the numbers and their units", axis_name(axis));
    }
    changed_ = bounds_;
  }

  /// Two axes that follow one change share it equally.
  void restore_volume(int axis) {
    if (volume_before_ == 0) fail("change_box: volume makes up for the change before it, and there is none");
    following_.push_back(axis);
    bounds_ = changed_;
    const double factor = std::pow(volume_before_ / volume(), 1.0 / static_cast<double>(following_.size()));
    for (const int follower : following_) stretch(follower, factor);
  }

  void remap() {
    const std::vector<int> rows = Selection(group_).rows(system_);
    const auto x = system_.particles.x.write();
    for (const int i : rows) {
      for (int axis = 0; axis < system_.box.dimension; ++axis) {
        const double fraction = (x[i][axis] - saved_.lo[axis]) * (1 / (saved_.hi[axis] - saved_.lo[axis]));
        x[i][axis] = (bounds_.hi[axis] - bounds_.lo[axis]) * fraction + bounds_.lo[axis];
      }
    }
    saved_ = bounds_;
  }

  Job& job_;
  System& system_;
  GroupMask group_;
  Vec3 unit_;
  Extent bounds_;
  Extent saved_;    // what remap maps from
  Extent changed_;  // after the last change that was no `volume`
  double volume_before_ = 0;
  std::vector<int> following_;
};

void change_box(Job& job, const Arguments& arguments) {
  BoxChange change(job, arguments);
  for (const Argument& keyword : arguments.keywords()) change.apply(keyword);
  change.finish();
}

Syntax change_box_syntax() {
  std::vector<Keyword> keywords;
  for (const std::string axis : {"x", "y", "z"}) {
    const bool explains = axis == "x";
    keywords.insert(keywords.end(),
                    {{axis + " final", {arg::real("lo"), arg::real("hi")}},
                     {axis + " delta", {arg::real("dlo"), arg::real("dhi")}},
                     {axis + " scale", {arg::real("factor").above(0)}, explains ? "about the middle" : ""},
                     {axis + " volume", {}, explains ? "make up for the change before it" : ""}});
  }
  keywords.insert(keywords.end(),
                  {{"boundary", {arg::word("x"), arg::word("y"), arg::word("z")}, "as the boundary command"},
                   {"remap", {}, "stretch the group's positions with the changes so far"},
                   {"set", {}, "let a later remap ignore the changes so far"},
                   {"ortho", {}, "has no effect"},
                   units_keyword()});
  return Syntax("Changes the size or the faces of the box. The keywords act in their order.",
                {arg::word("group").means("the atoms that remap moves")}, keywords);
}

const bool change_box_registered = commands().add(
    {{"change_box", change_box, Stage::after_box, Effect::changes_atoms, change_box_syntax()}});

}  // namespace
}  // namespace mote
