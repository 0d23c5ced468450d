/**
 * The ontology: kinds, implications, suggestions, exclusions and aliases between tags, and the
 * analysis of a set of tags under them. It parses and evaluates text, and does no I/O.
 */
@NullMarked
package dev.tagd.ontology;

import org.jspecify.annotations.NullMarked;
