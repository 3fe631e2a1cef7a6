#!/usr/bin/env bash
# Trains the built-in model `accurate`, on the alignments of `compact`. OUT/states holds the encoder's output.
source "$(dirname "$0")/arguments.sh"
list_corpora

stage heads head "${learners[@]}" --native "$lists"/{tuning,sample}.jsonl --native-share 2 --noise "$data/ESC-10" \
  --cache "$out/states" --optimiser muon --rate 0.003 --epochs 3 --folds 3
stage accurate scorer "${learners[@]}" --native "$lists/known.jsonl" --cache "$out/states" --model "$out/heads" --classifiers
