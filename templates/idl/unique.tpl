; Makes an identifier differ from others, by a number at its end: total, total_2, total_3.
;
;   A  the identifier
;   B  those that are taken, with blanks between them
;   C  what goes before the number
;   D  the most characters that it may have; may be left out
;   returns the identifier, and the taken ones with it

%compute n "1"
%while "#R" = "0" || "?R" in "?B"
{
    %if "&n" > "1"
        %assign E "?C&n"
    %compute n "&n + 1"

    %assign R "?A"
    %if "#D" > "0"
    {
        %compute m "?D - #E"
        %substring R "?A" "0" "&m"

        ; The cut must not leave a separator at the end.
        %compute m "#R - 1"
        %substring X "?R" "&m" "1"
        %if "?X" = "?C"
            %substring R "?R" "0" "&m"
    }
    %assign R "?R?E"
}
%return ("?R" "?B ?R")
