# Shared by the recipes: reads their arguments, and defines `webgop` and `stage`.
set -euo pipefail

if (($# < 3)); then
  cat >&2 <<USAGE
usage: $0 OUT SPEECHOCEAN762 NATIVE...

  OUT             a folder for the models; run the same command again to go on after an interruption
  SPEECHOCEAN762  OpenSLR 101, unpacked: the folder that holds train/ and resource/
  NATIVE          LibriSpeech/train-clean-5 of OpenSLR 31, and CMU ARCTIC's cmu_us_bdl_arctic and cmu_us_slt_arctic
USAGE
  exit 2
fi

out=$1
learners=("$2/train" --labels "$2/resource/scores.json")
native=("${@:3}")
root=$(dirname "$0")/..
node "$root/scripts/setup.js"

webgop() { node "$root/packages/cli/bin/webgop.js" "$@"; }

# stage NAME TRAINER ARGUMENTS...: trains OUT/NAME, unless an earlier run finished it.
stage() {
  local dir=$out/$1 again=--force
  [[ $2 =~ ^(tdnn|head)$ && ! -e $dir/model.webgop ]] && again=--resume
  [[ -e $dir/done ]] || webgop train "${@:2}" --out "$dir" "$again"
  touch "$dir/done"
}
