#!/usr/bin/env bash
# Trains the built-in model `accurate`, on the alignments of `compact`. OUT/states holds the encoder's output: 3 GB.
source "$(dirname "$0")/arguments.sh"

data=("${learners[@]}" --native "${native[@]}" --cache "$out/states")
stage heads head "${data[@]}" --folds 3
stage accurate scorer "${data[@]}" --model "$out/heads" --native-share 0.35 --swap-weight 1.2 --classifiers
