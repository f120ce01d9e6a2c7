; Makes an identifier of any name: its ASCII letters and digits, in words.
;
;   A  the name, in the letter case that is wanted
;   B  the name as the IDL writes it, so that a word can start at the D of dueDate; may be empty
;   C  what goes between words; with nothing, each word starts with a capital
;   returns the identifier

%assign U "A B C D E F G H I J K L M N O P Q R S T U V W X Y Z"
%assign L "a b c d e f g h i j k l m n o p q r s t u v w x y z"
%assign K "?L ?U 0 1 2 3 4 5 6 7 8 9"

; R is the identifier so far, X the next character, and w is 1 inside a word.
%while "&i" < "#A"
{
    %substring X "?A" "&i" "1"
    %assign P "?H"
    %substring H "?B" "&i" "1"
    %compute i "&i + 1"

    %if "?H" in "?U" && "?P" in "?L"
        %compute w "0"
    %if "?X" > "~"
        #include "ascii.tpl"

    %if "?X" in "?K" || "#X" = "2"
    {
        %if "&w" = "0"
        {
            %if "?C" = ""
                #include "capital.tpl"
            %if "#R" > "0"
                %assign R "?R?C"
            %compute w "1"
        }
        %assign R "?R?X"
    }
    %else
        %compute w "0"
}

%substring X "?R" "0" "1"
%if "?X" in "?L ?U"
    %return ("?R")
%elif "?C" = "_"
    %return ("p?R")
%else
    %return ("P?R")
