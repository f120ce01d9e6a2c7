from tests.readers.sql.support import Read

CREATE = "CREATE TABLE t (a int);"


def adding(name):
    return f"ALTER TABLE t ADD {name} int;"


def test_sqlites_way_of_altering_a_table_keeps_the_keys_to_it():
    read = Read("""
        CREATE TABLE pen (id INTEGER PRIMARY KEY AUTOINCREMENT, a);
        CREATE TABLE otter (pen REFERENCES pen);
        CREATE TABLE new_pen (id INTEGER PRIMARY KEY, b UNSIGNED BIG INT);
        DROP TABLE pen;
        ALTER TABLE new_pen RENAME TO pen;
    """)
    assert read.columns == {"otter": "pen?", "pen": "id b?"}
    assert read.relations == ["otter(pen) -> pen(id)"]


def test_dropping_with_cascade_takes_the_keys_to_a_table_along():
    read = Read(
        "CREATE TABLE a (i int PRIMARY KEY); CREATE TABLE b (i int REFERENCES a); DROP TABLE a CASCADE"
    )
    assert (read.columns, read.relations, read.warnings) == ({"b": "i?"}, [], [])


def test_mysql_drops_a_foreign_key_before_its_column_in_any_order():
    script = """CREATE TABLE a (i int PRIMARY KEY);
        CREATE TABLE b (i int, j int, CONSTRAINT to_a FOREIGN KEY (j) REFERENCES a (i));
        ALTER TABLE b DROP COLUMN j, DROP FOREIGN KEY to_a"""
    read = Read(script, "mysql")
    assert (read.columns["b"], read.relations, read.warnings) == ("i?", [], [])


def test_mysql_does_not_reuse_the_number_of_a_foreign_key_that_the_same_statement_drops():
    script = """CREATE TABLE a (i int PRIMARY KEY); CREATE TABLE b (j int, FOREIGN KEY (j) REFERENCES a (i));
        ALTER TABLE b DROP FOREIGN KEY b_ibfk_1, ADD FOREIGN KEY (j) REFERENCES a (i);
        ALTER TABLE b DROP FOREIGN KEY b_ibfk_2"""
    read = Read(script, "mysql")
    assert (read.relations, read.warnings) == ([], [])


def test_the_name_of_mysqls_primary_key_is_free_for_an_index():
    script = """CREATE TABLE t (a int, b int, CONSTRAINT k PRIMARY KEY (a));
        CREATE INDEX IF NOT EXISTS k ON t (b)"""
    assert [key["name"] for key in Read(script, "mysql").tables["t"]["keys"]] == ["PRIMARY", "k"]


def test_mariadbs_change_of_a_dropped_column_means_the_added_one():
    script = "CREATE TABLE t (a int, b int); ALTER TABLE t DROP b, ADD c int, CHANGE b c int NOT NULL FIRST"
    assert Read(script, "mysql").columns == {"t": "c a?"}


def test_mysqls_index_for_a_foreign_key_goes_once_a_dropped_column_lets_another_serve():
    script = """CREATE TABLE a (i int PRIMARY KEY);
        CREATE TABLE b (i int, j int, KEY k (i, j), FOREIGN KEY (j) REFERENCES a (i)); ALTER TABLE b DROP i"""
    assert [key["name"] for key in Read(script, "mysql").tables["b"]["keys"]] == ["k"]


def test_mysql_copies_an_index_that_has_lost_a_column():
    script = """CREATE TABLE a (i int, j text, KEY k (i, j(4) DESC));
        ALTER TABLE a DROP j; CREATE TABLE b LIKE a"""
    assert [key["fields"] for key in Read(script, "mysql").tables["b"]["keys"]] == [["i"]]


def test_mysqls_alterations():
    read = Read("""
        CREATE TABLE cage (id int, a int DEFAULT 1 COMMENT 'old', b int, UNIQUE (a, b), KEY (b));
        CREATE TABLE otter (x int, y int, FOREIGN KEY (x) REFERENCES cage (id),
            FOREIGN KEY (y) REFERENCES cage (id));
        ALTER TABLE cage CHANGE id number bigint unsigned NOT NULL, ADD PRIMARY KEY (number), ALGORITHM=COPY;
        ALTER TABLE cage MODIFY number bigint unsigned AUTO_INCREMENT, MODIFY COLUMN a text NOT NULL FIRST;
        ALTER TABLE cage ADD (c int, d int), ADD e int AFTER a, DROP b, RENAME KEY a TO by_a, COMMENT = 'new';
        CREATE INDEX start ON cage (a(10)), ALGORITHM=COPY;
        CREATE INDEX gone ON cage (c); DROP INDEX gone ON cage;
        ALTER TABLE otter DROP FOREIGN KEY otter_ibfk_1;
        RENAME TABLE cage TO pen, otter TO zoo.seal;
    """)
    assert read.columns == {"pen": "a e? number c? d?", "seal": "x? y?"}
    assert read.keys("pen") == ["PRIMARY(number) primary auto", "by_a(a) unique", "start(a)"]
    assert read.field("pen.a") == {"name": "a", "type": "MEMO", "sql_type": "TEXT"}
    assert (read.relations, read.tables["pen"]["description"]) == (["seal(y) -> pen(number)"], "new")


