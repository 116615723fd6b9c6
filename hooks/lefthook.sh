# specwarden:lefthook - sourced by the hooks that lefthook writes, as its `rc` file.
# Written by `sw hooks install` and removed by `sw hooks uninstall`.
# The guard takes over, starts lefthook's hook afresh, and runs the rules after it.
if [ "${SPECWARDEN_CALLED-}" = "$0" ]; then
  unset SPECWARDEN_CALLED
else
  case ${0##*/} in pre-commit | pre-merge-commit | pre-push | commit-msg)
    if [ "${0##*/}" = commit-msg ] && ! grep -qs '"trailers": *true' .specweave/specwarden.json; then return 0; fi
    export SPECWARDEN_HOST="$0"
    . "$(git rev-parse --git-common-dir)/specwarden-hooks/guard.sh" ;;
  esac
fi
