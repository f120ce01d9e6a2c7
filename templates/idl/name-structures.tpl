; Included: gives each structure of the current library an identifier that no other has.
;
;   reads    P, a prefix; S, the separator of words.tpl
;   changes  T, the identifiers that are taken; N, M
;   sets     n, K[] and U[] for structure-name.tpl: the few structures whose identifier needed a number

%compute n "0"
%x_struct
{
    %execute "words.tpl" ("?P %x_struct" "" "?S") return ("?M")
    %execute "unique.tpl" ("?M" "?T" "?S") return ("?N" "?T")
    %if "?N" <> "?M"
    {
        %assign K[&n] "%x_struct"
        %assign U[&n] "?N"
        %compute n "&n + 1"
    }
}
