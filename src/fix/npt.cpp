#include "method/nose_hoover.h"

namespace mote {
namespace {

const bool npt_registered = fix_styles().add(
    "npt",
    nose_hoover_style("Moves the atoms and the box at a temperature and a pressure, with Nose-Hoover chains.",
                      {.temperature = true, .pressure = true}));

}  // namespace
}  // namespace mote
