"""Models that use every key, and the same dictionary in Clarion's two formats."""

DICTIONARY = """
dictionary: {description: The zoo, version: '2', created: 2020-02-29 13:05:09, user_options: THEME(dark)}
tables:
  - name: Settings
    prefix: SET
    usage: GLOBAL
    last: true
    fields:
      - {name: Title, type: STRING(12), initial: "'Zoo'", attributes: [THREAD]}
      - {name: Rate, type: DECIMAL, size: 5, initial: 7}
  - name: Stock
    usage: POOL
    fields:
      - {name: Money, type: 'DECIMAL(9,2)', picture: '@n12.2', justify: decimal, indent: 12}
  - name: Keeper
    prefix: KEE
    description: Those who feed
    long_description: "1\\n\\nA second line that is too long to fit in the seventy-five columns of a TXD."
    driver: TOPSPEED
    external_name: '!Glo:KeeperFile'
    owner: it's secret
    encrypt: true
    create: true
    threaded: true
    ident: 3
    fields:
      - {name: Id, type: LONG, ident: 1, validation: nonzero}
      - {name: Name, type: STRING, size: 40, description: Full name, prompt: '&Name:', case: CAPS}
      - {name: Notes, type: MEMO(500), nullable: true, sql_type: text}
      - {name: Wage, derived_from: Stock.Money, low: 0, high: 5000, default: '0.00'}
      - {name: Shift, type: STRING(1), choices: [Day, Night], values: [D, N], enum: shift}
      - name: Home
        type: GROUP
        fields:
          - {name: Street, type: CSTRING(31)}
          - {name: Lines, type: STRING(10), dimensions: [3], over: Street}
    keys:
      - {name: ById, fields: [Id], primary: true, auto: true, exclude_nulls: true}
      - {name: ByWage, fields: [-Wage, Name], case_sensitive: true, external_name: wage_ix}
      - {name: Any, kind: DYNAMIC}
      - {name: Sorted, kind: ORDER, fields: [Name]}
    trigger_data: [{name: Count, type: LONG}]
    triggers:
      - {event: AFTER_INSERT, source: "Count += 1\\nLog()", data: [{name: Seen, type: BYTE}]}
  - {name: Boss, alias_of: keeper, prefix: BOS}
  - name: Pen
    prefix: PEN
    fields:
      - {name: Number, type: SHORT}
      - {name: KeeperId, type: LONG, lookup: Keeper}
      - {name: BossId, type: LONG}
    keys:
      - {name: ByKeeper, fields: [KeeperId, Number], unique: true}
  - name: Rota
    view:
      table: Keeper
      fields: [Name]
      filter: KEE:Shift = 'D'
      joins: [{table: Pen, fields: [Number]}]
relations:
  - {one: Keeper, many: Pen, link: {Id: KeeperId}, on_delete: restrict, on_update: CASCADE, name: fk_pen}
  - {one: Boss, many: Pen, link: {Id: BossId}}
"""

APPLICATION = """
application:
  name: Zoo
  first_procedure: Browse
  modified: 2021-03-15 20:12:52
  prompts: {Currency: EUR, Tags: [a, "b's"], Pens: [{Name: North}], Close: {Keeper: true}}
  project: |
    -- NAMESPACE Park
    #system win32 dll
    #model clarion lib
    #pragma debug(vid=>full)
    #link "Park.DLL"
program:
  data: [{name: 'Glo:Count', type: LONG, initial: 5}]
modules:
  - name: lists.clw
    template: Member(Set)
    data: [{name: Shared, type: BYTE}]
    procedures:
      - name: Browse
        template: Window(Set)
        description: Lists keepers
        prototype: (LONG Id=1,<CONST *STRING[,] Names>),BYTE,PROC
        parameters: (Id,Found)
        calls: [Report]
        data:
          - {name: Total, type: 'DECIMAL(7,2)'}
          - {name: Rows, type: QUEUE, prefix: ROW, fields: [{name: Text, type: STRING(20)}]}
          - {name: Point, type: GROUP, fields: [{name: X, type: LONG}]}
          - {name: Frame, type: '&WINDOW'}
          - {name: Timer, type: TYPE, argument: StopWatch}
        files:
          - {primary: keeper, key: ById, instance: 1, secondary: [{table: Pen, inner: true}]}
          - {primary: Pen, secondary: [{table: Keeper, 'on': KEE:Id = 1}]}
        other_files: [boss]
        extensions:
          - {template: List(Set), prompts: {Locator: Step}}
          - {template: Buttons(Set), parent: 1}
        embeds:
          - {at: '%Init', priority: 4000, source: "Total = 0\\n[END]"}
          - {at: Event, instances: ['?Ok', Accepted], call: Report()}
          - {at: Event, instances: ['?Ok', Accepted], template: Beep(Set), prompts: {Times: 2}}
        window: |
          Main WINDOW('Keepers'),AT(,,200,100),TIMER(5) ! the only one
                 MENUBAR
                   ITEM('E&xit'),USE(?Exit)
                 END
                 SHEET,USE(?Sheet)
                   TAB('All'),USE(?All)
                     LIST,USE(?List),IMM,FROM(Rows),FORMAT('[40L|M*~Name~@s40@' & |
                       '20R(2)IT~Wage~C(0)@n9.2@]~Both~'),#FIELDS(KEE:Name,KEE:Wage),#SEQ(1),#ORIG(?L)
                     ENTRY(@P##|##P),USE(Point.X),ALRT(F2Key),ALRT(F3Key)
                   END
                 END
                 BUTTON('&Ok!'),AT(1,2,30),USE(?Ok)
               END
        formulas:
          - assign: Total
            class_name: Before
            code: |
              CASE KEE:Shift
              OF 'D'
                IF KEE:Wage > 10
                  = ROUND(KEE:Wage, 1)
                ELSE
                  = 10
                END
              ELSE
                = 0
              END
procedures:
  - name: Report
    template: Report(Set)
    export: false
    report: |
      Paper REPORT,PRE(RPT)
      Row     DETAIL,USE(?Row)
                STRING(@s40),USE(KEE:Name)
            . .
"""

