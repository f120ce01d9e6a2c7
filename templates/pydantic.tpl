#! kit:pydantic writes a Pydantic model for each table. docs/reference/kits.md lists the prompts and embed points.
#!
#OUTPUT(%ModuleOfTable() & '.py'),EACH(%File)
#PROMPT('Instances cannot be changed',CHECK),%Frozen
#PROMPT('Check the lengths of text and the digits of decimals',CHECK),%Limits,DEFAULT(1)
#PROMPT('Keys that are no column',DROP('ignore|forbid|allow')),%Extra
#PROMPT('Models take objects, such as those of kit:sqlalchemy',CHECK),%FromAttributes
#PROMPT('Binary data in JSON',DROP('utf8|base64')),%Binary
#PROMPT('64-bit integers in JSON',DROP('number|string|bigint')),%BigIntegers
#PROMPT('Numbers may be NaN or infinite, which JSON has as strings',CHECK),%NonFinite
#INCLUDE('python.tpw')
#INCLUDE('variants.tpw')
#INCLUDE('python/pydantic-types.tpw')
#ATSTART
  #DECLARE(%VariantClass),UNIQUE   #! Create and Update, if the table has them
  #DECLARE(%VariantName,%VariantClass)
  #SET(%ReservedAttributes,%ReservedAttributes & ' ' & %PydanticAttributes())
  #IF(%FromAttributes)
    #SET(%ReservedAttributes,%ReservedAttributes & ' ' & %SQLAlchemyAttributes())
  #ENDIF
#ENDAT
#!
#IF(%CreateAndUpdate)
  #CALL(%NameAllClasses)
#ENDIF
#CALL(%StartModule)
#FOR(%Table)
  #FIX(%File,%Table)
  #CALL(%NameClasses)
#INSERT(%StartTable)


#EMBED(%Decorators,'Before the class'),%File
class %ClassName(%(%Import('pydantic','BaseModel',2))):
    #INSERT(%WriteClassDocstring)
    #INSERT(%WriteFields,'')
#INSERT(%EndClass)
  #FOR(%VariantClass)


class %VariantName(BaseModel):
    #INSERT(%WriteDocstring,%Prose(%AboutVariant(%VariantClass),''))
    #INSERT(%WriteFields,%VariantClass)
    #UNFIX(%Field)
    #SUSPEND
#?
    #EMBED(%VariantMembers,'At the end of a class for creating or updating'),%File,%VariantClass
    #RESUME
  #ENDFOR
#ENDFOR
#CLOSE
#INSERT(%WriteModule,%GeneratedNotice(%Kit()) & ' Do not edit.')
#!
#!
#GROUP(%Kit)
#RETURN('pydantic')
#!
#!
#GROUP(%WriteFields,%Variant)

%(%Configuration(%Variant))
#SUSPEND
#?
  #FOR(%Column)
    #SELECT(%Field,%Column)
    #IF(%Variant = '' OR %IsWritable())
      #EQUATE(%Name,%ColumnName)
      #EQUATE(%Type,%AnnotatedType(%Name,%ColumnType,%Variant))
#INSERT(%WriteAttribute,%Name,%Type,CHOOSE(%Variant = '',%DefaultOfField(),%DefaultInVariant(%Variant)))
    #ENDIF
  #ENDFOR
#RESUME
#!
#!
#GROUP(%Configuration,%Variant)
#EQUATE(%Settings,CHOOSE(%Extra = 'ignore','','extra="' & %Extra & '", '))
#IF(%FromAttributes AND %Variant = '')
  #SET(%Settings,%Settings & 'from_attributes=True, ')
#ENDIF
#IF(%Frozen)
  #SET(%Settings,%Settings & 'frozen=True, ')
#ENDIF
#SET(%Settings,%Settings & 'populate_by_name=True, ')
#IF(%Binary = 'base64')
  #SET(%Settings,%Settings & 'ser_json_bytes="base64", val_json_bytes="base64", ')
#ENDIF
#IF(%NonFinite)
  #SET(%Settings,%Settings & 'ser_json_inf_nan="strings", ')
