"""The relationships of kit:sqlalchemy, used in a session. test_rows.py has its types and constraints."""

import pytest
import sqlalchemy as sa
from sqlalchemy.orm import Session, configure_mappers

from tests.kits.support import from_sql, generated, importing, job
from tests.support.project import Folder

pytestmark = pytest.mark.filterwarnings("error")

LAYOUTS = {
    "files": ("", "orm"),
    "one file": ('output = "all.py"', "orm.all"),
    "own names": ('each = "%File"\noutput = "tables/%(LOWER(%File))_table.py"', "orm"),
}


@pytest.fixture(scope="module", params=LAYOUTS)
def orm(request, tmp_path_factory):
    extra, module = LAYOUTS[request.param]
    orm_job = job("orm", "sqlalchemy", "related", Singular=True, extra=f'dialect = "postgres"\n{extra}')
    with importing(generated(Folder(tmp_path_factory.mktemp("orm")), orm_job)) as load:
        yield load(module)


@pytest.fixture
def session(orm):
    engine = sa.create_engine("sqlite://")
    with engine.connect() as connection:
        connection.exec_driver_sql("PRAGMA foreign_keys = ON")
        orm.Base.metadata.create_all(connection)
        with Session(connection) as opened:
            yield opened
    engine.dispose()


def saved(session, *objects):
    """Write the objects, and forget what is in memory, so that the next read is the database's."""
    session.add_all(objects)
    session.flush()
    session.expire_all()


def relationships(mapped):
    return {it.key: (it.mapper.class_.__name__, it.uselist) for it in sa.inspect(mapped).relationships}


def test_names(orm):
    assert relationships(orm.User) == {
        "invited_by_user": ("User", False),
        "users_by_invited_by": ("User", True),
        "profile": ("Profile", False),
        "posts_by_author": ("Post", True),
        "posts_by_editor": ("Post", True),
        "posts_via_bookmarks": ("Post", True),
        "followees_via_follows": ("User", True),
        "followers_via_follows": ("User", True),
    }
    assert set(relationships(orm.Post)) == {
        *("author", "editor", "parent", "children", "tags", "users_via_bookmarks", "comments_by_post")
    }
    assert set(relationships(orm.Comment)) == {"post_row"}
    assert set(relationships(orm.Jar)) == {"shop", "shelf", "class_", "class_2", "bases"}


def test_two_keys_to_one_table_and_a_key_to_its_own(orm, session):
    ada = orm.User(id=1)
    bob = orm.User(id=2, invited_by_user=ada)
    first = orm.Post(id=1, author=ada, editor=bob, children=[orm.Post(id=2, author=bob)])
    saved(session, first)
    assert (first.author_id, first.editor_id, ada.users_by_invited_by) == (1, 2, [bob])
    assert (ada.posts_by_author, ada.posts_by_editor) == ([first], [])
    assert bob.posts_by_author[0].parent is first


def test_one_to_one_and_its_cascade(orm, session):
    ada = orm.User(id=7, profile=orm.Profile(motto="hi"))
    saved(session, ada)
    assert (ada.profile.user_id, ada.profile.user) == (7, ada)
    session.delete(ada)
    assert session.scalars(sa.select(orm.Profile)).all() == []


def test_link_tables_are_written_through_the_lists(orm, session):
    ada, bob, tag = orm.User(id=1), orm.User(id=2), orm.Tag(id=5)
    post = orm.Post(id=3, author=ada, tags=[tag], users_via_bookmarks=[bob])
    ada.followees_via_follows.append(bob)
    saved(session, post)
    assert (tag.posts, bob.posts_via_bookmarks) == ([post], [post])
    assert (bob.followers_via_follows, bob.followees_via_follows) == ([ada], [])
    assert session.scalars(sa.select(orm.Follow)).one().followee is bob


