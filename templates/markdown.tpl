#! kit:markdown writes a data dictionary with a diagram. docs/reference/kits.md lists the prompts and embed points.
#!
#OUTPUT('dictionary.md')
#PROMPT('Title',@S255),%Title,DEFAULT('Data dictionary')
#PROMPT('What the diagram shows of a table',DROP('keys|columns|names|none')),%Diagram
#INCLUDE('common.tpw')
#DECLARE(%Entity,%File)            #! a table's name in the diagram, and its anchor
#DECLARE(%Taken),UNIQUE
#!
#FOR(%Table)
  #FIX(%File,%Table)
  #SET(%Entity,%Unique(%Taken,%Identifier(%Table,'table')))
#ENDFOR
# %(%Text(%Title))

%(%Text(%GeneratedNotice('markdown'))) Do not edit.
#SUSPEND
#?
#EMBED(%Header,'Before the diagram')
#RESUME
#IF(%Diagram <> 'none' AND ITEMS(%Table))

```mermaid
erDiagram
  #FOR(%Table)
    #FIX(%File,%Table)
    #INSERT(%WriteEntity)
  #ENDFOR
```
#ENDIF
#FOR(%Table)
  #FIX(%File,%Table)

%#%# <a id="%Entity"></a>%(%Text(%File))
#INSERT(%WriteParagraph,%FileDescription)
#INSERT(%WriteParagraph,%FileLongDesc)
#INSERT(%WriteColumns)
#INSERT(%WriteKeysAndRelations)
  #SUSPEND
#?
#EMBED(%AfterTable,'At the end of the table''s section'),%File
  #RESUME
#ENDFOR
#SUSPEND
#?
#EMBED(%Footer,'At the end')
#RESUME
#!
#!
#GROUP(%WriteEntity),AUTO,PRESERVE
#DECLARE(%Line),MULTI
#DECLARE(%Foreign),UNIQUE
#DECLARE(%Marks)
#FOR(%Relation),WHERE(%FileRelationType = 'MANY:1')
  #FOR(%FileKeyField)
    #ADD(%Foreign,%FileKeyField)
  #ENDFOR
#ENDFOR
#CALL(%ListColumns)
#FOR(%Column),WHERE(%Diagram <> 'names')
  #SELECT(%Field,%Column)
  #SET(%Marks,CHOOSE(%FieldPrimary + 2 * (INLIST(%Field,%Foreign) > 0),' PK',' FK',' PK, FK',''))
  #IF(%Diagram = 'columns' OR %Marks <> '')
    #ADD(%Line,%FieldKind & ' ' & %ColumnName & %Marks)
  #ENDIF
