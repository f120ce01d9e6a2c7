; Part of idl-python.tpl: writes the current library as a Protocol.
;
;   U  the names that a method cannot have: one that is called like a class would hide it

%execute "words.tpl" ("%Alias" "" "") return ("?N")
%execute "unique.tpl" ("?N" "?T" "") return ("?N" "?T")
"\n\nclass ?N(typing.Protocol):  # library %library\n"

%assign U "?T"
%compute j "0"
%program
{
    %execute "words.tpl" ("%Method" "" "_") return ("?N")
    %if "?N" in "?R False None True"
        %assign N "?N_"
    %execute "unique.tpl" ("?N" "?U" "_") return ("?N" "?U")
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
