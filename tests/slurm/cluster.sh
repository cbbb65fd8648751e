#!/usr/bin/env bash
# Starts or stops a Slurm cluster of one node, which listens on loopback only.
#
#   cluster.sh start FOLDER    then: export SLURM_CONF=FOLDER/slurm.conf
#   cluster.sh stop FOLDER
#
# It needs Debian's slurmctld, slurmd, slurm-client and munge, but none of their services or files
# in /etc. The daemons run as the caller, and keep their key, state and logs in FOLDER.
set -euo pipefail
PATH=$PATH:/usr/sbin

fail() {
    echo "cluster.sh: $*" >&2
    exit 1
}

# Tries a command five times a second, for half a minute.
eventually() {
    for _ in {1..150}; do
        "$@" && return
        sleep 0.2
    done
    return 1
}

is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
has_no_jobs() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }
has_ended() { [[ $(ps -o stat= -p "$1") != [^Z]* ]]; }

start() {
    hash munged slurmctld slurmd sbatch ||
        fail "run: apt-get install slurmctld slurmd slurm-client munge"
    [[ ! -e $folder/slurmctld.pid ]] || fail "a cluster is running in $folder"
    # Slurm listens either everywhere or at the address of the host's name.
    local address
    address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') || true
    [[ $address == 127.* ]] || fail "the host's name must resolve to loopback, not '$address'"

    mkdir -p "$folder"/{state,spool}
    cat >"$SLURM_CONF" <<END
ClusterName=labs-rs
SlurmctldHost=$(hostname -s)($address)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
# The node claims four processors whatever it has, so that four jobs run at once.
SlurmdParameters=config_overrides
NodeName=$(hostname -s) NodeAddr=$address CPUs=4 RealMemory=8000
PartitionName=main Nodes=ALL Default=YES
END
    trap stop EXIT
    (umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
    # --force allows a folder that other users cannot enter.
    munged --force --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
        --pid-file="$folder/munged.pid" --log-file="$folder/munged.log" \
        --seed-file="$folder/munged.seed"
    slurmctld -c
    slurmd -c
    eventually is_idle || fail "the node did not come up; see the logs in $folder"
    trap - EXIT
}

stop() {
    if [[ -e $folder/slurmctld.pid ]]; then
        scancel --user="$(id -un)" && eventually has_no_jobs || true
    fi
    local daemon id
    for daemon in slurmd slurmctld munged; do
        id=$(cat "$folder/$daemon.pid" 2>/dev/null) || continue
        if [[ $(ps -o comm= -p "$id") == "$daemon" ]]; then
            kill "$id"
            eventually has_ended "$id" || fail "$daemon ($id) did not end"
        fi
        rm -f "$folder/$daemon.pid"
    done
}

[[ $# == 2 && $1 =~ ^(start|stop)$ ]] || fail "usage: cluster.sh start|stop FOLDER"
folder=$(realpath -m "$2")
export SLURM_CONF=$folder/slurm.conf
"$1"
