-- Paths and names are BLOBs, because they need not be UTF-8. File times are nanoseconds since
-- 1970, and all other times microseconds. Tags are text in the syntax of a sidecar line.

CREATE TABLE meta (
  name  TEXT NOT NULL PRIMARY KEY,
  value TEXT NOT NULL
) WITHOUT ROWID;

-- A folder as a place that holds entries. Its own tags are on its entry in the parent.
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
CREATE INDEX folder_absent ON folder (state) WHERE state <> 0;

-- A file or folder, or the memory of one that is missing.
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
CREATE INDEX entry_place ON entry (folder, name);
CREATE INDEX entry_inode ON entry (inode);
CREATE INDEX entry_hash ON entry (hash) WHERE hash IS NOT NULL;
CREATE INDEX entry_unhashed ON entry (id) WHERE hash_state >= 2;
CREATE INDEX entry_missing ON entry (holds_place, missing_since) WHERE missing_since IS NOT NULL;
CREATE INDEX entry_missing_folder ON entry (missing_since)
  WHERE missing_since IS NOT NULL AND is_folder = 1;
CREATE INDEX entry_replaced ON entry (replaced_in) WHERE replaced_in IS NOT NULL;
CREATE INDEX entry_heir ON entry (heir) WHERE heir IS NOT NULL;

-- entry.effective turned around, for queries.
CREATE TABLE tag_index (
  tag_key TEXT    NOT NULL,
  entry   INTEGER NOT NULL,
  value   TEXT,
  own     INTEGER NOT NULL,
  PRIMARY KEY (tag_key, entry)
) WITHOUT ROWID;

-- What was last seen on a line of a sidecar, and the entry that it spoke of.
CREATE TABLE sidecar_line (
  folder INTEGER NOT NULL,
  name   BLOB    NOT NULL,
  entry  INTEGER NOT NULL,
  tags   TEXT    NOT NULL,
  PRIMARY KEY (folder, name)
) WITHOUT ROWID;
CREATE INDEX sidecar_line_entry ON sidecar_line (entry);

-- A place whose stores may differ from what they should hold.
CREATE TABLE pending_write (
  folder   INTEGER NOT NULL,
  name     BLOB    NOT NULL,
  since    INTEGER NOT NULL,
  due      INTEGER NOT NULL,
  attempts INTEGER NOT NULL,
  PRIMARY KEY (folder, name)
) WITHOUT ROWID;

-- Content that has two or more copies. The owner is -1 when owners do not matter.
CREATE TABLE duplicate_group (
  hash  BLOB    NOT NULL,
  owner INTEGER NOT NULL,
  PRIMARY KEY (hash, owner)
) WITHOUT ROWID;

-- Content whose copies the next reconcile looks at.
CREATE TABLE dirty_group (
  hash  BLOB    NOT NULL PRIMARY KEY,
  state INTEGER NOT NULL -- 0 due, 1 waiting for an offline copy, 2 held by the brake
) WITHOUT ROWID;
CREATE INDEX dirty_group_state ON dirty_group (state);

-- Entries with a tag that the configured spellings would change.
CREATE TABLE respell (
  entry INTEGER NOT NULL PRIMARY KEY
);

CREATE TABLE conflict (
  hash    BLOB    NOT NULL,
  owner   INTEGER NOT NULL,
  tag_key TEXT    NOT NULL,
  PRIMARY KEY (hash, owner, tag_key)
) WITHOUT ROWID;

CREATE TABLE journal_batch (
  id     INTEGER NOT NULL PRIMARY KEY,
  time   INTEGER NOT NULL,
  cause  TEXT    NOT NULL,
  undone INTEGER NOT NULL
);

CREATE TABLE journal_change (
  id       INTEGER NOT NULL PRIMARY KEY,
  batch    INTEGER NOT NULL,
  entry    INTEGER,
  path     BLOB    NOT NULL,
  old_tag  TEXT    NOT NULL, -- the tag, its rejection, or empty
  new_tag  TEXT    NOT NULL
);
CREATE INDEX journal_change_batch ON journal_change (batch);
CREATE INDEX journal_change_entry ON journal_change (entry);

CREATE TABLE problem (
  path    BLOB NOT NULL,
  kind    TEXT NOT NULL,
  message BLOB NOT NULL,
  PRIMARY KEY (path, kind)
) WITHOUT ROWID;

-- Entries that may have started or stopped matching the query of an action.
CREATE TABLE action_check (
  entry INTEGER NOT NULL PRIMARY KEY
);

-- The actions that were seen in the config, with the query that they had.
CREATE TABLE known_action (
  name  TEXT NOT NULL PRIMARY KEY,
  query TEXT NOT NULL
) WITHOUT ROWID;

-- An entry that matches an action. It is queued while it is due.
CREATE TABLE action_match (
  entry    INTEGER NOT NULL,
  name     TEXT    NOT NULL,
  due      INTEGER,
  attempts INTEGER NOT NULL,
  PRIMARY KEY (entry, name)
) WITHOUT ROWID;
CREATE INDEX action_match_due ON action_match (due) WHERE due IS NOT NULL;

-- Hashes that listings computed, of any file. Nothing is lost by emptying this table.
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
