# Checks every change against Specwarden's rules, and rebuilds the living docs on the default branch.
# .gitlab-ci.yml includes this file.
.specwarden:
  image: node:22
  stage: test
  inherit:
    default: [tags]
  variables:
    # Anything that npm can install: a version, a tarball's path or URL, or a git URL.
    SPECWARDEN_SOURCE: {{source}}
    GIT_DEPTH: "0"

specwarden-check:
  extends: .specwarden
  needs: []
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - |
      {{install}}
      # After a forced push no branch leads to the old tip, and the new one is judged against it.
      case $CI_COMMIT_BEFORE_SHA in *[!0]*) git fetch --quiet origin "$CI_COMMIT_BEFORE_SHA" || true ;; esac
      "$sw" check --range

{{pages}}
specwarden-living-docs:
  extends: .specwarden
  needs: [specwarden-check]
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    # The push uses the job's token: allow that in Settings > CI/CD > Job token permissions.
    - |
      ref=refs/heads/$CI_COMMIT_BRANCH
      {{install}}
      {{publish}}