def test_composite_keys_that_share_a_column_and_tables_that_refer_to_each_other(orm, session):
    shops = [orm.Shop(id=1), orm.Shop(id=2)]
    shops[0].owner = orm.Owner(id=9, shop=shops[0])
    tops = [orm.Shelf(id=1, shop=shop) for shop in shops]
    low = orm.Shelf(id=2, shop=shops[1], parent=tops[1])
    jar = orm.Jar(id=1, shop=shops[1], shelf=tops[1])
    saved(session, *shops, *tops, low, jar)
    assert (tops[0].children, tops[1].children, low.parent) == ([], [low], tops[1])
    assert (tops[0].jars, tops[1].jars, jar.shelf) == ([], [jar], tops[1])
    assert shops[0].owner.shop is shops[0]


FAMILY = "CREATE TABLE hens (id int PRIMARY KEY);" + "".join(
    f"CREATE TABLE {name} (id int PRIMARY KEY, hen_id int REFERENCES hens);" for name in ("eggs", "chicks")
)


def test_a_new_child_renders_its_parent_but_not_its_siblings(folder):
    from_sql(folder, "sqlalchemy", FAMILY).generate()
    folder.write(
        {"schema.sql": FAMILY + "CREATE TABLE nests (id int PRIMARY KEY, hen_id int REFERENCES hens);"}
    )
    tables = [name for name in folder.generate()["rendered"] if not name.endswith(".py")]
    assert sorted(tables) == ["out:hens", "out:nests"]
    folder.tplgen("check")


def test_a_base_and_a_relationships_name_of_your_own(folder):
    own = "#GROUP(%NameOfRelationship,%Owner,%Name)\n#RETURN(CHOOSE(%Name = 'eggs','clutch',''))\n"
    base = "from sqlalchemy.orm import DeclarativeBase\nclass Root(DeclarativeBase): ...\n"
    from_sql(folder, "sqlalchemy", FAMILY, "own.tpl", Base="farm.db.Root")
    folder.write({"own.tpl": own, "farm/db.py": base}).generate()
    with importing(folder) as load:
        orm = load("out")
        configure_mappers()
        assert set(load("farm.db").Root.metadata.tables) == {"hens", "eggs", "chicks"}
        hen = orm.Hens()
        egg = orm.Eggs(hen=hen)
        assert hen.clutch == [egg]


def test_a_yaml_model_gives_tables_that_sqlite_enforces(folder):
    with importing(generated(folder, job("library", "sqlalchemy", "library"))) as load:
        orm, engine = load("library"), sa.create_engine("sqlite://")
        orm.Base.metadata.create_all(engine)
        with Session(engine) as session:
            member = orm.Member(full_name="Ada")
            saved(session, member)
            assert (member.id, member.tier, member.loans) == (1, "standard", [])
            with pytest.raises(sa.exc.IntegrityError):
                saved(session, orm.Member(full_name="Bob", tier="gold"))
        engine.dispose()


def test_sql_servers_types_compile_as_they_were_written(folder):
    from sqlalchemy.dialects import mssql

    columns = "a NVARCHAR(max) NULL, b DATETIME2(3) NULL, c UNIQUEIDENTIFIER NULL, d MONEY NULL, e BIT NULL"
    schema = f"CREATE TABLE t (id INTEGER NOT NULL IDENTITY(10,5), {columns}, CONSTRAINT pk PRIMARY KEY (id))"
    from_sql(folder, "sqlalchemy", schema, dialect="sqlserver").generate()
    with importing(folder) as load:
        statement = sa.schema.CreateTable(load("out").T.__table__).compile(dialect=mssql.dialect())
    assert " ".join(str(statement).split()).replace("( ", "(").replace(" )", ")") == schema


def test_a_comment_of_hundreds_of_lines_is_kept_whole(folder):
    comment = 'a "b" c\\ ' * 2000 + "end"
    schema = f"CREATE TABLE t (id int PRIMARY KEY); COMMENT ON COLUMN t.id IS '{comment}'"
    from_sql(folder, "sqlalchemy", schema).generate()
    assert max(map(len, folder.read("out/t.py").splitlines())) <= 88
    with importing(folder) as load:
        assert load("out").T.__table__.c.id.comment == comment
