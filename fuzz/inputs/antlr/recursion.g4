lexer grammar Recursion;

LONG: '[' COUNTED ']';
RAW: [bc]? 'r' HASHES;
CALL: [A-Z]+ ARGUMENTS?;
ACTION: '%{' (BLOCK | TEXT | ~[{}"])* '}' -> skip;
NOTE: '(*' (NOTE | ~[(*] | '(' ~'*' | '*' ~')')* '*)' -> skip;
NAME: [a-z]+;
OTHER: [[(*%];
SPACE: [ \n] -> skip;

fragment COUNTED: '=' COUNTED '=' | '[' .*? ']';
fragment HASHES: '"' .*? '"' | '#' HASHES '#';
fragment ARGUMENTS: '<' (ARGUMENTS | ~[<>]+)* '>';
fragment BLOCK: '{' (BLOCK | TEXT | ~[{}"])* '}';
fragment TEXT: '"' ('\\' . | ~["\\])* '"';
