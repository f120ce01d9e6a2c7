"""The watcher. Read in this order:

watcher        the loop and its states
events         when to wake the loop: on a file system event, or by a timer
git_activity   when to stand still, because git is changing the work tree
"""
