; Part of idl-cobol.tpl: leaves the current program out if no COBOL record can hold it.
;
;   A  the length, and B the count of elements, where the IDL gives no maximum

#include "type-codes.tpl"
%using S "INCLUDE AS GROUP"
%Sanitize- %LowerCase-

; For the parameter on each level: its level number, its tables and those around it, and how often it occurs.
%assign L[0] "1"
%assign T[0] "0"
%assign C[0] "1"
%compute m "256 * 1024 * 1024"

%name
{
    #include "cobol-sizes.tpl"
    %compute l "??L[%OutputLevel - 1] + 1"
    %compute t "??T[%OutputLevel - 1] + %0_index"
    %compute c "??C[%OutputLevel - 1]"
    %compute k "0"
    %while "&k" < "%0_index" && "&c" <= "&m"
    {
        %compute k "&k + 1"
        %compute c "&c * ??E[&k]"
        %if "&k" > "1"
            %compute l "&l + 1"
    }
    %assign L[%OutputLevel] "&l"
    %assign T[%OutputLevel] "&t"
    %assign C[%OutputLevel] "&c"

    %if "%type" in "N NU P PU"
    {
        %compute v "%before + %after"
        %if "&v" > "38"
            %UnsupportedProgram "%name has &v digits, and COBOL allows 38"
    }
    %elif "%type" in "D T"
        %compute v "15"
    %elif "%type" = "G"
        %compute v "0"

    ; s is at least the record's size; the 12 bytes are for the counts of an unbounded array.
    %if "&c" <= "&m"
        %compute s "&s + &c * &v + ??C[%OutputLevel - 1] * 12 * (%TypeAttributes and 1)"
    %if "&c" > "&m" || "&s" > "&m"
        %UnsupportedProgram "with %name it takes more than the 256 MiB of a COBOL record"
    %if "&l" > "49"
        %UnsupportedProgram "%name needs level &l, and COBOL has 49"
    %if "&t" > "16"
        %UnsupportedProgram "%name needs &t subscripts, and COBOL allows 16"
}
