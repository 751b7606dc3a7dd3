/** Characters in a query string, or in one text of a tree. */
export const MAX_QUERY_LENGTH = 65_536;
/** Parentheses within parentheses, in a query string or a regular expression. */
export const MAX_GROUP_DEPTH = 32;
/** Levels of a tree. A group of a string takes up to two. */
export const MAX_TREE_DEPTH = 100;
/** Words and other clauses in all, however many fields each is looked for in. */
export const MAX_CLAUSES = 2048;
/** Values of one `terms` query, and terms that the last word of a `phrasePrefix` stands for. */
export const MAX_TERMS = 65_536;
/** States of the automaton of one wildcard or regular expression. */
export const MAX_PATTERN_STATES = 10_000;
/** Ways to read a phrase that has synonyms of several words. Past it, the phrase is read as it was typed. */
export const MAX_READINGS = 256;
/** A fuzzy word stands for this many of the nearest terms. */
export const MAX_FUZZY_TERMS = 50;
export const MAX_EDITS = 2;
/** The slop of a phrase, and each distance of a span. It is less than the gap between two values of an array. */
export const MAX_SLOP = 1000;
export const MAX_BOOST = 1e9;
