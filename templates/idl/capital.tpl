; Part of words.tpl: puts the first letter of X into upper case, by its place in the alphabets L and U.

%substring F "?X" "0" "1"
%if "?F" in "?L"
{
    %compute k "-2"
    %assign Y ""
    %while "?Y" <> "?F"
    {
        %compute k "&k + 2"
        %substring Y "?L" "&k" "1"
    }
    %substring F "?U" "&k" "1"
    %substring Y "?X" "1" "all"
    %assign X "?F?Y"
}
