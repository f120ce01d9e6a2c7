; Part of idl-cobol.tpl: writes one data description entry, between columns 12 and 72.
;
;   A  the level number
;   B  the name
;   C  the picture and usage, and D the OCCURS clause; either may be empty

%assign S "                                        "
%compute n "7 + (?A - 1) * 4"
%if "&n" > "27"
    %compute n "27"
%substring I "?S" "0" "&n"
%if "#A" = "1"
    %assign A "0?A"

; L is the line so far. Clauses start in column 41, on a new line if this one is too full.
%assign L "?I?A  ?B"
%assign C[1] "?C"
%assign C[2] "?D"
%while "&k" < "2"
{
    %compute k "&k + 1"
    %if "##C[&k]" > "0"
    {
        %if "#L" < "39"
            %substring L "?L?S" "0" "39"
        %compute n "#L + 1 + ##C[&k]"
        %if "&n" > "71"
        {
            "?L\n"
            %substring L "?S" "0" "39"
        }
        %assign L "?L ??C[&k]"
    }
}
"?L.\n"
