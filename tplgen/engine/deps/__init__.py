"""Dependencies: what a job may read, what each module did read, and whether that has changed.

Dependencies are not declared. They are recorded while a module renders, since a template can compute the
name of a file to include. Read in this order:

    overlay      the files as one job sees them, and the current value of each dependency
    host         what a language reads and writes through; it records the reads
    loaded_job   the one way to load a job and run its modules
    deps_log     the recorded reads, kept between runs
    formatter_files  the files that a job's formatter may read
    reasons      the wording for a dependency, and for why a module is dirty
"""
