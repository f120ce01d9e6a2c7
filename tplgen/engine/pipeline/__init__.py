"""The steps of a run. `engine/build.py` calls them in this order:

    options      what the caller asked for
    schedule     the order of the jobs, and what each sees of the others' outputs
    dirty        which modules of a job must be rendered, and why
    job_build    renders those modules and compares their outputs, through:
      pool         many modules, on all cores when that pays
      render       one module, into memory
      formatter    the job's formatter
      executables  starts it on Windows, where it may be a batch file
      diff         one output against the file on disk
      block_changes  one block against the file that holds it
    plan         all jobs together: orphans, collisions and the new lock
      renames      outputs that the disk holds in another letter case
      helper_files  no output may be a Python file that a job runs
    apply        writes the plan, in an order that survives a crash
    report       what was done or would be, as text and as JSON

`job_states` stops after `dirty`, for `explain` and for doit's task list.
"""
