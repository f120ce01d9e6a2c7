// Commands for a lending library. Each turns a readable statement into a function call.

#ifndef LOANS_CH
#define LOANS_CH

#ifndef LOAN_DAYS
   #define LOAN_DAYS 21
#endif

#xtranslate IsOverdue( <loan> ) => ( <loan>:due \< Date() )

// The general form comes first and the special one after it, because the newest rule is tried first.
#command LEND <book> TO <reader> [DAYS <days>] [<quiet: QUIETLY>] => ;
   LoanOpen( <book>, <reader>, Date() + <days>, <.quiet.> )
#command LEND <book> TO <reader> [<quiet: QUIETLY>] => ;
   LEND <book> TO <reader> DAYS LOAN_DAYS <quiet>

#command RECEIVE <book> [, <other>] => LoanClose( <book> ) [; LoanClose( <other> )]

#command REPORT LOANS TO <(file)> [FOR <filter>] [COLUMNS <columns,...>] => ;
   LoanReport( <(file)>, <{filter}>, { <"columns"> }, { <{columns}> } )

#endif
