set -e
tools=$(mktemp -d)
npm install --prefix "$tools" --no-audit --no-fund "$SPECWARDEN_SOURCE"
sw=$tools/node_modules/.bin/specwarden
