-- A sample schema, for PostgreSQL. `doit generate` renders it into generated/.

CREATE TYPE order_state AS ENUM ('placed', 'baking', 'collected');

CREATE TABLE product (
    id serial PRIMARY KEY,
    name varchar(80) NOT NULL UNIQUE,
    price numeric(6, 2) NOT NULL,
    allergens text[],
    in_season boolean NOT NULL DEFAULT true
);
COMMENT ON TABLE product IS 'Something that the bakery sells.';
COMMENT ON COLUMN product.price IS 'For one piece, tax included.';

CREATE TABLE customer_order (
    id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    state order_state NOT NULL DEFAULT 'placed',
    placed_at timestamptz NOT NULL DEFAULT now(),
    wishes jsonb
);

CREATE TABLE order_line (
    order_id uuid NOT NULL REFERENCES customer_order ON DELETE CASCADE,
    product_id integer NOT NULL,
    quantity smallint NOT NULL DEFAULT 1 CHECK (quantity > 0),
    PRIMARY KEY (order_id, product_id)
);
ALTER TABLE order_line ADD FOREIGN KEY (product_id) REFERENCES product (id);

INSERT INTO product (name, price) VALUES ('Rye loaf', 4.20), ('Cardamom bun', 2.80);
