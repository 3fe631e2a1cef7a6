#!/usr/bin/env bash
# Trains the built-in models `mandarin-compact` and `mandarin`, from a flat start.
source "$(dirname "$0")/arguments.sh"
"$root/node_modules/.bin/tsx" "$root/packages/cli/scripts/mandarin-corpora.ts" "$lists" "$data/zh-CN"

network=(--optimiser muon --rate 0.003 --noise "$data/ESC-10")
stage gmm gmm "$lists/training.jsonl" --language zh --iterations 20
stage network tdnn "$lists/training.jsonl" --aligner "$out/gmm" "${network[@]}" --width 192 --epochs 6
stage head head "$lists/encoded.jsonl" --aligner "$out/network" "${network[@]}" --epochs 3 \
  --encoder openai/whisper-tiny --layers 3,4 --int8 --cache "$out/states"

# finish ACOUSTIC NAME: sounds and tones share the 5% of correct characters that may be flagged.
finish() {
  [[ -e $out/$2/done ]] || webgop calibrate "$out/$1" "$lists/tuning.jsonl" --minutes 60 --false-alarms 0.028 \
    --cache "$out/states" --out "$out/$1-calibrated" --force
  stage "$2" tones "$lists/training.jsonl" --tuning "$lists/tuning.jsonl" --model "$out/$1-calibrated" \
    --aligner "$out/network" --false-alarms 0.015
}
finish network mandarin-compact
finish head mandarin
