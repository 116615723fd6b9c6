# Checks every change against Specwarden's rules, and rebuilds the living docs on the default branch.
# azure-pipelines.yml includes this file as a template of jobs.
jobs:
  - job: specwarden
    displayName: Specwarden
    pool:
      vmImage: ubuntu-latest
    variables:
      # Where npm gets Specwarden: a tarball in this repository, a tarball's URL or a git URL. See sw init --source.
      SPECWARDEN_SOURCE: {{source}}
      SPECWARDEN_DEFAULT_REF: {{ref}}
    steps:
      - checkout: self
        fetchDepth: 0
      - task: UseNode@1
        inputs:
          version: 24.x
      # The steps that have the token run nothing from npm.
      - bash: |
          set -e
          # Azure does not say where a push began, so start from the last commit that passed.
          if [ -n "$SYSTEM_ACCESSTOKEN" ] && [ -z "$SPECWARDEN_BEFORE" ] && [ "$BUILD_SOURCEBRANCH" = "$SPECWARDEN_DEFAULT_REF" ]; then
            SPECWARDEN_BEFORE=$(node --input-type=module --eval '
              const { env } = process;
              const url = new URL(env.SYSTEM_TEAMPROJECTID + "/_apis/build/builds", env.SYSTEM_COLLECTIONURI);
              url.search = new URLSearchParams({
                definitions: env.SYSTEM_DEFINITIONID, branchName: env.BUILD_SOURCEBRANCH, resultFilter: "succeeded",
                queryOrder: "queueTimeDescending", $top: 200, "api-version": "6.0",
              });
              const reply = await fetch(url, { headers: { authorization: "Bearer " + env.SYSTEM_ACCESSTOKEN } });
              if (reply.status !== 200) throw new Error("Azure did not list the earlier runs: HTTP " + reply.status);
              const earlier = (await reply.json()).value.find((run) => run.id < Number(env.BUILD_BUILDID));
              console.log(earlier?.sourceVersion ?? "0".repeat(40));
            ')
          fi
          # After a forced push no branch leads to the old tip, and the new one is judged against it.
          case $SPECWARDEN_BEFORE in *[!0]*)
            git -c http.extraHeader="Authorization: Bearer $SYSTEM_ACCESSTOKEN" fetch --quiet origin "$SPECWARDEN_BEFORE" || true ;;
          esac
          git config specwarden.before "$SPECWARDEN_BEFORE"
        displayName: Find where the push began
        env:
          SYSTEM_ACCESSTOKEN: $(System.AccessToken)
      - bash: |
          SPECWARDEN_BEFORE=$(git config specwarden.before)
          export SPECWARDEN_BEFORE
          target=${SYSTEM_PULLREQUEST_TARGETBRANCH:-$SPECWARDEN_DEFAULT_REF}
          base=${SPECWARDEN_BEFORE:-refs/remotes/origin/${target#refs/heads/}}
          {{install}}
          "$sw" check --range
        displayName: Check the new commits
{{pages}}
      - bash: |
          {{install}}
          {{rebuild}}
        displayName: Rebuild the living docs
        condition: and(succeeded(), eq(variables['Build.SourceBranch'], variables['SPECWARDEN_DEFAULT_REF']))
      # The project's Build Service needs the Contribute permission.
      - bash: |
          export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=http.extraHeader
          export GIT_CONFIG_VALUE_0="Authorization: Bearer $SYSTEM_ACCESSTOKEN"
          ref=$BUILD_SOURCEBRANCH
          {{push}}
        displayName: Commit and push them
        condition: and(succeeded(), eq(variables['Build.SourceBranch'], variables['SPECWARDEN_DEFAULT_REF']))
        env:
          SYSTEM_ACCESSTOKEN: $(System.AccessToken)
