"$sw" sync
if [ -z "$(git status --porcelain -- "$SPECWARDEN_LIVING")" ]; then exit 0; fi
git add --all -- "$SPECWARDEN_LIVING"
git -c user.name=Specwarden -c user.email=specwarden@noreply.invalid \
  commit --quiet --message "Rebuild the living docs [skip ci]"
if git push origin "HEAD:$ref"; then exit 0; fi
# If the branch has moved on, the run for the newer commit rebuilds them.
git fetch --quiet origin "$ref"
[ "$(git rev-parse FETCH_HEAD)" != "$(git rev-parse HEAD^)" ]
