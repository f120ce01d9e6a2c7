; Makes any text safe inside a comment: no control characters, and neither /* nor */.
;
;   A  the text
;   returns the safe text

%while "&i" < "#A"
{
    %substring X "?A" "&i" "1"
    %compute i "&i + 1"
    %if "?X" < " "
        %assign X " "
    %elif "?P?X" in "/* */"
        %assign R "?R "
    %assign R "?R?X"
    %assign P "?X"
}
%return ("?R")
