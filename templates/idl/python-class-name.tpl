; Part of idl-python.tpl: makes N differ from the names of all other classes.

%assign Z "types"
%assign J ""
#include "unique.tpl"
