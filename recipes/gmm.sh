#!/usr/bin/env bash
# Trains the built-in model `gmm`.
source "$(dirname "$0")/arguments.sh"

stage gmm gmm "${learners[@]}" --native "${native[@]}"
