#!/usr/bin/env bash
# Runs a command beside a private Slurm cluster of one node, which listens on loopback and ends with the command.
# It needs root, and: apt-get install slurm-wlm munge libnss-wrapper
set -euo pipefail

home=$(mktemp -d)
chmod 755 "$home"
daemons=()
finish() {
  scancel --quiet --me 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$home"
}
export SLURM_CONF=$home/slurm.conf
trap finish EXIT

read -r controller_port node_port < <(node -e '
  const listen = () => new Promise((done) => { const server = net.createServer().listen(0, "127.0.0.1", () => done(server)); });
  Promise.all([listen(), listen()]).then((all) => console.log(all.map((server) => [server.address().port, server.close()][0]).join(" ")));')

# The small array limit makes a short sweep need several arrays. Memory is policed by polling, which needs no cgroups.
cat >"$SLURM_CONF" <<END
ClusterName=vcycle
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/controller.pid
SlurmdPidFile=$home/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=1000
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherFrequency=1
JobAcctGatherParams=OverMemoryKill
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=4
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3 RealMemory=4000
PartitionName=main Nodes=localhost Default=YES State=UP
END

mkdir "$home/state" "$home/spool"
(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
munged --foreground --socket="$home/munge.socket" --key-file="$home/munge.key" --pid-file="$home/munge.pid" \
  --seed-file="$home/munge.seed" &>"$home/munge.log" &
daemons+=($!)
for _ in {1..50}; do [ -S "$home/munge.socket" ] || sleep 0.1; done

# The daemons listen on the address of the machine's name, so they are told that it is localhost.
for daemon in slurmctld slurmd; do
  LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_HOSTNAME=localhost "$daemon" -D &>"$home/$daemon.log" &
  daemons+=($!)
done

for _ in {1..60}; do
  if [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; then
    "$@"
    exit
  fi
  sleep 0.5
done
echo 'The cluster did not start.' >&2
tail -n 20 "$home"/*.log >&2
exit 1
