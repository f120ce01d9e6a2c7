"""What the IDE does as a person opens a template's dialog and closes it again."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from tplgen.diagnostics import Location, did_you_mean
from tplgen.languages.clarion.outline import FormEntry
from tplgen.languages.clarion.prompts.answers import Answers, fill_in
from tplgen.languages.clarion.prompts.form import Form, list_of
from tplgen.languages.clarion.prompts.kinds import InvalidAnswer, Prompt
from tplgen.languages.clarion.prompts.names import as_named, is_naming
from tplgen.languages.clarion.registry import Site
from tplgen.languages.clarion.runtime.lists import as_declared_list
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import List
from tplgen.languages.clarion.syntax.expressions import Expression, FunctionCall, label, subexpressions
from tplgen.languages.clarion.syntax.nodes import Statement
from tplgen.notation.values import is_true, to_text

Enters = Callable[[FormEntry], bool]


class Step(NamedTuple):
    """A directive of a form, as a walk through the form reaches it."""

    site: Site
    scope: Scope
    enabled: bool = True
    cleared: bool = False  # it is disabled by a container that has CLEAR


def prepare(form: Form, answers: Sequence[Answers]) -> None:
    """Run #WITH, #PREPARE and WHENACCEPTED, and empty the prompts that a CLEAR container disables.

    The answers have been filled in, for #PREPARE to see; and what it sets, they then override.
    """
    run = form.run
    saved = run.cursors.save()
    with run.files.discarding():
        add_instances(form)
        if run_preparations(form):
            for each in answers:
                fill_in(form, each)
        complete_values(form)
        for prompt in form.prompts.values():
            reaction = prompt.site.statement.setting("WHENACCEPTED") if prompt.answered else None
            if reaction and not prompt.lists():
                prompt.evaluate(reaction)
        holds_clear = _holding(lambda statement: statement.has("CLEAR"))
        for step in _walk(form, holds_clear) if form.outline.clears_prompts else ():
            if step.cleared and (cleared := form.prompt_at(step.site)):
                _clear(form, cleared)
    run.cursors.restore(saved)


def add_instances(form: Form) -> None:
    """Run each #WITH."""
    if "WITH" not in form.run.registry.directives:
        return
    for _ in _walk(form, _holding(lambda statement: statement.name == "WITH"), conditions=False):
        pass


def complete_values(form: Form, but: Container[str] = ()) -> None:
    """Give lists their DEFAULT, and spell names as they would be had they been picked from a list."""

    def is_incomplete(prompt: Prompt) -> bool:
        has_default_list = isinstance(prompt.symbol, List) and prompt.site.statement.has("DEFAULT")
        needs_work = has_default_list or bool(prompt.answered and is_naming(prompt))
        return needs_work and prompt.symbol.name.upper() not in but

    wanted = [each.site.statement for each in form.prompts.values() if is_incomplete(each)]
    for step in _walk(form, _holding(wanted.__contains__)) if wanted else ():
        prompt = form.prompt_at(step.site)
        if prompt is None or not is_incomplete(prompt):
            continue
        values = prompt.values()
        if not values and not prompt.current_answers():
            prompt.set_values(list(map(prompt.evaluate, prompt.site.statement.attribute("DEFAULT") or ())))
        elif step.enabled:
            with suppress(InvalidAnswer):  # `check` reports it
                prompt.set_values([as_named(form.run, prompt, value) for value in values])


def _clear(form: Form, prompt: Prompt) -> None:
    if prompt.current_answers() and any(map(is_true, prompt.values())):
        message = f"the prompt {prompt.symbol.name} is switched off, so its answer is dropped"
        form.run.warn(message, prompt.answer_location(), f"see what stands around {prompt.site.location}")
    prompt.clear()


def run_preparations(form: Form) -> bool:
    """Whether there were any. What they declare is the template's, also inside a group with parameters."""
    if "PREPARE" not in form.run.registry.directives:
        return False
    holds_one = _holding(lambda statement: statement.name == "PREPARE")
    found = False
    for step in _walk(form, lambda entry: holds_one(entry) and not list_of(entry.site.statement), False):
        if step.site.statement.name == "PREPARE":
            scope = step.scope if step.scope is form.scope else step.scope.inner()
            form.run.execute(step.site.inside, scope)
            form.scope.update(scope)
            found = True
    return found


def check(form: Form, owner: Callable[[], Location | None]) -> None:
    """`owner` locates what has the prompts, for an answer that is missing."""
    run = form.run
    saved = run.cursors.save()
    for each in form.prompts.values():
        _check_keys(form, each)
    prompt: Prompt | None = None
    preparation: list[Step] = []  # since that prompt; it fixes what a #VALIDATE looks at
    for step in _walk(form, _holding(partial(_needs_check, form))):
        name = step.site.statement.name
        if found := form.prompt_at(step.site):
            prompt, preparation = found, []
            if step.enabled:
                _check_answer(form, prompt, owner)
        elif name == "PREPARE" and prompt:
            preparation.append(step)
        elif name == "VALIDATE" and step.enabled:
            apply_rule(form, step, prompt, preparation)
    run.cursors.restore(saved)


def apply_rule(form: Form, rule: Step, prompt: Prompt | None, preparation: Sequence[Step]) -> None:
    """Run a #VALIDATE on the prompt above it, after the #PREPARE blocks between the two."""
    for _ in _each_value(prompt, rule.site):
        with form.run.files.discarding():
            for earlier in preparation:
                form.run.execute(earlier.site.inside, earlier.scope)
        _validate(form, rule, prompt)


