# Hooks for the pre-commit framework.
- id: specwarden
  name: Specwarden
  description: Judges the staged change by Specwarden's rules.
  language: node
  entry: specwarden hook pre-commit
  stages: [pre-commit, pre-merge-commit]
  minimum_pre_commit_version: "3.2.0"
  # A deleted record is among no hook's files, and warnings are shown only if verbose.
  always_run: true
  pass_filenames: false
  verbose: true

- id: specwarden-push
  name: Specwarden (push)
  description: Judges each commit that a push would add.
  language: node
  # The framework keeps git's standard input, so the line is made again from its variables.
  # It names no range when the whole history is new.
  entry: >-
    sh -c 'tip=$(git rev-parse --verify "${PRE_COMMIT_TO_REF:-${PRE_COMMIT_LOCAL_BRANCH:-HEAD}}") &&
    echo "$tip $tip ${PRE_COMMIT_REMOTE_BRANCH:-HEAD} ${PRE_COMMIT_FROM_REF:-0000000000000000000000000000000000000000}" |
    specwarden hook pre-push "${PRE_COMMIT_REMOTE_NAME:-origin}"'
  stages: [pre-push]
  minimum_pre_commit_version: "3.2.0"
  always_run: true
  pass_filenames: false
  verbose: true
