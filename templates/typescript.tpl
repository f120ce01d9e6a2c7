#! kit:typescript writes an interface for each table. docs/reference/kits.md lists the prompts and embed points.
#!
#INCLUDE('typescript.tpw')
#INSERT(%WriteTables)
#!
#!
#GROUP(%Kit)
#RETURN('typescript')
#!
#GROUP(%ExportWord)
#RETURN('type ')
#!
#!
#GROUP(%WriteType,%Name,%Variant,%Comment)
#EQUATE(%Modifier,CHOOSE(%Frozen = 1,'readonly ',''))

#INSERT(%WriteComment,%Comment)
export interface %Name {
#FOR(%Column)
  #SELECT(%Field,%Column)
  #IF(%Variant <> '' AND NOT %IsWritable())
    #CYCLE
  #ELSIF(%FieldDescription OR %FieldLongDesc)
  #INSERT(%WriteComment,%Prose(%FieldDescription,%FieldLongDesc))
  #ENDIF
  %Modifier%(%Property(%ColumnName))%(CHOOSE(%Variant <> '' AND %IsOptional(%Variant),'?','')): %(%Annotation());
#ENDFOR
#UNFIX(%Field)
  #EMBED(%Members,'At the end of the interface'),%File,WHERE(%Variant = '')
  #EMBED(%VariantMembers,'At the end of a type for creating or updating'),%File,%Variant,WHERE(%Variant <> '')
}
#!
#!
#GROUP(%WriteEnum,%Name)

export type %Name = %(%Choices(' | '));
#!
#!
#GROUP(%Annotation),AUTO
#EQUATE(%Type,%ColumnType)
#IF(%ColumnRank AND NOT %ColumnIsWhole)
  #SET(%Type,CHOOSE(%NullableElements = 1,%OrNull(%Type),%Type))
  #SET(%Type,CHOOSE(MATCH(%Type,'[|&]|=>',2),'(' & %Type & ')',%Type) & ALL('[]',2 * %ColumnRank))
#ENDIF
#RETURN(CHOOSE(%FieldNullable = 1,%OrNull(%Type),%Type))
#!
#!
#GROUP(%OrNull,%Type)
#RETURN(CHOOSE(%Type = 'unknown' OR SUB(%Type,-6) = '| null',%Type,%Type & ' | null'))
#!
#!
#GROUP(%KitTypeOfField)
#SET(%IsKitType,%True)
#IF(%HasChoices())
  #RETURN(%Choices(' | '))
#ENDIF
#CASE(%FormOfField())
#OF('integer') #RETURN(CHOOSE(%IsBigInteger() = 1,%BigIntegers,'number'))
#OF('float') #RETURN('number')
#OF('decimal') #RETURN(%Decimals)
#OF('boolean') #OROF('bit') #RETURN('boolean')
#OF('binary') #OROF('bits') #RETURN('Uint8Array')
#OF('date') #OROF('datetime') #RETURN(%Dates)
#OF('json') #OROF('other') #RETURN('unknown')
#ENDCASE
#RETURN('string')
