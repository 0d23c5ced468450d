/**
 * The query language: its syntax tree, its parser, and what each comparison means for one value.
 * The index turns the tree into SQL.
 */
@NullMarked
package dev.tagd.query;

import org.jspecify.annotations.NullMarked;
