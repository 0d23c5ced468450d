/**
 * The rc file: regexp rules that infer tags from names and paths, cascades, and attribute exports.
 * It parses and evaluates text, and does no I/O.
 */
@NullMarked
package dev.tagd.rules;

import org.jspecify.annotations.NullMarked;
