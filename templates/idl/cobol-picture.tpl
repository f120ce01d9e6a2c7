; Part of cobol-items.tpl: sets P to the picture and usage of the current parameter, whose length is v.

%if   "%type" = "G"   %assign P ""
%elif "%type" = "I1"  %assign P "PIC S9(2) COMP-5"
%elif "%type" = "I2"  %assign P "PIC S9(4) COMP-5"
%elif "%type" = "I4"  %assign P "PIC S9(9) COMP-5"
%elif "%type" = "F4"  %assign P "COMP-1"
%elif "%type" = "F8"  %assign P "COMP-2"
%elif "%type" = "D"   %assign P "PIC 9(8)"
%elif "%type" = "T"   %assign P "PIC 9(15)"
%elif "%type" in "N NU P PU"
{
    %assign P "PIC "
    %if "%type" in "N P"   %assign P "?PS"
    %if "%before" > "0"    %assign P "?P9(%before)"
    %if "%after" > "0"     %assign P "?PV9(%after)"
    %if "%type" in "P PU"  %assign P "?P COMP-3"
}
%else
    %assign P "PIC X(&v)"

%compute u "%TypeAttributes and 8"
%if "&u" = "8" && "%type" in "I1 I2 I4 F4 F8"
    %assign P "?P SYNC"
