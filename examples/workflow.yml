# A GitHub Actions workflow that guards a project's claims. Copy it to .github/workflows/.
# Set the repository variable BURNTCAKE_URL to the git URL of burntcake, with @COMMIT to pin it.
name: claims
on: [push, pull_request]

jobs:
  regress:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: pip install "git+${{ vars.BURNTCAKE_URL }}"
      - run: burntcake regress claims.toml --load variants.py --junit claims.xml
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: witnesses
          path: |
            witnesses
            claims.xml
