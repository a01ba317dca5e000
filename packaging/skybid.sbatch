#!/bin/bash
# One rank on each node, which uses all its cores and GPUs. Submit with:
#   sbatch skybid.sbatch run my_scenario.toml --trials 1e9
# A job that is pre-empted, or that nears its time limit, is requeued and continues from its checkpoint.
#SBATCH --job-name=skybid
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --gpus-per-node=4
#SBATCH --exclusive
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

warned=
trap 'warned=yes; kill -USR1 $!' USR1
mpirun --bind-to none skybid "$@" &
wait $!
status=$?
if [ -n "$warned" ]; then
  wait $! || scontrol requeue "$SLURM_JOB_ID"
  exit
fi
exit $status
