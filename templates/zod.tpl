#! kit:zod writes a schema for each table. Its input is the JSON of kit:pydantic, and its output has the type of
#! kit:typescript. docs/reference/kits.md lists the prompts and embed points.
#!
#PROMPT('Check the lengths of text',CHECK),%Limits,DEFAULT(1)
#PROMPT('Keys that are no column',DROP('ignore|forbid|allow')),%Extra
#PROMPT('Binary data in JSON',DROP('utf8|base64')),%Binary
#PROMPT('Numbers may be NaN or infinite, which JSON has as strings',CHECK),%NonFinite
#INCLUDE('typescript.tpw')
#INCLUDE('zod-codecs.tpw')
#INSERT(%WriteTables)
#!
#!
#GROUP(%Kit)
#RETURN('zod')
#!
#GROUP(%ExportWord)
#RETURN('')
#!
#GROUP(%WriteKitImports)
import { z } from "zod";
#!
#!
#! The schema and its output type have one name. The object's keys are those of the JSON.
#GROUP(%WriteType,%Name,%Variant,%Comment)
#DECLARE(%Renaming),MULTI
#FOR(%Column)
  #SELECT(%Field,%Column)
  #IF(%ColumnName & '.' <> %FieldStoredName & '.' AND (%Variant = '' OR %IsWritable()))
    #ADD(%Renaming,%ObjectKey(%FieldStoredName) & ': ' & JSONSTRING(%ColumnName) & ',')
  #ENDIF
#ENDFOR
#EQUATE(%Ending,CHOOSE(%Frozen = 1,'.readonly();',';'))

#INSERT(%WriteComment,%Comment)
#IF(ITEMS(%Renaming))
export const %Name = %(%Codec('renamed','%WriteRenamed'))(
  #INSERT(%WriteObject,'',',')
  {
    %(JOIN(%Renaming,'<10>'))
  },
)%Ending
#ELSE
#INSERT(%WriteObject,'export const ' & %Name & ' = ',%Ending)
#ENDIF
export type %Name = z.output<typeof %Name>;
#!
#!
#GROUP(%WriteObject,%Before,%After)
%(%Before)z.%(CHOOSE(INLIST(%Extra,'forbid','allow'),'strictObject','looseObject','object'))({
#FOR(%Column)
  #SELECT(%Field,%Column)
  #IF(%Variant <> '' AND NOT %IsWritable())
    #CYCLE
  #ELSIF(%FieldDescription OR %FieldLongDesc)
  #INSERT(%WriteComment,%Prose(%FieldDescription,%FieldLongDesc))
  #ENDIF
  %(%ObjectKey(%FieldStoredName)): %(%Schema())%(CHOOSE(%Variant <> '' AND %IsOptional(%Variant),'.optional()','')),
#ENDFOR
#UNFIX(%Field)
  #EMBED(%Members,'At the end of the object'),%File,WHERE(%Variant = '')
  #EMBED(%VariantMembers,'At the end of an object for creating or updating'),%File,%Variant,WHERE(%Variant <> '')
})%After
#!
#!
#! Written plainly, __proto__ would set the object's prototype.
#GROUP(%ObjectKey,%Name)
#RETURN(CHOOSE(%Name = '__proto__','["__proto__"]',%Property(%Name)))
#!
#!
#GROUP(%WriteEnum,%Name)

export const %Name = z.enum([%(%Choices(', '))]);
export type %Name = z.output<typeof %Name>;
#!
#!
#GROUP(%Schema),AUTO
#EQUATE(%Text,CHOOSE(NOT %ColumnOverride,%ColumnType,%SchemaOfType(%ColumnType)))
#IF(%ColumnRank AND NOT %ColumnIsWhole)
  #SET(%Text,ALL('z.array(',8 * %ColumnRank) & CHOOSE(%NullableElements = 1,%OrNull(%Text),%Text) & ALL(')',%ColumnRank))
#ENDIF
#RETURN(CHOOSE(%FieldNullable = 1,%OrNull(%Text),%Text))
#!
#!
#GROUP(%OrNull,%Text)
#RETURN(CHOOSE(%Text = 'z.unknown()',%Text,%Text & '.nullable()'))
#!
#!
#! The user may give a schema, or a type as for kit:typescript. Most types cannot be checked.
#GROUP(%SchemaOfType,%Type)
#IF(SUB(%Type,1,2) = 'z.')
  #RETURN(%Type)
#ELSIF(INLIST(%Type,'string','number','boolean','unknown'))
  #RETURN('z.' & %Type & '()')
#ELSIF(%Type = 'bigint')
  #RETURN(%Codec('bigInteger','%WriteBigInteger'))
#ENDIF
#RETURN('z.custom<<' & %Type & '>()')
#!
#!
#! z.int() refuses what a number cannot hold exactly, so no digit is lost in silence.
#GROUP(%KitTypeOfField)
#SET(%IsKitType,%True)
#CASE(%FormOfField())
#OF('text')
  #IF(%HasChoices())
    #RETURN('z.enum([' & %Choices(', ') & '])')
  #ENDIF
  #RETURN(CHOOSE(%Limits AND NOT %ColumnRank AND %MostCharacters() > 0,'z.string().max(' & %MostCharacters() & ')','z.string()'))
#OF('integer')
  #IF(%BigIntegers = 'number' OR NOT %IsBigInteger())
    #RETURN('z.int()')
  #ENDIF
  #RETURN(CHOOSE(%BigIntegers = 'bigint',%Codec('bigInteger','%WriteBigInteger'),%Codec('digits','%WriteDigits')))
#OF('float') #RETURN(CHOOSE(%NonFinite = 1,%Codec('float','%WriteFloat'),'z.number()'))
#OF('decimal') #RETURN(CHOOSE(%Decimals = 'string',%Codec('decimal','%WriteDecimal'),%Codec('decimal','%WriteDecimalNumber')))
#OF('boolean') #OROF('bit') #RETURN('z.boolean()')
#OF('binary') #OROF('bits') #RETURN(%Codec('bytes',CHOOSE(%Binary = 'base64','%WriteBase64','%WriteUtf8')))
#OF('date') #RETURN(CHOOSE(%Dates = 'string','z.iso.date()',%Codec('day','%WriteDay')))
#OF('datetime')
  #IF(%Dates = 'string')
    #RETURN('z.iso.datetime({{ local: true, offset: true })')
  #ENDIF
  #RETURN(CHOOSE(%HasZone() = 1,%Codec('instant','%WriteInstant'),%Codec('timestamp','%WriteTimestamp')))
#OF('time') #RETURN(CHOOSE(%HasZone() = 1,'z.string()','z.iso.time()'))
#OF('uuid') #RETURN('z.guid()')
#OF('json') #OROF('other') #RETURN('z.unknown()')
#ENDCASE
#RETURN('z.string()')
#!
#!
#GROUP(%HasZone)
#RETURN(INLIST(SQLTYPE(%FieldBaseType),'TIMETZ','TIMESTAMPTZ','DATETIMEOFFSET') > 0)
