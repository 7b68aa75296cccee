#include "run/capacity.h"

#include <sys/resource.h>
#include <unistd.h>

#include "core/error.h"

namespace mote {

void check_room_for(double total_atoms, const System& system, const Communicator& comm) {
  const double atoms = total_atoms / comm.size();
  const double needed = atoms * static_cast<double>(system.particles.record_bytes());
  comm.together([&] {
    const double installed =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (atoms > Particles::most_rows || needed > installed) {
      fail(
          "{:.4g} atoms need at least {:.3g} GB, more than these ranks can hold; check the size of the "
          "system, or use more nodes",
          total_atoms, needed * comm.size() * 1e-9);
    }
  });
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

}  // namespace mote
