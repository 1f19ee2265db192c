# Pushing a tag such as v0.2.0 publishes that version. Pushing to NuGet needs the secret NUGET_API_KEY.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions:
  contents: read

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  release:
    needs: ci
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      - name: Pack the libraries, and the tool for each platform
        run: |
          for project in Lp Methods Cli; do
            dotnet pack "src/BatchSolver.$project" --output packages \
              -p:Version="${GITHUB_REF_NAME#v}" -p:AllPlatforms=true -p:ContinuousIntegrationBuild=true
          done

      - run: infra/check-packages.sh packages

      # The tool's own package only points to those of the platforms, so it goes last.
      - name: Push to NuGet
        env:
          NUGET_API_KEY: ${{ secrets.NUGET_API_KEY }}
        run: |
          for package in packages/BatchSolver.*.nupkg packages/batchsolver.[a-z]*.nupkg packages/batchsolver.[0-9]*.nupkg; do
            dotnet nuget push "$package" --source nuget.org --api-key "$NUGET_API_KEY" --skip-duplicate
          done

      - name: Create the GitHub release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" packages/*.nupkg --generate-notes --verify-tag
