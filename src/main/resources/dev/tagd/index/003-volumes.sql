-- When a listing last used the hash.
ALTER TABLE hash_cache ADD COLUMN used INTEGER NOT NULL DEFAULT 0;
UPDATE hash_cache SET used = unixepoch() * 1000000;
CREATE INDEX hash_cache_used ON hash_cache (used);

-- Finds the name that a file has just left, among hundreds of hard links.
CREATE INDEX entry_missing_inode ON entry (inode, missing_since) WHERE missing_since IS NOT NULL;
