# Runs a config every night, keeps its results on a branch of their own, and fails on a regression: see docs/nightly.md.
name: nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: write

concurrency:
  group: nightly

env:
  CONFIG: configs/nightly.yaml
  HISTORY_BRANCH: benchmark-history
  # Hosted runners differ in CPU from night to night. One name keeps them in one series, and calibration scales the times.
  MACHINE: github-ubuntu

defaults:
  run:
    shell: bash

jobs:
  track:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      - name: Install
        run: npm ci

      - name: Run the config
        # Status 1 is a wrong or failed job. That belongs in the history, and the last step reports it.
        run: npx miqp-bench run "$CONFIG" --out results/nightly || test $? -eq 1

      - name: Check out the history
        run: |
          existing=$(git ls-remote --heads origin "refs/heads/$HISTORY_BRANCH")
          if [ -n "$existing" ]; then
            git fetch --depth 1 origin "refs/heads/$HISTORY_BRANCH"
            git worktree add -b "$HISTORY_BRANCH" history FETCH_HEAD
          else
            git worktree add --detach history
            git -C history switch --orphan "$HISTORY_BRANCH"
          fi

      - name: Add the run to the history
        run: |
          npx miqp-bench track add results/nightly --machine "$MACHINE"
          cd history
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          git add --all
          git commit --message "Add the run of $GITHUB_SHA on $MACHINE"
          # Another machine may have pushed meanwhile. A run only adds files, so the rebase cannot conflict.
          git push origin "$HISTORY_BRANCH" ||
            { git pull --rebase origin "$HISTORY_BRANCH" && git push origin "$HISTORY_BRANCH"; }

      - name: Draw the trend
        run: npx miqp-bench track page --out results/nightly/trend.html
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: nightly
          path: results/nightly

      - name: Compare with the run before
        run: npx miqp-bench track check --machine "$MACHINE" --format markdown | tee -a "$GITHUB_STEP_SUMMARY"
