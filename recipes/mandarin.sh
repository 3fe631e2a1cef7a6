#!/usr/bin/env bash
# Trains the built-in models `mandarin-compact` and `mandarin`, from a flat start.
source "$(dirname "$0")/arguments.sh"
"$root/node_modules/.bin/tsx" "$root/packages/cli/scripts/mandarin-corpora.ts" "$lists" "$data/zh-CN"

stage gmm gmm "$lists/training.jsonl" --language zh --iterations 20
stage network tdnn "$lists/training.jsonl" --aligner "$out/gmm" --noise "$data/ESC-10" --optimiser muon --rate 0.003 \
  --width 192 --epochs 6
stage head head "$lists/encoded.jsonl" --aligner "$out/network" --noise "$data/ESC-10" --cache "$out/states" \
  --optimiser muon --rate 0.003 --epochs 3

# finish ACOUSTIC NAME: sounds and tones share the 5% of correct characters that may be flagged.
finish() {
  [[ -e $out/$1-calibrated/model.webgop ]] || webgop calibrate "$out/$1" "$lists/tuning.jsonl" --minutes 60 \
    --false-alarms 0.02 --cache "$out/states" --out "$out/$1-calibrated"
  stage "$2" tones "$lists/training.jsonl" --tuning "$lists/tuning.jsonl" --model "$out/$1-calibrated" \
    --aligner "$out/network" --false-alarms 0.027
}
finish network mandarin-compact
finish head mandarin
