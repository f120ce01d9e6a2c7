#! kit:pydantic writes a Pydantic model for each table. docs/reference/kits.md lists the prompts and embed points.
#!
#OUTPUT(%NameOfModule() & '.py'),EACH(%File)
#PROMPT('Instances cannot be changed',CHECK),%Frozen
#PROMPT('Check the lengths of text and the digits of decimals',CHECK),%Limits,DEFAULT(1)
#PROMPT('Keys that are no column',DROP('ignore|forbid|allow')),%Extra
#INCLUDE('python.tpw')
#!
#CREATE('body.$$$')
#FOR(%Table)
  #FIX(%File,%Table)
#INSERT(%StartTable)


#EMBED(%Decorators,'Before the class'),%File
class %ClassName(%(%Import('pydantic','BaseModel',2))):
    #INSERT(%WriteClassDocstring)

    %(%Configuration())
  #SUSPEND
#?
    #FOR(%Column)
      #SELECT(%Field,%Column)
    #INSERT(%WriteField)
    #ENDFOR
  #RESUME
#INSERT(%EndClass)
#ENDFOR
#CLOSE
#INSERT(%WriteModule,%GeneratedNotice('pydantic') & ' Do not edit.')
#!
#!
#GROUP(%Configuration),AUTO
#DECLARE(%Setting),MULTI
#IF(%Extra <> 'ignore')
  #ADD(%Setting,'extra="' & %Extra & '"')
#ENDIF
#IF(%Frozen)
  #ADD(%Setting,'frozen=True')
#ENDIF
#ADD(%Setting,'populate_by_name=True')
#ADD(%Setting,'use_attribute_docstrings=True')
#RETURN(%Bracketed('model_config = ' & %Import('pydantic','ConfigDict',2) & '(',%Setting,')',4))
#!
#!
#! Inside Annotated, the alias leaves type checkers expecting the attribute's own name in the constructor.
#GROUP(%WriteField),AUTO
#DECLARE(%Argument),MULTI
#DECLARE(%Part),MULTI
#IF(%ColumnName <> %FieldID OR LEN(%ColumnName) <> LEN(%FieldID))
  #ADD(%Argument,'alias=' & %String(%FieldID))
#ENDIF
#IF(%Limits AND NOT %ColumnRank)
  #IF(%ColumnType = 'str' AND %MostCharacters() > 0)
    #ADD(%Argument,'max_length=' & %MostCharacters())
  #ELSIF(%ColumnType = 'Decimal' AND %FieldSize >= %FieldPlaces AND %FieldSize > 0)
    #ADD(%Argument,'max_digits=' & %FieldSize)
    #ADD(%Argument,'decimal_places=' & %FieldPlaces)
  #ENDIF
#ENDIF
#IF(NOT ITEMS(%Argument))
#INSERT(%WriteAttribute,%Annotation(%ColumnType))
  #RETURN
#ENDIF
#ADD(%Part,%Annotation(%ColumnType))
#ADD(%Part,%Bracketed(%Import('pydantic','Field',2) & '(',%Argument,')',9))
#EQUATE(%Value,%DefaultOfField())
#EQUATE(%Closing,CHOOSE(%Value = '',']','] = ' & %Value))
%(%Bracketed(%ColumnName & ': ' & %Import('typing','Annotated') & '[',%Part,%Closing,4))
#INSERT(%WriteAttributeDocstring)
#!
#!
#! Replaces the group in python.tpw: BaseModel has attributes of its own, and keeps two prefixes for more.
#GROUP(%NameOfField),AUTO
#EQUATE(%Own,'Config construct copy dict from_orm json parse_file parse_obj parse_raw register schema')
#SET(%Own,%Own & ' schema_json update_forward_refs validate model_computed_fields model_config model_construct')
#SET(%Own,%Own & ' model_copy model_extra model_fields model_fields_set model_json_schema')
#SET(%Own,%Own & ' model_parametrized_name model_post_init model_rebuild')
#EQUATE(%Name,%NameOfAttribute(%Own))
#RETURN(CHOOSE(MATCH(%Name,'^model_{dump|validate}',2),'field_' & %Name,%Name))
