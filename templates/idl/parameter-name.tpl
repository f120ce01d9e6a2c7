; The identifier of the current parameter, in lower case with underscores: dueDate becomes due_date.
;
;   A  the reserved words, which get an underscore at their end
;   returns the identifier

%Sanitize- %LowerCase-
%assign W "%name"
%LowerCase+

%identifier N "%name" "?W" "_"
%if "?N" in "?A"
    %assign N "?N_"
%return ("?N")
