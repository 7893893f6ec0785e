/** Every part of the notation. */
grammar Features;
options { caseInsensitive = true; }
tokens { EXTRA }
@lexer::members { int depth = '}'; }

start[int n] returns [int m]: <assoc=right> 'if' NAME {act();} # Label ; catch [E e] {} finally {}

NAME options { caseInsensitive = false; }: [a-z_\p{Zs}] (DIGIT | 'é')*; // A remark.
fragment DIGIT: '0'..'9' DIGIT?;
NOTE: '/*' (NOTE | .)*? '*/' -> channel(HIDDEN);
LINE: '#' ~('\n' | [\r\u{41}])+? ('\n' | EOF) -> skip;
OPEN: '"' -> more, pushMode(TEXT);
ODD: {ready()}? '$' ODD? '$' {count++;} -> type(EXTRA);

mode TEXT;
CLOSE: '"' -> popMode;
PIECE: ('\\' . | ~["\\]) -> more;
BACK: -> skip, mode(DEFAULT_MODE);
