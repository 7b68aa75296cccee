// The Slurm scripts of examples/cluster, with stand-ins for srun and scontrol.
#include "support/harness.h"

namespace mote::test {
namespace {

class Cluster {
 public:
  Cluster() {
    std::filesystem::copy(source_folder() / "examples", space_.path(""),
                          std::filesystem::copy_options::recursive);
    set_command("srun", "exec \"$@\"");
    set_command("scontrol", "echo \"$*\" >>../queue.txt");
    space_.write("queue.txt", "");
  }

  void set_command(const std::string& name, const std::string& body) const {
    space_.write(name, "#!/bin/sh\n" + body + '\n');
    std::filesystem::permissions(space_.path(name), std::filesystem::perms::owner_all);
  }

  [[nodiscard]] Outcome submit(const std::string& environment, const std::string& script) const {
    return space_.shell(
        fmt::format("PATH=$PWD:$PATH; cd cluster && SLURM_JOB_ID=42 {} bash {}", environment, script));
  }

  [[nodiscard]] std::string read(const std::string& name) const { return space_.read(name); }

 private:
  Workspace space_;
};

TEST_CASE("the Slurm script requeues a job that ran out of time, and no other") {
  const Cluster cluster;
  CHECK(cluster.submit("WALLTIME=0.001s", "job.sbatch -var steps 100").status == 0);
  CHECK(cluster.read("queue.txt") == "requeue 42\n");
  CHECK(cluster.submit("", "job.sbatch -var steps 99").status == 1);
  CHECK(matches(cluster.submit("", "job.sbatch -var steps 100").output, "Resuming(.|\n)*Total wall time"));
  CHECK(matches(cluster.submit("", "job.sbatch -var steps 100").output, "already finished"));

  cluster.set_command("srun", "kill -TERM $PPID; exit 75");
  CHECK(cluster.submit("", "job.sbatch").status == 75);
  CHECK(cluster.read("queue.txt") == "requeue 42\n");
}

TEST_CASE("each task of the job array has its own temperature and files") {
  const Cluster cluster;
  CHECK(cluster.submit("SLURM_ARRAY_TASK_ID=0 WALLTIME=0.001s", "sweep.sbatch -var steps 10").status == 0);
  CHECK(cluster.submit("SLURM_ARRAY_TASK_ID=2", "sweep.sbatch -var steps 10").status == 0);
  CHECK(cluster.read("queue.txt") == "requeue 42\n");
  CHECK(matches(cluster.read("cluster/T0.8.log"), "langevin 0.8 0.8 2.0 4711"));
  CHECK(matches(cluster.read("cluster/T1.2.log"), "langevin 1.2 1.2 2.0 4713(.|\n)*Total wall time"));
}

}  // namespace
}  // namespace mote::test
