// Package convert holds a writer for each format in a package below it, and the
// tests that judge a written text by reading it back and solving it.
package convert
