#!/bin/sh
# specwarden:forward - git looks for hooks in one folder only, so this runs those that lie elsewhere.
# Written by `sw hooks install` and removed by `sw hooks uninstall`. Do not commit it.
earlier={{earlier}}
husky={{husky}}

hook=${0##*/}
# `sw doctor` only asks whether git gets as far as Specwarden.
if [ -n "${SPECWARDEN_PROBE-}" ]; then earlier=''; fi
if [ -n "$earlier" ] && [ -f "$earlier/$hook" ] && [ -x "$earlier/$hook" ]; then
  earlier=$earlier/$hook
else
  earlier=''
fi
if [ -z "$husky" ] || [ ! -f "$husky/$hook" ]; then
  if [ -n "$earlier" ]; then exec "$earlier" "$@"; fi
  exit 0
fi

# Standard input can be read only once, and both hooks need it.
input=''
case $hook in pre-push | post-rewrite) input=$(command -p cat) ;; esac
run() {
  if [ -n "$input" ]; then printf '%s\n' "$input" | "$@"; else "$@"; fi
}
if [ -n "$earlier" ]; then run "$earlier" "$@" || exit; fi

case $hook in pre-commit | pre-merge-commit | pre-push | commit-msg) export SPECWARDEN_FORWARDED=1 ;; esac
# husky's runner, `h`, finds the script by $0: this makes it the one of the worktree at hand.
run /bin/sh -c 'h=$1; shift; . "$h"' "$husky/_/$hook" "${0%/*}/h" "$@"
