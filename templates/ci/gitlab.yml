# Checks every change against Specwarden's rules, and rebuilds the living docs on the default branch.
# .gitlab-ci.yml includes this file.
.specwarden:
  image: node:24
  stage: {{stage}}
  inherit:
    default: [tags]
  variables:
    # Where npm gets Specwarden: a tarball in this repository, a tarball's URL or a git URL. See sw init --source.
    SPECWARDEN_SOURCE: {{source}}
    GIT_DEPTH: "0"

specwarden-check:
  extends: .specwarden
  needs: []
  # These fit the pipelines that .gitlab-ci.yml starts. After changing its rules or stages, run sw update.
  rules:
    {{rules}}
  script:
    - |
      # After a forced push no branch leads to the old tip, and the new one is judged against it.
      case $CI_COMMIT_BEFORE_SHA in *[!0]*) git fetch --quiet origin "$CI_COMMIT_BEFORE_SHA" || true ;; esac
      if [ -n "$CI_COMMIT_BRANCH" ] && [ "$CI_COMMIT_BRANCH" = "$CI_DEFAULT_BRANCH" ]; then
        base=$CI_COMMIT_BEFORE_SHA
      elif [ "${CI_MERGE_REQUEST_PROJECT_ID:-$CI_PROJECT_ID}" = "$CI_PROJECT_ID" ]; then
        target=refs/remotes/origin/${CI_MERGE_REQUEST_TARGET_BRANCH_NAME:-$CI_DEFAULT_BRANCH}
        base=$(git rev-parse --quiet --verify "$target" || echo "$CI_MERGE_REQUEST_DIFF_BASE_SHA")
      else
        # In a fork's pipeline, origin is the fork.
        base=$CI_MERGE_REQUEST_DIFF_BASE_SHA
      fi
      {{install}}
      "$sw" check --range

{{pages}}
specwarden-living-docs:
  extends: .specwarden
  needs: [specwarden-check]
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    # The push uses the job's token, which needs GitLab 18.4: allow that in Settings > CI/CD > Job token permissions.
    - |
      ref=refs/heads/$CI_COMMIT_BRANCH
      {{install}}
      {{publish}}
