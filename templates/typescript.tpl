#! kit:typescript writes an interface for each table. docs/reference/kits.md lists the prompts and embed points.
#!
#OUTPUT(%NameOfModule() & '.ts'),EACH(%File)
#PROMPT('Names of properties',DROP('original|camel|snake')),%Names
#PROMPT('Type of dates and timestamps',DROP('string|Date')),%Dates
#PROMPT('Type of decimals',DROP('string|number')),%Decimals
#PROMPT('Type of 64-bit integers',DROP('number|bigint|string')),%BigIntegers
#PROMPT('Properties are readonly',CHECK),%Frozen
#INCLUDE('common.tpw')
#INCLUDE('naming.tpw')
#DECLARE(%Global),UNIQUE
#DECLARE(%ClassName)
#!
%(WRAP(%GeneratedNotice('typescript') & ' Do not edit.',100,'// '))
#SUSPEND
#?
#EMBED(%Imports,'Before the interfaces')
#RESUME
#FOR(%Table)
  #FIX(%File,%Table)
  #CALL(%ListColumns)
  #SET(%ClassName,%Unique(%Global,%NameOfClass()))

#INSERT(%WriteComment,%Prose(%FileDescription,%FileLongDesc))
export interface %ClassName {
  #FOR(%Column)
    #SELECT(%Field,%Column)
  #INSERT(%WriteComment,%Prose(%FieldDescription,%FieldLongDesc))
  %(CHOOSE(%Frozen = 1,'readonly ',''))%(%Property(%ColumnName)): %(%Annotation());
  #ENDFOR
  #UNFIX(%Field)
  #EMBED(%Members,'At the end of the interface'),%File
}
  #SUSPEND
#?
#EMBED(%AfterClass,'After the interface'),%File
  #RESUME
#ENDFOR
#!
#!
#GROUP(%NameOfModule)
#RETURN(CHOOSE(KEBAB(%TableWords()) = '','table',KEBAB(IDENTIFIER(%TableWords()))))
#!
#!
#GROUP(%NameOfClass)
#RETURN(%Identifier(PASCAL(%TableWords()),'Table','Date Uint8Array'))
#!
#!
#GROUP(%NameOfField)
#IF(%Names = 'original' OR SNAKE(%FieldID) = '')
  #RETURN(%FieldID)
#ENDIF
#RETURN(CHOOSE(%Names = 'camel',CAMEL(%FieldID),SNAKE(%FieldID)))
#!
#!
#! Any text can name a property, in quotes.
#GROUP(%Property,%Name)
#RETURN(CHOOSE(MATCH(%Name,'^[A-Za-z_$][A-Za-z0-9_$]*$',2),%Name,JSONSTRING(%Name)))
#!
#!
#GROUP(%Annotation),AUTO
#EQUATE(%Type,%TypeOfField())
#IF(%ColumnRank AND INSTRING(' | ',%Type,1,1))
  #SET(%Type,'(' & %Type & ')')
#ENDIF
#SET(%Type,%Type & ALL('[]',2 * %ColumnRank))
#RETURN(%Type & CHOOSE(%FieldNullable AND %Type <> 'unknown',' | null',''))
#!
#!
#GROUP(%TypeOfField),AUTO
#IF(%HasChoices())
  #DECLARE(%Choice),MULTI
  #FOR(%FieldValues)
    #ADD(%Choice,JSONSTRING(%FieldValues))
  #ENDFOR
  #RETURN(%Joined(%Choice,' | '))
#ENDIF
#CASE(%FieldKind)
#OF('integer') #RETURN(CHOOSE(%FieldSize > 15,%BigIntegers,'number'))
#OF('float') #RETURN('number')
#OF('decimal') #RETURN(%Decimals)
#OF('boolean') #RETURN('boolean')
#OF('binary') #RETURN('Uint8Array')
#OF('date') #OROF('datetime') #RETURN(%Dates)
#OF('text') #OROF('time') #OROF('uuid') #RETURN('string')
#ENDCASE
#RETURN('unknown')
#!
#!
#! A backslash keeps the text from ending the comment, or from being a tag such as @ts-ignore.
#GROUP(%WriteComment,%Text)
#SET(%Text,SUBSTITUTE(%Text,'*/','*\/','@','\@'))
#IF(INSTRING('<10>',WRAP(%Text,90),1,1))
/**
%(WRAP(%Text,96,' * '))
 */
#ELSIF(%Text <> '')
/** %Text */
#ENDIF
