-- Every type, with ordinary values, edge values and NULLs. Rows follow the line "-- rows".
CREATE TABLE things (
    id INTEGER NOT NULL PRIMARY KEY,
    big BIGINT,
    exact NUMERIC(6, 2) DEFAULT 1.25,
    ratio REAL DEFAULT 1e-3,
    flag BOOLEAN NOT NULL DEFAULT 0,
    lid TEXT NOT NULL DEFAULT "cork",
    class VARCHAR(4) CHECK (class IN ('a', 'b')),
    metadata TEXT,
    data BLOB DEFAULT x'00ff',
    day DATE DEFAULT '9999-12-31',
    clock TIME,
    stamp DATETIME DEFAULT CURRENT_TIMESTAMP,
    anything,
    twice INTEGER GENERATED ALWAYS AS (id * 2) VIRTUAL
);
CREATE UNIQUE INDEX things_lid ON things (lid DESC) WHERE flag;
CREATE TABLE pairs (
    a TEXT NOT NULL,
    b INTEGER NOT NULL,
    PRIMARY KEY (b, a),
    FOREIGN KEY (b) REFERENCES things (id) ON DELETE CASCADE
);

-- rows
INSERT INTO things DEFAULT VALUES;
INSERT INTO things VALUES
    (7, -9223372036854775808, 9999.99, 1e308, 1, '🦦', 'a', 'm', x'fffe00fbff', '0001-01-01', '23:59:59.5',
     '1969-12-31 23:59:59.999', 'text'),
    (8, NULL, NULL, NULL, 0, '', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO pairs VALUES ('x', 7);
