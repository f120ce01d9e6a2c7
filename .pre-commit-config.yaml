# `pre-commit install`, once `./do` has made the virtual environment.
repos:
  - repo: local
    hooks:
      - id: tplgen
        name: tplgen
        entry: .venv/bin/tplgen hook
        language: system
        always_run: true
        pass_filenames: false
        verbose: true
