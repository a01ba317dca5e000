#!/usr/bin/env bash
# Starts a Slurm of one node with two cores, in a network of its own that has only loopback, and runs skybid under it.
# Usage: slurm_test.sh BUILD_FOLDER
set -euo pipefail
if [ $$ != 1 ]; then
  # Everything that it starts ends with this namespace.
  exec unshare --net --uts --pid --kill-child --mount-proc "$0" "$@"
fi
ip link set lo up
ip address add 127.0.0.2/8 dev lo  # Slurm resolves no address unless the machine has one beside 127.0.0.1.
hostname localhost
script=$(realpath "$(dirname "$0")/../packaging/skybid.sbatch")
PATH=$(realpath "$1"):$PATH
work=$(mktemp -d)
chmod 755 "$work"
trap 'status=$?; [ $status = 0 ] || tail -n 20 "$work"/*.log "$work"/*.out; rm -rf "$work"' EXIT
cd "$work"
export SLURM_CONF=$work/slurm.conf OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader
export OMPI_MCA_oob_tcp_if_include=lo

cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
AuthInfo=socket=$work/munge.socket,cred_expire=5
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SchedulerParameters=sched_interval=2
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
END
mkdir state spool
mungekey --create --keyfile=munge.key
munged --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
  --seed-file="$work/munge.seed" --log-file="$work/munge.log"
slurmctld
slurmd

await() {
  for _ in $(seq 300); do
    ! "$@" || return 0
    sleep 1
  done
  echo "this never came true: $*" >&2
  return 1
}
is_idle() { [ "$(sinfo -h -o %t)" = idle ]; }
has_ended() { [ -z "$(squeue -h)" ]; }
has_said() { [ "$(grep -cs "$1" "$2")" -ge "${3:-1}" ] 2>/dev/null; }

# The shipped script, but for the GPUs that this node lacks.
submit() { grep -v gpus-per-node "$script" >job.sbatch && sbatch --parsable --nodes=1 --ntasks-per-node=2 "$@"; }

await is_idle
run=(run double_auction --backend cpu)
skybid "${run[@]}" --trials 600000 --out plain --quiet

echo "srun with a process manager, and without"
srun -n 2 --mpi=pmix skybid "${run[@]}" --trials 600000 --out srun >srun.out 2>&1
has_said '2 ranks' srun.out
cmp plain/summary.csv srun/summary.csv
if srun -n 2 --mpi=none skybid "${run[@]}" --out alone >alone.out 2>&1; then exit 1; fi
has_said 'give srun --mpi=pmix' alone.out

echo "sbatch, with a requeue in mid-run"
job=$(submit -o requeue.out job.sbatch "${run[@]}" --trials 600000 --out requeued --overwrite)
await has_said '2 ranks' requeue.out
sleep 2
scontrol requeue "$job"
await has_ended
has_said 'continuing from' requeue.out
cmp plain/summary.csv requeued/summary.csv

echo "the warning before a time limit"
job=$(submit -o limit.out --time=3 job.sbatch "${run[@]}" --trials 1e12 --out limited)
await has_said 'continuing from' limit.out
has_said 'stopped; finished trials are kept' limit.out
scancel "$job"
await has_ended

echo "a time limit with no warning"
sbatch --quiet -o unwarned.out --time=1 --wrap "exec skybid ${run[*]} --trials 1e12 --out unwarned"
await has_ended
has_said 'DUE TO TIME LIMIT' unwarned.out
has_said 'stopped; finished trials are kept' unwarned.out
echo "all of it worked under $(sinfo --version)"
