"""A template set that either tplgen or its own #APPLICATION drives, and a model for it."""

SECTIONS = """\
#MODULE(Plain,'A module')
module %ModuleBase of %Farm
#PROCEDURE(Chore,'A chore')
#PROMPT('Tool',DROP('fork|rake')),%Tool
#BUTTON('Helpers'),MULTI(%Helper,%HelperName)
  #PROMPT('Name',@S20),%HelperName,REQ
#ENDBUTTON
chore %Procedure with a %Tool
#FOR(%Helper)
  ask %HelperName
#ENDFOR
#IF(%Primary)
  #FIX(%File,%Primary)
  #FOR(%Field)
  count %FieldID
  #ENDFOR
#ENDIF
  #EMBED(%Work,'The work')
#EXTENSION(Wash,'Washes up'),PROCEDURE
#PROMPT('Minutes',SPIN(@N2,1,30)),%Minutes,DEFAULT(5)
#AT(%Work),LAST
  #INSERT(%Spend,%Minutes)
#ENDAT
#GROUP(%Spend,LONG %Time)
wash for %Time
"""

DRIVEN = f"""\
#TEMPLATE(Farm,'A farm')
#APPLICATION('Settings')
#PROMPT('Farm',@S20),%Farm,DEFAULT('home')
{SECTIONS}"""

SELF_DRIVEN = f"""\
#TEMPLATE(Farm,'A farm')
#APPLICATION('Driver')
#PROMPT('Farm',@S20),%Farm,DEFAULT('home')
#FOR(%Module),WHERE(%Module <> %Program)
  #IF(%ModuleChanged OR %DictionaryChanged OR %RegistryChanged)
    #CREATE('work.$$$')
    #GENERATE(%Module)
    #FOR(%ModuleProcedure)
      #FIX(%Procedure,%ModuleProcedure)
      #GENERATE(%Procedure)
    #ENDFOR
    #CLOSE
    #REPLACE(%Module,'work.$$$')
  #ENDIF
#ENDFOR
{SECTIONS}"""

FARM = """\
tables:
  - {name: Hen, fields: [{name: Eggs, type: LONG}]}
application: {name: Farm, prompts: {Farm: hill}}
modules:
  - name: barn.txt
    procedures:
      - name: muck
        template: Chore
        prompts: {Helper: [{HelperName: dog}]}
        extensions: [{template: Wash, prompts: {Minutes: 9}}]
        embeds: [{at: Work, source: open the door}]
  - name: yard.txt
    procedures:
      - {name: collect, template: Chore, prompts: {Tool: rake}, files: [{primary: Hen}]}
"""

PLAIN = """\
#PROMPT('Title',@S20),%Title,DEFAULT('Stock')
#DECLARE(%Seen),UNIQUE
#DECLARE(%Width,%Seen,LONG)
%[8]Title %@N03@(ITEMS(%File)) #<! 100%%
#FOR(%File),WHERE(%File <> '' AND NOT %FileType = 'VIEW')
  #SUSPEND
#?%File:
  #FOR(%Field),REVERSE
    #ADD(%Seen,%FieldID)
    #SET(%Width,LEN(%Seen) * 2 + 1)
    #CASE(%FieldType)
    #OF('LONG') #OROF('BYTE')
      #INSERT(%Row,%Width,'<13>{2}')
    #ELSE
      #CYCLE
    #ENDCASE
  #ENDFOR
  #RESUME
  #EMBED(%After,'After a table'),%File,EDITABLE('//')
#ENDFOR
#CREATE('note.$$$')
%(%Twice(SUB(%Title,1,2)))%|
#CLOSE
#APPEND('note.$$$')
#AT(%After,'Hen'),PRIORITY(10)
cluck
#ENDAT
#GROUP(%Row,*%Size,%Rest='')
#LOOP,TIMES(2)
%'FieldID %Size
#ENDLOOP
#GROUP(%Twice,%Text),AUTO
#RETURN(%Text & %Text)
"""
