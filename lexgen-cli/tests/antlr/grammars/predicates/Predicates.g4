lexer grammar Predicates;

REAL: DIGITS '.' DIGITS | POINT;
fragment POINT: DIGITS '.' {_input.LA(1) != '.' && _input.LA(1) != 'e'}?;
DIGITS: [0-9]+;
MARGIN: '|' ('*' {_input.LA(1) != '/'}?)*;
NAME: ([a-z] | ~[\u0000-\u007F] {Character.isJavaIdentifierStart(_input.LA(-1))}?)+;
BANG: '!' (NOTE | ' ');
fragment NOTE: '/*' (NOTE | .)*? '*/';
OTHER: .;
