#!/usr/bin/env bash
# Submit once, with `sbatch job.sbatch`. The job puts itself back into the queue until its deck has ended.
# Arguments go to mote: sbatch job.sbatch -var steps 100000000
#SBATCH --job-name=melt
#SBATCH --ntasks=4
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

name=${JOB_NAME:-melt}

# scancel and preemption send SIGTERM to this script and to mote. Wait for the checkpoint, and leave the rest to Slurm.
cancelled=no
trap 'cancelled=yes' TERM

# Keep -walltime a few minutes below --time.
srun "${MOTE:-mote}" -in in.job -var name "$name" -log "$name.log" -checkpoint "$name.ckpt" \
  -walltime "${WALLTIME:-23:50:00}" "$@"
status=$?

if ((status == 75)) && [[ $cancelled == no ]]; then
  exec scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
