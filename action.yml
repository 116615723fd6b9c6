name: Specwarden
description: Checks a pull request or a push against Specwarden's rules. Check the repository out first.
branding:
  icon: shield
  color: blue

inputs:
  node-version:
    description: The Node.js to set up. Leave it empty to use the job's own, which must be 20.19 or later.
    default: "24"
  working-directory:
    description: Where the repository is checked out.
    default: .

runs:
  using: composite
  steps:
    - if: inputs.node-version != ''
      uses: actions/setup-node@v7
      with:
        node-version: ${{ inputs.node-version }}
        package-manager-cache: false

    # The code that judges comes from the action's own checkout, never from the repository or a package name.
    - name: Build Specwarden
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        npm ci --include=dev --ignore-scripts --no-audit --no-fund
        node scripts/build.mjs

    - name: Check the new commits
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: |
        sw() { node "$GITHUB_ACTION_PATH/dist/sw.js" "$@"; }
        if [ "$(git rev-parse --is-shallow-repository)" = true ]; then
          git fetch --quiet --unshallow origin "$(git rev-parse HEAD)" '+refs/heads/*:refs/remotes/origin/*'
        fi
        # After a forced push no branch leads to the old tip, and the new one is judged against it.
        before=$(node -p 'const event = JSON.parse(fs.readFileSync(process.env.GITHUB_EVENT_PATH)); event.forced ? event.before : ""')
        case $before in *[!0]*) git fetch --quiet origin "$before" || true ;; esac
        if [ -n "${GITHUB_BASE_REF-}" ]; then
          sw diff "refs/remotes/origin/$GITHUB_BASE_REF..HEAD" --format markdown >>"$GITHUB_STEP_SUMMARY" || true
        fi
        sw check --format github --range
