-- An index as format version 2 wrote it.
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE meta (
  name  TEXT NOT NULL PRIMARY KEY,
  value TEXT NOT NULL
) WITHOUT ROWID;
INSERT INTO meta VALUES('settings','sha256:871751626814078f865f54f55bc0403d2adef5f903a69b5d435db4d819727502');
INSERT INTO meta VALUES('synced','1798767412616706');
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
, marked INTEGER NOT NULL DEFAULT 0);
INSERT INTO folder VALUES(1,X'2f6c696272617279',0,2261134,1798767401360604933,0,0,'102:1798767411976605423:1798767412004605424:2268179',1798767411976605423,0,'','','','',0);
INSERT INTO folder VALUES(2,X'2f6c6962726172792f616c62756d',0,2261146,1798767401360604933,0,0,'136:1798767412632605453:1798767412636131994:2261930',1798767412632605453,0,'','','','',0);
INSERT INTO folder VALUES(3,X'2f6c6962726172792f62616b',0,2261283,1798767401360604933,0,0,'106:1798767406624605176:1798767406635259622:2261928',1798767406624605176,0,'','','','',0);
INSERT INTO folder VALUES(4,X'2f6c6962726172792f637574',0,2261668,1798767401402460904,0,0,'14:1798767412136605430:1798767412148132022:2268184',1798767412136605430,0,'','','','',0);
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
, lineage TEXT);
INSERT INTO entry VALUES(1,1,X'616c62756d',1,4096,1798767406575188547,1798767406575188547,2261146,1798767401360604933,0,NULL,0,1798767403320535,1798767403320535,0,1798767405646809,NULL,0,NULL,NULL,'trip','{"xdg":"trip"}',NULL,NULL,'trip',NULL);
INSERT INTO entry VALUES(2,1,X'62616b',1,4096,1798767406635259622,1798767406635259622,2261283,1798767401360604933,0,NULL,0,1798767403320535,1798767403320535,0,0,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO entry VALUES(3,1,X'637574',1,4096,1798767405951269789,1798767405951269789,2261668,1798767401402460904,0,NULL,0,1798767403320535,1798767403320535,0,0,NULL,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO entry VALUES(4,1,X'656d707479',0,0,1798767401392604935,1798767405588605128,2261605,1798767401392604935,0,X'01e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855',0,1798767403320535,1798767403320535,0,1798767405543404,NULL,0,NULL,NULL,'todo','{"xdg":"todo"}',NULL,NULL,'todo',NULL);
INSERT INTO entry VALUES(5,1,X'676f6e652e747874',0,5,1798767401392604935,1798767405264605113,2261588,1798767401392604935,0,X'014b9f2c32577beb1ebc8ab2a1e226faaa9176a81cd4eedbaa22f8a0db919972b5',0,1798767403320535,1798767403320535,1,1798767405113654,1798767408853406,0,NULL,NULL,'precious','{"xdg":"precious"}',NULL,NULL,'precious',NULL);
INSERT INTO entry VALUES(6,1,X'706963',0,4,1798767401392604935,1798767405880605142,2261636,1798767401392604935,0,X'01c84987bdc026b2e429a13c5cc060dfca5a8b43582aa6e5190e2cee7feb7604f8',0,1798767403320535,1798767403320535,1,1798767405845579,NULL,0,NULL,NULL,'alps','{"xdg":"alps"}',NULL,NULL,'alps',NULL);
INSERT INTO entry VALUES(7,1,X'72756c65642e747874',0,6,1798767401392604935,1798767401392604935,2261572,1798767401392604935,0,X'01f6936912184481f5edd4c304ce27c5a1a827804fc7f329f43d273b8621870776',0,1798767403320535,1798767403320535,1,1798767406083324,NULL,0,NULL,NULL,'tagd.rejected=["auto"]',NULL,NULL,NULL,NULL,NULL);
INSERT INTO entry VALUES(8,1,X'77616c6c',0,4,1798767406761087908,1798767412044605426,2261620,1798767401392604935,0,X'01c84987bdc026b2e429a13c5cc060dfca5a8b43582aa6e5190e2cee7feb7604f8',0,1798767408853406,1798767408853406,1,1798767405733128,NULL,0,NULL,NULL,'alps mine tagd.unshared=["mine"]','{"xdg":"alps mine"}',NULL,NULL,'alps mine','[["01cf945b5236e101"],["mine"],["alps"],[]]');
INSERT INTO entry VALUES(9,2,X'612e6a7067',0,4,1798767401372604934,1798767412636605453,2261477,1798767401372604934,0,X'012c8b08da5ce60398e1f19af0e5dccc744df274b826abe585eaba68c525434806',0,1798767403320535,1798767403320535,1,1798767412562972,NULL,0,NULL,NULL,'v=2 late tagd.changed={"draft":"2027-01-01T01:36:46Z","holiday":"2027-01-01T01:36:52Z","v":"2027-01-01T01:36:46Z"}','{"xdg":"v=2 late"}','[{"holiday":[["holiday"],1798767412562972,1798767412445474,false,false],"late":[[],1798767412562972,1798767412445474,false,false]},[]]',NULL,replace('v=2 late\n\ntrip','\n',char(10)),NULL);
INSERT INTO entry VALUES(10,2,X'632e6a7067',0,4,1798767401384604934,1798767404900605096,2261540,1798767401384604934,0,X'0127dd8ed44a83ff94d557f9fd0412ed5a8cbca69ea04922d88c01184a07300a5a',0,1798767403320535,1798767403320535,1,1798767401404604,NULL,0,NULL,NULL,'rating=5','{"xdg":"rating=5"}',NULL,NULL,replace('rating=5\n\ntrip','\n',char(10)),NULL);
INSERT INTO entry VALUES(11,3,X'612e6a7067',0,4,1798767401380027034,1798767406635259622,2261479,1798767401376604934,0,X'012c8b08da5ce60398e1f19af0e5dccc744df274b826abe585eaba68c525434806',0,1798767403320535,1798767403320535,1,0,NULL,0,NULL,NULL,'holiday v=2 tagd.changed={"draft":"2027-01-01T01:36:46Z","v":"2027-01-01T01:36:46Z"}','{"xdg":"holiday v=2"}',NULL,NULL,'holiday v=2','[[],[],["v","draft","holiday"],[]]');
INSERT INTO entry VALUES(12,3,X'632e6a7067',0,4,1798767401390242761,1798767406488605170,2261557,1798767401384604934,0,X'0127dd8ed44a83ff94d557f9fd0412ed5a8cbca69ea04922d88c01184a07300a5a',0,1798767403320535,1798767403320535,1,1798767401404604,NULL,0,NULL,NULL,'rating=2','{"xdg":"rating=2"}',NULL,NULL,'rating=2',NULL);
INSERT INTO entry VALUES(13,4,X'78',0,2,1798767401404604935,1798767405951269789,2261685,1798767401404604935,0,X'0173cb3858a687a8494ca3323053016282f3dad39d42cf62ca4e79dda2aac7d9ac',0,1798767403320535,1798767403320535,1,1798767405923646,NULL,0,NULL,NULL,'kept','{"xdg":"kept"}',NULL,NULL,'kept',NULL);
INSERT INTO entry VALUES(14,4,X'79',0,2,1798767401404604935,1798767405951269789,2261697,1798767401404604935,0,X'013bb2abb69ebb27fbfe63c7639624c6ec5e331b841a5bc8c3ebc10b9285e90877',0,1798767403320535,1798767403320535,1,1798767405927529,NULL,0,NULL,NULL,'kept','{"xdg":"kept"}',NULL,NULL,'kept',NULL);
CREATE TABLE tag_index (
  tag_key TEXT    NOT NULL,
  entry   INTEGER NOT NULL,
  value   TEXT,
  own     INTEGER NOT NULL,
  PRIMARY KEY (tag_key, entry)
) WITHOUT ROWID;
INSERT INTO tag_index VALUES('alps',6,NULL,1);
INSERT INTO tag_index VALUES('alps',8,NULL,1);
INSERT INTO tag_index VALUES('holiday',11,NULL,1);
INSERT INTO tag_index VALUES('kept',13,NULL,1);
INSERT INTO tag_index VALUES('kept',14,NULL,1);
INSERT INTO tag_index VALUES('late',9,NULL,1);
INSERT INTO tag_index VALUES('mine',8,NULL,1);
INSERT INTO tag_index VALUES('precious',5,NULL,1);
INSERT INTO tag_index VALUES('rating',10,'5',1);
INSERT INTO tag_index VALUES('rating',12,'2',1);
INSERT INTO tag_index VALUES('todo',4,NULL,1);
INSERT INTO tag_index VALUES('trip',1,NULL,1);
INSERT INTO tag_index VALUES('trip',9,NULL,0);
INSERT INTO tag_index VALUES('trip',10,NULL,0);
INSERT INTO tag_index VALUES('v',9,'2',1);
INSERT INTO tag_index VALUES('v',11,'2',1);
CREATE TABLE sidecar_line (
  folder INTEGER NOT NULL,
  name   BLOB    NOT NULL,
  entry  INTEGER NOT NULL,
  tags   TEXT    NOT NULL,
  PRIMARY KEY (folder, name)
) WITHOUT ROWID;
INSERT INTO sidecar_line VALUES(1,X'616c62756d',1,'trip');
INSERT INTO sidecar_line VALUES(1,X'656d707479',4,'todo');
INSERT INTO sidecar_line VALUES(1,X'706963',6,'alps');
INSERT INTO sidecar_line VALUES(1,X'72756c65642e747874',7,'tagd.rejected=["auto"]');
INSERT INTO sidecar_line VALUES(1,X'77616c6c',8,'alps mine tagd.unshared=["mine"]');
INSERT INTO sidecar_line VALUES(2,X'612e6a7067',9,'v=2 late tagd.changed={"draft":"2027-01-01T01:36:46Z","holiday":"2027-01-01T01:36:52Z","v":"2027-01-01T01:36:46Z"}');
INSERT INTO sidecar_line VALUES(2,X'632e6a7067',10,'rating=5');
INSERT INTO sidecar_line VALUES(3,X'612e6a7067',11,'holiday v=2 tagd.changed={"draft":"2027-01-01T01:36:46Z","v":"2027-01-01T01:36:46Z"}');
INSERT INTO sidecar_line VALUES(3,X'632e6a7067',12,'rating=2');
INSERT INTO sidecar_line VALUES(4,X'78',13,'kept');
INSERT INTO sidecar_line VALUES(4,X'79',14,'kept');
CREATE TABLE pending_write (
  folder   INTEGER NOT NULL,
  name     BLOB    NOT NULL,
  since    INTEGER NOT NULL,
  due      INTEGER NOT NULL,
  attempts INTEGER NOT NULL,
  PRIMARY KEY (folder, name)
) WITHOUT ROWID;
CREATE TABLE duplicate_group (
  hash  BLOB    NOT NULL,
  owner INTEGER NOT NULL,
  PRIMARY KEY (hash, owner)
) WITHOUT ROWID;
INSERT INTO duplicate_group VALUES(X'0127dd8ed44a83ff94d557f9fd0412ed5a8cbca69ea04922d88c01184a07300a5a',0);
INSERT INTO duplicate_group VALUES(X'012c8b08da5ce60398e1f19af0e5dccc744df274b826abe585eaba68c525434806',0);
INSERT INTO duplicate_group VALUES(X'01c84987bdc026b2e429a13c5cc060dfca5a8b43582aa6e5190e2cee7feb7604f8',0);
CREATE TABLE dirty_group (
  hash  BLOB    NOT NULL PRIMARY KEY,
  state INTEGER NOT NULL -- 0 due, 1 waiting for an offline copy, 2 held by the brake
) WITHOUT ROWID;
INSERT INTO dirty_group VALUES(X'012c8b08da5ce60398e1f19af0e5dccc744df274b826abe585eaba68c525434806',0);
CREATE TABLE respell (
  entry INTEGER NOT NULL PRIMARY KEY
);
CREATE TABLE conflict (
  hash    BLOB    NOT NULL,
  owner   INTEGER NOT NULL,
  tag_key TEXT    NOT NULL,
  PRIMARY KEY (hash, owner, tag_key)
) WITHOUT ROWID;
INSERT INTO "conflict" VALUES(X'0127dd8ed44a83ff94d557f9fd0412ed5a8cbca69ea04922d88c01184a07300a5a',0,'rating');
CREATE TABLE journal_batch (
  id     INTEGER NOT NULL PRIMARY KEY,
  time   INTEGER NOT NULL,
  cause  TEXT    NOT NULL,
  undone INTEGER NOT NULL
, machine TEXT NOT NULL DEFAULT '');
INSERT INTO journal_batch VALUES(1,1798767404776721,'tag',0,'');
INSERT INTO journal_batch VALUES(2,1798767405113849,'tag',0,'');
INSERT INTO journal_batch VALUES(3,1798767405543729,'tag',0,'');
INSERT INTO journal_batch VALUES(4,1798767405647007,'tag',0,'');
INSERT INTO journal_batch VALUES(5,1798767405733300,'tag',0,'');
INSERT INTO journal_batch VALUES(6,1798767405845730,'tag',0,'');
INSERT INTO journal_batch VALUES(7,1798767405923819,'tag',0,'');
INSERT INTO journal_batch VALUES(8,1798767406083699,'tag',0,'');
INSERT INTO journal_batch VALUES(9,1798767406388338,'merge',0,'');
INSERT INTO journal_batch VALUES(10,1798767406555413,'tag',0,'');
INSERT INTO journal_batch VALUES(11,1798767406624379,'merge',0,'');
INSERT INTO journal_batch VALUES(12,1798767411384182,'merge',0,'');
INSERT INTO journal_batch VALUES(13,1798767412581630,'tag',0,'');
CREATE TABLE journal_change (
  id       INTEGER NOT NULL PRIMARY KEY,
  batch    INTEGER NOT NULL,
  entry    INTEGER,
  path     BLOB    NOT NULL,
  old_tag  TEXT    NOT NULL, -- the tag, its rejection, or empty
  new_tag  TEXT    NOT NULL
);
INSERT INTO journal_change VALUES(1,1,9,X'2f6c6962726172792f616c62756d2f612e6a7067','','holiday');
INSERT INTO journal_change VALUES(2,1,9,X'2f6c6962726172792f616c62756d2f612e6a7067','','draft');
INSERT INTO journal_change VALUES(3,1,9,X'2f6c6962726172792f616c62756d2f612e6a7067','','v=1');
INSERT INTO journal_change VALUES(4,2,5,X'2f6c6962726172792f676f6e652e747874','','precious');
INSERT INTO journal_change VALUES(5,3,4,X'2f6c6962726172792f656d707479','','todo');
INSERT INTO journal_change VALUES(6,4,1,X'2f6c6962726172792f616c62756d','','trip');
INSERT INTO journal_change VALUES(7,5,8,X'2f6c6962726172792f77616c6c','','mine');
INSERT INTO journal_change VALUES(8,6,6,X'2f6c6962726172792f706963','','alps');
INSERT INTO journal_change VALUES(9,7,13,X'2f6c6962726172792f6375742f78','','kept');
INSERT INTO journal_change VALUES(10,7,14,X'2f6c6962726172792f6375742f79','','kept');
INSERT INTO journal_change VALUES(11,8,7,X'2f6c6962726172792f72756c65642e747874','','tagd.rejected=["auto"]');
INSERT INTO journal_change VALUES(12,9,11,X'2f6c6962726172792f62616b2f612e6a7067','','holiday');
INSERT INTO journal_change VALUES(13,9,11,X'2f6c6962726172792f62616b2f612e6a7067','','draft');
INSERT INTO journal_change VALUES(14,9,11,X'2f6c6962726172792f62616b2f612e6a7067','','v=1');
INSERT INTO journal_change VALUES(15,10,9,X'2f6c6962726172792f616c62756d2f612e6a7067','draft','');
INSERT INTO journal_change VALUES(16,10,9,X'2f6c6962726172792f616c62756d2f612e6a7067','v=1','v=2');
INSERT INTO journal_change VALUES(17,11,11,X'2f6c6962726172792f62616b2f612e6a7067','draft','');
INSERT INTO journal_change VALUES(18,11,11,X'2f6c6962726172792f62616b2f612e6a7067','v=1','v=2');
INSERT INTO journal_change VALUES(19,12,8,X'2f6c6962726172792f77616c6c','','alps');
INSERT INTO journal_change VALUES(20,13,9,X'2f6c6962726172792f616c62756d2f612e6a7067','holiday','');
INSERT INTO journal_change VALUES(21,13,9,X'2f6c6962726172792f616c62756d2f612e6a7067','','late');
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
  hash      BLOB    NOT NULL, used INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (inode, birth, algorithm)
) WITHOUT ROWID;
CREATE TABLE noted_entry (
  entry        INTEGER NOT NULL PRIMARY KEY,
  oldest_stamp INTEGER,          -- in seconds
  conflicts    INTEGER NOT NULL
);
INSERT INTO noted_entry VALUES(8,NULL,0);
INSERT INTO noted_entry VALUES(9,1798767406,0);
INSERT INTO noted_entry VALUES(11,1798767406,0);
CREATE TABLE doubt (
  id      INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
  time    INTEGER NOT NULL,
  kind    TEXT    NOT NULL,
  entry   INTEGER NOT NULL,
  former  INTEGER,               -- the entry that had its place before
  tags    TEXT    NOT NULL,
  message BLOB    NOT NULL,
  UNIQUE (entry, kind)
);
INSERT INTO doubt VALUES(1,1798767410284563,'replaced',13,NULL,'kept',X'74686520736964656361722077617320656d70746965642c206375742073686f7274206f72207265706c6163656420627920616e6f74686572');
INSERT INTO doubt VALUES(2,1798767410381822,'replaced',14,NULL,'kept',X'74686520736964656361722077617320656d70746965642c206375742073686f7274206f72207265706c6163656420627920616e6f74686572');
CREATE TABLE outside_edit (
  id     INTEGER NOT NULL PRIMARY KEY,
  entry  INTEGER NOT NULL,
  time   INTEGER NOT NULL,
  kind   INTEGER NOT NULL,       -- 0 in an attribute, 1 on a line, 2 the whole line went
  tags   TEXT    NOT NULL,       -- those that were removed
  merged INTEGER NOT NULL
);
CREATE TABLE volume (
  folder     INTEGER NOT NULL PRIMARY KEY,
  identity   TEXT    NOT NULL, -- "scheme:value", or empty if the system does not say
  away_since INTEGER           -- set once another volume has taken its place
);
INSERT INTO volume VALUES(1,'state:',NULL);
CREATE TABLE IF NOT EXISTS "problem" (
  path    BLOB NOT NULL,
  kind    TEXT NOT NULL,
  subject TEXT NOT NULL,
  message BLOB NOT NULL,
  PRIMARY KEY (path, kind, subject)
) WITHOUT ROWID;
CREATE TABLE hub_content (
  hash   BLOB    NOT NULL PRIMARY KEY,
  seen   TEXT    NOT NULL, -- what the hub held at the last exchange, with what was sent since
  places INTEGER NOT NULL, -- a digest of the paths that it was told
  others INTEGER NOT NULL, -- how many other machines have it
  merged INTEGER NOT NULL  -- 0 while seen is only what this machine has sent
) WITHOUT ROWID;
CREATE TABLE hub_outbox (
  hash     BLOB    NOT NULL PRIMARY KEY,
  ticket   INTEGER NOT NULL, -- changes whenever the row is queued again
  ready    INTEGER NOT NULL, -- 0 while it waits for a merge or a hash
  must_ask INTEGER NOT NULL, -- whether the hub may have news of it
  ledger   TEXT,             -- what people here have changed, and is not sent yet
  own      TEXT              -- what those keys came to
) WITHOUT ROWID;
CREATE TABLE beside_file (
  folder INTEGER NOT NULL,
  name   BLOB    NOT NULL,
  entry  INTEGER,          -- null if it is about none
  form   TEXT    NOT NULL, -- how its name follows from the entry's
  stamp  TEXT    NOT NULL,
  memory TEXT    NOT NULL, -- what was last seen in it; empty if it has never been read
  PRIMARY KEY (folder, name)
) WITHOUT ROWID;
CREATE TABLE embedded (
  hash  BLOB NOT NULL PRIMARY KEY,
  tags  TEXT NOT NULL,
  fault TEXT NOT NULL -- why it could not be read, or empty
) WITHOUT ROWID;
CREATE TABLE embedded_wanted (
  entry INTEGER NOT NULL PRIMARY KEY
);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('doubt',2);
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
CREATE INDEX noted_entry_stamp ON noted_entry (oldest_stamp);
CREATE INDEX noted_entry_conflicts ON noted_entry (conflicts) WHERE conflicts > 0;
CREATE INDEX outside_edit_entry ON outside_edit (entry);
CREATE INDEX hash_cache_used ON hash_cache (used);
CREATE INDEX entry_missing_inode ON entry (inode, missing_since) WHERE missing_since IS NOT NULL;
CREATE INDEX folder_sidecar_mtime ON folder (sidecar_mtime);
CREATE INDEX entry_listing ON entry (mtime, size) WHERE missing_since IS NULL AND is_folder = 0;
CREATE INDEX beside_file_entry ON beside_file (entry);
COMMIT;
PRAGMA user_version = 7;
