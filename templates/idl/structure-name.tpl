; Included: replaces the structure's name in M by the identifier that name-structures.tpl gave it.
;
;   changes  M, k

; The colons keep '07' and '7' from being compared as numbers.
%compute k "0"
%while "&k" < "&n" && ":??K[&k]" <> ":?M"
    %compute k "&k + 1"

%if "&k" < "&n"
    %assign M "??U[&k]"
%else
    %execute "words.tpl" ("?P ?M" "" "?S") return ("?M")
