#!/usr/bin/env bash
# Trains the built-in model `gmm`.
source "$(dirname "$0")/arguments.sh"

stage gmm gmm "${learners[@]}" --native "$data"/{LibriSpeech/train-clean-5,cmu_us_bdl_arctic,cmu_us_slt_arctic}
