#!/bin/sh
# specwarden:guard - runs the hooks that were here before, then Specwarden's rules.
# Written by `sw hooks install` and removed by `sw hooks uninstall`.
# Git runs this file under a hook's name, or a husky script sources it. Every commit
# waits for it, so it starts nothing but git and node.

# Another tool may have renamed this file, to pre-commit.legacy for one. In a folder of
# several hooks, such as a forge's pre-receive.d, the folder says which hook this is.
sw_hook=${0##*/} sw_folder=${0%/*}
sw_hook=${sw_hook%%.*}
case ${sw_folder##*/} in
  pre-*.d | commit-msg.d) sw_hook=${sw_folder##*/} && sw_hook=${sw_hook%.d} ;;
  *) sw_folder='' ;;
esac

# What is true of this machine alone is kept in git's folder, which all worktrees share.
sw_git=${GIT_DIR:-.git}
if [ -f "$sw_git" ]; then
  IFS= read -r sw_git <"$sw_git" || :
  sw_git=${sw_git#gitdir: }
fi
sw_own_git=$sw_git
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
if [ -n "$sw_folder" ]; then sw_earlier=''; fi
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
# `sw doctor` only asks whether git gets as far as Specwarden.
if [ -n "${SPECWARDEN_PROBE-}" ]; then sw_earlier='' sw_commands=''; fi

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

sw_stop() {
  printf '%s\n' "✗ hook-broken  $sw_hook" "  Specwarden's rules could not run: $1" "  $2" \
    "  Then, in a terminal in this repository:  $3" >&2
  exit 1
}
sw_mend='sw hooks install'
case $sw_hook in
  pre-commit | pre-merge-commit | pre-push | commit-msg) ;;
  pre-receive) sw_mend="$sw_mend --server" ;;
  *)
    # A hook of the user's was a symbolic link to the one that this file replaced, and has run.
    if [ -L "$0" ] && [ -n "$sw_earlier" ]; then exit 0; fi
    sw_stop "under the name $0, this file cannot tell which hook it is." \
      'Remove it, or move it into a folder named after the hook, such as pre-receive.d.' \
      "$sw_mend (on a server, with --server)" ;;
esac

# The node that installed the hooks comes first: a desktop client's PATH has none, or an old one.
if [ ! -x "$sw_node" ]; then
  sw_node=$(command -v node) ||
    for sw_node in /opt/homebrew/bin/node /usr/local/bin/node "${HOME-}/.volta/bin/node" \
      "${HOME-}"/.nvm/versions/node/v[2-9][0-9].*/bin/node ''; do
      if [ -x "$sw_node" ]; then break; fi
    done
fi
[ -n "$sw_node" ] || sw_stop 'node was not found.' 'Install Node.js 20.19 or later.' "$sw_mend"

# The repository's own copy comes first. Yarn's Plug'n'Play unpacks it under a name that changes with each version.
for sw_main in node_modules/specwarden/dist/sw.js \
  .yarn/unplugged/specwarden-*/node_modules/specwarden/dist/sw.js "$sw_main" ''; do
  if [ -f "$sw_main" ]; then break; fi
done
if [ -n "${SPECWARDEN_PROBE-}" ]; then sw_hook=probe; fi
if [ -n "$sw_main" ]; then
  set -- "$sw_node" "$sw_main" hook "$sw_hook" "$@"
elif sw_command=$(PATH=$PATH:${sw_node%/*} && command -v specwarden); then
  PATH=${sw_node%/*}:$PATH
  set -- "$sw_command" hook "$sw_hook" "$@"
else
  sw_stop 'the specwarden package was not found.' \
    'Install it again (npm install, if this repository depends on it).' "$sw_mend"
fi

# A commit of code alone starts no node. The package lists the paths that its rules read, so
# that an upgrade needs no new hook. If git cannot answer, Specwarden reports what is wrong.
sw_stages_only_code() {
  set --
  while IFS= read -r sw_line; do set -- "$@" ":(top,icase)$sw_line"; done <"$sw_documents"
  GIT_NO_REPLACE_OBJECTS=1 GIT_LITERAL_PATHSPECS=0 GIT_GLOB_PATHSPECS=0 GIT_NOGLOB_PATHSPECS=0 \
    git diff-index --cached --quiet --ignore-submodules=all HEAD -- "$@" 2>/dev/null
}
sw_documents=${sw_main%/dist/sw.js}/hooks/documents.txt
if [ "$sw_hook" = pre-commit ] && [ -n "$sw_main" ] && [ -f "$sw_documents" ] && [ ! -f "$sw_own_git/MERGE_HEAD" ]; then
  if sw_stages_only_code; then exit 0; fi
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
