#!/usr/bin/env bash
# Trains the built-in model `accurate`, on the alignments of `compact`. OUT/states holds the encoder's output.
source "$(dirname "$0")/arguments.sh"
list_corpora

stage heads head "${learners[@]}" --native "$lists"/{tuning,half}.jsonl --native-share 3 --noise "$data/ESC-10" \
  --cache "$out/states" --optimiser muon --rate 0.003 --epochs 3 --folds 2
stage accurate-rated scorer "${learners[@]}" --native "$lists/known.jsonl" --model "$out/heads" --cache "$out/states" \
  --epochs 10 --swap-weight 0.9 --false-alarms 0.028 --native-flags 0.019 --classifiers
stage accurate delivery "${learners[@]}" --native "$data/LibriSpeech/train-clean-5" --model "$out/accurate-rated" \
  --folds "$out/heads" --cache "$out/states"