TXD = """\
[DICTIONARY]
VERSION '1'
[LONGDESC]
!Pets and their meals
[FILES]
[USEROPTION]
!SHOWN(yes)
Pets FILE,DRIVER('TOPSPEED','/X'),OWNER(Secret),NAME('pets.tps'),PRE(PET),CREATE,THREAD  !Café animals
!!> IDENT(1),USAGE(File)
[QUICKCODE]
!NOPOPULATE
ById KEY(PET:Id),NOCASE,OPT,PRIMARY
!!> IDENT(1),AUTO
ByKind KEY(-PET:Kind,PET:Id),DUP
Scratch INDEX,NOCASE
Photo BLOB,BINARY
Record RECORD
[SCREENCONTROLS]
! PROMPT('Id:'),USE(?PET:Id:Prompt)
! ENTRY(@n5),USE(PET:Id)
Id LONG  !Tag number
!!> IDENT(1),PROMPT('Id:'),PICTURE(@n5),JUSTIFY(RIGHT,1)
Kind STRING(3)
!!> VALID(INLIST('Cat|Dog')),INITIAL('''Cat'''),TYPEMODE(OVR)
Size GROUP
Weights DECIMAL(5,2),DIM(12)
     END
   END
 END
Meals FILE,DRIVER('TOPSPEED'),PRE(MEA)
ByPet KEY(MEA:PetId,MEA:Day),DUP,NOCASE
Record RECORD
PetId LONG
!!> VALID(INFILE(Pets,Pets:Meals)),DERIVEDFROM(PET:Id)
Day STRING(@D12)
   END
 END
[ALIASES]
Mothers ALIAS(Pets),PRE(MOT)
[RELATIONS]
   RELATION,MANY:ONE,UPDATE(CASCADE),DELETE(RESTRICT)
Meals  FILE(MEA:ByPet)
Pets   RELATED_FILE(PET:ById)
     FILE_TO_RELATED_KEY
       FIELD(MEA:PetId,PET:Id)
     END
     RELATED_FILE_TO_KEY
       FIELD(PET:Id,MEA:PetId)
       FIELD(NOLINK,MEA:Day)
     END
   END
   RELATION,MANY:ONE
Meals   FILE()
Mothers RELATED_FILE(MOT:ById)
     FILE_TO_RELATED_KEY
       FIELD(MEA:PetId,MOT:Id)
     END
   END
"""

