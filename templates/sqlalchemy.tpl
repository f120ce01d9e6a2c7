#! kit:sqlalchemy writes a declarative class for each table. docs/reference/kits.md lists the prompts and embed
#! points. Types, constraints, relationships and base.py each have a file in sqlalchemy/.
#!
#OUTPUT(%ModuleOfTable() & '.py'),EACH(%File)
#PROMPT('Write relationships',CHECK),%Relationships,DEFAULT(1)
#PROMPT('A base class of your own, such as app.db.Base',@S255),%Base
#VALIDATE(%Base = '' OR MATCH(%Base,'^\.*{[A-Za-z_][A-Za-z0-9_]*\.}+[A-Za-z_][A-Za-z0-9_]*$',2),'Base must name a class with its module'),HINT('write it as app.db.Base')
#INCLUDE('python.tpw')
#INCLUDE('relations.tpw')
#INCLUDE('sqlalchemy/base.tpw')
#INCLUDE('sqlalchemy/types.tpw')
#INCLUDE('sqlalchemy/constraints.tpw')
#INCLUDE('sqlalchemy/relationships.tpw')
#ATSTART
  #SET(%ReservedAttributes,%ReservedAttributes & ' ' & %PydanticAttributes() & ' ' & %SQLAlchemyAttributes())
  #DECLARE(%FileMapping,%File)
  #DECLARE(%FieldAttribute,%Field)
#ENDAT
#!
#CALL(%NameAllClasses)
#CALL(%StartModule)
#FOR(%Table)
  #FIX(%File,%Table)
  #CASE(%Mapping())
  #OF('class')
    #CALL(%NameClasses)
#INSERT(%StartTable)
#INSERT(%WriteClass)
  #OF('table')
#INSERT(%WriteTable)
  #ELSE
    #IF(%FollowsClass())

    #ENDIF

%(%Remark('Left out: ' & %File & ', which has no columns of its own.',0))
  #ENDCASE
#ENDFOR
#CLOSE
#INSERT(%WriteModule,%GeneratedNotice(%Kit()) & ' Do not edit.')
#!
#!
#GROUP(%Kit)
#RETURN('sqlalchemy')
#!
#!
#! A 'class' needs columns that tell its rows apart. Without a key that is all of them, and then each must be
#! hashable; else it is a plain 'table'.
#GROUP(%Mapping),AUTO,PRESERVE
#IF(%FileMapping <> '')
  #RETURN(%FileMapping)
#ELSIF(%FileType <> 'FILE' OR NOT ITEMS(%Field))
  #SET(%FileMapping,'none')
#ELSIF((%FilePrimaryKey AND %FileDialect) OR %IdentityKey() <> '')
  #SET(%FileMapping,'class')
#ELSE
  #SET(%FileMapping,'class')
  #FOR(%Field),WHERE(NOT %IsHashable())
    #SET(%FileMapping,'table')
  #ENDFOR
#ENDIF
#RETURN(%FileMapping)
#!
#!
#GROUP(%IsHashable)
#RETURN(NOT %FieldRank AND NOT INLIST(%FormOfField(),'json','other','range','set'))
#!
#!
#! The primary key, else a unique one whose columns cannot be null, else nothing.
#GROUP(%IdentityKey),AUTO,PRESERVE
#FIX(%Key,%FilePrimaryKey)
#IF(%KeyPrimary AND %IsMadeOfColumns())
  #RETURN(%Key)
#ENDIF
#FOR(%Key),WHERE(NOT %KeyDuplicate AND %IsMadeOfColumns())
  #EQUATE(%Fits,%True)
  #FOR(%KeyField)
    #FIX(%Field,%KeyField)
    #SET(%Fits,%Fits AND NOT %FieldNullable AND %IsHashable())
  #ENDFOR
  #IF(%Fits)
    #RETURN(%Key)
  #ENDIF
