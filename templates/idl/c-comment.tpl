; Part of idl-c.tpl: makes a line comment of the text A, and returns it.

; At the end of a line, a backslash or its trigraph would draw the next line into the comment.
%compute n "#A - 1"
%substring X "?A" "&n" "1"
%if "?X" in "\\ /"
    %assign A "?A."
%return ("// ?A")
