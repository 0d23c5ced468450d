/**
 * The SQLite index: its schema, its migrations and all SQL, written with jOOQ classes that are
 * generated from the schema. It stores what it is told; the decisions are made in the packages
 * above.
 */
@NullMarked
package dev.tagd.index;

import org.jspecify.annotations.NullMarked;
