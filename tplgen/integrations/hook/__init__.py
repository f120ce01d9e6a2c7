"""The pre-commit hook. Read in this order:

commit             generates for what is staged, and compares the result with the index
untracked_models   keeps models that are not in the commit from shaping it
letter_case        outputs that git would commit under another spelling
stash              which unstaged changes pre-commit is hiding
instructions       the commands that the user is told to run
git                the calls to git
"""
