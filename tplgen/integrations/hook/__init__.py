"""The pre-commit hook. Its one rule: a commit passes if, and only if, `tplgen check` would pass in a clone.

Read in this order:

    commit         the hook, from top to bottom
    projects       which projects it judges
    index_disk     the project as a fresh clone would have it
    staged_files   what the commit holds, and where the work tree differs
    mending        what it does about a stale commit
    work_tree      whether the commit's outputs can be written without touching unstaged work
    letter_case    outputs that git would commit under another spelling
    line_ends      outputs whose line ends git would convert
    stash          the unstaged work that a hook runner is hiding
    instructions   the commands that the user is told to run
    git            the git commands behind all this
"""
