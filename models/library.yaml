# A sample model. `doit generate` renders it into generated/.
tables:
  - name: Member
    description: Someone who may borrow books.
    fields:
      - {name: Id, type: LONG}
      - {name: FullName, type: STRING, size: 60}
      - {name: Email, type: STRING, size: 120, nullable: true, description: Where reminders go.}
      - {name: Tier, type: STRING, size: 8, choices: [standard, student, staff], default: "'standard'"}
      - {name: JoinedOn, type: DATE, default: CURRENT_DATE}
    keys:
      - {name: ById, fields: [Id], primary: true, auto: true}
      - {name: ByEmail, fields: [Email], unique: true}

  - name: Book
    description: One copy on the shelves.
    fields:
      - {name: Id, type: LONG}
      - {name: Title, type: STRING, size: 200}
      - {name: Price, type: DECIMAL, size: 7, places: 2, description: What a replacement costs.}
      - {name: Lendable, type: BOOL, default: "TRUE"}
    keys:
      - {name: ById, fields: [Id], primary: true, auto: true}
      - {name: ByTitle, fields: [Title]}

  - name: Loan
    fields:
      - {name: Id, type: LONG}
      - {name: MemberId, type: LONG}
      - {name: BookId, type: LONG}
      - {name: DueOn, type: DATE}
      - {name: ReturnedAt, type: DATETIME, nullable: true}
    keys:
      - {name: ById, fields: [Id], primary: true, auto: true}
      - {name: ByMember, fields: [MemberId, -DueOn]}

relations:
  - {one: Member, many: Loan, link: {Id: MemberId}, on_delete: CASCADE}
  - {one: Book, many: Loan, link: {Id: BookId}, on_delete: RESTRICT}
