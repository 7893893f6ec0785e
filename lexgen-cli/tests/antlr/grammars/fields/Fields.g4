lexer grammar Fields;

@members {
    public boolean strictMode = true;
    public boolean separators;
    public int version = 7;
}

LET: 'let' {strictMode}?;
WITH: {!this.strictMode}? 'with';
OLD: 'old' {version < 8}?;
NEW: 'new' {version >= 8 && strictMode}?;
NAME: [a-z]+;
INT: [0-9] DIGIT*;
fragment DIGIT: [0-9] | {separators || version == 7}? '_';
NOTE: '(*' .*? '*)' {version > 6}?;
TEXT: '"' -> more, pushMode(IN_TEXT);
SPACE: ' ' -> skip;

mode IN_TEXT;
PART: ~'"' -> more;
STRING: '"' -> popMode;
