/**
 * Turns tagd.toml, the rc file, the ontology and the remembered roots into validated, immutable
 * settings. Every fault is reported with its file, line and cause before anything runs.
 */
@NullMarked
package dev.tagd.config;

import org.jspecify.annotations.NullMarked;
