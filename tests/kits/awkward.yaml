# Names and descriptions that would break careless templates.
tables:
  - name: class
    description: 'He said """stop""" */ --> \N{x} ''quoted'' <script>alert(1)</script> | ends in a quote"'
    long_description: "line one\nline two\\\n\n# type: ignore\ntplgen:begin X\n@ts-expect-error\n```\u2028raise SystemExit"
    fields:
      - {name: from, type: LONG, description: '"quoted" first'}
      - {name: None, type: LONG, nullable: true}
      - {name: int, type: LONG}
      - {name: datetime, type: DATETIME, default: CURRENT_TIMESTAMP}
      - {name: date, type: DATE, default: "'0000-00-00'"}
      - {name: Decimal, type: DECIMAL, size: 5, places: 2, default: "1.50"}
      - {name: self, type: REAL, default: "-1"}
      - {name: list, type: LONG, dimensions: [3]}
      - {name: json, type: MEMO, kind: json, default: "'{}'"}
      - {name: model_config, type: BYTE, default: "1; DROP TABLE x"}
      - {name: model_dump_at, type: TIME}
      - {name: first name, type: STRING, size: 9, default: "'it''s \\ \"x\"'"}
      - {name: first_name, type: STRING, size: 9, default: "'two\nlines'"}
      - {name: FirstName, type: CSTRING, size: 10, description: "trailing backslash \\"}
      - {name: Größe é, type: SHORT}
      - {name: 2fa, type: BOOL, default: "0"}
      - {name: "%", type: LONG}
      - {name: "?", type: LONG}
      - {name: 名前, type: STRING, size: 5}
      - {name: m², type: LONG}
      - {name: 'say "hi"', type: BLOB, nullable: true}
      - {name: __init__, type: ANY}
      - {name: xmin, type: LONG}
      - {name: pk, type: STRING, size: 36, kind: uuid}
      - {name: mood, type: STRING, size: 9, choices: ["it's", 'a "b"', "c\\d", "*/"], nullable: true}
      - {name: ClassMood, type: STRING, size: 9, choices: [only], dimensions: [2]}
    keys:
      - {name: select, fields: [from], primary: true, auto: true}
      - {name: by name, fields: [first name, -xmin], unique: true}
      - {name: by_name, fields: [first_name]}
  - name: Order Détails
    fields:
      - {name: class, type: LONG}
      - {name: label, type: STRING, size: 9}
      - {name: Stamp, type: STRING, size: 8}
      - {name: Parts, type: GROUP, over: Stamp, fields: [{name: Day, type: DATE}]}
      - {name: Address, type: GROUP, dimensions: [2], fields: [{name: Town, type: STRING, size: 20}]}
    keys:
      - {name: select, fields: [class, label], primary: true}
      - {name: ByDay, fields: [Day]}
  - {name: Field, fields: [{name: Field, type: STRING, size: 3}]}
  - {name: Date, fields: [{name: Date, type: DATE}]}
  - {name: types, fields: [{name: Id, type: LONG}]}
  - {name: 2nd try, fields: [{name: Id, type: LONG}]}
  - {name: Empty}
  - {name: Klass, alias_of: class}
relations:
  - {one: Klass, many: Order Détails, link: {from: class}, on_delete: CASCADE_SERVER}
  - {one: class, many: Order Détails, link: {first_name: label}}
  - {one: class, many: Field, link: {from: Field}}
  - {one: class, many: class, link: {from: None}, on_delete: CLEAR}
