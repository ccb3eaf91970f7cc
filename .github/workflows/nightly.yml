name: nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  nightly:
    runs-on: ubuntu-latest
    timeout-minutes: 330
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - run: scripts/nightly out/nightly
        timeout-minutes: 300
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: nightly
          path: out/nightly
      - if: ${{ !cancelled() }}
        run: cat out/nightly/compare/summary.md >> "$GITHUB_STEP_SUMMARY"

      # Sets tonight's figures beside those of the last night that passed. Shared runners are noisy, so it fails nothing.
      - uses: actions/cache@v4
        with:
          path: out/history
          key: history-${{ github.run_id }}
          restore-keys: history-
      - uses: benchmark-action/github-action-benchmark@v1
        with:
          tool: customSmallerIsBetter
          output-file-path: out/nightly/compare/benchmark.json
          external-data-json-path: out/history/benchmark.json
          github-token: ${{ secrets.GITHUB_TOKEN }}
          summary-always: true
