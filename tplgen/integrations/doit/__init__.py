"""tplgen as doit tasks. doit schedules and reports, and the engine decides what is dirty.

subtasks   one sub-task for each module, made when doit loads its tasks
actions    what the sub-tasks do
"""
