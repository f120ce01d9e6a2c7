; The identifier of the current parameter, in lower case with underscores: dueDate becomes due_date.
;
;   A  the reserved words, which get an underscore at their end
;   B  the identifiers that are taken
;   returns the identifier, and the taken ones with it

%Sanitize- %LowerCase-
%assign W "%name"
%LowerCase+

%execute "words.tpl" ("%name" "?W" "_") return ("?N")
%if "?N" in "?A"
    %assign N "?N_"
%execute "unique.tpl" ("?N" "?B" "_") return ("?N" "?B")
%return ("?N" "?B")
