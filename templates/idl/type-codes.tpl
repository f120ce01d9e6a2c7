; Included: makes %type the IDL's own code for the type, G for a group and S for a reference.

%using A "A"  %using AV "AV"  %using N  "N"   %using I1 "I1"  %using L "L"
%using B "B"  %using BV "BV"  %using NU "NU"  %using I2 "I2"  %using D "D"
%using K "K"  %using KV "KV"  %using P  "P"   %using I4 "I4"  %using T "T"
%using U "U"  %using UV "UV"  %using PU "PU"  %using F4 "F4"  %using F8 "F8"
%using S "S"  %using G "G" ""
