# Checks every change against Specwarden's rules, and rebuilds the living docs on the default branch.
name: Specwarden

on:
  pull_request:
  merge_group:
  push:
    branches: [{{branch}}]

permissions:
  contents: read

env:
  # Anything that npm can install: a version, a tarball's path or URL, or a git URL.
  SPECWARDEN_SOURCE: {{source}}

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      # After a forced push no branch leads to the old tip, and the new one is judged against it.
      - if: github.event.forced && !github.event.created
        uses: actions/checkout@v4
        with:
          ref: ${{ github.event.before }}
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Check the new commits
        run: |
          {{install}}
          "$sw" check --format github --range

{{pages}}
  living-docs:
    # A push made with this job's token starts no workflow.
    if: github.event_name == 'push'
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Rebuild and commit the living docs
        run: |
          ref=$GITHUB_REF
          {{install}}
          {{publish}}
