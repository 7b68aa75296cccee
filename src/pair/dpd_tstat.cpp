#include "potential/dpd.h"

namespace mote {
namespace {

struct DpdThermostat : Dpd</*with_repulsion=*/false, /*extended=*/false> {
  static Syntax settings() {
    return settings_with("Friction and noise along each pair, which conserve momentum.");
  }
};

const bool dpd_tstat_registered = register_pair<DpdThermostat, DpdStyle<DpdThermostat>>("dpd/tstat");

}  // namespace
}  // namespace mote
