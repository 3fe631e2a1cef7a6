# Shared by the recipes: reads their arguments, and defines `webgop` and `stage`.
set -euo pipefail

if (($# != 2)); then
  cat >&2 <<USAGE
usage: $0 OUT DATA

  OUT   a folder for the models; run the same command again to go on after an interruption
  DATA  a folder that holds the corpora, under the names that docs/research/training.md gives
USAGE
  exit 2
fi

out=$1
data=$2
learners=("$data/speechocean762/train" --labels "$data/speechocean762/resource/scores.json")
root=$(dirname "$0")/..
node "$root/scripts/setup.js"

webgop() { node "$root/packages/cli/bin/webgop.js" "$@"; }

# Divides the native speech by speaker, into manifests in OUT/lists.
lists=$out/lists
list_corpora() { "$root/node_modules/.bin/tsx" "$root/packages/cli/scripts/recipe-corpora.ts" "$lists" "$data"; }

# stage NAME TRAINER ARGUMENTS...: trains OUT/NAME, unless an earlier run finished it.
stage() {
  local dir=$out/$1 again=--force
  [[ $2 =~ ^(tdnn|head)$ && ! -e $dir/model.webgop ]] && again=--resume
  [[ -e $dir/done ]] || webgop train "${@:2}" --out "$dir" "$again"
  touch "$dir/done"
}
