"""tplgen keeps generated code in step with its templates and models.

The public Python interface is `tplgen.tasks` and `__version__`; every other module is internal.
"""

__version__ = "1.0.0"
