#! kit:service writes, for each table, a class whose methods you fill in. What you type between the markers
#! stays when the file is generated again. docs/reference/kits.md lists the prompts and embed points.
#!
#OUTPUT(%ModuleOfTable() & '_service.py'),EACH(%File)
#PROMPT('Package to import the record classes from; if none, they are written here',@S255),%Records
#VALIDATE(IDENTIFIER(%Records) = SUBSTITUTE(%Records,'.','_'),'Records must name a package, such as ..models')
#INCLUDE('python.tpw')
#!
#CALL(%StartModule)

# isort: split
#EMBED(%OwnImports,'Your imports'),EDITABLE('#')
#FOR(%Table)
  #FIX(%File,%Table)
  #IF(%Records)
    #CALL(%NameColumns)
    #CALL(%ImportRecord)
  #ELSE
#INSERT(%StartTable)
#INSERT(%WriteDataclass,'kw_only=True')
  #ENDIF


class %(%Unique(%Global,%ClassName & 'Service')):
    #INSERT(%WriteDocstring,%Prose('Reads and writes the rows of ' & %File & '.',''))

    #EMBED(%OwnMembers,'Your constructor and helpers'),%File,EDITABLE('#')
  #IF(%FilePrimaryKey)
    #INSERT(%WriteMethod,'get','key',%ClassName & ' | None')
  #ENDIF
    #INSERT(%WriteMethod,'find_all','','list[' & %ClassName & ']')
    #INSERT(%WriteMethod,'create','record',%ClassName)
  #IF(%FilePrimaryKey)
    #INSERT(%WriteMethod,'update','record','None')
    #INSERT(%WriteMethod,'delete','key','None')
  #ENDIF
  #SUSPEND
#?
    #EMBED(%Methods,'At the end of the service'),%File
  #RESUME
#ENDFOR
#CLOSE
#INSERT(%WriteModule,%GeneratedNotice(%Kit()) & ' Edit only between the begin and end markers.')
#!
#AT(%Body)
raise NotImplementedError
#ENDAT
#!
#!
#GROUP(%Kit)
#RETURN('service')
#!
#!
#GROUP(%ImportRecord),AUTO
#EQUATE(%Section,CHOOSE(SUB(%Records,1,1) = '.' AND ITEMS(%Types),4,3))
#CALL(%Import,%Records & CHOOSE(SUB(%Records,-1) = '.','','.') & %ModuleOfTable(),%ClassName,%Section)
#!
#!
#! A method takes the primary 'key', a 'record', or nothing.
#GROUP(%WriteMethod,%Method,%Takes,%Result)
#DECLARE(%Parameter),MULTI
#ADD(%Parameter,'self')
#CASE(%Takes)
#OF('record')
  #ADD(%Parameter,'record: ' & %ClassName)
#OF('key')
  #CALL(%AddKeyParameters,%Parameter)
#ENDCASE

%(%Bracketed('def ' & %Method & '(',%Parameter,') -> ' & %Result & ':',4))
    #EMBED(%Body,'The method''s body'),%File,%Method,EDITABLE('#')
#!
#!
#GROUP(%AddKeyParameters,*%Parameter),PRESERVE
#FIX(%Key,%FilePrimaryKey)
#FOR(%KeyField)
  #FOR(%Column)
    #SELECT(%Field,%Column)
    #IF(%Field = %KeyField)
      #ADD(%Parameter,%ColumnName & ': ' & %Annotation(%TypeOfColumn()))
    #ENDIF
  #ENDFOR
#ENDFOR
#!
#!
#! These replace groups of python/package.tpw.
#!
#GROUP(%DefinesTypes)
#RETURN(%Records = '')
#!
#GROUP(%ExportClass)
#CALL(%Export,%ClassOfTable() & 'Service',%PathOfTable())
#IF(%DefinesTypes())
  #CALL(%Export,%ClassOfTable(),%PathOfTable())
#ENDIF
