; Part of idl-python.tpl: declares the parameters of the current program or structure, and writes the
; classes of its groups. The parameters are numbered from o.
;
;   sets  F[number], a declaration such as "total: int"; C[number], the comment after it
;         L[number], the number of the next member of the same group, or 0; B[level], the latest member
;         N[level], the group's scope, numbered by s; Q[level] and G[number], the classes of groups

%compute s "&s + 1"
%assign N[1] "&s"
%assign B[1] ""
%assign Q[0] "?Q"
%compute p "&o"
%name
{
    %execute "parameter-name.tpl" ("?R") return ("?N")
    %assign Z "??N[%OutputLevel]"
    %assign J "_"
    #include "unique.tpl"
    %assign W "?N"
    %compute s "&s + 1"
    %assign N[%OutputLevel + 1] "&s"

    %assign L[&p] "0"
    %if "??B[%OutputLevel]" <> ""
        %assign L[??B[%OutputLevel]] "&p"
    %assign B[%OutputLevel] "&p"
    %assign B[%OutputLevel + 1] ""

    %if   "%type" in "A AV U UV"  %assign M "str"
    %elif "%type" in "B BV K KV"  %assign M "bytes"
    %elif "%type" in "I1 I2 I4"   %assign M "int"
    %elif "%type" in "F4 F8"      %assign M "float"
    %elif "%type" in "N NU P PU"  %assign M "decimal.Decimal"
    %elif "%type" = "L"           %assign M "bool"
    %elif "%type" = "D"           %assign M "datetime.date"
    %elif "%type" = "T"           %assign M "datetime.datetime"
    %elif "%type" = "S"           %assign M "??K['%u_struct']"
    %else
    {
        %identifier N "??Q[%OutputLevel - 1] ?W" "" ""
        #include "python-class-name.tpl"
        %assign M "?N"
        %assign Q[%OutputLevel] "?M"
        %assign G[&p] "?M"
    }
    %using %index "?M" "list[?M]" "list[list[?M]]" "list[list[list[?M]]]"
    %assign F[&p] "?W: %index"

    ; After a plain #, a comment such as "type: A or B" would mean something to a type checker.
    %assign C[&p] ""
    %if "%SameLineComment" <> ""
        %assign C[&p] "  #: %SameLineComment"
    %compute p "&p + 1"
}

; g is the number of a parameter, and m that of a member of it.
%compute g "&o"
%name
{
    %if "%type" = "G"
    {
        "\n\n@dataclasses.dataclass(kw_only=True)\n"
        "class ??G[&g]:\n"
        %compute m "&g + 1"
        %while "&m" > "0"
        {
            "    ??F[&m]??C[&m]\n"
            %compute m "??L[&m]"
        }
    }
    %compute g "&g + 1"
}
