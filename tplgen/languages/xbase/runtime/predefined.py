"""The constants whose value depends on where and when they are used."""

import posixpath
import time
from collections.abc import Callable

from tplgen.languages.xbase.runtime.cursor import Cursor
from tplgen.languages.xbase.syntax.tokens import Token, string_token, token


def predefined_constants(cursor: Cursor, epoch_seconds: Callable[[], int]) -> dict[str, Callable[[], Token]]:
    def now(form: str) -> Token:
        return string_token(time.strftime(form, time.gmtime(epoch_seconds())))

    return {
        "__FILE__": lambda: string_token(posixpath.basename(cursor.file.path)),
        "__FILEPATH__": lambda: string_token(cursor.file.path),
        "__LINE__": lambda: token(str(cursor.line.first)),
        "__DATE__": lambda: now("%Y%m%d"),
        "__TIME__": lambda: now("%H:%M:%S"),
    }
