-- Version 2 of JuPedSim's trajectory database. A draft that fails is thrown away, so it needs no journal.
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
BEGIN;
CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);
CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
CREATE TABLE trajectory_data (
    frame INTEGER NOT NULL,
    id INTEGER NOT NULL,
    pos_x REAL NOT NULL,
    pos_y REAL NOT NULL,
    ori_x REAL NOT NULL,
    ori_y REAL NOT NULL
);
CREATE UNIQUE INDEX geometry_hash ON geometry (hash);
CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
INSERT INTO metadata VALUES ('version', '2');
