-- Every type, with ordinary values, edge values and NULLs. Rows follow the line "-- rows".
CREATE TABLE numbers (
    id BIGINT UNSIGNED NOT NULL AUTO_INCREMENT PRIMARY KEY,
    tiny TINYINT DEFAULT +5,
    small SMALLINT UNSIGNED,
    medium MEDIUMINT,
    whole INT NOT NULL DEFAULT '-1',
    padded INT(5) UNSIGNED ZEROFILL,
    exact DECIMAL(6, 2) DEFAULT 1.50,
    single FLOAT,
    `double` DOUBLE DEFAULT 1e-3,
    flag TINYINT(1) NOT NULL DEFAULT 0,
    switch BIT(1) DEFAULT b'1',
    mask BIT(9),
    twice INT AS (tiny * 2) STORED,
    thrice INT AS (tiny * 3) VIRTUAL,
    CONSTRAINT not_zero CHECK (whole <> 0)
) COMMENT 'Sums: 100% of them.';

CREATE TABLE texts (
    id INT AUTO_INCREMENT PRIMARY KEY,
    ShipTo VARCHAR(4) COMMENT 'Where it "goes".',
    ship_to VARCHAR(20) DEFAULT 'a :b, 5%',
    class CHAR(3) COLLATE utf8mb4_bin,
    remark TEXT(10),
    essay LONGTEXT,
    metadata JSON,
    mesh ENUM('fine ', 'it''s coarse') DEFAULT 'fine',
    days SET('mon', 'tue', 'wed'),
    fixed BINARY(2),
    loose VARBINARY(8),
    data MEDIUMBLOB,
    UNIQUE KEY one_address (ShipTo, ship_to),
    KEY by_remark (remark(5)),
    FULLTEXT KEY by_essay (essay)
);

CREATE TABLE moments (
    id INT PRIMARY KEY,
    day DATE DEFAULT '9999-12-31',
    worked TIME(3) DEFAULT '08:00:00',
    stamp DATETIME(6) DEFAULT CURRENT_TIMESTAMP(6),
    changed TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP,
    vintage YEAR
);

-- rows
INSERT INTO numbers () VALUES ();
INSERT INTO numbers (id, tiny, small, medium, whole, padded, exact, single, `double`, flag, switch, mask) VALUES
    (18446744073709551000, -128, 65535, -8388608, 2147483647, 42, -9999.99, 1.5, 1e308, 1, b'0', b'100000001'),
    (9, NULL, NULL, NULL, 1, NULL, NULL, NULL, NULL, 0, NULL, NULL);
INSERT INTO texts () VALUES ();
INSERT INTO texts VALUES
    (7, '🦦🦦🦦🦦', '', 'x', REPEAT('x', 40), 'long', NULL, 'it''s coarse', 'mon,wed', x'ff00', x'', x'fffe00fbff'),
    (8, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '', NULL, NULL, NULL);
INSERT INTO moments (id) VALUES (1);
INSERT INTO moments VALUES
    (2, '1000-01-01', '37:30:00.5', '1969-12-31 23:59:59.999', '2030-01-02 03:04:05', 2155),
    (3, NULL, '-01:00:00', NULL, '1971-01-01 00:00:00', NULL);
