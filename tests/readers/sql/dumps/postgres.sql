\restrict abc
SET client_encoding = 'UTF8';
CREATE TYPE public.diet AS ENUM ('fish', 'it''s; complicated');
CREATE FUNCTION public.tidy() RETURNS void LANGUAGE plpgsql AS $body$
BEGIN DROP TABLE pen; CREATE TABLE decoy (a int); RAISE NOTICE $$it's$$; END $body$;
/* outer /* inner */ CREATE TABLE decoy (a int); */
CREATE TABLE public.pen (
    id integer NOT NULL,
    name character varying(40) DEFAULT 'new'::character varying NOT NULL
)
WITH (fillfactor='70');
ALTER TABLE public.pen OWNER TO keeper;
COMMENT ON TABLE public.pen IS 'Where they live';
CREATE SEQUENCE public.pen_id_seq AS integer START WITH 1;
ALTER TABLE public.pen_id_seq OWNER TO keeper;
CREATE TABLE public.otter (
    id integer NOT NULL,
    pen_id integer,
    diet public.diet NOT NULL,
    weight numeric(5,2) DEFAULT '-1'::integer,
    tame boolean DEFAULT false NOT NULL,
    born timestamp(3) without time zone DEFAULT now()
);
COMMENT ON COLUMN public.otter.weight IS 'In kilos';
CREATE MATERIALIZED VIEW public.heavy AS SELECT id FROM public.otter WITH NO DATA;
COMMENT ON COLUMN public.heavy.id IS 'Of the otter';
CREATE INDEX heavy_id ON public.heavy USING btree (id);
ALTER TABLE ONLY public.pen ALTER COLUMN id SET DEFAULT nextval('public.pen_id_seq'::regclass);
COPY public.pen (id, name) FROM stdin;
1	it's; CREATE TABLE decoy (
\.
INSERT INTO public.pen VALUES (2, E'it\'s'), (3, 'back\'), (4, $$it's$$);
ALTER TABLE ONLY public.pen ADD CONSTRAINT pen_pk PRIMARY KEY (id);
ALTER TABLE ONLY public.otter ADD CONSTRAINT otter_pk PRIMARY KEY (id);
CREATE UNIQUE INDEX by_birth ON public.otter USING btree (pen_id, born DESC NULLS LAST);
ALTER TABLE ONLY public.otter
    ADD CONSTRAINT home FOREIGN KEY (pen_id) REFERENCES public.pen(id) ON DELETE SET NULL DEFERRABLE;
ALTER PUBLICATION changes DROP TABLE public.otter;