DCTX = """\
<?xml version="1.0" encoding="UTF-8"?>
<Dictionary Name="Pets" Version="1" DctxFormat="4">
  <Comment Text="Pets and their meals"/>
  <Table Guid="{1}" Ident="1" Name="Pets" Description="Café animals" Prefix="PET" Driver="TOPSPEED"
         DriverOption="/X" Owner="!Secret" Path="pets.tps" Create="true" Thread="true">
    <Option Property="SHOWN" PropertyType="0" PropertyValue="yes"/>
    <Field Guid="{2}" Name="Photo" DataType="MEMO" Binary="true"/>
    <Field Guid="{3}" Ident="1" Name="Id" Description="Tag number" DataType="LONG" Size="4"
           ScreenPicture="@n5" ScreenPrompt="Id:" Justification="RIGHT" Offset="1">
      <WindowControl>
        <Line Text=" PROMPT(&apos;Id:&apos;),USE(?PET:Id:Prompt)"/>
        <Line Text=" ENTRY(@n5),USE(PET:Id)"/>
      </WindowControl>
      <Validity Check="NOCHECKS"/>
    </Field>
    <Field Guid="{4}" Name="Kind" DataType="STRING" Size="3" InitialValue="'Cat'" TypingMode="OVERWRITE">
      <Validity Check="INLIST" Choices="Cat|Dog"/>
    </Field>
    <Field Guid="{5}" Name="Size" DataType="GROUP">
      <Field Guid="{6}" Name="Weights" DataType="DECIMAL" Size="5" Places="2" Dim1="12"/>
    </Field>
    <Key Guid="{8}" Order="2" Name="ByKind" KeyType="KEY" CaseSensitive="true">
      <Component FieldId="{3}" Order="2" Ascend="true"/>
      <Component FieldId="{4}" Order="1"/>
    </Key>
    <Key Guid="{7}" Ident="1" Order="1" Name="ById" KeyType="KEY" Unique="true" Primary="true"
         AutoNumber="true" Exclude="true" NoPopulate="true">
      <Component FieldId="{3}" Order="1" Ascend="true"/>
    </Key>
    <Key Guid="{9}" Order="3" Name="Scratch" KeyType="DYNAMIC"/>
    <Alias Guid="{10}" Name="Mothers" Prefix="MOT"/>
  </Table>
  <Table Guid="{11}" Name="Meals" Prefix="MEA" Driver="TOPSPEED">
    <Field Guid="{12}" Name="PetId" DataType="LONG" Size="4" DerivedFrom="{3}">
      <Validity Check="INFILE" Lookup="{1}"/>
    </Field>
    <Field Guid="{13}" Name="Day" DataType="STRING" Size="8" RowPicture="@D12"/>
    <Key Guid="{14}" Order="1" Name="ByPet" KeyType="KEY">
      <Component FieldId="{12}" Order="1" Ascend="true"/>
      <Component FieldId="{13}" Order="2" Ascend="true"/>
    </Key>
  </Table>
  <Relation PrimaryTable="{1}" ForeignTable="{11}" PrimaryKey="{7}" ForeignKey="{14}"
            Update="CASCADE" Delete="RESTRICT">
    <ForeignMapping Field="{3}"/>
    <PrimaryMapping Field="{12}"/>
  </Relation>
  <Relation PrimaryTable="{1}" PrimaryAlias="{10}" ForeignTable="{11}" PrimaryKey="{7}">
    <PrimaryMapping Field="{12}"/>
  </Relation>
</Dictionary>
"""

TXA = """\
[APPLICATION]
VERSION 34
TODO Pets ToDo
DICTIONARY 'PETS.DCT'
PROCEDURE Feed
[COMMON]
FROM Pets
MODIFIED '2021/03/15' ' 8:12:52'
[PROMPTS]
%Title DEFAULT  ('Café -{3}<13,10>it''s')
%Colour LONG  (-1)
%Editor PROCEDURE  (Edit:Pet)
%Source FILE  ()
%Tags UNIQUE DEFAULT  ('big, very', |
  'small')
%Toys DEPEND %Pens DEPEND %Boxes MULTI LONG TIMES 2
WHEN  (2)TIMES 1
WHEN  ('') (1, 2)
WHEN  (1)TIMES 0

[PERSIST]
%Done DEPEND %Module DEFAULT TIMES 1
WHEN  ('kennel.clw') ('1')

[PROJECT]
#system win32 exe
#compile "kennel.clw" -- GENERATED
#compile "kenne007.clw" -- GENERATED
[PROGRAM]
[COMMON]
FROM Pets Main
[DATA]
Bowls                    LONG,THREAD  !How many
!!> GUID('abc'),INITIAL('3'),PICTURE(@n3)
[END]
[MODULE]
[COMMON]
FROM Pets GENERATED
[PROCEDURE]
NAME Feed
PROTOTYPE '(<<LONG>)'
NOEXPORT
[COMMON]
DESCRIPTION 'Feeds'
LONG 'Cut in the mid'
LONG 'dle'
FROM Pets Form
[FILES]
[PRIMARY]
Meals
[INSTANCE]
1
[KEY]
MEA:ByPet
[SECONDARY]
Pets Meals INNER CUSTOM('PET:Id = 1')
[OTHERS]
Mothers
[EMBED]
EMBED %OnFeed
[INSTANCES]
WHEN 'Cat'
[DEFINITION]
[SOURCE]
PROPERTY:BEGIN
PRIORITY 4200
LABEL
PROPERTY:END
  Bowls += 1

[Bowls]
[PROCEDURE]
Wash()
PRIORITY 6000
[GROUP]
PRIORITY 7000
INSTANCE 2
[END]
WHEN 'Dog'
[DEFINITION]
[END]
[END]
[END]
[ADDITION]
NAME Pets Bell
[FIELDPROMPT]
%Loud DEPEND %Control LONG TIMES 0

[INSTANCE]
INSTANCE 1
PROCPROP
[INSTANCE]
INSTANCE 2
PARENT 1
[PROMPTS]
%Times LONG  (2)
[CALLS]
Wash
[WINDOW]
Form WINDOW('Feed')
       BUTTON('Ring'),USE(?Ring), |
         #SEQ(1)
     END
[FORMULA]
DEFINE Twice
ASSIGN Bowls
CLASS After Lookups
INSTANCE 0
DESCRIPTION
= Bowls * 2
[END]
[MODULE]
NAME 'wash.lib'
NOPOPULATE
[COMMON]
FROM Pets ExternalLIB
[PROCEDURE]
NAME Wash
[END]
"""

WHOLE = {"dictionary.yaml": DICTIONARY, "application.yaml": APPLICATION}
