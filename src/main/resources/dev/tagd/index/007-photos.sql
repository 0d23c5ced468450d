-- An XMP or AppleDouble file, and the entry that it is about.
CREATE TABLE beside_file (
  folder INTEGER NOT NULL,
  name   BLOB    NOT NULL,
  entry  INTEGER,          -- null if it is about none
  form   TEXT    NOT NULL, -- how its name follows from the entry's
  stamp  TEXT    NOT NULL,
  memory TEXT    NOT NULL, -- what was last seen in it; empty if it has never been read
  PRIMARY KEY (folder, name)
) WITHOUT ROWID;
CREATE INDEX beside_file_entry ON beside_file (entry);

-- The tags inside a content.
CREATE TABLE embedded (
  hash  BLOB NOT NULL PRIMARY KEY,
  tags  TEXT NOT NULL,
  fault TEXT NOT NULL -- why it could not be read, or empty
) WITHOUT ROWID;

-- The files whose content is still to be read for that.
CREATE TABLE embedded_wanted (
  entry INTEGER NOT NULL PRIMARY KEY
);
