#!/bin/sh
# Usage: supervise.sh SCRATCH SERVER...
# Runs the server until standard input closes, as it does however the parent ends. Then removes SCRATCH.
scratch=$1
shift
exec 3<&0
"$@" &
server=$!
{
  read -r _ <&3
  # A server that has only just started ignores the signal.
  while kill -INT "$server"; do sleep 1; done
} >/dev/null 2>&1 &
watcher=$!
wait "$server"
kill "$watcher" 2>/dev/null
rm -rf "$scratch"
