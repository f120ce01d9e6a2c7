; Part of idl-c.tpl: writes the current structure, Q, and sets O['Q']; or sets w if it has to wait.

%using G "" ""
%using S "structure"
%compute r "1"
%name
    %if "%type" = "structure"
    {
        %assign M "??K['%u_struct']"
        %if "??O['?M']" = ""
            %compute r "0"
    }

%if "&r" = "0"
    %compute w "1"
%else
{
    %execute "c-comment.tpl" ("Structure %x_struct of library %library") return ("?C")
    "\n?C\n"
    "typedef struct {\n"
    #include "c-members.tpl"
    "} ?Q_data;\n"
    %assign O['?Q'] "written"
}
