#!/usr/bin/env bash
# Trains the built-in model `compact`, and keeps the native-only network and the folds that lead to it.
source "$(dirname "$0")/arguments.sh"
list_corpora

network=(--aligner compact --optimiser muon --noise "$data/ESC-10")
taught=("${network[@]}" --untranscribed "$lists/untranscribed" --teacher accurate --cache "$out/states")
stage native tdnn "$lists/base.jsonl" "${taught[@]}" --width 256 --rate 0.003 --epochs 5 --native-share 2
stage learners tdnn "${learners[@]}" --native "$lists"/{tuning,sample}.jsonl "${taught[@]}" --init "$out/native" \
  --rate 0.0015 --epochs 6 --native-share 1.2
stage longer tdnn "${learners[@]}" --native "$lists"/{base,tuning}.jsonl "${taught[@]}" --init "$out/learners" \
  --rate 0.002 --epochs 8 --native-share 4
# An hour without the learners and the tuning speakers, so that the folds can leave them out in turn.
stage broad tdnn "$lists/base.jsonl" "${taught[@]}" --init "$out/longer" --forgotten --rate 0.002 --epochs 6 \
  --native-share 2 --seed 2
stage tuned tdnn "${learners[@]}" --native "$lists"/{tuning,sample}.jsonl "${network[@]}" --init "$out/broad" \
  --rate 0.001 --epochs 4 --native-share 1.2 --folds 2
stage compact-rated scorer "${learners[@]}" --native "$lists"/{known,readers}.jsonl --heard-natives \
  --model "$out/tuned" --epochs 10 --swap-weight 0.55 --false-alarms 0.015 --native-flags 0.015 --classifiers
stage compact delivery "${learners[@]}" --native "$data/LibriSpeech/train-clean-5" --model "$out/compact-rated" \
  --folds "$out/tuned"
