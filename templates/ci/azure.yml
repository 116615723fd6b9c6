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
      SPECWARDEN_LIVING: {{living}}
      SPECWARDEN_DEFAULT_REF: {{ref}}
    steps:
      - checkout: self
        fetchDepth: 0
      - task: UseNode@1
        inputs:
          version: 22.x
      - displayName: Check the new commits
        bash: |
          {{install}}
          "$sw" check --range
      # Only this step gets the token. The project's Build Service needs the Contribute permission.
      - displayName: Rebuild and commit the living docs
        condition: and(succeeded(), eq(variables['Build.SourceBranch'], variables['SPECWARDEN_DEFAULT_REF']))
        env:
          GIT_CONFIG_COUNT: "1"
          GIT_CONFIG_KEY_0: http.$(System.CollectionUri).extraheader
          GIT_CONFIG_VALUE_0: "Authorization: Bearer $(System.AccessToken)"
        bash: |
          ref=$BUILD_SOURCEBRANCH
          {{install}}
          {{publish}}
