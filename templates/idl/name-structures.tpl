; Included: gives each structure of the current library an identifier that no other type has.
;
;   reads    P, a prefix; S, what goes between words
;   changes  N, Z, J
;   sets     K['name'], the identifier of each structure

%assign Z "types"
%assign J "?S"
%x_struct
{
    %identifier N "?P %x_struct" "" "?S"
    #include "unique.tpl"
    %assign K['%x_struct'] "?N"
}
