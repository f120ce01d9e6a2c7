#! kit:python writes a dataclass for each table. docs/reference/kits.md lists the prompts and embed points.
#!
#OUTPUT(%ModuleOfTable() & '.py'),EACH(%File)
#PROMPT('Instances cannot be changed',CHECK),%Frozen
#PROMPT('Classes have slots',CHECK),%Slots
#INCLUDE('python.tpw')
#!
#EQUATE(%Options,CHOOSE(%Frozen = 1,'frozen=True, ','') & 'kw_only=True' & CHOOSE(%Slots = 1,', slots=True',''))
#CALL(%StartModule)
#FOR(%Table)
  #FIX(%File,%Table)
#INSERT(%StartTable)
#INSERT(%WriteDataclass,%Options)
#ENDFOR
#CLOSE
#INSERT(%WriteModule,%GeneratedNotice(%Kit()) & ' Do not edit.')
#!
#!
#GROUP(%Kit)
#RETURN('python')
