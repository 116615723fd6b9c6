
      # {{holds}}
      - bash: |
          {{install}}
          {{site}} "$AGENT_TEMPDIRECTORY/specwarden-site"
        displayName: Build the site
        condition: and(succeeded(), eq(variables['Build.SourceBranch'], variables['SPECWARDEN_DEFAULT_REF']))
      # Azure has no Pages, so the site is an artifact of the run.
      - publish: $(Agent.TempDirectory)/specwarden-site
        artifact: specwarden-site
        displayName: Publish the site
        condition: and(succeeded(), eq(variables['Build.SourceBranch'], variables['SPECWARDEN_DEFAULT_REF']))
