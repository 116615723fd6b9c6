  # {{holds}}
  site:
    if: github.event_name == 'push' && github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    needs: {{check}}
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - name: Build the site
        run: |
          {{install}}
          {{site}} "$RUNNER_TEMP/specwarden-site"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: ${{ runner.temp }}/specwarden-site

  # A job of its own, so that nothing from npm runs with the right to deploy.
  pages:
    needs: site
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    concurrency: specwarden-pages
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
