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
  # Where npm gets Specwarden: a tarball in this repository, a tarball's URL or a git URL. See sw init --source.
  SPECWARDEN_SOURCE: {{source}}

jobs:
  specwarden:
    runs-on: ubuntu-latest
    steps:
      # After a forced push no branch leads to the old tip, and the new one is judged against it.
      - if: github.event.forced && !github.event.created
        uses: actions/checkout@v7
        with:
          ref: ${{ github.event.before }}
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - name: Check the new commits
        run: |
          base=$(git rev-parse --quiet --verify "refs/remotes/origin/$GITHUB_BASE_REF" || node -p '
            const event = JSON.parse(fs.readFileSync(process.env.GITHUB_EVENT_PATH));
            event.pull_request?.base.sha ?? event.merge_group?.base_sha ?? event.before ?? ""')
          {{install}}
          if [ -n "$GITHUB_BASE_REF" ]; then
            "$sw" diff "$base..HEAD" --format markdown >>"$GITHUB_STEP_SUMMARY" || true
          fi
          "$sw" check --format github --range

{{pages}}
  living-docs:
    # A push made with this job's token starts no workflow.
    if: github.event_name == 'push'
    needs: specwarden
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - name: Rebuild the living docs
        run: |
          {{install}}
          {{rebuild}}
      # Only this step has the token, and it runs nothing but git.
      - name: Commit and push them
        env:
          TOKEN: ${{ github.token }}
        run: |
          login=$(printf 'x-access-token:%s' "$TOKEN" | base64 | tr -d '\n')
          export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=http.extraHeader GIT_CONFIG_VALUE_0="Authorization: Basic $login"
          ref=$GITHUB_REF
          {{push}}
