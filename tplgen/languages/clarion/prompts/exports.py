"""Brings an export's prompts up to date with its dictionary and templates, as the IDE does on opening it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from tplgen.diagnostics import TplgenError, with_location
from tplgen.languages.clarion.prompts import dialog
from tplgen.languages.clarion.prompts.answers import Answers, fill_in, prompt_key
from tplgen.languages.clarion.prompts.form import Form
from tplgen.languages.clarion.runtime import trace
from tplgen.languages.clarion.runtime.lists import DeclaredList
from tplgen.languages.clarion.runtime.run import Run
from tplgen.notation.values import to_text


def refresh(form: Form, stored: Sequence[Answers]) -> None:
    """Let #WITH, #PREPARE and DEFAULT add what the export lacks. Stored answers stay, and are not checked."""
    run = form.run
    saved = run.cursors.save()
    with run.files.discarding():
        with _errors_as_warnings(run):
            dialog.add_instances(form)
        has_prepared = True  # also if it fails halfway
        with _errors_as_warnings(run):
            has_prepared = dialog.run_preparations(form)
        if has_prepared:
            _restore_answers(form, stored)
        with _errors_as_warnings(run):
            if has_prepared:
                dialog.add_instances(form)
            dialog.complete_values(form, but={prompt_key(name) for each in stored for name in each.given})
    run.cursors.restore(saved)


def _restore_answers(form: Form, stored: Sequence[Answers]) -> None:
    """Fill in the answers again. A list keeps the instances that it has gained."""
    lists = [it.symbol for it in form.prompts.values() if isinstance(it.symbol, DeclaredList)]
    prepared = {symbol: list(symbol.values()) for symbol in lists if not symbol.parents()}
    for each in stored:
        fill_in(form, each)
    for symbol, values in prepared.items():
        restored = set(map(to_text, symbol.values()))
        for value in values:
            if to_text(value) not in restored:
                symbol.add(value)


@contextmanager
def _errors_as_warnings(run: Run) -> Iterator[None]:
    """Turn errors into warnings: a dialog's code may need the IDE, and an export can do without it."""
    known, depth = len(run.errors), run.depth
    try:
        yield
    except TplgenError as failure:
        if run.budget.steps < 0 or run.budget.characters < 0:
            raise
        where = trace.raised_at(failure)
        run.errors += with_location(failure, where.location, where.calls).diagnostics
        run.depth = depth
    for found in run.errors[known:]:
        run.host.warn(found._replace(severity="warning", message=f"while preparing prompts: {found.message}"))
    del run.errors[known:]
