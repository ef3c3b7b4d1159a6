#!/usr/bin/env bash
# Runs a step, and keeps what it prints for outputs.cjs.
bash -e "$1" 2>&1 | tee -a "$RUNNER_TEMP/stand-in.log"
status=${PIPESTATUS[0]}
# act closes a failed step's terminal without reading what is left in it.
if ((status != 0)); then sleep 0.5; fi
exit "$status"
