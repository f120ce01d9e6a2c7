"""tplgen keeps generated code in step with its templates and models.

The public Python interface is the names in `__all__`, which `api.py` defines, and `tplgen.tasks`. Every other
module is internal.
"""

__version__ = "1.0.0"

__all__ = ["Diagnostic", "Error", "Report", "__version__", "check", "generate", "render"]

TYPE_CHECKING = False  # importing `typing` for this would slow every command
if TYPE_CHECKING:
    from tplgen.api import Diagnostic, Error, Report, check, generate, render
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'tplgen' has no attribute {name!r}")
        from tplgen import api

        return getattr(api, name)

    def __dir__():
        return sorted({*globals(), *__all__})
