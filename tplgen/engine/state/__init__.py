"""What tplgen remembers between runs. Some of it is state and some only cache.

State cannot be rebuilt, and losing it changes what tplgen does:

    lockfile       `tplgen.lock`, committed: the files that tplgen owns
    fingerprint    the digest by which the lock identifies an output's content
    journal        `.tplgen/journal`: what tplgen wrote lately in this work tree
    ownership      combines lock and journal to tell tplgen's files from a person's
    blocks         tplgen's lines inside a person's file
    regions        a person's code inside an output

Cache only saves time, and may be deleted or damaged at any moment:

    cache          the cache files in `.tplgen/`
    stat_cache     digests of files, by their stamps
    parse_cache    parsed templates and models, by their content

`local_folder` manages `.tplgen/` itself, and the file format that the journal and the cache share.
"""