#ENDFOR
#RETURN('')
#!
#!
#! A Clarion key may have a group, or a field that lies over another.
#GROUP(%IsMadeOfColumns)
#RETURN(ITEMS(%KeyField) > 0 AND (%FileDialect <> '' OR JOIN(%KeyField,'','x',%AttributeOf(%KeyField) = '') = ''))
#!
#!
#! The attribute for a field of %File, which may be another table than the one in hand.
#GROUP(%AttributeOf,%Label),PRESERVE
#FIX(%Field,%Label)
#IF(%FieldAttribute = '')
  #CALL(%DeclareColumns)
  #CALL(%ListColumns)
  #FOR(%Column)
    #SELECT(%Field,%Column)
    #SET(%FieldAttribute,%ColumnName)
  #ENDFOR
  #FIX(%Field,%Label)
#ENDIF
#RETURN(%FieldAttribute)
#!
#!
#GROUP(%WriteClass),AUTO
#DECLARE(%Argument),MULTI
#CALL(%PlanPrimaryKey)
#CALL(%ListConstraints,%Argument)
#CALL(%Import,'sqlalchemy.orm','mapped_column',2)


#EMBED(%Decorators,'Before the class'),%File
class %ClassName(%(%BaseOfTable())):
    #INSERT(%WriteClassDocstring)

    __tablename__ = %(%String(%FileStoredName))
    #INSERT(%WriteTableArguments,%Argument)

    #INSERT(%WriteColumns)
#IF(NOT %HasPrimaryKey)

    #INSERT(%WriteMapperArguments)
#ENDIF
#SUSPEND
#?
    #INSERT(%WriteRelationships)
#RESUME
#INSERT(%EndClass)
#!
#!
#GROUP(%WriteTableArguments,*%Argument)
#DECLARE(%Option),MULTI
#CALL(%ListTableOptions,%Option,'"','": ')
#IF(ITEMS(%Option))
  #ADD(%Argument,%Laid('{{',%Option,'}',8))
#ENDIF
#FOR(%Omission)
%(%Remark('Left out: ' & %Omission & '.',4))
#ENDFOR
#IF(ITEMS(%Argument) = 1 AND %FitsInClass('__table_args__ = (' & %Argument & ',)') AND NOT INSTRING('<10>',%Argument,1,1))
__table_args__ = (%Argument,)
#ELSIF(ITEMS(%Argument))
%(%Exploded('__table_args__ = (',%Argument,')'))
#ENDIF
#!
#!
#GROUP(%ListTableOptions,*%Option,%Before,%Between)
#IF(%FileComment)
  #ADD(%Option,%Before & 'comment' & %Between & %String(%FileComment))
#ENDIF
#IF(%FileSchema <> '')
  #ADD(%Option,%Before & 'schema' & %Between & %String(%FileSchema))
  #CALL(%NeedSchemas)
#ENDIF
#!
#!
#! The database has no such key; the mapper only needs it to tell rows apart.
#GROUP(%WriteMapperArguments),AUTO,PRESERVE
#DECLARE(%Name),MULTI
#FIX(%Key,%IdentityKey())
#FOR(%KeyField)
  #ADD(%Name,%AttributeOf(%KeyField))
#ENDFOR
#FOR(%Column),WHERE(%Key = '')
  #ADD(%Name,%ColumnName)
#ENDFOR
#EQUATE(%Line,'__mapper_args__ = {{"primary_key": [' & JOIN(%Name,', ') & ']}')
#IF(%FitsInClass(%Line))
%Line  # noqa: RUF012
#ELSE
__mapper_args__ = {  # noqa: RUF012
    %(%Bracketed('"primary_key": [',%Name,'],',8))
}
#ENDIF
#!
#!
#GROUP(%WriteColumns),AUTO
#FOR(%Column)
  #SELECT(%Field,%Column)
  #EQUATE(%Name,%ColumnName)
  #EQUATE(%Type,%Annotation(%ColumnType))
  #EQUATE(%Arguments,%ColumnArguments())
  #IF(%Name & '.' <> %FieldStoredName & '.')
    #SET(%Arguments,%String(%FieldStoredName) & '<10>' & %Arguments)
  #ENDIF
  #IF(%Type = 'Any' OR %ColumnOverride)
    #SET(%Arguments,%Arguments & CHOOSE(%FieldNullable = 1,'<10>nullable=True','<10>nullable=False'))
  #ENDIF
