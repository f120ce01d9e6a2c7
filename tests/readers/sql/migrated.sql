-- PostgreSQL runs this too, and its dump of the result is the expected answer.
CREATE SCHEMA old;
CREATE TYPE mood AS ENUM ('calm', 'wild');
CREATE DOMAIN label AS varchar(12) DEFAULT 'none';
CREATE TABLE cage (id serial PRIMARY KEY, key text UNIQUE, index int, size int CHECK (size > 0));
CREATE TABLE old.otter (id int GENERATED ALWAYS AS IDENTITY (START WITH 5) PRIMARY KEY);
CREATE TABLE otter (
    id bigserial,
    cage int REFERENCES cage,
    cage_key text REFERENCES cage (key) ON UPDATE CASCADE,
    ancestor int REFERENCES old.otter,
    mood mood DEFAULT 'wild',
    tag label,
    sex varchar(1) CHECK (sex IN ('f', 'm')),
    toys text[],
    twice int GENERATED ALWAYS AS (cage * 2) STORED
);
CREATE TABLE pup (weaned date) INHERITS (otter);
CREATE TABLE meal (at timestamp with time zone NOT NULL, grams double precision) PARTITION BY RANGE (at);
CREATE TABLE meal_rest PARTITION OF meal DEFAULT;
CREATE TABLE spare (LIKE cage INCLUDING INDEXES, note text);
CREATE TABLE backup AS SELECT * FROM cage;
CREATE INDEX ON otter (mood, id DESC);
CREATE UNIQUE INDEX some_tags ON otter (tag) WHERE tag <> 'none';
CREATE UNIQUE INDEX by_id ON otter (id);
CREATE UNIQUE INDEX ON cage (size);
CREATE INDEX an_index_whose_name_is_longer_than_the_sixty_three_bytes_that_are_kept ON cage (size, id);
INSERT INTO cage (key) VALUES ('it''s');

ALTER TABLE cage RENAME TO pen;
ALTER TABLE pen RENAME COLUMN key TO code;
ALTER TABLE pen DROP CONSTRAINT cage_size_check, ALTER size TYPE numeric(6, 1) USING size, DROP index;
ALTER TABLE otter RENAME cage TO pen_id;
ALTER TABLE otter ADD COLUMN IF NOT EXISTS tag text, ADD born date NOT NULL DEFAULT CURRENT_DATE;
ALTER TABLE otter ADD PRIMARY KEY USING INDEX by_id, ALTER COLUMN mood SET NOT NULL;
ALTER TABLE otter DROP CONSTRAINT otter_cage_fkey;
ALTER INDEX otter_mood_id_idx RENAME TO by_mood;
ALTER TYPE mood ADD VALUE 'shy' BEFORE 'wild';
ALTER TYPE mood RENAME VALUE 'wild' TO 'bold';
ALTER TYPE mood RENAME TO temper;
DO $$ BEGIN
    ALTER TABLE otter ADD CONSTRAINT home FOREIGN KEY (pen_id) REFERENCES pen ON DELETE CASCADE;
    CREATE TABLE IF NOT EXISTS pen (other int);
EXCEPTION WHEN duplicate_object THEN NULL;
END $$;
DROP TABLE backup;
ALTER TABLE cage_id_seq RENAME TO pen_id_seq;
ALTER TABLE cage_pkey RENAME TO pen_pkey;
CREATE VIEW visit AS SELECT 1;
DROP VIEW visit;
CREATE TABLE IF NOT EXISTS old.visit (id int);
DROP TABLE IF EXISTS visit;
CREATE TABLE IF NOT EXISTS visit (day date);
CREATE TYPE gone AS ENUM ('a');
ALTER TABLE pen ADD gone gone;
DROP TYPE gone CASCADE;
ALTER TABLE old.otter DROP CONSTRAINT otter_pkey CASCADE;
CREATE TABLE census AS
SELECT p.*, o.mood, max(o.born) AS latest, count(*) AS otters, NULL::uuid AS tag
FROM pen p JOIN public.otter o ON o.pen_id = p.id GROUP BY p.id, o.mood WITH NO DATA;
COMMENT ON COLUMN spare.note IS 'First line
Second line';
