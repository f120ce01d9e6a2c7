; Part of idl-cobol.tpl: writes the parameters of the current program as the items of its record.
;
;   A  the length, and B the count of elements, where the IDL gives no maximum
;   j  the record's number, and so its scope. No two of its items share a name, so each can be referred to.

#include "cobol-reserved.tpl"
#include "type-codes.tpl"
%using S "INCLUDE AS GROUP"
%using %direction "In" "Out" "In and out"
%Sanitize- %LowerCase-

%assign Z "&j"
%assign H "records"
%assign V "?R"

; L[level] is the level number of the parameter on that level.
%assign L[0] "1"

%name
{
    #include "cobol-sizes.tpl"
    %compute l "??L[%OutputLevel - 1] + 1"

    %assign W "%name"
    %UpperCase+
    %identifier N "%name" "?W" "-"
    %UpperCase-
    %if "?N" in "?R"
        %assign N "?N-ITEM"
    #include "unique.tpl"
    %assign M "?N"

    %if "%OutputLevel" = "1" && "%SameLineComment" <> ""
        %execute "cobol-comment.tpl" ("%direction: %SameLineComment")
    %elif "%OutputLevel" = "1"
        %execute "cobol-comment.tpl" ("%direction")
    %elif "%SameLineComment" <> ""
        %execute "cobol-comment.tpl" ("%SameLineComment")

    ; An unbounded array has room for its maximum, after the count of elements in each of its dimensions.
    %compute u "%TypeAttributes and 1"
    %if "&u" = "1"
    {
        %assign N "?M-COUNT"
        #include "unique.tpl"
        %if "%0_index" = "1"
            %execute "cobol-entry.tpl" ("&l" "?N" "PIC S9(9) COMP-5")
        %else
            %execute "cobol-entry.tpl" ("&l" "?N" "PIC S9(9) COMP-5" "OCCURS %0_index")
    }

    ; An entry has one OCCURS, so each dimension but the last is a group around it.
    %assign O ""
    %compute k "0"
    %while "&k" < "%0_index"
    {
        %compute k "&k + 1"
        %assign O "OCCURS ??E[&k]"
        %if "&k" < "%0_index"
        {
            %execute "cobol-entry.tpl" ("&l" "FILLER" "" "?O")
            %compute l "&l + 1"
        }
    }

    #include "cobol-picture.tpl"
    %execute "cobol-entry.tpl" ("&l" "?M" "?P" "?O")
    %assign L[%OutputLevel] "&l"
}
