#!/usr/bin/env bash
# Trains the built-in model `mandarin`, from a flat start.
source "$(dirname "$0")/arguments.sh"
"$root/node_modules/.bin/tsx" "$root/packages/cli/scripts/mandarin-corpora.ts" "$lists" "$data/zh-CN"

stage gmm gmm "$lists/training.jsonl" --language zh --iterations 20
stage network tdnn "$lists/training.jsonl" --aligner "$out/gmm" --noise "$data/ESC-10" --optimiser muon --rate 0.003 \
  --width 192 --epochs 6
# Sounds and tones share the 5% of correct characters that may be flagged.
[[ -e $out/calibrated/model.webgop ]] ||
  webgop calibrate "$out/network" "$lists/tuning.jsonl" --minutes 60 --false-alarms 0.025 --out "$out/calibrated"
stage mandarin tones "$lists/training.jsonl" --tuning "$lists/tuning.jsonl" --model "$out/calibrated" \
  --aligner "$out/network" --false-alarms 0.02
