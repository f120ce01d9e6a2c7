#include "loans.ch"

PROCEDURE FrontDesk( oReader, oAtlas, oNovel )

   LEND oAtlas TO oReader
   LEND oNovel TO oReader QUIETLY DAYS 7

   IF IsOverdue( oReader:firstLoan )
      RECEIVE oAtlas, oNovel
   ENDIF

   REPORT LOANS TO overdue.txt ;
      FOR loans->due < Date() ;
      COLUMNS loans->title, Date() - loans->due

RETURN
