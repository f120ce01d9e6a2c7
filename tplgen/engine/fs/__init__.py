"""The file system: the bottom layer of the engine, which knows nothing of jobs or modules.

Read in this order:

    disk        every read, write and removal in a project
    atomic      how `disk` replaces a file in one step
    paths       which paths an output may have
    globs       finding files by pattern or name, alike on every platform
    letter_case how a disk that ignores case spells a path
    file_lock   keeps two runs in one project apart
    git         finds the repository around a folder, and runs git
    scratch     a cheap copy of a project, for a formatter to work in
    recording   a disk that notes what a run saw, to tell later whether any of it changed
    snapshot    a recording saved to disk, which makes a run with nothing to do nearly free
"""
