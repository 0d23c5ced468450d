/**
 * Tests with the real programs that people use on tagged files. They take minutes, so {@code
 * .ci/run} runs them and {@code mvn verify} does not.
 */
package dev.tagd.field;
