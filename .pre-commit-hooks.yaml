# always_run, because pre-commit would skip a commit that only deletes files.
# verbose, because pre-commit would hide the warnings of a hook that passes.
# sqlglot, because a hook cannot ask for the extra tplgen[sql].
- id: tplgen
  name: tplgen
  description: Regenerates, and fails until the outputs and tplgen.lock are staged.
  entry: tplgen hook
  language: python
  additional_dependencies: ["sqlglot>=29"]
  always_run: true
  pass_filenames: false
  require_serial: true
  verbose: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: "3.2.0"

- id: tplgen-check
  name: tplgen-check
  description: Fails if the staged outputs or tplgen.lock are out of date, and writes nothing.
  entry: tplgen hook --check
  language: python
  additional_dependencies: ["sqlglot>=29"]
  always_run: true
  pass_filenames: false
  require_serial: true
  verbose: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: "3.2.0"
