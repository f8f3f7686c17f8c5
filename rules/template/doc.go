// Package template fills in the contents and paths of files.
//
// # Content
//
// Tags hold JavaScript, in which each option is a variable:
//
//	<%= expression %>  prints the value; null and undefined print nothing
//	<%- expression %>  the same, with & < > " ' and ` escaped for HTML
//	<% statements %>   runs code, such as the start or the end of a loop
//	<%# comment %>     is dropped
//
// The first %> ends a tag, even inside a string, and a tag that has none is
// plain text. No white space is trimmed, line ends are kept, and a byte order
// mark is dropped. A file that is not UTF-8 keeps its bytes.
//
// Each file runs apart from the others, with no access to the outside. It is
// stopped after 5 seconds, 1 GiB of memory or 64 MiB of added output.
//
// # Paths
//
// In a path, __name__ becomes the option's value, and __name@f@g__ passes the
// value through f and then g. An option that is a function is called with the
// file's path. A value may add folders, but may not leave the Tree.
//
// An unknown option is an error, except in names that other tools expect:
// __init__, __main__, __about__, __version__, __pycache__, __test__, __tests__,
// __mocks__, __snapshots__, __fixtures__ and __generated__. A value may hold
// placeholders for other options. Its own stays as it is, so the option
// "x": "__x__" keeps any other such name.
//
// # Helpers
//
// The functions camelize, capitalize, classify, dasherize, decamelize and
// underscore are there in both kinds of template, unless an option has the name.
package template
