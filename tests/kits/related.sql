-- Each shape of foreign key that needs a relationship of its own kind.
CREATE TABLE users (id integer PRIMARY KEY, name text, invited_by integer REFERENCES users (id));
CREATE TABLE profiles (user_id integer PRIMARY KEY REFERENCES users (id) ON DELETE CASCADE, motto text);
CREATE TABLE posts (
    id integer PRIMARY KEY,
    author_id integer NOT NULL REFERENCES users (id),
    editor_id integer REFERENCES users (id),
    parent_id integer REFERENCES posts (id),
    comments integer
);
CREATE TABLE comments (id integer PRIMARY KEY, post integer NOT NULL REFERENCES posts (id) ON DELETE CASCADE);
CREATE TABLE tags (id integer PRIMARY KEY);
CREATE TABLE post_tags (
    post_id integer NOT NULL REFERENCES posts (id),
    tag_id integer NOT NULL REFERENCES tags (id),
    PRIMARY KEY (post_id, tag_id)
);
CREATE TABLE bookmarks (user_id integer NOT NULL REFERENCES users (id), post_id integer NOT NULL REFERENCES posts (id));
CREATE TABLE follows (
    follower_id integer NOT NULL REFERENCES users (id),
    followee_id integer NOT NULL REFERENCES users (id),
    PRIMARY KEY (follower_id, followee_id)
);

CREATE TABLE shops (id integer PRIMARY KEY, owner_id integer);
CREATE TABLE owners (id integer PRIMARY KEY, shop_id integer NOT NULL REFERENCES shops (id));
ALTER TABLE shops ADD FOREIGN KEY (owner_id) REFERENCES owners (id) DEFERRABLE INITIALLY DEFERRED;
CREATE TABLE shelves (
    shop_id integer NOT NULL REFERENCES shops (id),
    id integer NOT NULL,
    parent_id integer,
    PRIMARY KEY (shop_id, id),
    FOREIGN KEY (shop_id, parent_id) REFERENCES shelves (shop_id, id)
);
CREATE TABLE jars (
    id integer PRIMARY KEY,
    shop_id integer NOT NULL REFERENCES shops (id),
    shelf_id integer NOT NULL,
    class_id integer REFERENCES tags (id),
    FOREIGN KEY (shop_id, shelf_id) REFERENCES shelves (shop_id, id),
    CONSTRAINT once_more FOREIGN KEY (class_id) REFERENCES tags (id)
);
CREATE TABLE base (id integer PRIMARY KEY, jar_id integer REFERENCES jars (id));