#ENDFOR
#IF(ITEMS(%Line))
"%Entity" {
    %(JOIN(%Line,'<10>'))
}
#ELSE
"%Entity"
#ENDIF
#FOR(%Relation),WHERE(%FileRelationType = 'MANY:1')
"%(%EntityOf(%Relation))" %(CHOOSE(%IsOptional(),'|o','||'))--o{ "%Entity" : "%(IDENTIFIER(%OwnFields()))"
#ENDFOR
#!
#!
#! The diagram is strict about names, and takes these three for marks.
#GROUP(%KitNameOfField)
#RETURN(%Identifier(%FieldID,'field') & CHOOSE(INLIST(UPPER(%FieldID),'PK','FK','UK') > 0,'_',''))
#!
#!
#! A job with `each` has only one table in %Table.
#GROUP(%EntityOf,%Name),PRESERVE
#IF(ITEMS(%Table) > 1)
  #FIX(%File,%Name)
#ENDIF
#RETURN(CHOOSE(%File = %Name AND %Entity <> '',%Entity,%Identifier(%Name,'table')))
#!
#!
#GROUP(%IsOptional),PRESERVE
#FOR(%FileKeyField),WHERE(%FileKeyField)
  #FIX(%Field,%FileKeyField)
  #IF(%FieldNullable)
    #RETURN(%True)
  #ENDIF
#ENDFOR
#RETURN(%False)
#!
#!
#GROUP(%OwnFields)
#RETURN(JOIN(%FileKeyField,', ',%FileKeyFieldID,%FileKeyField))
#!
#!
#GROUP(%WriteColumns),PRESERVE
#CALL(%ListColumns)
#SUSPEND
#?
#?| column | type | null | default | description |
#?|---|---|---|---|---|
  #FOR(%Column)
    #SELECT(%Field,%Column)
| %(%Text(%FieldID)) | %(%Text(%TypeOfColumn())) | %(CHOOSE(%FieldNullable = 1,'yes','no')) %|
| %(CHOOSE(%FieldAuto = 1,'numbered',%Text(%FieldDefault))) | %(%Text(%AboutField())) |
  #ENDFOR
#RESUME
#!
#!
#GROUP(%TypeOfColumn),AUTO
#EQUATE(%Type,%TypeOfField())
#RETURN(CHOOSE(%Type = '',%KitTypeOfField(),%Type))
#!
#GROUP(%TypeOfField)
#RETURN(%KitTypeOfField())
#!
#GROUP(%KitTypeOfField)
#IF(%FieldSQLType <> '')
  #RETURN(%FieldSQLType)
#ELSIF(%FieldKind = 'text' AND %MostCharacters() > 0)
  #RETURN('text(' & %MostCharacters() & ')' & ALL('[]',2 * %ColumnRank))
#ELSIF(%FieldKind = 'decimal' AND %FieldSize > 0)
  #RETURN('decimal(' & %FieldSize & ',' & %FieldPlaces & ')' & ALL('[]',2 * %ColumnRank))
#ENDIF
#RETURN(%FieldKind & ALL('[]',2 * %ColumnRank))
#!
#!
#GROUP(%AboutField),AUTO
#EQUATE(%Choices,CHOOSE(%HasChoices() = 1,'One of: ' & JOIN(%FieldValues,', '),''))
#RETURN(%FieldDescription & ' ' & %FieldLongDesc & ' ' & %Choices)
#!
#!
#GROUP(%WriteKeysAndRelations),AUTO,PRESERVE
#DECLARE(%Name),MULTI
#SUSPEND
#?
  #FOR(%Key)
    #FREE(%Name)
    #FOR(%KeyField)
      #ADD(%Name,%KeyFieldID & CHOOSE(%KeyFieldSequence = 'DESCENDING',' (descending)',''))
    #ENDFOR
- %(CHOOSE(%KeyPrimary = 1,'Primary key',CHOOSE(%KeyDuplicate = 1,'Index','Unique key'))) %|
%(%Text(%KeyID & CHOOSE(ITEMS(%Name) > 0,': ','') & JOIN(%Name,', ')))
  #ENDFOR
  #FOR(%Relation)
    #IF(%FileRelationType = 'MANY:1')
- Refers to %(%Link(%Relation)) by %(%Text(%OwnFields()))
    #ELSE
- Referred to by %(%Link(%Relation))
    #ENDIF
  #ENDFOR
#RESUME
#!
#!
#GROUP(%Link,%Name)
#RETURN('[' & %Text(%Name) & '](#' & %EntityOf(%Name) & ')')
#!
#!
#GROUP(%WriteParagraph,%Words)
#IF(%Text(%Words) <> '')

%(CHOOSE(MATCH(%Text(%Words),'^[-+=]',2),'\',''))%(%Text(%Words))
#ENDIF
#!
#!
#! On one line, with nothing that Markdown would act on. An underscore inside a word is plain already.
#GROUP(%Text,%Words)
#IF(%Words = '')
  #RETURN('')
#ENDIF
#SET(%Words,SUBSTITUTE(WRAP(%Words,0),'\','\\','`','\`','*','\*','[','\[',']','\]','|','\|','#','\#'))
#SET(%Words,SUBSTITUTE(%Words,'~','\~','$','\$','&','&amp;','<<','&lt;','>','&gt;'))
#RETURN(CHOOSE(MATCH(%Words,'{^|[^A-Za-z0-9]}_',2),SUBSTITUTE(%Words,'_','\_'),%Words))
