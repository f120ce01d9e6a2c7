"""Asks a job's prompts on the terminal, and saves the answers."""

import csv
import io

import questionary

from tplgen.cli.ask.saving import with_defines
from tplgen.engine.console import counted
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.loaded_job import language_errors
from tplgen.engine.workspace import Workspace
from tplgen.job import Job
from tplgen.language import Json
from tplgen.languages.clarion.language import ask_prompts
from tplgen.languages.clarion.prompts.interview import Question

_CHOICES_WITHOUT_SEARCH = 10


def ask_and_save(workspace: Workspace, job: Job) -> None:
    """Ask the job's prompts, and save the answers that changed. Ctrl-C saves none."""
    console, disk, path = workspace.console, workspace.disk, workspace.project.configuration.path
    console.say(f"job {job.name}")
    overlay = workspace.overlay(job, {})
    with language_errors(job.locate()):
        answers = ask_prompts(overlay.expanded_job(), RecordingInputs(overlay, workspace.parses), _ask)
    if answers:  # the file is read only now, as it may have been edited meanwhile
        content = with_defines(disk.read(path) or b"", path, job.name, answers)
        disk.write(disk.relative(disk.resolve(path)), content)
    console.inform(f"saved {counted(len(answers), 'answer')} in {path}" if answers else "no answer changed")


def _ask(question: Question) -> Json:
    if question.complaint:
        questionary.print(f"  {question.complaint}", style="fg:ansired")
    try:
        return _answer(question)
    except EOFError:  # Ctrl-D
        raise KeyboardInterrupt from None


def _answer(question: Question) -> Json:
    text, default = question.text, question.default
    if isinstance(default, bool):
        return questionary.confirm(text, default, auto_enter=False).unsafe_ask()
    if not question.choices:
        if isinstance(default, str):
            return questionary.text(text, default).unsafe_ask()
        typed = questionary.text(text, _joined(default), instruction="(with commas between)").unsafe_ask()
        return [item.strip() for item in next(csv.reader([typed], skipinitialspace=True), []) if item.strip()]
    is_long = len(question.choices) > _CHOICES_WITHOUT_SEARCH
    choices = [
        questionary.Choice(
            choice or "(none)", choice, checked=isinstance(default, list) and choice in default
        )
        for choice in question.choices
    ]
    if isinstance(default, list):
        return questionary.checkbox(
            text, choices, use_search_filter=is_long, use_jk_keys=not is_long
        ).unsafe_ask()
    current = next((choice for choice in choices if choice.value == default), None)
    return questionary.select(
        text, choices, current, use_search_filter=is_long, use_jk_keys=not is_long
    ).unsafe_ask()


def _joined(items: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(items)
    return line.getvalue()
