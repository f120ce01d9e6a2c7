"""tplgen as doit tasks. doit schedules and reports, and the engine decides what is dirty.

subtasks   one sub-task for each module, made when doit loads its tasks
inputs     the files that doit shows for each
actions    what the sub-tasks do
one_job    what they build when only some of them were named
"""
