import pytest


@pytest.fixture(scope="session")
def shared_editor():
    from tests.support.editor import Editor

    editor = Editor()
    yield editor
    editor.quit()


@pytest.fixture
def editor(shared_editor, zoo):
    """An editor on the sample project. The server must report no fault of its own."""
    shared_editor.folder = zoo
    yield shared_editor
    shared_editor.close_all()
    faults = shared_editor.faults()
    shared_editor.client.messages.clear()
    shared_editor.client.log_messages.clear()
    assert not faults, faults[0]
