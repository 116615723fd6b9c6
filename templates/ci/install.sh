set -e
tools=$(mktemp -d)
package=$SPECWARDEN_SOURCE
case $package in file:[!/]*) package=./${package#file:} ;; esac
case $package in
  "")
    echo "SPECWARDEN_SOURCE is empty. In a clone, run: sw init --source TARBALL-OR-GIT-URL" >&2
    exit 1 ;;
  /* | *:*) ;;
  ./* | *.tgz | *.tar.gz)
    # A change must not bring the code that judges it, so the base's copy comes first.
    if [ -n "${base-}" ] && git cat-file -e "$base:$package" 2>/dev/null; then
      git cat-file blob "$base:$package" >"$tools/specwarden.tgz"
    else
      cp "$package" "$tools/specwarden.tgz"
    fi
    package=$tools/specwarden.tgz ;;
esac
(cd "$tools" && npm install --prefix . --no-audit --no-fund --allow-git=all --allow-remote=all "$package")
sw=$tools/node_modules/.bin/specwarden
