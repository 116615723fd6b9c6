# {{holds}}
specwarden-pages:
  extends: .specwarden
  needs: [specwarden-check]
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  resource_group: specwarden-pages
  script:
    - |
      {{install}}
      {{site}} specwarden-site
  pages:
    publish: specwarden-site
  artifacts:
    paths: [specwarden-site]
