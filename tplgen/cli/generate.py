"""`tplgen generate`"""

from tplgen.cli.project import BuildOptions, run_build


def run(arguments: list[str]) -> int:
    if not arguments:  # the usual call is spared importing argparse
        return run_build(BuildOptions(), write=True)
    from tplgen.cli.arguments import add_build_options, parser_for

    parser = parser_for("generate")
    add_build_options(parser)
    parser.add_argument("--force", action="store_true", help="overwrite hand edits, keeping a copy of each")
    parser.add_argument("--depfile", metavar="FILE", help="also write the inputs there, for make or ninja")
    parser.add_argument(
        "--depfile-target", metavar="NAME", help="the depfile's target (default: tplgen.lock)"
    )
    options = parser.parse_args(arguments, BuildOptions())
    if options.depfile_target and not options.depfile:
        parser.error("--depfile-target needs --depfile")
    return run_build(options, write=True, force=options.force, depfile=options.depfile)
