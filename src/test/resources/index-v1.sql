-- An index as schema version 1 wrote it, with tags of every origin, a conflict, a deleted file,
-- a pending write and a removal that is not merged yet. Never regenerate it.
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE meta (
  name  TEXT NOT NULL PRIMARY KEY,
  value TEXT NOT NULL
) WITHOUT ROWID;
INSERT INTO meta VALUES('settings','sha256:15639519d513f74838f0e0c71a6f296945a5724676a9986804a5ad98d422c682');
INSERT INTO meta VALUES('synced','1797639565903373');
CREATE TABLE folder (
  id              INTEGER NOT NULL PRIMARY KEY,
  path            BLOB    NOT NULL UNIQUE,
  state           INTEGER NOT NULL, -- 0 present, 1 offline, 2 leaving, 3 gone
  inode           INTEGER NOT NULL,
  birth           INTEGER NOT NULL,
  mount_point     INTEGER NOT NULL,
  reread          INTEGER NOT NULL, -- 1 if the next scan must read every store again
  sidecar_stamp   TEXT    NOT NULL, -- empty without a sidecar
  sidecar_mtime   INTEGER NOT NULL,
  sidecar_lost    INTEGER NOT NULL,
  conflict_copies TEXT    NOT NULL, -- stamps of the sync-conflict copies already taken in
  rules_stamp     TEXT    NOT NULL,
  rules           TEXT    NOT NULL, -- the text of its .tagrc
  above           TEXT    NOT NULL  -- for a root, the tags that it hands down
);
INSERT INTO folder VALUES(1,X'2f6c696272617279',0,3653633,1797639552959522490,0,0,'126:1797639566075554002:1797639566075554002:3653645',1797639566075554002,0,'','','','');
INSERT INTO folder VALUES(2,X'2f6c6962726172792f616c62756d',0,3653634,1797639552959522490,0,0,'113:1797639565987522490:1797639565995522490:3653642',1797639565987522490,0,'','','','');
CREATE TABLE entry (
  id            INTEGER NOT NULL PRIMARY KEY,
  folder        INTEGER NOT NULL,
  name          BLOB    NOT NULL,
  is_folder     INTEGER NOT NULL,
  size          INTEGER NOT NULL,
  mtime         INTEGER NOT NULL,
  ctime         INTEGER NOT NULL,
  inode         INTEGER NOT NULL,
  birth         INTEGER NOT NULL, -- 0 where the file system has none
  owner         INTEGER NOT NULL,
  hash          BLOB,             -- one byte for the algorithm, then the digest
  hash_state    INTEGER NOT NULL, -- 0 current, 1 failed, 2 wanted, 3 wanted to verify the old one
  since         INTEGER NOT NULL, -- when it was first seen with this content
  changed_at    INTEGER NOT NULL, -- when its stamp was last seen to change
  established   INTEGER NOT NULL, -- 1 once it was merged with the copies of this content
  tagged_at     INTEGER NOT NULL,
  missing_since INTEGER,
  holds_place   INTEGER NOT NULL, -- 1 while a new file at its path would take its tags
  replaced_in   INTEGER,          -- the scan pass that found such a file and has yet to decide
  heir          INTEGER,          -- the entry that took over its tags
  own           TEXT,             -- what its stores should hold
  attributes    TEXT,             -- JSON, what was last seen in each attribute store
  ledger        TEXT,             -- JSON, the changes that are not merged yet
  shared        TEXT,             -- the name-rule tags that its copies agree on
  effective     TEXT              -- all its tags, a line for each origin
);
INSERT INTO entry VALUES(1,1,X'616c62756d',1,4096,1797639565995522490,1797639565995522490,3653634,1797639552959522490,0,NULL,0,1797639554758583,1797639554758583,0,1797639552975522,NULL,0,NULL,NULL,'holiday','{"xdg":"holiday"}',NULL,NULL,'holiday');
INSERT INTO entry VALUES(2,1,X'636166e9',0,4,1797639552975522490,1797639555907522490,3653638,1797639552975522490,0,X'0180a3ef2f5539b0a6b5ee045e2a1de83bfb38550da54aa4d60dc1b9526b4b0805',0,1797639554758583,1797639554758583,1,1797639552975522,NULL,0,NULL,NULL,'taken=2024-03-05','{"xdg":"taken=2024-03-05"}',NULL,NULL,'taken=2024-03-05');
INSERT INTO entry VALUES(3,1,X'636f70792e6a7067',0,5,1797639552967522490,1797639558919522490,3653636,1797639552967522490,0,X'01a6328afc76e9db71da297ebff4b0d3e7a7eb3b01d917c05a6573fef121b6ecb6',0,1797639554758583,1797639554758583,1,1797639566075554,NULL,0,NULL,NULL,'rating=3 cat prio_1 tagd.style={"prio_1":{"name":"Prio 1","color":"red"}}','{"xdg":"rating=3 cat draft prio_1 tagd.style={\"prio_1\":{\"name\":\"Prio 1\"}}"}','[{"draft":[["draft"],1797639566075554,1797639567431396,true]},[]]','season=2',replace('rating=3 cat prio_1 tagd.style={"prio_1":{"name":"Prio 1","color":"red"}}\n\n\nseason=2\nmammal','\n',char(10)));
INSERT INTO entry VALUES(4,1,X'676f6e652e747874',0,5,1797639552967522490,1797639555907522490,3653637,1797639552967522490,0,X'014b9f2c32577beb1ebc8ab2a1e226faaa9176a81cd4eedbaa22f8a0db919972b5',0,1797639554758583,1797639554758583,1,1797639552975522,1797639565263279,0,NULL,NULL,'precious','{"xdg":"precious"}',NULL,NULL,'precious');
INSERT INTO entry VALUES(5,2,X'73322e6a7067',0,5,1797639552967522490,1797639566015522490,3653635,1797639552967522490,0,X'01a6328afc76e9db71da297ebff4b0d3e7a7eb3b01d917c05a6573fef121b6ecb6',0,1797639554758583,1797639554758583,1,1797639563316468,NULL,0,NULL,NULL,'rating=5 cat draft prio_1 tagd.style={"prio_1":{"name":"Prio 1","color":"red"}} tagd.rejected=["holiday"]','{"xdg":"rating=5 cat draft prio_1 tagd.style={\"prio_1\":{\"name\":\"Prio 1\"}}"}',NULL,'season=2',replace('rating=5 cat draft prio_1 tagd.style={"prio_1":{"name":"Prio 1","color":"red"}}\nseason=2\n\n\nmammal','\n',char(10)));
CREATE TABLE tag_index (
  tag_key TEXT    NOT NULL,
  entry   INTEGER NOT NULL,
  value   TEXT,
  own     INTEGER NOT NULL,
  PRIMARY KEY (tag_key, entry)
) WITHOUT ROWID;
INSERT INTO tag_index VALUES('cat',3,NULL,1);
INSERT INTO tag_index VALUES('cat',5,NULL,1);
INSERT INTO tag_index VALUES('draft',5,NULL,1);
INSERT INTO tag_index VALUES('holiday',1,NULL,1);
INSERT INTO tag_index VALUES('mammal',3,NULL,0);
INSERT INTO tag_index VALUES('mammal',5,NULL,0);
INSERT INTO tag_index VALUES('precious',4,NULL,1);
INSERT INTO tag_index VALUES('prio 1',3,NULL,1);
INSERT INTO tag_index VALUES('prio 1',5,NULL,1);
INSERT INTO tag_index VALUES('rating',3,'3',1);
INSERT INTO tag_index VALUES('rating',5,'5',1);
INSERT INTO tag_index VALUES('season',3,'2',0);
INSERT INTO tag_index VALUES('season',5,'2',0);
INSERT INTO tag_index VALUES('taken',2,'2024-03-05',1);
CREATE TABLE sidecar_line (
  folder INTEGER NOT NULL,
  name   BLOB    NOT NULL,
  entry  INTEGER NOT NULL,
  tags   TEXT    NOT NULL,
  PRIMARY KEY (folder, name)
) WITHOUT ROWID;
INSERT INTO sidecar_line VALUES(1,X'616c62756d',1,'holiday');
INSERT INTO sidecar_line VALUES(1,X'636166e9',2,'taken=2024-03-05');
INSERT INTO sidecar_line VALUES(1,X'636f70792e6a7067',3,'rating=3 cat prio_1 tagd.style={"prio_1":{"name":"Prio 1","color":"red"}}');
INSERT INTO sidecar_line VALUES(2,X'73322e6a7067',5,'rating=5 cat draft prio_1 tagd.style={"prio_1":{"name":"Prio 1","color":"red"}} tagd.rejected=["holiday"]');
CREATE TABLE pending_write (
  folder   INTEGER NOT NULL,
  name     BLOB    NOT NULL,
  since    INTEGER NOT NULL,
  due      INTEGER NOT NULL,
  attempts INTEGER NOT NULL,
  PRIMARY KEY (folder, name)
) WITHOUT ROWID;
INSERT INTO pending_write VALUES(1,X'636f70792e6a7067',1797639567883012,0,0);
CREATE TABLE duplicate_group (
  hash  BLOB    NOT NULL,
  owner INTEGER NOT NULL,
  PRIMARY KEY (hash, owner)
) WITHOUT ROWID;
INSERT INTO duplicate_group VALUES(X'01a6328afc76e9db71da297ebff4b0d3e7a7eb3b01d917c05a6573fef121b6ecb6',0);
CREATE TABLE dirty_group (
  hash  BLOB    NOT NULL PRIMARY KEY,
  state INTEGER NOT NULL -- 0 due, 1 waiting for an offline copy, 2 held by the brake
) WITHOUT ROWID;
INSERT INTO dirty_group VALUES(X'01a6328afc76e9db71da297ebff4b0d3e7a7eb3b01d917c05a6573fef121b6ecb6',0);
CREATE TABLE respell (
  entry INTEGER NOT NULL PRIMARY KEY
);
CREATE TABLE conflict (
  hash    BLOB    NOT NULL,
  owner   INTEGER NOT NULL,
  tag_key TEXT    NOT NULL,
  PRIMARY KEY (hash, owner, tag_key)
) WITHOUT ROWID;
INSERT INTO "conflict" VALUES(X'01a6328afc76e9db71da297ebff4b0d3e7a7eb3b01d917c05a6573fef121b6ecb6',0,'rating');
CREATE TABLE journal_batch (
  id     INTEGER NOT NULL PRIMARY KEY,
  time   INTEGER NOT NULL,
  cause  TEXT    NOT NULL,
  undone INTEGER NOT NULL
);
INSERT INTO journal_batch VALUES(1,1797639555813055,'merge',0);
INSERT INTO journal_batch VALUES(2,1797639558460814,'tag',0);
INSERT INTO journal_batch VALUES(3,1797639563334849,'tag',0);
INSERT INTO journal_batch VALUES(4,1797639565838593,'merge',0);
INSERT INTO journal_batch VALUES(5,1797639567729027,'store',0);
CREATE TABLE journal_change (
  id       INTEGER NOT NULL PRIMARY KEY,
  batch    INTEGER NOT NULL,
  entry    INTEGER,
  path     BLOB    NOT NULL,
  old_tag  TEXT    NOT NULL, -- the tag, its rejection, or empty
  new_tag  TEXT    NOT NULL
);
INSERT INTO journal_change VALUES(1,1,3,X'2f6c6962726172792f636f70792e6a7067','','cat');
INSERT INTO journal_change VALUES(2,1,3,X'2f6c6962726172792f636f70792e6a7067','','draft');
INSERT INTO journal_change VALUES(3,2,3,X'2f6c6962726172792f636f70792e6a7067','','prio_1 tagd.style={"prio_1":{"name":"Prio 1","color":"red"}}');
INSERT INTO journal_change VALUES(4,3,5,X'2f6c6962726172792f616c62756d2f73322e6a7067','','tagd.rejected=["holiday"]');
INSERT INTO journal_change VALUES(5,4,5,X'2f6c6962726172792f616c62756d2f73322e6a7067','','prio_1 tagd.style={"prio_1":{"name":"Prio 1","color":"red"}}');
INSERT INTO journal_change VALUES(6,5,3,X'2f6c6962726172792f636f70792e6a7067','draft','');
CREATE TABLE problem (
  path    BLOB NOT NULL,
  kind    TEXT NOT NULL,
  message BLOB NOT NULL,
  PRIMARY KEY (path, kind)
) WITHOUT ROWID;
CREATE TABLE action_check (
  entry INTEGER NOT NULL PRIMARY KEY
);
CREATE TABLE known_action (
  name  TEXT NOT NULL PRIMARY KEY,
  query TEXT NOT NULL
) WITHOUT ROWID;
CREATE TABLE action_match (
  entry    INTEGER NOT NULL,
  name     TEXT    NOT NULL,
  due      INTEGER,
  attempts INTEGER NOT NULL,
  PRIMARY KEY (entry, name)
) WITHOUT ROWID;
CREATE TABLE hash_cache (
  inode     INTEGER NOT NULL,
  birth     INTEGER NOT NULL,
  algorithm TEXT    NOT NULL,
  size      INTEGER NOT NULL,
  mtime     INTEGER NOT NULL,
  ctime     INTEGER NOT NULL,
  hash      BLOB    NOT NULL,
  PRIMARY KEY (inode, birth, algorithm)
) WITHOUT ROWID;
CREATE INDEX folder_absent ON folder (state) WHERE state <> 0;
CREATE INDEX entry_place ON entry (folder, name);
CREATE INDEX entry_inode ON entry (inode);
CREATE INDEX entry_hash ON entry (hash) WHERE hash IS NOT NULL;
CREATE INDEX entry_unhashed ON entry (id) WHERE hash_state >= 2;
CREATE INDEX entry_missing ON entry (holds_place, missing_since) WHERE missing_since IS NOT NULL;
CREATE INDEX entry_missing_folder ON entry (missing_since)
  WHERE missing_since IS NOT NULL AND is_folder = 1;
CREATE INDEX entry_replaced ON entry (replaced_in) WHERE replaced_in IS NOT NULL;
CREATE INDEX entry_heir ON entry (heir) WHERE heir IS NOT NULL;
CREATE INDEX sidecar_line_entry ON sidecar_line (entry);
CREATE INDEX dirty_group_state ON dirty_group (state);
CREATE INDEX journal_change_batch ON journal_change (batch);
CREATE INDEX journal_change_entry ON journal_change (entry);
CREATE INDEX action_match_due ON action_match (due) WHERE due IS NOT NULL;
COMMIT;
PRAGMA user_version = 1;
