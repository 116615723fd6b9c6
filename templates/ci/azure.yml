# Checks every change against Specwarden's rules, and rebuilds the living docs on the default branch.
# azure-pipelines.yml includes this file as a template of jobs.
jobs:
  - job: specwarden
    displayName: Specwarden
    pool:
      vmImage: ubuntu-latest
    variables:
      # Anything that npm can install: a version, a tarball's path or URL, or a git URL.
      SPECWARDEN_SOURCE: {{source}}
      SPECWARDEN_DEFAULT_REF: {{ref}}
    steps:
      - checkout: self
        fetchDepth: 0
        # For the push below. The project's Build Service needs the Contribute permission.
        persistCredentials: true
      - task: UseNode@1
        inputs:
          version: 22.x
      - bash: |
          {{install}}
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
            export SPECWARDEN_BEFORE
          fi
          # After a forced push no branch leads to the old tip, and the new one is judged against it.
          case $SPECWARDEN_BEFORE in *[!0]*) git fetch --quiet origin "$SPECWARDEN_BEFORE" || true ;; esac
          "$sw" check --range
        displayName: Check the new commits
        env:
          SYSTEM_ACCESSTOKEN: $(System.AccessToken)
{{pages}}
      - bash: |
          ref=$BUILD_SOURCEBRANCH
          {{install}}
          {{publish}}
        displayName: Rebuild and commit the living docs
        condition: and(succeeded(), eq(variables['Build.SourceBranch'], variables['SPECWARDEN_DEFAULT_REF']))
