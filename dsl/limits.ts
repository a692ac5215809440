export const MAX_SCRIPT_CHARACTERS = 8 * 1024 * 1024;

/** Of bodies, parentheses and `not`, taken together. */
export const MAX_NESTING = 200;

/** Of scripts that call scripts. */
export const MAX_CALL_DEPTH = 200;

/** A file with more than this many is hardly a script, and the rest of it is not read. */
export const MAX_SYNTAX_ERRORS = 100;
