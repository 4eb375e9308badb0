#!/bin/sh
# `unshare -n sh slurm.sh FOLDER` runs a Slurm of two nodes, each of four CPUs and 4000 MB, until its stdin ends.
# It needs root. The second node is only in the partition `both`.
# FOLDER/bin has the commands that reach it. It checks no credentials, which is why it has a network of its own.
set -eu
folder=$1
PATH=$PATH:/usr/sbin
mkdir -p "$folder/bin" "$folder/state" "$folder/spool/node" "$folder/spool/other"
ip link set lo up
# Slurm resolves no name while 127.0.0.1 is the only address.
ip address add 127.0.0.2/8 dev lo

export SLURM_CONF="$folder/slurm.conf"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=2
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool/%n
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd-%n.pid
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=6818 CPUs=4 RealMemory=4000
NodeName=other NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=6819 CPUs=4 RealMemory=4000
PartitionName=all Nodes=node Default=YES State=UP DefMemPerCPU=500
PartitionName=both Nodes=node,other State=UP
END

for name in srun salloc sbatch sinfo squeue scancel; do
  printf '#!/bin/sh\nSLURM_CONF=%s exec %s --net=/proc/%s/ns/net %s "$@"\n' \
    "$SLURM_CONF" "$(command -v nsenter)" "$$" "$(command -v "$name")" >"$folder/bin/$name"
  chmod +x "$folder/bin/$name"
done

slurmctld -D >"$folder/slurmctld.log" 2>&1 &
controller=$!
slurmd -D -N node >"$folder/slurmd.log" 2>&1 &
node=$!
slurmd -D -N other >"$folder/slurmd-other.log" 2>&1 &
other=$!
echo started
cat >/dev/null
"$folder/bin/scancel" --user=root || :
# A step that outlives the controller would try to reach it for minutes.
for _ in $(seq 100); do
  [ -n "$("$folder/bin/squeue" --noheader)" ] || break
  sleep 0.1
done
kill "$node" "$other" "$controller"
wait