def _needs_check(form: Form, statement: Statement) -> bool:
    """Return whether a check must visit the statement. One in a #BUTTON is visited for each table."""
    if statement.name != "PROMPT":
        return statement.name == "VALIDATE"
    if "VALIDATE" in form.run.registry.directives or statement.has("REQ"):
        return True
    prompt = form.prompts.get(next(map(label, statement.operands()), "").upper())
    return bool(prompt and prompt.answered)


def _each_value(prompt: Prompt | None, rule: Site) -> Iterable[None]:
    """A rule holds for each value of a MULTI prompt; unless it counts them, and so is about them all."""
    if prompt and isinstance(prompt.symbol, List) and not _counts(rule.statement.required(0)):
        return prompt.symbol.each()
    return [None]


def _counts(expression: Expression) -> bool:
    is_count = isinstance(expression, FunctionCall) and expression.name.upper() == "ITEMS"
    return is_count or any(map(_counts, subexpressions(expression)))


def _check_answer(form: Form, prompt: Prompt, owner: Callable[[], Location | None]) -> None:
    symbol = prompt.symbol
    is_required = prompt.site.statement.has("REQ") and not prompt.is_invalid
    if not (is_required or prompt.answered):
        return
    values = prompt.values()
    if is_required and not any(map(is_true, values)):
        lists = prompt.lists()
        row = form.prompts.get(lists[-1].name.upper()) if lists else None
        where = prompt.answer_location() or (row and row.answer_location(lists)) or owner()
        under = f" for %{lists[-1].name} {to_text(lists[-1].get())}" if lists else ""
        hint = f"it is asked at {prompt.site.location}" if where else f"give -D {symbol.name}=VALUE"
        message = f"the prompt {symbol.name} needs an answer{under}"
        form.run.report_error(message, where or prompt.site.location, hint)
    for value in values if prompt.answered else ():
        try:
            as_named(form.run, prompt, value)
        except InvalidAnswer as invalid:
            prompt.reject(to_text(value), invalid, prompt.answer_location())


def _validate(form: Form, step: Step, prompt: Prompt | None) -> None:
    run, site = form.run, step.site
    condition, message = site.statement.required(0), site.statement.required(1)
    if (prompt and prompt.is_invalid) or is_true(run.evaluate(site, condition, step.scope)):
        return
    where = (prompt.answer_location() or prompt.site.location) if prompt else site.location
    hint = f"%{prompt.symbol.name} is '{to_text(prompt.symbol.get())}'; " if prompt else ""
    text = to_text(run.evaluate(site, message, step.scope))
    hint += f"the rule is at {site.location}"
    if own_hint := site.statement.setting("HINT"):
        hint = to_text(run.evaluate(site, own_hint, step.scope))
    (run.warn if site.statement.has("WARN") else run.report_error)(text, where, hint)


def _check_keys(form: Form, prompt: Prompt) -> None:
    """A table of answers may name only instances that exist."""
    lists = prompt.lists()
    for keys, locate in prompt.answered.items():
        saved = form.run.cursors.save()
        for each, key in zip(lists, keys, strict=False):
            if not each.fix(key) or to_text(each.get()).upper() != key.upper():  # as without its prefix
                hint = did_you_mean(to_text(each.get()) or key, map(to_text, each.values()))
                message = f"the prompt {prompt.symbol.name} is answered for {key}, which %{each.name} lacks"
                form.run.report_error(message, locate() or prompt.site.location, hint)
                break
        form.run.cursors.restore(saved)


def _holding(is_wanted: Callable[[Statement], bool]) -> Enters:
    def holds(entry: FormEntry) -> bool:
        return is_wanted(entry.site.statement) or any(map(holds, entry.entries))

    return holds


def _walk(form: Form, enters: Enters, conditions: bool = True) -> Iterator[Step]:
    """Visit the form's leaves, once for each instance of the lists around them."""

    def visit(entries: Sequence[FormEntry], outer: Step) -> Iterator[Step]:
        for entry in entries:
            step = outer._replace(site=entry.site)
            if not entry.entries and entry.site.statement.name != "WITH":
                yield step
            elif not (outer.cleared or enters(entry)):
                continue
            elif entry.group:
                yield from visit(entry.entries, step._replace(scope=form.group_scope(entry, step.scope)))
            else:
                for _ in instances(form, step):
                    yield from visit(entry.entries, inside(form, step) if conditions else step)

    return visit(form.entries, Step(form.entries[0].site, form.scope)) if form.entries else iter(())


def inside(form: Form, container: Step) -> Step:
    """Return the step for a container's content, which the container's condition may disable."""
    statement = container.site.statement
    condition = statement.argument(0) if statement.name == "ENABLE" else statement.setting("WHERE")
    if not container.enabled or condition is None:
        return container
    if is_true(form.run.evaluate(container.site, condition, container.scope)):
        return container
    return container._replace(enabled=False, cleared=container.cleared or statement.has("CLEAR"))


def instances(form: Form, container: Step) -> Iterator[None]:
    """Fix each instance of the list that a container's prompts depend on."""
    statement = container.site.statement
    name = list_of(statement)
    if statement.name == "WITH":
        symbol = as_declared_list(container.scope[name.upper()])
        value = form.run.evaluate(container.site, statement.required(1), container.scope)
        if not symbol.fix(value):
            symbol.add(value)
    elif name:
        yield from container.scope[name.upper()].as_list().each()
        return
    yield
