#!/bin/sh
# Lends an allocation to a geores cluster, as one worker on each node.
#
#   sbatch --nodes 8 --time 4:00:00 deploy/slurm/worker.sbatch cluster/worker [FLAG...]
#
# The nodes must see the profile and the program, and reach the coordinators.
# GEORES names the program, if it is not on the PATH. Flags go to geores worker.
#
# Five minutes before the time runs out, Slurm sends the workers SIGTERM. They
# finish their tasks, and give back those that are not done in four.
#
#SBATCH --job-name=geores
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=1:00:00
#SBATCH --signal=TERM@300
set -eu

if [ $# -eq 0 ]; then
	echo "usage: sbatch [OPTION...] worker.sbatch PROFILE [FLAG...]" >&2
	exit 2
fi
profile=$1
shift
geores=${GEORES:-geores}

# An allocation that cannot reach the cluster is better given back at once.
"$geores" health --profile "$profile"

# The loss of one worker must not end the others.
exec srun --whole --cpu-bind=none --kill-on-bad-exit=0 --wait=0 --no-kill \
	"$geores" worker --profile "$profile" --drain 4m "$@"
