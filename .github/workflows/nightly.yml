name: nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

# Two runs at once would each add to the same history, and one entry would be lost.
concurrency: nightly

jobs:
  nightly:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - uses: actions/cache/restore@v4
        with:
          path: out/history.json
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: history-
      - run: scripts/nightly out/nightly
        timeout-minutes: 45

      # A night that failed is the one most worth remembering.
      - if: ${{ !cancelled() }}
        uses: actions/cache/save@v4
        with:
          path: out/history.json
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: nightly
          path: |
            out/nightly
            out/history.json
      - if: ${{ !cancelled() }}
        run: |
          { echo '```'; cat out/nightly/history.txt; echo '```'; cat out/nightly/*/summary.md; } >> "$GITHUB_STEP_SUMMARY"
