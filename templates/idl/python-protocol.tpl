; Part of idl-python.tpl: writes the current library as a Protocol.

%identifier N "%Alias" "" ""
#include "python-class-name.tpl"
"\n\nclass ?N(typing.Protocol):  # library %library\n"

; A method that is called like a class would hide it.
%assign H "types"
%assign Z "?N.methods"
%assign J "_"
%compute j "0"
%program
{
    %identifier N "%Method" "" "_"
    %if "?N" in "?R False None True"
        %assign N "?N_"
    #include "unique.tpl"
    %if "&j" > "0"
        "\n"
    "    def ?N(\n"
    "        self,\n"

    %assign X "        *,\n"
    %compute p "??O[&j]"
    %name
    {
        %if "%OutputLevel" = "1" && "in" in "%direction"
        {
            "?X        ??F[&p],??C[&p]\n"
            %assign X ""
        }
        %compute p "&p + 1"
    }
    "    ) -> ??R[&j]: ...\n"
    %compute j "&j + 1"
}
%assign H ""
