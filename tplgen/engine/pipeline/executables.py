"""Starting a program by the name that a person would type, on Windows too.

Windows itself only adds `.exe` to a name. Its prompt also tries the other endings in PATHEXT, and npm
installs each tool as a `.cmd` file, which only cmd.exe can run.
"""

import errno
import os
import re
from collections.abc import Sequence

_BATCH_ENDINGS = (".cmd", ".bat")
_PROGRAM_ENDINGS = (".com", ".exe", *_BATCH_ENDINGS)
_CHANGED_BY_CMD = re.compile(r"%.*%|[\r\n]")  # no quotes protect a variable or a line break


def command_line(arguments: Sequence[str], folder: str) -> Sequence[str] | str:
    """Return what `subprocess.run` needs to start `arguments` in `folder`. Raise OSError if it cannot."""
    program = _find(arguments[0], folder) if os.name == "nt" else None
    if program is None:
        return arguments
    if not program.lower().endswith(_BATCH_ENDINGS):
        return [program, *arguments[1:]]
    line = " ".join(map(_quoted_for_cmd, [program, *arguments[1:]]))
    if changed := _CHANGED_BY_CMD.search(line):
        raise OSError(errno.EINVAL, f"a batch file cannot be given {changed[0]!r}")
    return f'"{os.environ.get("COMSPEC", "cmd.exe")}" /d /v:off /s /c "{line}"'


def _find(name: str, folder: str) -> str | None:
    """Return the program's path. A name with a folder is relative to `folder`, and any other is on PATH."""
    places = [folder] if os.path.dirname(name) else os.get_exec_path()
    listed = os.environ.get("PATHEXT", ";".join(_PROGRAM_ENDINGS)).lower().split(";")
    endings = [ending for ending in listed if ending in _PROGRAM_ENDINGS]
    for place in filter(None, places):
        for ending in [""] if name.lower().endswith(_PROGRAM_ENDINGS) else endings:
            path = os.path.abspath(os.path.join(folder, place.strip('"'), name + ending))
            if os.path.isfile(path):
                return path
    return None


def _quoted_for_cmd(argument: str) -> str:
    """Quote an argument so that cmd.exe takes no `&` or `^` in it for syntax."""
    if re.fullmatch(r"[\w./\\:@+-]+", argument):
        return argument
    escaped = re.sub(r'(\\+)(?="|$)', r"\1\1", argument).replace('"', '""')
    return f'"{escaped}"'
