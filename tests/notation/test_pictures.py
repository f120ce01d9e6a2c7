import pytest
from hypothesis import given
from hypothesis import strategies as st

from tplgen.diagnostics import TplgenError
from tplgen.notation.dates import standard_date
from tplgen.notation.pictures import deformat, format_value, picture_width

DAY = standard_date(3, 7, 2009)
TIME = ((17 * 60 + 4) * 60 + 9) * 100 + 1


@pytest.mark.parametrize(
    ("value", "picture", "text"),
    [
        (42, "@N5", "   42"),
        (42, "@n05", "00042"),
        (1234567, "@N9", "1,234,567"),
        (1234, "@N4", "1234"),
        (1234, "@N_6", "  1234"),
        (1234, "@N*8", "***1,234"),
        (1234, "@N6.", " 1.234"),
        (1234, "@N6_", " 1 234"),
        (12345, "@N3", "###"),
        (2.675, "@N5.2", " 2.68"),
        (-2.5, "@N-3", " -3"),
        (-0.001, "@N-5.2", " 0.00"),
        (0.5, "@N3.2", ".50"),
        (1234.5, "@N9`2", " 1.234,50"),
        (12.34, "@N06v2", "001234"),
        (-12, "@N5-", "  12-"),
        (12, "@N5-", "  12 "),
        (-12, "@N(6)", "  (12)"),
        (-12, "@N-05", "-0012"),
        (12.5, "@N$8.2", "  $12.50"),
        (12.5, "@N$_8.2", "$  12.50"),
        (12, "@N7~ kr~", "  12 kr"),
        (0, "@N3B", "   "),
        ("7", "N02", "07"),
        (1234.5, "@E12.1", " 1.2345e+003"),
        (-0.05, "@E9.0", "-.50e-001"),
        (5551234, "@P###-####P", "555-1234"),
        (7, "@pPage <<#p", "Page   7"),
        (0, "@P##PB", "  "),
        (123, "@P<#P", "##"),
        ("ab12", "@K^^-##K", "AB-12"),
        ("12", "@K##|-##K", "12   "),
        ("giraffe", "@S3", "gir"),
        ("ox", "@S3", "ox "),
        (DAY, "@D1", " 3/07/09"),
        (DAY, "@D02", "03/07/2009"),
        (DAY, "@D3", "MAR  7,2009"),
        (DAY, "@D4", "March  7, 2009"),
        (DAY, "@D06.", "07.03.2009"),
        (DAY, "@D08", "07 MAR 2009"),
        (DAY, "@D10-", "2009-03-07"),
        (DAY, "@D11", "090307"),
        (DAY, "@D014", "03/2009"),
        (0, "@D1", "  /  /  "),
        (0, "@D1B", "        "),
        (TIME, "@T1", "17:04"),
        (TIME, "@T3", " 5:04PM"),
        (TIME, "@T04.", "17.04.09"),
        (TIME, "@T5", "170409"),
        (1, "@T06", "12:00:00AM"),
        (0, "@T1B", "     "),
    ],
)
def test_format(value, picture, text):
    assert format_value(value, picture) == text


@pytest.mark.parametrize("layout", [*range(1, 13), 17, 18])
@given(st.integers(standard_date(1, 1, 1950), standard_date(12, 31, 2049)))
def test_a_formatted_date_reads_back(layout, date):
    assert deformat(format_value(date, f"@D{layout}"), f"@D{layout}") == date


@given(st.sampled_from(["@T4", "@T05", "@T6", "@T8-"]), st.integers(0, 86399))
def test_a_formatted_time_reads_back(picture, seconds):
    assert deformat(format_value(seconds * 100 + 1, picture), picture) == seconds * 100 + 1


@given(
    st.sampled_from(["@N-14.2", "@N$(16.2)", "@N14`2-", "@N-012v2", "@N-18.2~ Fr.~", "@E18.1"]),
    st.integers(-(10**8), 10**8),
)
def test_a_formatted_number_reads_back(picture, cents):
    assert deformat(format_value(cents / 100, picture), picture) == cents / 100


@pytest.mark.parametrize(
    ("text", "picture"), [("02/30/2001", "@D2"), ("soon", "@D2"), ("25:00", "@T1"), ("", "@T1")]
)
def test_an_impossible_date_or_time_reads_as_zero(text, picture):
    assert deformat(text, picture) == 0


@pytest.mark.parametrize("picture", ["", "@", "@X3", "@D19", "@T9", "@N", "@N(5", "@P##", "@S"])
def test_a_malformed_picture_is_an_error(picture):
    with pytest.raises(TplgenError, match="is not a picture"):
        format_value(1, picture)


def test_widths():
    widths = [picture_width(picture) for picture in ("@n-7.2", "@D2", "@D4", "@T6", "@P##-#P", "@s20", "x")]
    assert widths == [7, 10, 18, 10, 4, 20, 0]
