; Part of idl-cobol.tpl: writes the text A as comment lines that end by column 72.

%while "#A" > "63"
{
    ; Break at the last blank that fits, or else in the middle of the word.
    %compute n "64"
    %assign X ""
    %while "&n" > "0" && "?X" <> " "
    {
        %compute n "&n - 1"
        %substring X "?A" "&n" "1"
    }
    %compute r "&n + 1"
    %if "&n" = "0"
    {
        %compute n "63"
        %compute r "63"
    }
    %substring L "?A" "0" "&n"
    %substring A "?A" "&r" "all"
    "      *> ?L\n"
}
"      *> ?A\n"
