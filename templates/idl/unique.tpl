; Included: makes the identifier N differ from others, by a number at its end: total, total_2, total_3.
;
;   reads    Z, the scope that N joins; H, another scope to avoid; V, words to avoid
;            J, what goes before the number; z, the most characters that N may have, or 0
;   changes  N, I, X, Y, x, y
;   keeps    Z['scope identifier'], set for each that is taken
;            Y['scope stem length'], the first number of that length not yet tried, so that none is tried twice

%assign Y "?N"
%compute y "1"
%compute x "1"
%while "&x" = "1"
{
    %assign I ""
    %if "&y" > "1"
        %assign I "?J&y"

    %assign N "?Y"
    %if "&z" > "0"
    {
        %compute x "&z - #I"
        %substring N "?Y" "0" "&x"

        ; The cut must not leave a separator at the end.
        %compute x "#N - 1"
        %substring X "?N" "&x" "1"
        %if "?X" = "?J"
            %substring N "?N" "0" "&x"
        %compute x "1"
    }

    %assign X "?Z ?N #I"
    %if "&y" = "2"
        %assign X['first'] "?X"
    %if "0??Y['?X']" > "&y"
        %compute y "??Y['?X']"
    %else
    {
        %compute y "&y + 1"
        %assign Y['?X'] "&y"
        %if "&y" > "2"
            %assign Y['??X['first']'] "&y"  ; the next name with this stem skips the shorter numbers
        %assign N "?N?I"
        %if "?N" in "?V" {}
        %elif "??Z['?Z ?N']??Z['?H ?N']" = ""
            %compute x "0"
    }
}
%assign Z['?Z ?N'] "taken"
