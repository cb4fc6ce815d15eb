-- A register as format 1 stores it. Never change this file.
PRAGMA application_id = 1414680388;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE buildings (
            id INTEGER PRIMARY KEY, key TEXT UNIQUE NOT NULL, version INTEGER NOT NULL,
            saved TEXT NOT NULL, record TEXT NOT NULL, imported TEXT, listed TEXT NOT NULL);
INSERT INTO "buildings" VALUES(1,'list/1',2,'2026-12-20T04:00:47+00:00','{"name":"Pieve","typology":"church","lon":13.4,"lat":42.3,"file":"# An invented single-nave church, checked at LV1 by the 2006 rules.\nformat: 1\nname: Single-nave church\nrules: it-2006\nsite: {ag: 0.25, soil: B}\nimportance: average     # limited, average, elevated\nuse: frequent           # infrequent, frequent, very_frequent\nconfidence_factor: 1.35\nlv1:\n  church:\n    # Only the mechanisms that can occur. A number is the score, 0 to 3; a list holds the\n    # judgement, 1 to 3, of each indicator or device found, from which the score follows.\n    mechanisms:\n      1: {weight: 1, vulnerability: [2, 2], devices: []}\n      2: {weight: 1, vulnerability: [2], devices: [1]}\n      3: {weight: 1, vulnerability: [1, 1], devices: [3]}\n      5: {weight: 1, vulnerability: 2, devices: 1}\n      6: {weight: 1, vulnerability: 1, devices: 1}\n      13: {weight: 1, vulnerability: 0, devices: 2}\n      16: {weight: 1, vulnerability: 3, devices: 0}\n      19: {weight: 1, vulnerability: 2, devices: 0}\n      26: {weight: 0.8, vulnerability: 3, devices: 1}\n","inspections":[{"date":"2016-11-04","damage":2,"outcome":"B"}]}','{"name":"Pieve","typology":"church","lon":13.4,"lat":42.3}','{"name":"Pieve","municipality":null,"typology":"church","lon":13.4,"lat":42.3,"church_index":"0.6628787878787878","has_file":true,"gauge_alarm":false}');
INSERT INTO "buildings" VALUES(2,'list/2',1,'2026-12-20T04:00:47+00:00','{"name":"Torre","typology":"tower","survey":{"maintenance":"bad"}}','{"name":"Torre","typology":"tower","survey":{"maintenance":"bad"}}','{"maintenance":"bad","name":"Torre","municipality":null,"typology":"tower","lon":null,"lat":null}');
CREATE TABLE files (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
INSERT INTO "settings" VALUES('scenario','{"intensity":"7"}');
CREATE TABLE versions (
            building INTEGER NOT NULL, version INTEGER NOT NULL, saved TEXT NOT NULL,
            record TEXT NOT NULL, PRIMARY KEY (building, version));
INSERT INTO "versions" VALUES(1,1,'2026-12-20T04:00:47+00:00','{"name":"Pieve","typology":"church","lon":13.4,"lat":42.3}');
COMMIT;
