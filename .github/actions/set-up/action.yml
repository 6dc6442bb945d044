name: Set up
description: Installs Node and the packages.

runs:
  using: composite
  steps:
    # The runner's own is C:\Users\RUNNER~1\…, a short name that differs from its real path.
    - name: Use a temporary folder with a long name
      if: runner.os == 'Windows'
      shell: bash
      run: printf 'TEMP=%s\nTMP=%s\n' "$RUNNER_TEMP" "$RUNNER_TEMP" >> "$GITHUB_ENV"
    - uses: actions/setup-node@v7
      with:
        node-version: 22
        cache: npm
    - run: npm ci
      shell: bash
