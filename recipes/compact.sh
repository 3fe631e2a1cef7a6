#!/usr/bin/env bash
# Trains the built-in model `compact`, and keeps the native-only network and the folds that lead to it.
source "$(dirname "$0")/arguments.sh"

# The speakers held out here teach the scorer what unheard native speech looks like.
stage native tdnn "${native[@]}" --hold-out 0.14 --epochs 7
stage learners tdnn "${learners[@]}" --native "${native[@]}" --init "$out/native" \
  --native-share 0.4 --epochs 8 --rate 0.0015 --folds 3
stage compact scorer "${learners[@]}" --native "${native[@]}" --model "$out/learners" --classifiers
