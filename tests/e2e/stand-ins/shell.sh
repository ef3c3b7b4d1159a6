#!/usr/bin/env bash
# Runs a step, and keeps what it prints for outputs.cjs.
bash -e "$1" 2>&1 | tee -a "$RUNNER_TEMP/stand-in.log"
exit "${PIPESTATUS[0]}"
