-- Every type, with ordinary values, edge values and NULLs. Rows follow the line "-- rows".
CREATE SCHEMA vault;
CREATE TYPE mood AS ENUM ('calm', 'it''s "late", no?');
CREATE TYPE vault.grade AS ENUM ('a', 'b');
CREATE DOMAIN label AS text NOT NULL;
CREATE DOMAIN percent AS numeric(5, 2) DEFAULT 50 CHECK (VALUE <= 100);

CREATE TABLE numbers (
    id bigint GENERATED ALWAYS AS IDENTITY (START WITH 9007199254740993 INCREMENT BY 2) PRIMARY KEY,
    ticket serial,
    small smallint DEFAULT +5,
    whole integer NOT NULL DEFAULT -1 CHECK (whole <> 0),
    big bigint,
    exact numeric(6, 2) DEFAULT 1.50,
    fraction numeric(2, 2),
    hundreds numeric(5, -2),
    unbounded numeric,
    share percent,
    single real,
    double double precision DEFAULT 1e-3,
    fee money,
    flag boolean NOT NULL DEFAULT false,
    object oid,
    twice bigint GENERATED ALWAYS AS (small::bigint * 2) STORED
);
COMMENT ON TABLE numbers IS 'Sums: 100% of them, and a remark that is long enough to need more than one line of code.

And a second paragraph.';
COMMENT ON COLUMN numbers.fee IS 'What it "costs".';

CREATE TABLE texts (
    id serial PRIMARY KEY,
    "ShipTo" varchar(4),
    ship_to text DEFAULT 'a :b, 5%',
    shelfCount integer,
    class text COLLATE "C",
    metadata jsonb NOT NULL DEFAULT '{}',
    registry json DEFAULT '{"a":1, "b": [true, null]}',
    schema text,
    state char(6) DEFAULT 'open' CHECK (state IN ('open', 'closed')),
    mood mood DEFAULT 'calm',
    narrow mood CHECK (narrow IN ('calm')),
    token uuid DEFAULT 'A0EEBC99-9C0B-0EF8-0B6D-6BB9BD380A11',
    data bytea DEFAULT '\x00ff',
    bits bit(3),
    more_bits bit varying(8),
    page xml,
    words tsvector,
    spot point,
    CONSTRAINT one_address UNIQUE ("ShipTo", ship_to)
);
CREATE INDEX texts_recent ON texts (shelfCount DESC NULLS LAST, class text_pattern_ops) INCLUDE (token);
CREATE UNIQUE INDEX texts_open ON texts (class) WHERE state = 'open';
CREATE INDEX texts_lower ON texts (lower(class));
CREATE INDEX texts_metadata ON texts USING gin (metadata jsonb_path_ops);

CREATE TABLE moments (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    day date DEFAULT '9999-12-31',
    clock time DEFAULT '8:00',
    zoned_clock time(3) with time zone,
    stamp timestamp(3) DEFAULT '2030-01-02 03:04:05',
    instant timestamptz NOT NULL DEFAULT now(),
    span interval DEFAULT '1 day 02:00',
    hours interval day to hour,
    ids int4range,
    amounts numrange,
    stay tstzrange,
    days datemultirange,
    origin inet,
    subnet cidr,
    device macaddr
);

CREATE TABLE vault.lists (
    id integer PRIMARY KEY,
    tags varchar(9)[] NOT NULL DEFAULT '{a,"b c"}',
    grid integer[][] DEFAULT ARRAY[[1, 2], [3, 4]],
    bigs bigint[] DEFAULT '{}',
    days date[] DEFAULT ARRAY['2030-01-02'::date],
    moods mood[],
    labels label[],
    grade vault.grade
);

CREATE TABLE readings (taken date, value integer);
CREATE TABLE events (kind text NOT NULL, payload jsonb);
CREATE TABLE codes (code text NOT NULL UNIQUE, payload jsonb);
CREATE VIEW calm_texts AS SELECT id, ship_to, mood FROM texts;

-- rows
INSERT INTO numbers DEFAULT VALUES;
INSERT INTO numbers (small, whole, big, exact, fraction, hundreds, unbounded, share, single, double, fee, flag, object)
VALUES
    (-32768, 2147483647, 9223372036854775807, 9999.99, 0.99, 1234500, 1e-30, 100, 1.5, 1e308, 12.5, true, 4294967295),
    (32767, -2147483648, -9223372036854775808, -0.01, 0, -100, 'NaN', 0, 'NaN', '-Infinity', -1000, false, 0),
    (NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO texts DEFAULT VALUES;
INSERT INTO texts VALUES
    (7, '🦦🦦🦦🦦', '', 3, 'x', '[1, {"a": null}]', '"text"', 's', 'closed', 'it''s "late", no?', 'calm',
     '00000000-0000-0000-0000-000000000000', '\xfffe00fbff', '101', '1', '<a/>', 'fat cat', '(1,2)'),
    (8, NULL, NULL, NULL, NULL, 'true', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO moments DEFAULT VALUES;
INSERT INTO moments VALUES
    (gen_random_uuid(), '0001-01-01', '23:59:59.999999', '01:02:03+05:30', '1969-12-31 23:59:59.999',
     '2030-06-01 12:00:00.123+02', '-3 days 00:00:01.5', '2 hours', '[1,5)', '(,1.5]',
     '["2030-01-01 00:00+00",)', '{[2030-01-01,2030-01-05),[2031-01-01,)}', '10.0.0.1/8', '10.0.0.0/8', '08:00:2b:01:02:03'),
    (gen_random_uuid(), NULL, NULL, NULL, NULL, now(), NULL, NULL, 'empty', NULL, NULL, '{}', '::1', '2001:db8::/32', NULL);
INSERT INTO vault.lists (id) VALUES (1);
INSERT INTO vault.lists VALUES
    (2, '{NULL,""}', '{{NULL}}', '{9223372036854775807}', NULL, ARRAY['calm', NULL, 'it''s "late", no?']::mood[],
     ARRAY['NULL', 'a,\b']::label[], 'b');
INSERT INTO readings VALUES ('2030-01-01', 1), ('2030-01-01', NULL);
INSERT INTO events VALUES ('a', '{}'), ('a', '[]');
INSERT INTO codes VALUES ('a', '{}');
