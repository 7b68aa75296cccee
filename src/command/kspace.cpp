// Long-range electrostatics.
#include "command/command.h"
#include "force/long_range.h"

namespace mote {
namespace {

void choose_kspace_style(Job& job, const Arguments& arguments) {
  LongRange& long_range = LongRange::of(job.sim().forces);
  std::string style(without_suffix(arguments["style"].word()));
  if (arguments.given("smallq") && style != "pppm/cg") {
    fail("kspace_style {} takes no second number; remove '{}'", style, arguments["smallq"].word());
  }
  if (style == "pppm/cg") style = "pppm";  // which passes over uncharged atoms by itself
  if (style == "none") {
    if (arguments.given("accuracy")) fail("kspace_style none takes no accuracy; remove it");
    return long_range.set_style(std::nullopt);
  }
  static_cast<void>(kspace_styles().find(style));
  if (!arguments.given("accuracy"))
    fail("kspace_style {0} needs an accuracy, as in 'kspace_style {0} 1e-4'", style);
  long_range.set_style(KspaceSettings{.style = style, .accuracy = arguments["accuracy"].real()});
}

Int3 counts_of(const Argument& keyword) {
  const Int3 counts{keyword.small_integer(0), keyword.small_integer(1), keyword.small_integer(2)};
  if (counts != Int3{} && std::min({counts.x, counts.y, counts.z}) == 0) {
    fail("kspace_modify {} takes three numbers above 0, or '0 0 0' for the default", keyword.name);
  }
  return counts;
}

void modify_kspace(Job& job, const Arguments& arguments) {
  std::optional<KspaceSettings>& settings = LongRange::of(job.sim().forces).settings();
  if (!settings) fail("there is no kspace style yet; put a kspace_style command first");
  for (const Argument& keyword : arguments.keywords()) {
    const std::string& name = keyword.name;
    if (((name == "mesh" || name == "order") && settings->style == "ewald") ||
        (name == "kmax/ewald" && settings->style != "ewald")) {
      job.log.warn("kspace_style {} has no use for kspace_modify {}", settings->style, name);
      continue;
    }
    if (name == "mesh") settings->nodes = counts_of(keyword);
    if (name == "kmax/ewald") {
      const Int3 highest = counts_of(keyword);
      settings->nodes = highest == Int3{} ? highest : highest + highest + Int3{1, 1, 1};
    }
    if (name == "order") settings->order = keyword.small_integer();
    if (name == "gewald") settings->splitting = keyword.real();
    if (name == "force") settings->force_error = std::max(keyword.real(), 0.0);
    if (name == "slab") settings->slab = keyword.real();
    if (name == "compute") settings->is_computed = keyword.yes();
  }
}

Keyword counts_keyword(std::string name, std::string meaning) {
  const auto count = [](std::string axis) { return arg::integer(std::move(axis)).at_least(0).at_most(1e5); };
  return {std::move(name), {count("x"), count("y"), count("z")}, std::move(meaning)};
}

const bool kspace_registered = commands().add({
    {"kspace_style", choose_kspace_style, Stage::any, Effect::changes_settings,
     Syntax("Chooses the solver for the far part of Coulomb's law.",
            {arg::word("style").means("pppm, pppm/cg, ewald or none"),
             arg::real("accuracy")
                 .at_least(1e-16)
                 .at_most(1)
                 .optional()
                 .means("the error of forces, over that between two unit charges"),
             arg::real("smallq").optional().means("for pppm/cg; has no effect")})},
    {"kspace_modify", modify_kspace, Stage::any, Effect::changes_settings,
     Syntax("Sets what the solver would otherwise choose.", {},
            {counts_keyword("mesh", "the nodes of pppm"),
             {"order",
              {arg::integer("N").at_least(2).at_most(12)},
              "the nodes that a charge reaches along an axis"},
             counts_keyword("kmax/ewald", "the highest wave numbers of ewald"),
             {"gewald", {arg::real("g").at_least(0)}, "the splitting, an inverse length"},
             {"force", {arg::real("error")}, "the accuracy as a force, if it is above 0"},
             {"slab",
              {arg::real("factor").above(1)},
              "for boundary p p f: the period along z, over the box's edge"},
             {"compute", {arg::yes_no().otherwise("yes")}, "no leaves the far part out"},
             {"diff", {arg::choice("kind", {"ik", "ad"})}, "has no effect"},
             {"minorder", {arg::integer("N").at_least(2)}, "has no effect"},
             {"overlap", {arg::yes_no()}, "has no effect"},
             {"collective", {arg::yes_no()}, "has no effect"},
             {"fftbench", {arg::yes_no()}, "has no effect"},
             {"cutoff/adjust", {arg::yes_no()}, "has no effect: it is for msm"},
             {"pressure/scalar", {arg::yes_no()}, "has no effect"},
             counts_keyword("mesh/disp", "has no effect: it is for dispersion, like all below"),
             {"order/disp", {arg::integer("N")}},
             {"gewald/disp", {arg::real("g")}},
             {"force/disp/real", {arg::real("error")}},
             {"force/disp/kspace", {arg::real("error")}},
             {"mix/disp", {arg::choice("rule", {"pair", "geom", "none"})}},
             {"disp/auto", {arg::yes_no()}},
             {"splittol", {arg::real("tolerance")}}})},
});

}  // namespace
}  // namespace mote
