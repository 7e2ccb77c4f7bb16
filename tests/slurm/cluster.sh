#!/usr/bin/env bash
# cluster.sh COMMAND...: runs the command beside a Slurm of two nodes, which is made for it and
# listens on the loopback of a network namespace of its own. It needs root.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

if [ $$ != 1 ]; then
    for program in slurmctld slurmd sbatch munged ip; do
        command -v "$program" >/dev/null && continue
        echo "cannot find $program; install slurmctld, slurmd, slurm-client, munge and iproute2" >&2
        exit 1
    done
    [ "$(id -u)" = 0 ] || { echo "a Slurm of its own needs root" >&2 && exit 1; }
    # The daemons end with the first process of their namespace.
    exec unshare --net --uts --pid --fork --kill-child --mount-proc "$0" "$@"
fi

hostname localhost
ip link set lo up
# Slurm looks names up with AI_ADDRCONFIG, for which 127.0.0.1 does not count as an address.
ip address add 127.0.0.2/8 dev lo
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
chmod 755 "$home"
export SLURM_CONF=$home/slurm.conf
mkdir "$home"/{state,one,two}

cat >"$SLURM_CONF" <<END
ClusterName=mrf
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket,cred_expire=2
StateSaveLocation=$home/state
SlurmctldPidFile=$home/controller.pid
SlurmctldLogFile=$home/controller.log
SlurmdSpoolDir=$home/%n
SlurmdPidFile=$home/%n.pid
SlurmdLogFile=$home/%n.log
JobCompType=jobcomp/filetxt
JobCompLoc=$home/completed
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 Port=16818 CPUs=1
NodeName=two NodeHostname=localhost NodeAddr=127.0.0.1 Port=16819 CPUs=1
PartitionName=all Nodes=one,two Default=YES State=UP
END

mungekey --create --keyfile "$home/munge.key"
munged --key-file "$home/munge.key" --socket "$home/munge.socket" --pid-file "$home/munge.pid" \
    --seed-file "$home/munge.seed" --log-file "$home/munge.log"
slurmctld
slurmd -N one
slurmd -N two
until [ "$(sinfo --noheader --format '%D %T')" = '2 idle' ]; do
    ((SECONDS < 60)) || { tail "$home"/*.log >&2 && echo "the nodes did not come up" >&2 && exit 1; }
    sleep 0.5
done
"$@"
