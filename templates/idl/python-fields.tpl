; Part of idl-python.tpl: declares the parameters of the current program or structure, and writes the
; classes of its groups. The parameters are numbered from o.
;
;   sets  F[number], a declaration such as "total: int"; C[number], the comment after it
;         N[level], the names taken in the group; Q[level] and G[number], the classes of groups

%assign N[1] ""
%assign Q[0] "?Q"
%compute p "&o"
%name
{
    %execute "parameter-name.tpl" ("?R" "??N[%OutputLevel]") return ("?N" "?X")
    %assign N[%OutputLevel] "?X"
    %assign N[%OutputLevel + 1] ""

    %if   "%type" in "A AV U UV"  %assign M "str"
    %elif "%type" in "B BV K KV"  %assign M "bytes"
    %elif "%type" in "I1 I2 I4"   %assign M "int"
    %elif "%type" in "F4 F8"      %assign M "float"
    %elif "%type" in "N NU P PU"  %assign M "decimal.Decimal"
    %elif "%type" = "L"           %assign M "bool"
    %elif "%type" = "D"           %assign M "datetime.date"
    %elif "%type" = "T"           %assign M "datetime.datetime"
    %elif "%type" = "S"
    {
        %assign M "%u_struct"
        #include "structure-name.tpl"
    }
    %else
    {
        %execute "words.tpl" ("??Q[%OutputLevel - 1] ?N" "" "") return ("?M")
        %execute "unique.tpl" ("?M" "?T" "") return ("?M" "?T")
        %assign Q[%OutputLevel] "?M"
        %assign G[&p] "?M"
    }
    %using %index "?M" "list[?M]" "list[list[?M]]" "list[list[list[?M]]]"
    %assign F[&p] "?N: %index"

    ; After a plain #, a comment such as "type: A or B" would mean something to a type checker.
    %assign C[&p] ""
    %if "%SameLineComment" <> ""
        %assign C[&p] "  #: %SameLineComment"
    %compute p "&p + 1"
}

; g and m are the positions, as %Xparent counts them, of a group and of what may be its member.
%compute g "0"
%name
{
    %if "%type" = "G"
    {
        "\n\n@dataclasses.dataclass(kw_only=True)\n"
        "class ??G[&o + &g]:\n"
        %compute m "0"
        %name
        {
            %if "%Xparent" = "&g"
                "    ??F[&o + &m]??C[&o + &m]\n"
            %compute m "&m + 1"
        }
    }
    %compute g "&g + 1"
}
