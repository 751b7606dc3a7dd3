/* A user's field name holds no control character, so no query can name these. */

/** Indexed: a document's links. */
export const LINKS_FIELD = '\0links';
/** Indexed: the empty term, for dormant documents. */
export const DORMANT_FIELD = '\0dormant';
/** Stored: a document's note. */
export const NOTE_FIELD = '\0note';
/** Indexed, with a column: the sort keys of a sortable text field. */
export const sortFieldOf = (name: string): string => `\0sort\0${name}`;
