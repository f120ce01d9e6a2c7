; Part of idl-python.tpl: imports the modules that the stubs need, and no others.

#include "type-codes.tpl"
%using %direction "" "result" "result"

; A gathers the types and directions that occur.
%library
{
    %program %name
        %assign A "?A %type %direction"
    %x_struct %name
        %assign A "?A %type S"
}

%if "G" in "?A" || "S" in "?A" || "result" in "?A"
    "import dataclasses\n"
%if "D" in "?A" || "T" in "?A"
    "import datetime\n"
%if "N" in "?A" || "NU" in "?A" || "P" in "?A" || "PU" in "?A"
    "import decimal\n"
"import typing\n"