#ENDIF
#SET(%Settings,%Settings & 'use_attribute_docstrings=True')
#EQUATE(%Opening,'model_config = ' & %Import('pydantic','ConfigDict',2) & '(')
#IF(%FitsInClass(%Opening & %Settings & ')'))
  #RETURN(%Opening & %Settings & ')')
#ENDIF
#RETURN(%Opening & '<10>    ' & SUBSTITUTE(%Settings,', ',',<10>    ') & ',<10>)')
#!
#!
#! Inside Annotated, the alias leaves type checkers expecting the attribute's own name in the constructor.
#GROUP(%AnnotatedType,%Name,%Type,%Variant)
#EQUATE(%Arguments,CHOOSE(%Name & '.' = %FieldStoredName & '.','',%AliasArguments(%Variant)))
#IF((%Type = 'str' OR %Type = 'Decimal') AND %FieldSize AND %Limits AND NOT %ColumnRank)
  #SET(%Arguments,%Arguments & %LimitArguments(%Type))
#ENDIF
#IF(%Arguments = '' AND %FieldRank = 0)
  #RETURN(%Annotation(%Type))
#ENDIF
#EQUATE(%Metadata,CHOOSE(%Arguments = '','',', ' & %Import('pydantic','Field',2) & '(' & SUB(%Arguments,3) & ')'))
#IF(%FieldRank AND %ComesAsText())
  #SET(%Metadata,%Metadata & ', ' & %Defined('_FROM_ARRAY_TEXT','%WriteArrayReader'))
#ENDIF
#SET(%Type,%Annotation(%Type))
#RETURN(CHOOSE(%Metadata = '',%Type,%Import('typing','Annotated') & '[' & %Type & %Metadata & ']'))
#!
#!
#! Pydantic tries the alias first, and every declarative object has a `metadata` and a `registry` of its own.
#GROUP(%AliasArguments,%Variant)
#EQUATE(%Alias,%String(%FieldStoredName))
#IF(NOT %FromAttributes OR %Variant <> '' OR NOT INLIST(%FieldStoredName,'metadata','registry'))
  #RETURN(', alias=' & %Alias)
#ENDIF
#EQUATE(%Choices,%Named('pydantic','AliasChoices',2) & '("' & %ColumnName & '", ' & %Alias & ')')
#RETURN(', validation_alias=' & %Choices & ', serialization_alias=' & %Alias)
#!
#!
#GROUP(%LimitArguments,%Type)
#IF(%Type = 'Decimal')
  #RETURN(CHOOSE(%FieldSize >= %FieldPlaces,', max_digits=' & %FieldSize & ', decimal_places=' & %FieldPlaces,''))
#ENDIF
#EQUATE(%Most,%MostCharacters())
#RETURN(CHOOSE(%Most > 0 AND (%FieldKind = 'text' OR %FieldKind = 'uuid'),', max_length=' & %Most,''))
#!
#!
#! An attribute that may be left out but not be null keeps its type, so that a null is refused.
#GROUP(%DefaultInVariant,%Variant)
#EQUATE(%Value,CHOOSE(%Variant = 'Create',%DefaultOfField(),CHOOSE(%FieldNullable = 1,'None','')))
#RETURN(CHOOSE(%Value = '' AND %IsOptional(%Variant),%Defined('_UNSET','%WriteUnset'),%Value))
#!
#!
#GROUP(%WriteUnset)

_UNSET: %(%Import('typing','Any')) = None
#!
#!
#! These replace groups of the files that are included above.
#!
#! A model takes a value by its column's name or by its attribute's, so the two must not cross.
#GROUP(%KeepsStoredNames)
#RETURN(%True)
#!
#GROUP(%NameClasses)
#CALL(%ClassOfTable)
#FREE(%VariantClass)
#IF(%HasVariants())
  #ADD(%VariantClass,'Create')
  #ADD(%VariantClass,'Update')
  #FOR(%VariantClass)
    #SET(%VariantName,%Unique(%Global,%FileClass & %VariantClass))
  #ENDFOR
#ENDIF
#!
#GROUP(%ExportDerived)
#IF(%HasVariants())
  #CALL(%Export,%ClassOfTable() & 'Create',%PathOfTable())
  #CALL(%Export,%ClassOfTable() & 'Update',%PathOfTable())
#ENDIF
#CALL(%ExportAliases)
