; Included: the sizes of the current parameter, with the options A and B where the IDL gives no maximum.
;
;   sets  v, its length; E[1] to E[3], the elements of its dimensions

%compute v "%eLength"
%if "&v" = "0"
    %compute v "?A"
%if "%type" in "U UV"
    %compute v "&v * 2"

%if "%0_index" > "0"
{
    %assign E[1] "%1_index"
    %assign E[2] "%2_index"
    %assign E[3] "%3_index"
    %if "%1_index" = "0"  %assign E[1] "?B"
    %if "%2_index" = "0"  %assign E[2] "?B"
    %if "%3_index" = "0"  %assign E[3] "?B"
}
