"""The build engine: it decides what to render, and writes the results without losing anyone's work.

It knows no template language, only the interface in `tplgen/language.py`. Start with `build.py`, where one
function is the whole path of a run. Imports point down this list:

    build, clean, blame, lint,
    one_off                        what the commands call
    pipeline/                      the steps of a run
    workspace                      opens a project: the run lock, the state and the caches
    deps/                          what a job may read, and what each module did read
    state/                         the lock, the journal and the caches
    console, status                messages and exit statuses
    cores, forks                   how many processes to use, and sharing work between them
    garbage                        when Python collects reference cycles
    fs/                            the file system

docs/internals/architecture.md has a line on each module.
"""
