#!/usr/bin/env bash
# Trains the built-in model `compact`, and keeps the native-only network and the folds that lead to it.
source "$(dirname "$0")/arguments.sh"
list_corpora

material=(--untranscribed "$lists/untranscribed" --teacher accurate --cache "$out/states" --noise "$data/ESC-10")
network=(--aligner compact --optimiser muon "${material[@]}")
stage native tdnn "$lists/base.jsonl" "${network[@]}" --width 256 --rate 0.003 --epochs 5 --native-share 2
# The tuning speakers are new to that network, so the folds leave them out in turn, as they do the learners.
stage learners tdnn "${learners[@]}" --native "$lists"/{tuning,sample}.jsonl "${network[@]}" --init "$out/native" \
  --rate 0.0015 --epochs 6 --native-share 1.2 --folds 2
# More steps still pay, and the folds would treble their cost.
stage longer tdnn "${learners[@]}" --native "$lists"/{base,tuning}.jsonl "${network[@]}" --init "$out/learners" \
  --rate 0.002 --epochs 8 --native-share 4
stage compact-rated scorer "${learners[@]}" --native "$lists"/{known,readers}.jsonl --heard-natives \
  --model "$out/longer" --folds "$out/learners" --epochs 10 --swap-weight 0.45 --false-alarms 0.02 --classifiers
stage compact delivery "${learners[@]}" --native "$data/LibriSpeech/train-clean-5" --model "$out/compact-rated" \
  --folds "$out/learners"
