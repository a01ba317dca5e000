#!/bin/bash
# One rank on each node, which uses all its cores and GPUs. Submit with:
#   sbatch skybid.sbatch run my_scenario.toml --trials 1e9
# If the job is pre-empted it is requeued, and continues from its checkpoint.
#SBATCH --job-name=skybid
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --gpus-per-node=4
#SBATCH --exclusive
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

exec mpirun --bind-to none skybid "$@"
