#!/bin/sh
# specwarden:guard - runs the hooks that were here before, then Specwarden's rules.
# Written by `sw hooks install` and removed by `sw hooks uninstall`.
# Git runs this file under a hook's name, or a husky script sources it. Every commit
# waits for it, so it starts nothing but git and node.

# Another tool may have renamed this file, to pre-commit.legacy for one.
sw_hook=${0##*/}
sw_hook=${sw_hook%%.*}

# What is true of this machine alone is kept in git's folder, which all worktrees share.
sw_git=${GIT_DIR:-.git}
if [ -f "$sw_git" ]; then
  IFS= read -r sw_git <"$sw_git" || :
  sw_git=${sw_git#gitdir: }
fi
if [ -f "$sw_git/commondir" ]; then
  IFS= read -r sw_line <"$sw_git/commondir" || :
  case $sw_line in /* | ?:*) sw_git=$sw_line ;; *) sw_git=$sw_git/$sw_line ;; esac
fi
sw_place='' sw_earlier='' sw_node='' sw_main=''
if [ -f "$sw_git/specwarden-hooks/machine.sh" ]; then . "$sw_git/specwarden-hooks/machine.sh"; fi

# The lines of a husky script below ours run in a shell of their own, so that an `exit` or
# `exec` among them cannot skip the rules. Lines above ours are blanked: they have run.
sw_rest='' sw_commands=''
if [ -f "${0%/*}/specwarden.sh" ]; then
  sw_below=''
  while IFS= read -r sw_line || [ -n "$sw_line" ]; do
    case $sw_line in '. "${0%/*}/specwarden.sh"'*) sw_below=1 sw_line='' ;; esac
    case $sw_below$sw_line in 1[!#]*) sw_commands=1 ;; esac
    sw_rest="$sw_rest${sw_below:+$sw_line}
"
  done <"$0"
  if [ "$sw_place" != husky ] || [ -n "${SPECWARDEN_FORWARDED-}" ]; then sw_earlier=''; fi
  unset SPECWARDEN_FORWARDED
fi
if [ -n "$sw_earlier" ] && [ -f "$sw_earlier/$sw_hook" ] && [ -x "$sw_earlier/$sw_hook" ]; then
  sw_earlier=$sw_earlier/$sw_hook
else
  sw_earlier=''
fi
# Sourced by a hook of lefthook's, which has yet to do its own work. See lefthook.sh.
if [ "${SPECWARDEN_HOST-}" = "$0" ]; then
  sw_earlier=$0
  export SPECWARDEN_CALLED="$0"
fi
unset SPECWARDEN_HOST

# The refs of a push arrive on standard input, which can be read only once.
sw_refs=''
case $sw_hook in pre-push | pre-receive)
  if [ -n "$sw_earlier$sw_commands" ]; then sw_refs=$(command -p cat); fi ;;
esac
sw_run() {
  if [ -n "$sw_refs" ]; then printf '%s\n' "$sw_refs" | "$@"; else "$@"; fi
}
if [ -n "$sw_earlier" ]; then sw_run "$sw_earlier" "$@" || exit; fi
if [ -n "$sw_commands" ]; then sw_run sh -ec "$sw_rest" "$0" "$@" || exit; fi

# Another hook may be a symbolic link to this one.
case $sw_hook in pre-commit | pre-merge-commit | pre-push | pre-receive | commit-msg) ;; *) exit 0 ;; esac

sw_stop() {
  printf '%s\n' "✗ hook-broken  $sw_hook" "  Specwarden's rules could not run: $1" "  $2" \
    "  Then, in a terminal in this repository:  $3" >&2
  exit 1
}
sw_mend='sw hooks install'
if [ "$sw_hook" = pre-receive ]; then sw_mend="$sw_mend --server"; fi

# The node that installed the hooks comes first: a desktop client's PATH has none, or an old one.
if [ ! -x "$sw_node" ]; then
  sw_node=$(command -v node) ||
    for sw_node in /opt/homebrew/bin/node /usr/local/bin/node "${HOME-}/.volta/bin/node" \
      "${HOME-}"/.nvm/versions/node/v[2-9][0-9].*/bin/node ''; do
      if [ -x "$sw_node" ]; then break; fi
    done
fi
[ -n "$sw_node" ] || sw_stop 'node was not found.' 'Install Node.js 20.19 or later.' "$sw_mend"

if [ -f node_modules/specwarden/dist/sw.js ]; then
  set -- "$sw_node" node_modules/specwarden/dist/sw.js hook "$sw_hook" "$@"
elif [ -f "$sw_main" ]; then
  set -- "$sw_node" "$sw_main" hook "$sw_hook" "$@"
elif sw_main=$(PATH=$PATH:${sw_node%/*} && command -v specwarden); then
  PATH=${sw_node%/*}:$PATH
  set -- "$sw_main" hook "$sw_hook" "$@"
else
  sw_stop 'the specwarden package was not found.' \
    'Install it again (npm install, if this repository depends on it).' "$sw_mend"
fi

# Git reads its index, which is slow in a large repository, while node starts. If the list
# does not arrive with its end mark, Specwarden asks again and reports what is wrong.
case $sw_hook in pre-commit | pre-merge-commit)
  {
    GIT_NO_REPLACE_OBJECTS=1 git diff-index --cached --ita-invisible-in-index -r -z --raw --no-abbrev \
      --no-renames --ignore-submodules=all HEAD -- 2>/dev/null && printf end
  } | SPECWARDEN_STAGED=1 "$@"
  exit ;;
esac
if [ -z "$sw_refs" ]; then exec "$@"; fi
sw_run "$@"
exit