def test_sql_servers_alterations():
    read = Read("""
        CREATE TYPE Label FROM nvarchar(12) NOT NULL
        CREATE TABLE dbo.cage (id int, a int CONSTRAINT one DEFAULT 1, b int, c int, INDEX by_a (a))
        ALTER TABLE cage ADD d Label, e AS CASE WHEN a > 0 THEN 1 ELSE 0 END, f bit
        ALTER TABLE cage ALTER COLUMN id bigint NOT NULL
        ALTER TABLE cage DROP CONSTRAINT one, COLUMN b, c
        IF COL_LENGTH('cage', 'd') IS NULL BEGIN PRINT 'again' ALTER TABLE cage ADD d int END
        EXEC sp_rename 'dbo.cage', 'big pen'
        EXEC sp_rename N'[big pen].[a]', N'z', N'COLUMN'
        EXEC sp_rename @objname = 'big pen.by_a', @newname = 'by_z', @objtype = 'INDEX'
    """)
    assert (read.columns, read.keys("big pen")) == ({"big pen": "id z? d e? f?"}, ["by_z(z)"])
    assert "default" not in read.field("big pen.z")
    assert read.field("big pen.d")["size"] == 12


def test_a_dump_of_two_databases_keeps_both():
    dump = "USE `{}`;\nDROP TABLE IF EXISTS t;\nCREATE TABLE t (a int KEY, b int REFERENCES t (a));\n"
    read = Read(dump.format("one") + dump.format("two"), "mysql")
    assert read.relations == ["one.t(b) -> one.t(a)", "two.t(b) -> two.t(a)"]


def test_a_search_path_places_tables():
    read = Read(f"SET search_path = zoo, public; {CREATE} SET search_path TO public; {CREATE} {adding('b')}")
    assert read.columns == {"zoo.t": "a?", "t": "a? b?"}


def test_a_migration_can_be_linted_on_its_own(folder):
    folder.write({"2.sql": adding("b"), "3.sql": "CREATE TABLE t (a int,, b int);"})
    folder.tplgen("lint", "--syntax-only", "2.sql")
    assert "there is no table t" in folder.tplgen("lint", "2.sql").stderr
    assert "3.sql:1:23" in folder.tplgen("lint", "--syntax-only", "3.sql", status=2).stderr


def test_sql_servers_table_constraints_need_no_comma():
    read = Read(
        """CREATE TABLE pen (a int NOT NULL, b int CONSTRAINT pk PRIMARY KEY CLUSTERED (a ASC));
        CREATE TABLE otter (x int, y int UNIQUE (x, z) FOREIGN KEY (x) REFERENCES pen (a), z int)""",
        "sqlserver",
    )
    assert read.columns["pen"] == "a b?"
    assert read.keys("pen") + read.keys("otter") == ["pk(a) primary", "otter_x_z_key(x,z) unique"]
    assert read.relations == ["otter(x) -> pen(a)"]


def test_sql_server_moves_a_table_and_rebuilds_an_index():
    read = Read(
        """sp_rename 'nothing', 'other'
        CREATE TABLE dbo.t (a int, b int) CREATE INDEX i ON t (a)
        ALTER SCHEMA zoo TRANSFER dbo.t
        CREATE INDEX i ON zoo.t (b) WITH (DROP_EXISTING = ON)""",
        "sqlserver",
    )
    assert (read.tables["t"]["schema"], read.keys("t")) == ("zoo", ["i(b)"])


def test_postgresql_18s_not_null_constraints():
    read = Read(
        """CREATE TABLE t (a int NOT NULL, b int CONSTRAINT has_b NOT NULL, c int, d int, NOT NULL d,
            e int NOT NULL, CONSTRAINT has_e NOT NULL e);
        ALTER TABLE t ADD CONSTRAINT has_c NOT NULL c NOT VALID;
        ALTER TABLE t DROP CONSTRAINT t_a_not_null, DROP CONSTRAINT has_b, DROP CONSTRAINT has_e""",
        "postgres",
    )
    assert (read.columns, read.warnings) == ({"t": "a? b? c d e?"}, [])


def test_a_repeated_not_null_keeps_its_name():
    script = "CREATE TABLE t (a int CONSTRAINT has_a NOT NULL NOT NULL); ALTER TABLE t DROP CONSTRAINT has_a"
    assert Read(script, "postgres").columns == {"t": "a?"}


def test_libsql_redefines_a_column():
    read = Read(
        """CREATE TABLE pen (id integer PRIMARY KEY); CREATE TABLE t (a int REFERENCES pen);
        ALTER TABLE t ALTER COLUMN "a" TO "a" text NOT NULL""",
        "sqlite",
    )
    assert (read.columns["t"], read.field("t.a")["type"], read.relations) == ("a", "MEMO", [])


def test_each_thing_is_located_where_it_was_last_set():
    read = Read("CREATE TABLE t (a int, b int);\nALTER TABLE t ALTER b SET NOT NULL;\nCREATE INDEX ON t (a);")
    table = read.tables["t"]
    assert [it.at.line for it in (table, *table["fields"], *table["keys"])] == [1, 1, 2, 3]