#INSERT(%WriteMapped,%Name,%Type,'mapped_column',%Arguments)
#ENDFOR
#!
#!
#! %Arguments has one on each line. No formatter is let at a line whose name and type alone are too long: each
#! has its own idea of it.
#GROUP(%WriteMapped,%Name,%Type,%Function,%Arguments)
#EQUATE(%Opening,%Name & ': Mapped[' & %Type & '] = ' & %Function & '(')
#EQUATE(%Line,%Opening & SUBSTITUTE(%Arguments,'<10>',', ') & ')')
#IF(4 + LEN(%Line) <= %LineLength)
%Line
#ELSIF(4 + LEN(%Opening) > %LineLength)
%Name: Mapped[
    %Type
] = %(%LaidLines(%Function & '(',%Arguments,8))  # fmt: skip
#ELSIF(9 + LEN(%Arguments) > %LineLength)
%(%LaidLines(%Opening,%Arguments,4))
#ELSE
%Opening
    %(SUBSTITUTE(%Arguments,'<10>',',<10>')),
)
#ENDIF
#!
#!
#GROUP(%LaidLines,%Opening,%Arguments,%Indent)
#DECLARE(%Argument),MULTI
#CALL(%AddWords,%Argument,%Arguments,'<10>')
#RETURN(%Laid(%Opening,%Argument,')',%Indent))
#!
#!
#! Like %Bracketed, and also breaks the arguments that are too long for a line of their own.
#GROUP(%Laid,%Opening,*%Item,%Closing,%Indent)
#EQUATE(%Line,%Opening & JOIN(%Item,', ') & %Closing)
#IF(%Indent + LEN(%Line) + (%Indent > 4) <= %LineLength)
  #RETURN(%Line)
#ENDIF
#FOR(%Item),WHERE(%Indent + 5 + LEN(%Item) > %LineLength)
  #SET(%Item,%Fitted(%Item,%Indent + 4))
#ENDFOR
#RETURN(%Exploded(%Opening,%Item,%Closing))
#!
#!
#GROUP(%WriteTable),AUTO,PRESERVE
#DECLARE(%Argument),MULTI
#CALL(%NameColumns)
#CALL(%PlanPrimaryKey)
#ADD(%Argument,%String(%FileStoredName))
#ADD(%Argument,%BaseOfTable() & '.metadata')
#FOR(%Column)
  #SELECT(%Field,%Column)
  #EQUATE(%Parts,%String(%FieldStoredName) & ', ' & SUBSTITUTE(%ColumnArguments(),'<10>',', '))
  #ADD(%Argument,'sa.Column(' & %Parts & CHOOSE(%FieldNullable = 1,')',', nullable=False)'))
#ENDFOR
#CALL(%ListConstraints,%Argument)
#CALL(%ListTableOptions,%Argument,'','=')
#IF(%FollowsClass())

#ENDIF

%(%Remark(%File & ' has no key, and columns that cannot stand in for one. So it is a table, not a class.',0))
#FOR(%Omission)
%(%Remark('Left out: ' & %Omission & '.',0))
#ENDFOR
%(%Laid(%ClassName & ' = sa.Table(',%Argument,')',0))
#!
#!
#GROUP(%Remark,%Text,%Indent)
#RETURN(WRAP(SUBSTITUTE(%Text,'tplgen:','tplgen :'),%LineLength - %Indent,'# '))
#!
#!
#! These replace groups of the files that are included above.
#!
#GROUP(%KeepsStoredNames)
#RETURN(%True)
#!
#GROUP(%FollowsClass)
#RETURN(NOT %OutputEach)
#!
#GROUP(%ExportClass)
#IF(%Mapping() <> 'none')
  #CALL(%Export,%ClassOfTable(),%PathOfTable())
#ENDIF
#!
#GROUP(%ExportDerived)
#IF(%Mapping() = 'class')
  #CALL(%ExportAliases)
#ENDIF
