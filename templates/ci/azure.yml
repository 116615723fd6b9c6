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
          "$sw" check --range
        displayName: Check the new commits
      - bash: |
          ref=$BUILD_SOURCEBRANCH
          {{install}}
          {{publish}}
        displayName: Rebuild and commit the living docs
        condition: and(succeeded(), eq(variables['Build.SourceBranch'], variables['SPECWARDEN_DEFAULT_REF']))
