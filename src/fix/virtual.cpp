#include "method/carried_sites.h"
#include "method/tracer_sites.h"

namespace mote {
namespace {

std::unique_ptr<Fix> make_virtual(const Identity& identity, const Arguments& arguments,
                                  const Context& context) {
  if (arguments["style"].is("tracer")) return std::make_unique<TracerSites>(identity, context);
  if (arguments["style"].is("com")) return std::make_unique<CentreSites>(identity, context);
  return std::make_unique<RelativeSites>(identity, context);
}

const bool virtual_registered = fix_styles().add(
    "virtual",
    {Syntax(
         "Makes the atoms sites without mass or a motion of their own. They go with the ellipsoid of their "
         "molecule, with its centre of mass, or with the fluid, and hand their forces on to that.",
         {arg::choice("style", {"relative", "com", "tracer"})}),
     make_virtual});

}  // namespace
}  // namespace mote
