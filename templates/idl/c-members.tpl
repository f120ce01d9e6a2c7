; Part of idl-c.tpl: writes the parameters of the current program or structure as members.
;
;   D  the declarator, and E the same where brackets may follow
;   N  the member's name; N[level] its group's scope, numbered by s, and D[level] that group's declarator

%using A  "char ?E[%eLength];"
%using B  "uint8_t ?E[%eLength];"
%using K  "uint8_t ?E[%eLength];"
%using U  "uint16_t ?E[%eLength];"
%using AV "idl_text ?D;"
%using BV "idl_bytes ?D;"
%using KV "idl_bytes ?D;"
%using UV "idl_utf16 ?D;"
%using I1 "int8_t ?D;"
%using I2 "int16_t ?D;"
%using I4 "int32_t ?D;"
%using F4 "float ?D;"
%using F8 "double ?D;"
%using L  "bool ?D;"
%using D  "char ?E[8];"
%using T  "char ?E[15];"
%using N  "char ?E[%before + %after];"
%using NU "char ?E[%before + %after];"
%using P  "uint8_t ?E[(%before + %after) / 2 + 1];"
%using PU "uint8_t ?E[(%before + %after) / 2 + 1];"
%using S  "structure"
%using G  "struct {" "%outBlank} ??D[%OutputLevel];\n"

%using %index "" "[%1_index]" "[%1_index][%2_index]" "[%1_index][%2_index][%3_index]"
%using %outBlank "    "

%compute s "&s + 1"
%assign N[1] "&s"
%name
{
    %execute "parameter-name.tpl" ("?R") return ("?N")
    %assign Z "??N[%OutputLevel]"
    #include "unique.tpl"
    %assign D "?N%index"
    %assign E "?D"

    ; An unbounded array is a pointer, after the count of elements in each of its dimensions.
    %compute u "%TypeAttributes and 1"
    %if "&u" = "1"
    {
        %assign D "*?N"
        %assign E "(*?N)"
        %assign N "?N_count"
        #include "unique.tpl"
        %if "%0_index" > "1"
            %assign N "?N[%0_index]"
        "%outBlanksize_t ?N;\n"
    }
    %compute s "&s + 1"
    %assign N[%OutputLevel + 1] "&s"
    %assign D[%OutputLevel] "?D"

    %if "%type" = "structure"
        "%outBlank??K['%u_struct']_data ?D;"
    %else
        "%outBlank%type"

    %assign C "%SameLineComment"
    %if "%OutputLevel" = "1" && "%direction" <> ""
    {
        %if "#C" > "0"
            %assign C ": ?C"
        %assign C "%direction?C"
    }
    %if "#C" > "0"
    {
        %execute "c-comment.tpl" ("?C") return ("?C")
        "  ?C"
    }
    "\n"
}
