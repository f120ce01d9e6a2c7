; Part of idl-python.tpl: imports the modules that the stubs need, and no others.

#include "type-codes.tpl"
%using %direction "" "result" "result"

; A lists the types and directions that occur, each once.
%library
{
    %program %name
        %if "??A['%type %direction']" = ""
        {
            %assign A['%type %direction'] "listed"
            %assign A "?A %type %direction"
        }
    %x_struct %name
        %if "??A['%type S']" = ""
        {
            %assign A['%type S'] "listed"
            %assign A "?A %type S"
        }
}

%if "G" in "?A" || "S" in "?A" || "result" in "?A"
    "import dataclasses\n"
%if "D" in "?A" || "T" in "?A"
    "import datetime\n"
%if "N" in "?A" || "NU" in "?A" || "P" in "?A" || "PU" in "?A"
    "import decimal\n"
"import typing\n"
