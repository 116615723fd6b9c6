set -e
if git diff --cached --quiet; then exit 0; fi
git -c core.hooksPath=/dev/null -c user.name=Specwarden -c user.email=specwarden@noreply.invalid \
  commit --quiet --message "{{message}}"
if git -c core.hooksPath=/dev/null push origin "HEAD:$ref"; then exit 0; fi
# If the branch has moved on, the run for the newer commit rebuilds them.
git fetch --quiet origin "$ref"
[ "$(git rev-parse FETCH_HEAD)" != "$(git rev-parse HEAD^)" ]
