-- Counts the files, and sorts them by date or size, without reading their whole rows.
CREATE INDEX entry_listing ON entry (mtime, size) WHERE missing_since IS NULL AND is_folder = 0;
