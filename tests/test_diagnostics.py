from tplgen.diagnostics import Call, Diagnostic, Location, TplgenError, UnlocatedError, with_location

HERE, THERE = Location("a.tpl", 3, 5), Location("b.tpl", 9)
CALLS = (Call("#INSERT(%Body)", THERE),)


def test_with_location_completes_only_the_diagnostics_without_one():
    failure = TplgenError(Diagnostic("first"), Diagnostic("second", THERE))
    assert with_location(failure, HERE, CALLS).diagnostics == (
        Diagnostic("first", HERE, calls=CALLS),
        Diagnostic("second", THERE),
    )


def test_an_unlocated_error_keeps_its_hint_and_calls_as_a_diagnostic():
    unlocated = UnlocatedError("unexpected `)`", "remove it", at=4, calls=CALLS)
    assert unlocated.diagnostic(HERE, "warning") == ("unexpected `)`", HERE, "remove it", CALLS, "warning")
