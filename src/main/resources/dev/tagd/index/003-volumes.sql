-- When a listing last used the hash.
ALTER TABLE hash_cache ADD COLUMN used INTEGER NOT NULL DEFAULT 0;
UPDATE hash_cache SET used = unixepoch() * 1000000;
CREATE INDEX hash_cache_used ON hash_cache (used);

-- Finds the name that a file has just left, among hundreds of hard links.
CREATE INDEX entry_missing_inode ON entry (inode, missing_since) WHERE missing_since IS NOT NULL;

-- The samba store is now two attributes. It is not known which was seen, so both are read anew.
UPDATE folder SET reread = 1 WHERE id IN
  (SELECT folder FROM entry WHERE json_type(attributes, '$.samba') IS NOT NULL);
UPDATE entry SET attributes = nullif(json_remove(attributes, '$.samba'), '{}')
  WHERE json_type(attributes, '$.samba') IS NOT NULL;

-- The volume that a root or mount point was last seen on.
CREATE TABLE volume (
  folder     INTEGER NOT NULL PRIMARY KEY,
  identity   TEXT    NOT NULL, -- "scheme:value", or empty if the system does not say
  away_since INTEGER           -- set once another volume has taken its place
);

-- Finds the folder that a sidecar was copied from.
CREATE INDEX folder_sidecar_mtime ON folder (sidecar_mtime);
