"""The Tab key in real shells. The shell's own `printf` shows the line that it completed."""

import pytest

from tests.support.programs import program
from tests.support.terminal import terminal

SHELLS = {  # how each starts without the user's files, and the line that the docs give
    "bash": (["--norc", "--noprofile"], 'eval "$(tplgen completion bash)"'),
    "zsh": (["-f"], 'autoload compinit; compinit -u -D; eval "$(tplgen completion zsh)"'),
    "fish": (["--no-config"], "set fish_autosuggestion_enabled 0; tplgen completion fish | source"),
}
LINES = {
    "gene": "generate",
    "check --di": "check --diff",
    "lint --format g": "lint --format github",
    "generate z": "generate zoo",
    "-C elsewhere -q clean aq": "-C elsewhere -q clean aquarium",
    "model z": "model zoo",
    "help prep": "help preprocess",
    "render templates/rec": "render templates/record.tpl",
}


@pytest.mark.parametrize("shell", SHELLS)
def test_tab_completes_commands_flags_choices_jobs_and_files(zoo, tmp_path, shell):
    zoo.write({"elsewhere/tplgen.toml": '[jobs.aquarium]\ntemplates = ["fish.tpl"]\n'})
    flags, set_up = SHELLS[shell]
    with terminal(zoo, program(shell), *flags, HOME=str(tmp_path), TERM="dumb") as child:
        child.sendline(f"{set_up}; bindkey -e; printf '<%s>' ready")
        child.expect_exact("<ready>")
        for typed, completed in LINES.items():
            child.sendline(f"tplgen {typed}\t\x01printf '<%s>' ")  # Ctrl-A goes to the start of the line
            child.expect(r"<tplgen>((?:<[^>]*>)+)[^<]")
            assert child.match[1] == "".join(f"<{word}>" for word in completed.split())
